import { beginContest } from '../../support/plans.js';
import { pause } from '../../support/waiting.js';
import { keyOf } from '../client.js';
import { openPage, pressSubmit, problemPath, SCOREBOARD_PATH, signIn } from '../pages.js';
import { PROJECT, sumInPython, sumProblem } from '../problems.js';
import { accountName, Site } from '../site.js';
import { interleave, pair, range, timed } from '../statistics.js';
import { accountCopier, submissionCopier } from '../stock.js';

const ACCOUNTS = 10_000;
const SUBMISSIONS_EACH = 10;
const VISITS_A_REPEAT = 50;
const WARM_UPS = 5;
const LEDGER_PAGE_LINES = 500;
/** For the worker to enter a result in the ledger and the logs. */
const REST_MS = 50;
const STEPS = ['signIn', 'problemPage', 'submit', 'scoreboardUpdate'];

/** Every contestant has tried each of the first five twice, and nobody the last. */
const PROBLEMS = range(SUBMISSIONS_EACH / 2 + 1).map((index) => sumProblem(`task${index + 1}`, 1));
const [FIRST, UNTRIED] = [PROBLEMS[0], PROBLEMS.at(-1)];

async function stockSubmissions(site, accounts, { wrong, right }) {
  const keys = [];
  for (const turn of range(SUBMISSIONS_EACH)) {
    for (const [index, account] of accounts.entries()) {
      // These two are the models themselves.
      if (index === 0 && turn < 2) continue;
      const isRight = turn % 2 === 1 && (index >> (turn >> 1)) % 2 === 0;
      const minutesAgo = 55 - 5 * (turn + index / accounts.length);
      keys.push((isRight ? right : wrong)(account, PROBLEMS[turn >> 1].name, minutesAgo));
      if (keys.length < LEDGER_PAGE_LINES) continue;
      await site.store.ledgers.enter(PROJECT, keys.splice(0));
      await pause(0);
    }
  }
  await site.store.ledgers.enter(PROJECT, keys);
}

/** All of its accounts take part in one running contest, which holds all of its submissions. */
async function stockedSite(workshop, accountCount) {
  const site = await Site.create(workshop);
  const accounts = range(accountCount).map(accountName);
  const [model] = await site.addAccounts(1);
  accounts.slice(1).forEach(accountCopier(site, model));
  for (const problem of PROBLEMS) await site.addProblem(problem);
  const problems = PROBLEMS.map(({ name }) => name);
  await beginContest(site.store, PROJECT, { people: accounts, problems });
  // While it is empty, so that it need not be made again of all the submissions.
  await site.store.ledgers.of(PROJECT);
  await site.start();
  const wrong = await submissionCopier(site, sumInPython(FIRST, model, { isWrong: true }));
  const right = await submissionCopier(site, sumInPython(FIRST, model));
  await stockSubmissions(site, accounts, { wrong, right });
  await workshop.flush();
  return { site, accounts, solve: (account) => right(account, UNTRIED.name, 0) };
}

async function solvedBy(visitor) {
  const { html } = await openPage(visitor, SCOREBOARD_PATH);
  const [, solved] = /id="board-place"[^<]* (\d+) solved/.exec(html) ?? [];
  if (solved === undefined) throw new Error(`the scoreboard has no place for ${visitor.account}`);
  return Number(solved);
}

/** One contestant's milliseconds for each step. */
async function visit({ site, solve }, account) {
  const { ms: signInMs, value: visitor } = await timed(() => signIn(site, account));
  // The first look also makes the account's copy of the problem, whose syncs would hide the rest.
  await openPage(visitor, problemPath(FIRST.name));
  const page = await timed(() => openPage(visitor, problemPath(FIRST.name)));

  const entry = sumInPython(FIRST, account, { isWrong: true });
  const { ms: submitMs, value: id } = await timed(() => pressSubmit(visitor, entry));
  await site.client.untilJudged(keyOf(entry, id));
  await site.client.check([entry], [{ id }]);
  await pause(REST_MS);

  const [before, key] = [await solvedBy(visitor), solve(account)];
  const update = await timed(async () => {
    await site.store.ledgers.enter(PROJECT, [key]);
    return solvedBy(visitor);
  });
  if (update.value !== before + 1) throw new Error(`the scoreboard lacks a result of ${account}`);
  return { signIn: signInMs, problemPage: page.ms, submit: submitMs, scoreboardUpdate: update.ms };
}

/** The key's figures are those of the step that has grown the most. */
export async function siteGrowth({ workshop, repeats, sized, progress }) {
  const smallCount = sized(ACCOUNTS / 10, 2 * WARM_UPS);
  const visits = Math.min(smallCount, WARM_UPS + repeats * sized(VISITS_A_REPEAT));
  const sideOf = async (count) => {
    progress(`stocking ${count} accounts and ${count * SUBMISSIONS_EACH} submissions`);
    const stocked = await stockedSite(workshop, count);
    return (round) => visit(stocked, stocked.accounts[Math.floor((round * count) / visits)]);
  };
  const sides = { small: await sideOf(smallCount), large: await sideOf(10 * smallCount) };
  progress(`${visits} visits to each`);
  const { small, large } = await interleave(visits, sides);

  const timesOf = (samples, step) => samples.slice(WARM_UPS).map((times) => times[step]);
  const steps = STEPS.map((step) => [step, pair('ms', timesOf(large, step), timesOf(small, step))]);
  const [worst, { ours, baseline, ratio, unit }] = steps.reduce((a, b) =>
    b[1].ratio > a[1].ratio ? b : a,
  );
  const sizes = { accounts: 10 * smallCount, submissions: 10 * smallCount * SUBMISSIONS_EACH };
  const details = { worst, ...sizes, steps: Object.fromEntries(steps) };
  return { siteGrowth: { ours, baseline, ratio, unit, ...details } };
}
