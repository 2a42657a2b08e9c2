import { readFile, rm, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Users } from '#libs/accounts';
import { accountOf, jobName } from '#libs/store';
import { JobControl } from '#libs/submissions';
import { Host, keyOf, misjudged, PROJECT, STUDENTS } from '../../../../test/support/misjudged.js';
import { alter, beginContest, beginCourse, change } from '../../../../test/support/plans.js';
import { DAY, judgementOf, MINUTE, sittingWith, timeIn } from '../../../../test/support/plans.js';
import { ownGrade } from '../own-grade.js';
import { Overlap } from './overlap.js';
import { JOBS_AT_ONCE } from './steps.js';

const ALL_MENDED = ['WA AC', 'WA AC', 'WA AC'];
const NONE_MENDED = ['WA', 'WA', 'WA'];
const QUEUE = { enqueue: async () => undefined, withdraw: async () => undefined };

async function ready(resultOf) {
  const course = await misjudged();
  await course.host.start();
  await course.host.judge(resultOf);
  return course;
}

describe('a preview', () => {
  it('gives grades with their penalties and overrides, and changes nothing', async () => {
    const { host, submissions } = await ready(({ account }) => ({
      verdict: account === 'cy' ? 'WA' : 'AC',
    }));
    await alter(host.store, PROJECT, 'week1', { due: timeIn(-DAY / 2), latePercent: 10 });
    const override = { points: 5, comment: '' };
    await change(host.store, PROJECT, {
      type: 'override',
      participant: '2',
      problem: 'sum',
      override,
    });

    const { preview, ...status } = await host.read();
    expect(status).toMatchObject({ state: 'ready', total: 3, judged: 3, changed: 2 });
    expect(preview.verdicts.map(({ effect }) => effect)).toEqual(['changed', 'changed', 'same']);
    expect(preview.grades).toMatchObject([{ name: 'ada', before: 0, after: 90, outOf: 100 }]);
    expect(await host.verdicts(submissions)).toEqual(NONE_MENDED);
    expect(await host.marks(submissions)).toEqual(NONE_MENDED);
  });

  it('leaves a submit that was free outside the limit, and so the one after it inside', async () => {
    const { host, school } = await misjudged();
    await alter(host.store, PROJECT, 'week1', { submitLimit: 1 });
    await host.submit('ada', { verdict: 'JE', at: timeIn(-2 * MINUTE) }, 'other');
    const { id } = await host.submit('ada', { verdict: 'AC', at: timeIn(-MINUTE) }, 'other');
    await host.start('problem', 'other');
    await host.judge((submission) => ({ verdict: submission.id === id ? 'AC' : 'WA' }));
    expect((await host.read()).preview.grades).toEqual([]);
    await host.decide('apply');
    await host.look();

    const gradeAt = async (one) =>
      (await ownGrade(one.store, await one.enter('ada'), 'other')).grade;
    expect(await gradeAt(host)).toMatchObject({ points: 100, used: 1 });
    await rm(join(school.data, 'solutions', PROJECT, '+ledger+'), { recursive: true });
    expect(await gradeAt(await Host.at(host.data))).toMatchObject({ points: 100, used: 1 });
  });

  it('gives the grade of a student who submitted only before they were enrolled', async () => {
    const email = 'ada@example.edu';
    const { host } = await misjudged(async (store) => {
      await new Users(store).add({ uid: 'ada', email, admin: false });
      const people = [{ email, name: 'Ada Alder' }];
      return beginCourse(store, PROJECT, { people, sittings: [sittingWith('week1', ['sum'])] });
    });
    await host.start();
    await host.judge();
    const { grades } = (await host.read()).preview;
    expect(grades).toMatchObject([{ name: 'Ada Alder', before: 0, after: 100 }]);
  });

  it("gives a frozen contest's ranks as the jury sees them, and is judged in the contest's class", async () => {
    const options = { people: STUDENTS, problems: ['sum'], freezeMinutes: 290 };
    const { host } = await misjudged((store) => beginContest(store, PROJECT, options));
    await host.start('sitting', 'contest');
    await host.judge(({ account }) => ({ verdict: account === 'cy' ? 'AC' : 'WA' }));
    const { ranks } = (await host.read()).preview;
    expect(
      ranks.map(({ name, before, after }) => [name, before.rank, after.rank, after.solved]),
    ).toEqual([
      ['cy', 1, 1, 1],
      ['ada', 1, 2, 0],
      ['bob', 1, 2, 0],
    ]);
    expect(host.queued.map((job) => job.class)).toEqual(['contest', 'contest', 'contest']);
  });

  it('stays as it was when the rejudge was applied', async () => {
    const { host } = await ready();
    const { preview } = await host.read();
    await host.decide('apply');
    await host.look();
    await host.submit('ada', { verdict: 'AC' });
    const later = await (await Host.at(host.data)).read();
    expect(later.state).toBe('applied');
    expect(later.preview).toEqual(preview);
  });

  it('says that a problem has been pushed again, and keeps to its version', async () => {
    const { host, school } = await misjudged();
    await host.start('problem', 'sum');
    await school.add(PROJECT, ['sum'], { '00-000-sum.in': '0 3\n' });
    await host.judge();
    expect((await host.read()).versions).toEqual([{ problem: 'sum', version: 2, isLatest: false }]);
    expect(host.queued.map(({ version }) => version)).toEqual([2, 2, 2]);
  });
});

