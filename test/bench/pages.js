/* What a student does in a browser. Each step throws unless it goes well. */
import { languageOfFile } from '#libs/judge';
import { VERDICT_NAMES } from '#libs/scoring';
import { Visitor } from '../support/visitor.js';
import { PROJECT } from './problems.js';
import { timed } from './statistics.js';
import { holdStream } from './streams.js';

export const CONTEST_PATH = `/contests/${PROJECT}`;
export const SCOREBOARD_PATH = `${CONTEST_PATH}/scoreboard`;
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
function watchResult(visitor, { problem }, id) {
  const path = `${problemPath(problem)}/attempts/${id}/events`;
  const leaving = new AbortController();
  return new Promise((resolve, reject) => {
    const onData = (text) => {
      const event = JSON.parse(text);
      if (event.done) resolve(event);
    };
    holdStream(visitor, path, { onData, onError: reject, signal: leaving.signal }).catch(reject);
  }).finally(() => leaving.abort());
}

/** Submits from the open page. `ms` ends when the page has the result, which is then checked. */
export async function judgeInBrowser(visitor, entry) {
  const { ms, value } = await timed(async () => {
    const id = await pressSubmit(visitor, entry);
    return { id, event: await visitor.site.client.patiently(watchResult(visitor, entry, id)) };
  });
  const [result] = await visitor.site.client.check([entry], [{ id: value.id }]);
  const { headline } = value.event;
  if (headline.includes(result.score) || headline.includes(VERDICT_NAMES[result.verdict])) {
    return { ms, result };
  }
  throw new Error(`Wrong verdict: the page shows ${entry.label} as ${headline}`);
}
