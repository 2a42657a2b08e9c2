import { Boards, Plans } from '#libs/contests';
import { formatTime } from '#libs/names';
import { NO_LOCKS } from '#libs/jobs';
import { alter, beginContest, MINUTE, storeSubmission, timeIn } from './plans.js';
import { actorOf, allow, School } from './school.js';

/** Gives a stored submission another result, as a rejudge does. */
export async function rejudgeAs(store, submission, verdict) {
  const last = await store.submissions.judgement(submission);
  const result = {
    verdict,
    score: verdict,
    firstFailed: null,
    message: '',
    sandbox: 'none',
    tests: [],
  };
  const judgement = { version: 1, judgedAt: timeIn(0), worker: 'test', result };
  await store.submissions.addJudgement(submission, (last?.number ?? 0) + 1, async () => ({
    judgement,
    durable: [],
  }));
  await store.ledgers.enter(submission.project, [submission]);
}

/** The contest "cup", which grace owns: five hours with a freeze of one, `elapsed` minutes into it. */
export async function cup(elapsed, options = {}) {
  const school = await School.create();
  const { store } = school;
  await school.add('cup', ['one', 'two', 'spare']);
  await school.rule('cup', allow('grace', 'owner'));
  const startMs = Math.floor(Date.now() / MINUTE - elapsed) * MINUTE;
  const at = (minute) => formatTime(new Date(startMs + minute * MINUTE), 'millisecond');
  const plan = await beginContest(store, 'cup', {
    ...{ people: ['ada', 'bob', 'cy'], problems: ['one', 'two'], freezeMinutes: 60 },
    ...{ opens: at(0), closes: at(300), ...options },
  });
  const [plans, boards] = [new Plans(store, NO_LOCKS), new Boards(store)];
  return {
    ...{ school, store, plan, plans, boards, at },
    as: (who) => plans.enter(typeof who === 'string' ? actorOf(who) : who, 'cup', 'contest'),
    submit: (account, problem, minute, verdict, more) =>
      storeSubmission(
        store,
        { project: 'cup', problem, account },
        { at: at(minute), verdict, ...more },
      ),
    move: (fields) => alter(store, 'cup', 'contest', fields),
    board: (audience) => boards.of(plan, audience),
    /** Each row as "rank name solved minutes". */
    table: async (audience) =>
      (await boards.of(plan, audience)).standings
        .rows()
        .map(({ rank, team, solved, minutes }) => `${rank} ${team.name} ${solved} ${minutes}`),
  };
}