describe('starting', () => {
  it('is for owners who may write, and names what is wrong with a target', async () => {
    const { host } = await misjudged();
    const target = { type: 'problem', name: 'sum' };
    const by = async (...who) => host.rejudges.start(await host.enter(...who), target, 'r');
    await expect(by('ada')).rejects.toMatchObject({ kind: 'not-found' });
    await expect(by('grace', { readOnly: true })).rejects.toMatchObject({ kind: 'forbidden' });
    await expect(host.start('problem', '../sum')).rejects.toThrow('has no problem "../sum"');
    await expect(host.start('problem', 'other')).rejects.toThrow('Nothing has been submitted');
    await expect(host.start('sitting', 'week2')).rejects.toThrow('It has: week1');
    await expect(host.start('submission', 'f'.repeat(32))).rejects.toThrow('has no submission');
    expect(await host.store.rejudges.open()).toEqual([]);
  });

  it('lets one of several overlapping starts through, and all that are apart', async () => {
    const { host, submissions } = await misjudged();
    const hosts = await Promise.all(STUDENTS.map(() => Host.at(host.data)));
    const outcomes = await Promise.allSettled(hosts.map((one) => one.start()));
    expect(outcomes.map(({ value, reason }) => value ?? reason).sort()).toEqual([
      1,
      new Overlap(1),
      new Overlap(1),
    ]);
    await host.decide('discard');
    const apart = hosts.map((one, index) => one.start('submission', submissions[index].id));
    expect((await Promise.all(apart)).sort()).toEqual([2, 3, 4]);
  });

  it('leaves out what was sent to a removed problem of the same name', async () => {
    const { host, school } = await misjudged();
    await host.store.problems.remove({ project: PROJECT, problem: 'sum' });
    await school.add(PROJECT, ['sum']);
    await host.submit('ada', { verdict: 'WA', at: timeIn(MINUTE) });
    await host.start('problem', 'sum');
    expect((await host.read()).total).toBe(1);
  });

  it('forgets, after an hour, a start that crashed before it was recorded', async () => {
    const { host } = await misjudged();
    await host.store.rejudges.listAsOpen(keyOf(1));
    await host.look();
    expect(await host.store.rejudges.open()).toEqual([keyOf(1)]);
    await utimes(join(host.data, 'rejudges', `1@${PROJECT}`), 0, 0);
    await host.look();
    expect(await host.store.rejudges.open()).toEqual([]);
  });
});

