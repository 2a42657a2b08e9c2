/*
 * Fills a site quickly, with unsynced copies of an account and of submissions that EPM itself made.
 * The outputs of tests are left out, as clean-up removes them and no page here reads them.
 */
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { randomId } from '#libs/names';
import { MINUTE, timeIn } from '../support/plans.js';
import { until } from '../support/waiting.js';
import { keyOf } from './client.js';
import { PROJECT } from './problems.js';

const LOG = '+actions+';
const OUTPUT = /\.(sin|sout|fout|serr|score)$/;

/** What lies under a directory and has `word` in its path. A directory has no `text`. */
function filesNamed(directory, word) {
  return readdirSync(directory, { recursive: true, withFileTypes: true })
    .map((entry) => ({ path: join(entry.parentPath, entry.name), isFile: entry.isFile() }))
    .filter(({ path }) => path.slice(directory.length).includes(word) && !OUTPUT.test(path))
    .map(({ path, isFile }) => ({ path, text: isFile ? readFileSync(path, 'utf8') : undefined }));
}

const swap = (text, changes) => changes.reduce((all, [from, to]) => all.replaceAll(from, to), text);

function copy(root, files, changes) {
  for (const { path, text } of files) {
    const target = root + swap(path.slice(root.length), changes);
    mkdirSync(text === undefined ? target : dirname(target), { recursive: true });
    if (text !== undefined) writeFileSync(target, swap(text, changes));
  }
}

/** Returns a function that makes an account like this one, less its API token. */
export function accountCopier({ data }, model) {
  const files = filesNamed(data, model).filter(({ path }) => !path.includes('+tokens+'));
  return (account) => copy(data, files, [[model, account]]);
}

/**
 * Has the entry judged. Returns a function that stores a submission like it, with its lines in the
 * logs but none in the ledger, and returns its key.
 */
export async function submissionCopier(site, entry) {
  const { data, client, store } = site;
  const logged = () => readFileSync(join(data, 'projects', PROJECT, LOG), 'utf8');
  const before = logged();
  const [{ id }] = (await client.judge([entry])).results;
  const key = keyOf(entry, id);
  const { receivedAt } = await store.submissions.get(key);
  const { judgedAt } = await store.submissions.judgement(key);
  const files = filesNamed(join(data, 'solutions'), id).filter(({ text }) => text !== undefined);
  const line = await until('the submit is logged', () => logged().slice(before.length));

  return (account, problem, minutesAgo) => {
    const [made, at] = [keyOf({ account, problem }, randomId()), timeIn(-minutesAgo * MINUTE)];
    const changes = [
      [`/${id.slice(0, 2)}/${id}`, `/${made.id.slice(0, 2)}/${made.id}`],
      ...[
        [id, made.id],
        [key.account, account],
        [key.problem, problem],
      ],
      ...[
        [receivedAt, at],
        [judgedAt, at],
      ],
    ];
    copy(data, files, changes);
    const owners = [`accounts/${account}`, `projects/${PROJECT}`, `projects/${PROJECT}/${problem}`];
    for (const owner of owners) appendFileSync(join(data, owner, LOG), swap(line, changes));
    return made;
  };
}
