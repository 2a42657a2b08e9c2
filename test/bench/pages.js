/* What a student does in a browser. Each step throws unless it goes well. */
import { languageOfFile } from '#libs/judge';
import { Visitor } from '../support/visitor.js';
import { PROJECT } from './problems.js';
import { readStream } from './streams.js';

export const problemPath = (problem) => `/problems/${PROJECT}/${problem}`;

/** By a mailed number, as far as the home page. */
export async function signIn(site, account) {
  const visitor = new Visitor(site);
  const { status, path } = await visitor.signIn(`${account}@example.edu`);
  if (status === 200 && path === '/') return Object.assign(visitor, { account });
  throw new Error(`signing in as ${account} ended at ${path}, with ${status}`);
}

export async function openPage(visitor, path) {
  const page = await visitor.open(path);
  if (page.status === 200 && page.path === path) return page;
  throw new Error(`${path} ended at ${page.path}, with ${page.status}`);
}

/** From the problem's page, which is open. Returns the submission's ID. */
export async function pressSubmit(visitor, { problem, fileName, source, label }) {
  const fields = { language: languageOfFile(fileName).id, text: source };
  const answer = await visitor.call(`${problemPath(problem)}/submit`, fields);
  if (answer.status === 200) return answer.id;
  throw new Error(`${label} was answered with ${JSON.stringify(answer)}`);
}

/** Returns the last event of the page's stream, as soon as it comes. */
export function watchResult(visitor, { problem }, id) {
  return new Promise((resolve, reject) => {
    readStream(visitor, `${problemPath(problem)}/attempts/${id}/events`, (name, value) => {
      const event = name === 'data' && JSON.parse(value);
      if (event.done) resolve(event);
    }).then(() => reject(new Error(`the stream of ${id} ended without a result`)), reject);
  });
}