describe('judging', () => {
  it("keeps few jobs at a time, in the project's turn, and withdraws them on a discard", async () => {
    const { host } = await misjudged();
    await Promise.all(
      Array.from({ length: JOBS_AT_ONCE }, () => host.submit('ada', { verdict: 'WA' })),
    );
    await host.start();
    await Promise.all([host.look(), (await Host.at(host.data)).look()]);
    const jobs = await host.jobs();
    expect(jobs.map((job) => `${job.class} ${accountOf(job)}`)).toEqual(
      Array(JOBS_AT_ONCE).fill('background @course'),
    );
    await host.record(jobs[0], { verdict: 'AC' });
    await host.look();
    expect(await host.jobs()).toHaveLength(JOBS_AT_ONCE);
    await expect(host.decide('apply')).rejects.toThrow(`${JOBS_AT_ONCE + 2} submissions still`);

    await host.decide('discard');
    await host.look();
    expect([await host.jobs(), host.withdrawn.length]).toEqual([[], JOBS_AT_ONCE]);
    expect(await host.store.stateOf(jobs[1])).toBe('finished');
  });

  it('waits for a first result, which is on the old version, and then replaces it', async () => {
    const { host } = await misjudged();
    const submission = await host.submit('ada', {});
    await host.start();
    await host.judge();
    expect(await host.read()).toMatchObject({ state: 'judging', judged: 3, total: 4 });
    await host.record({ kind: 'submit', submission, judgement: 1, version: 1 }, { verdict: 'WA' });
    await host.judge();
    await host.decide('apply');
    await host.look();
    expect(await host.verdicts([submission])).toEqual(['WA AC']);
  });

  it('is discarded with its course, and unknown to a later one', async () => {
    const { host, submissions } = await ready();
    await change(host.store, PROJECT, { type: 'end' });
    await beginCourse(host.store, PROJECT);
    await host.look();
    expect(await host.store.rejudges.decision(keyOf(1))).toMatchObject({
      type: 'discard',
      by: null,
    });
    await expect(host.read()).rejects.toMatchObject({ kind: 'not-found' });
    expect((await host.rejudges.list(await host.enter())).rejudges).toEqual([]);
    expect(await host.verdicts(submissions)).toEqual(NONE_MENDED);
  });
});

