import { formatTime, randomId } from '#libs/names';
import { VERDICT_NAMES } from '#libs/scoring';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;
export const timeIn = (ms) => formatTime(new Date(Date.now() + ms), 'millisecond');

export const change = (store, project, ...changes) =>
  store.plans.change(project, 'user', () => changes);

/** Open since yesterday and never due, unless `more` says otherwise. A problem is a name, or all of its fields. */
export const sittingWith = (name, problems, more) => ({
  ...{ name, title: name, opens: timeIn(-DAY), due: null, closes: null },
  ...{ sections: [], latePercent: 0, submitLimit: null, counts: 'best' },
  problems: problems.map((problem) => ({
    points: 100,
    ...(typeof problem === 'string' ? { problem } : problem),
  })),
  ...more,
});

/** Each is an account's name, or a participant's fields. Their IDs count from 1. */
function enrolments(people) {
  return people.map((person, index) => {
    const fields = typeof person === 'string' ? { account: person } : person;
    const participant = {
      ...{ id: String(index + 1), role: 'solver', name: fields.account ?? fields.email },
      ...{ email: null, account: null, section: '', columns: [], isDropped: false },
      ...fields,
    };
    return { type: 'participant', participant };
  });
}

export async function beginCourse(store, project, { people = [], sittings = [], ...more } = {}) {
  const settings = { kind: 'course', title: project, zone: 'Europe/Oslo', joinKey: null, ...more };
  const set = sittings.map((sitting) => ({ type: 'sitting', sitting }));
  await change(store, project, { type: 'begin', settings }, ...set, ...enrolments(people));
  return store.plans.of(project);
}

/** An hour into its five, with no freeze, unless told otherwise. */
export async function beginContest(store, project, options = {}) {
  const { people = [], problems = [], opens, closes, ...more } = options;
  const settings = {
    ...{ kind: 'contest', title: project, zone: 'UTC', joinKey: null, entrants: 'individuals' },
    ...{ ranking: 'icpc', penaltyMinutes: 20, freezeMinutes: 0, isPublic: false, ...more },
  };
  const sitting = sittingWith('contest', problems, {
    opens: opens ?? timeIn(-60 * MINUTE),
    closes: closes ?? timeIn(240 * MINUTE),
  });
  const begun = [
    { type: 'begin', settings },
    { type: 'sitting', sitting },
  ];
  await change(store, project, ...begun, ...enrolments(people));
  return store.plans.of(project);
}

/** Moves a sitting's times, or changes any other field of it. */
export async function alter(store, project, name, fields) {
  const sitting = { ...(await store.plans.of(project)).sittings.get(name), ...fields };
  await change(store, project, { type: 'sitting', sitting });
}

export function judgementOf(result, more) {
  const common = { firstFailed: null, message: '', sandbox: 'none', tests: [] };
  const whole = { ...common, score: VERDICT_NAMES[result.verdict], ...result };
  return { version: 1, judgedAt: timeIn(0), worker: 'test', result: whole, ...more };
}

/** Stores a submission of any time with a given result, for tests of what is made of results. */
export async function storeSubmission(store, work, { at = timeIn(0), source = 'pass', ...result }) {
  const fileName = `${work.problem}.py`;
  const submission = {
    ...{ ...work, id: randomId(), user: work.account, receivedAt: at },
    ...{ fileName, language: 'python', run: null },
  };
  await store.submissionIndex.claim(submission);
  await store.submissions.add(submission, Buffer.from(source));
  if (result.verdict) {
    const judgement = judgementOf(result, { judgedAt: at });
    await store.submissions.addJudgement(submission, 1, async () => ({ judgement, durable: [] }));
  }
  await store.ledgers.enter(work.project, [submission]);
  return submission;
}
