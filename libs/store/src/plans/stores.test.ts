import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomId } from '#libs/names';
import { beginCourse, change, judgementOf } from '../../../../test/support/plans.js';
import { storeSubmission, timeIn } from '../../../../test/support/plans.js';
import { School } from '../../../../test/support/school.js';
import { Store } from '../store.js';

const work = (account) => ({ project: 'course', problem: 'sum', account });
const verdictsIn = ({ entries }) =>
  [...entries.values()]
    .map(({ account, marks }) => [account, ...marks.map(({ verdict }) => verdict)].join(' '))
    .sort();

async function twoHosts() {
  const school = await School.create();
  return { school, one: school.store, two: await Store.open(school.data) };
}

const judge = (store, submission, number, verdict, more) =>
  store.submissions.addJudgement(submission, number, async () => ({
    judgement: judgementOf({ verdict }, more),
    durable: [],
  }));

describe('a plan', () => {
  it('has each racing change decided on all that came before it', async () => {
    const { one, two } = await twoHosts();
    await beginCourse(one, 'course', { title: '0' });
    const count = ({ settings }) => [
      { type: 'settings', settings: { ...settings, title: String(Number(settings.title) + 1) } },
    ];
    const hosts = Array(6).fill([one, two]).flat();
    await Promise.all(hosts.map(({ plans }) => plans.change('course', 'grace', count)));
    for (const { plans } of [one, two])
      expect((await plans.of('course')).settings.title).toBe('12');
  });

  it('is left as it was by a refusal, which holds up no later change', async () => {
    const { one, two } = await twoHosts();
    await beginCourse(one, 'course');
    const refuse = () => Promise.reject(new Error('no'));
    await expect(one.plans.change('course', 'grace', refuse)).rejects.toThrow('no');
    expect(await two.plans.of('course')).not.toBeNull();
    await change(one, 'course', { type: 'end' });
    expect(await two.plans.of('course')).toBeNull();
  });

  it('is seen by a host that had found none, and inherits nothing from an ended one', async () => {
    const { one, two } = await twoHosts();
    expect(await two.plans.of('course')).toBeNull();
    await beginCourse(one, 'course', { people: ['ada'] });
    expect((await two.plans.of('course')).participants.size).toBe(1);
    await change(one, 'course', { type: 'end' });
    await beginCourse(one, 'course');
    expect((await two.plans.of('course')).participants.size).toBe(0);
  });
});

describe('a ledger', () => {
  it('has what racing hosts enter, in one order for all', async () => {
    const { one, two } = await twoHosts();
    await beginCourse(one, 'course');
    await one.ledgers.of('course');
    const accounts = Array.from({ length: 10 }, (_, index) => `student${index}`);
    await Promise.all(
      accounts.map((name, index) =>
        storeSubmission([one, two][index % 2], work(name), { verdict: 'AC' }),
      ),
    );
    const [first, second] = await Promise.all(
      [one, two].map(({ ledgers }) => ledgers.of('course')),
    );
    expect(verdictsIn(first)).toEqual(accounts.map((name) => `${name} AC`));
    expect(second.changes).toEqual(first.changes);
  });

  it('takes in what was submitted before its plan, and is made again where it is lost', async () => {
    const { school, one, two } = await twoHosts();
    const early = await storeSubmission(one, work('ada'), { verdict: 'WA' });
    await judge(one, early, 2, 'AC');
    await beginCourse(one, 'course');
    await storeSubmission(one, work('bob'), {});
    const ledgers = await Promise.all([one, two].map(({ ledgers }) => ledgers.of('course')));
    for (const ledger of ledgers) expect(verdictsIn(ledger)).toEqual(['ada AC', 'bob']);

    await rm(join(school.data, 'solutions/course/+ledger+'), { recursive: true });
    const { ledgers: later } = await Store.open(school.data);
    expect(verdictsIn(await later.of('course'))).toEqual(['ada AC', 'bob']);
  });

  it('is not set back by a line that comes twice or late', async () => {
    const { one } = await twoHosts();
    await beginCourse(one, 'course');
    const submission = await storeSubmission(one, work('ada'), { verdict: 'WA' });
    const ledger = await one.ledgers.of('course');
    const [{ marks, ...line }] = ledger.of('ada', 'sum');
    await judge(one, submission, 2, 'AC');
    await one.ledgers.enter('course', [submission, submission]);
    await one.ledgers.of('course');
    ledger.fold({ lines: [marks[0], null].map((mark) => ({ ...line, mark })) });
    expect([verdictsIn(ledger), ledger.changes.length]).toEqual([['ada WA AC'], 2]);
  });

  it('leaves out a run of some tests, going by the version that it was sent to', async () => {
    const { school, one } = await twoHosts();
    await school.add('course', ['sum']);
    await school.add('course', ['sum'], {
      'submit-sum.run': null,
      'all-sum.run': '01-000-sum.in\n',
    });
    await beginCourse(one, 'course');
    for (const [account, run] of Object.entries({ ada: 'sample-sum', bob: 'submit-sum' })) {
      const submission = { ...work(account), id: randomId(), user: account, receivedAt: timeIn(0) };
      Object.assign(submission, { fileName: 'sum.py', language: 'python', run });
      await one.submissions.add(submission, Buffer.from('pass'));
      await judge(one, submission, 1, 'WA');
      await judge(one, submission, 2, 'AC', { version: 2 });
    }
    expect(verdictsIn(await one.ledgers.of('course'))).toEqual(['bob AC']);
  });
});