describe('applying', () => {
  it('adds each result once, and changes the ledger in one page, however many hosts do it', async () => {
    const { host, submissions } = await ready();
    await host.decide('apply');
    const hosts = await Promise.all(STUDENTS.map(() => Host.at(host.data)));
    const ledger = await host.store.ledgers.of(PROJECT);
    const seen = [];
    const fold = ledger.fold.bind(ledger);
    ledger.fold = (page) => (
      seen.push(page.lines.map(({ mark }) => mark.verdict).join()),
      fold(page)
    );

    await Promise.all(hosts.map((one) => one.look()));
    expect(await host.verdicts(submissions)).toEqual(ALL_MENDED);
    expect(await host.marks(submissions)).toEqual(['AC', 'AC', 'AC']);
    expect(new Set(seen)).toEqual(new Set(['AC,AC,AC']));
    const log = await readFile(join(host.data, 'projects', PROJECT, '+actions+'), 'utf8');
    expect(log.match(/ (rejudge|submit) /g)).toEqual([' rejudge ']);
  });

  it('lets one of an apply and a discard win', async () => {
    const { host, submissions } = await ready();
    const other = await Host.at(host.data);
    const [apply, discard] = await Promise.allSettled([
      host.decide('apply'),
      other.decide('discard'),
    ]);
    expect([apply.status, discard.status].sort()).toEqual(['fulfilled', 'rejected']);
    await Promise.all([host.look(), other.look()]);
    expect(await host.verdicts(submissions)).toEqual(apply.reason ? NONE_MENDED : ALL_MENDED);
    await other.decide(apply.reason ? 'discard' : 'apply');
  });

  it.each([
    ['candidates', 'promote', 0],
    ['candidates', 'promote', 2],
    ['ledgers', 'enter', 0],
    ['rejudges', 'end', 0],
    ['rejudges', 'unlist', 0],
  ])(
    'is finished by another host after a crash in %s.%s, call %i',
    async (part, step, survived) => {
      const { host, submissions } = await ready();
      await host.decide('apply');
      const real = host.store[part][step].bind(host.store[part]);
      const calls = [];
      vi.spyOn(host.store[part], step).mockImplementation(async (...args) => {
        if (calls.length < survived) return (calls[calls.length] = real(...args));
        await Promise.all(calls);
        throw new Error('crash');
      });
      await expect(host.look()).rejects.toThrow('crash');

      const next = await Host.at(host.data);
      expect(new Set(await next.marks(submissions)).size).toBe(1);
      await next.look();
      expect(await next.verdicts(submissions)).toEqual(ALL_MENDED);
      expect(await next.marks(submissions)).toEqual(['AC', 'AC', 'AC']);
      expect([(await next.read()).state, await next.store.rejudges.open()]).toEqual([
        'applied',
        [],
      ]);
    },
  );

  it("ignores a duplicate worker's late result", async () => {
    const { host, submissions } = await ready();
    await host.decide('apply');
    vi.spyOn(host.store.rejudges, 'end').mockRejectedValueOnce(new Error('crash'));
    await expect(host.look()).rejects.toThrow('crash');
    await host.record(host.queued[0], { verdict: 'TLE' });
    await host.look();
    expect(await host.verdicts(submissions)).toEqual(ALL_MENDED);
  });

  it("keeps a verdict from a Judge Error, a cancellation and an older version's result", async () => {
    const { host, submissions } = await misjudged();
    await host.start();
    await host.look();
    const job = host.queued.find(({ submission }) => submission.account === 'ada');
    await new JobControl(host.store, QUEUE).cancel(jobName(job));
    await host.judge(({ account }) =>
      account === 'bob' ? { verdict: 'JE', message: 'The validator crashed.' } : { verdict: 'AC' },
    );
    const retry = { kind: 'submit', submission: submissions[2], judgement: 2, version: 3 };
    await host.record(retry, { verdict: 'TLE' });

    const { verdicts, grades } = (await host.read()).preview;
    expect(verdicts).toMatchObject([
      { effect: 'failed', cause: 'An administrator cancelled this job.' },
      { effect: 'failed', cause: 'The validator crashed.' },
      { effect: 'outdated' },
    ]);
    expect([grades, await host.store.failures.names()]).toEqual([[], []]);
    await host.decide('apply');
    await host.look();
    expect(await host.verdicts(submissions)).toEqual(['WA', 'WA', 'WA TLE']);
  });

  it("takes the place of an administrator's retry, or follows it, and clears the failure", async () => {
    const { host } = await misjudged();
    const retries = [];
    for (const account of STUDENTS) {
      const submission = await host.submit(account, { verdict: 'JE' });
      const job = { kind: 'submit', submission, judgement: 1, version: 1, class: 'normal' };
      Object.assign(job, { createdAt: timeIn(0), requestId: 'r', attempts: 0 });
      await host.store.failures.add({ job, at: timeIn(0), cause: 'broken' });
      retries.push({ ...job, judgement: 2, version: 2 });
    }
    await host.start();
    await host.judge();
    await host.decide('apply');
    // The retry lands between the apply's look at the submission and its move.
    const promote = host.store.candidates.promote.bind(host.store.candidates);
    vi.spyOn(host.store.candidates, 'promote').mockImplementation(
      async (key, submission, number) => {
        if (submission.id === retries[0].submission.id) {
          const judgement = judgementOf({ verdict: 'TLE' }, { version: 2 });
          await host.store.addResult(retries[0], async () => ({ judgement, durable: [] }));
        }
        return promote(key, submission, number);
      },
    );
    await host.look();
    await host.record(retries[1], { verdict: 'TLE' });

    const submissions = retries.map(({ submission }) => submission);
    expect(await host.verdicts(submissions)).toEqual(['JE TLE AC', 'JE AC', 'JE AC']);
    expect(await host.store.failures.names()).toEqual([]);
  });
});
