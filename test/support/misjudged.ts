import { Plans, Rejudges } from '#libs/contests';
import { NO_LOCKS } from '#libs/jobs';
import { Store } from '#libs/store';
import { RejudgeSteps } from '../../libs/contests/src/rejudge/steps.js';
import { beginCourse, judgementOf, sittingWith, storeSubmission } from './plans.js';
import { actorOf, allow, School } from './school.js';

export const PROJECT = 'course';
export const keyOf = (number) => ({ project: PROJECT, number });

/** One host's rejudging, without Redis. It takes no step until it is told to. */
export class Host {
  queued = [];
  withdrawn = [];

  static async at(data) {
    const host = new Host();
    host.data = data;
    host.store = await Store.open(data);
    host.rejudges = new Rejudges(host.store, { hurry: async () => undefined });
    host.steps = new RejudgeSteps(host.store, {
      enqueue: async (job) => void host.queued.push(job),
      withdraw: async (job) => void host.withdrawn.push(job),
    });
    return host;
  }

  enter(account = 'grace', more = {}) {
    return new Plans(this.store, NO_LOCKS).enter(actorOf(account, more), PROJECT);
  }

  async start(type = 'sitting', name = 'week1') {
    return this.rejudges.start(await this.enter(), { type, name }, 'request');
  }

  async read(number = 1) {
    return this.rejudges.read(await this.enter(), String(number));
  }

  async decide(type, number = 1) {
    return this.rejudges.decide(await this.enter(), String(number), type);
  }

  /** As a gateway does each second. */
  async look() {
    for (const key of await this.store.rejudges.open()) await this.steps.advance(key);
  }

  async jobs() {
    const { jobs } = this.store;
    return Promise.all((await jobs.names()).map((name) => jobs.find(name)));
  }

  /** As a worker does. */
  async record(job, result) {
    const judgement = judgementOf(result, { version: job.version });
    await this.store.addResult(job, async () => ({ judgement, durable: [] }));
    await this.store.finish(job);
  }

  /** Feeds and judges until no job is left. */
  async judge(resultOf = () => ({ verdict: 'AC' })) {
    for (await this.look(); (await this.jobs()).length > 0; await this.look())
      for (const job of await this.jobs()) await this.record(job, resultOf(job.submission));
  }

  submit(account, result, problem = 'sum') {
    return storeSubmission(this.store, { project: PROJECT, problem, account }, result);
  }

  /** The verdicts that each submission has had, on disk. */
  async verdicts(submissions) {
    const all = await Promise.all(submissions.map((one) => this.store.submissions.judgements(one)));
    return all.map((judgements) => judgements.map(({ result }) => result.verdict).join(' '));
  }

  /** The verdict that counts for each, by the ledger. */
  async marks(submissions) {
    const { entries } = await this.store.ledgers.of(PROJECT);
    return submissions.map(({ id }) => entries.get(id)?.marks.at(-1)?.verdict);
  }
}

export const STUDENTS = ['ada', 'bob', 'cy'];

/** Grace's course, in which each student has one rejected submission to "sum", which has been mended since. */
export async function misjudged(begin) {
  const school = await School.create();
  await school.add(PROJECT, ['sum', 'other']);
  await school.rule(PROJECT, allow('grace', 'owner'));
  const sittings = [sittingWith('week1', ['sum', 'other'])];
  await (begin?.(school.store) ??
    beginCourse(school.store, PROJECT, { people: STUDENTS, sittings }));
  const host = await Host.at(school.data);
  await host.store.ledgers.of(PROJECT);
  const submissions = [];
  for (const account of STUDENTS) submissions.push(await host.submit(account, { verdict: 'WA' }));
  await school.add(PROJECT, ['sum'], { '00-000-sum.in': '2 1\n' });
  return { school, host, submissions };
}
