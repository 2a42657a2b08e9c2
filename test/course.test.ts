import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeIn } from './support/environment.js';
import { eventually } from './support/epm.js';
import { alter, beginCourse, MINUTE, sittingWith, timeIn } from './support/plans.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { allow } from './support/school.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

await describeIn('bubblewrap', 'a course over HTTP', (sandbox) => {
  let site, tokens;

  async function courseWith(project, fields) {
    await site.addProblem(await sumProblem(), { project, isPublic: false });
    const rules = [allow('grace', 'owner')];
    await site.store.projects.writePermissions([project], 'user.perm', { rules });
    const people = [
      { email: 'ada@example.edu', section: 'A' },
      { account: 'bob', section: 'B' },
      { account: 'tim', role: 'assistant', section: 'B' },
    ];
    await beginCourse(site.store, project, {
      people,
      sittings: [sittingWith('hw', ['sum'], fields)],
    });
  }

  const grades = (project, uid) => site.get(`/api/v1/courses/${project}/grades`, tokens[uid]);
  const send = (project, uid) => site.post(tokens[uid], 'sum.py', PYTHON_SUM, { project });
  async function adasGrade(project) {
    const { students } = await (await grades(project, 'grace')).json();
    return students[0].assignments[0].problems[0];
  }

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox, EPM_MAX_BACKLOG: '1' });
    await site.startMail();
    tokens = {};
    for (const uid of ['grace', 'ada', 'bob', 'tim', 'eve']) tokens[uid] = await site.addUser(uid);
    await site.startGateway();
  });
  afterAll(() => site.close());

  it('takes a submit with a deadline however long the queue, and goes by when it was received', async () => {
    await courseWith('queue', { due: timeIn(60 * MINUTE), latePercent: 50 });
    const { id } = await (await send('queue', 'ada')).json();
    const key = { project: 'queue', problem: 'sum', account: 'ada', id };
    const { receivedAt } = await site.store.submissions.get(key);
    const closes = new Date(Date.parse(receivedAt) + 1).toISOString();
    await alter(site.store, 'queue', 'hw', { due: receivedAt, closes });
    expect(await adasGrade('queue')).toMatchObject({ points: null, pending: 1 });

    await courseWith('undated', {});
    await courseWith('dated', { due: timeIn(60 * MINUTE) });
    expect((await send('undated', 'bob')).status).toBe(503);
    expect((await send('dated', 'bob')).status).toBe(202);

    await site.startWorker();
    await eventually(async () =>
      expect(await adasGrade('queue')).toMatchObject({ points: 100, daysLate: 0, submission: id }),
    );
    const { judgedAt } = await site.store.submissions.judgement(key);
    expect(Date.parse(judgedAt)).toBeGreaterThan(Date.parse(closes));
  });

  it('lets no more submits in than the limit, when they come at once', async () => {
    await courseWith('limit', { submitLimit: 2, due: timeIn(60 * MINUTE) });
    const answers = await Promise.all(Array.from({ length: 6 }, () => send('limit', 'ada')));
    expect(answers.map(({ status }) => status).sort()).toEqual([202, 202, 403, 403, 403, 403]);
    expect(await adasGrade('limit')).toMatchObject({ submits: 2 });
  });

  it('refuses a submit after closing, but for the student whom an assistant extends', async () => {
    await courseWith('closed', { due: timeIn(-2 * MINUTE), closes: timeIn(-MINUTE) });
    const refused = await send('closed', 'ada');
    expect(refused.status).toBe(403);
    expect((await refused.json()).detail).toContain('it closed on');

    const tim = await Visitor.of(site, 'tim');
    const fields = { student: 'ada@example.edu', 'days:hw': '1' };
    const { text } = await tim.act('/courses/closed/assignments/hw/extend', fields);
    expect(text).toContain('1 extra day, by tim');
    expect((await send('closed', 'ada')).status).toBe(202);
    expect((await send('closed', 'bob')).status).toBe(403);
    const page = await (await Visitor.of(site, 'bob')).open('/problems/closed/sum');
    expect(page.text).toMatch(/Closed [^(]+\(Europe\/Oslo\).*you need an extension/s);
  });

  it('shows each role its own part, and nothing of an unopened problem to a student', async () => {
    await courseWith('roles', { opens: timeIn(60 * MINUTE) });
    const [bob, tim] = [await Visitor.of(site, 'bob'), await Visitor.of(site, 'tim')];
    for (const path of ['', '/assignments/hw']) {
      const { text, html } = await bob.open(`/courses/roles${path}`);
      expect(text).toMatch(/hw Not open yet Opens \d/);
      expect(html).not.toMatch(/\bsum\b/i);
    }
    const forStaff = ['', '/assignments/hw', '/students/2', '/grades.csv', '/sources.zip'];
    const forOwners = ['settings', 'assignments', 'assignments/hw/edit', 'assignments/hw/problems'];
    for (const path of [...forStaff.map((rest) => `gradebook${rest}`), ...forOwners]) {
      const answers = [bob, tim].map((visitor) => visitor.open(`/courses/roles/${path}`));
      const statuses = (await Promise.all(answers)).map(({ status }) => status);
      expect(statuses, path).toEqual([404, forOwners.includes(path) ? 404 : 200]);
    }
    expect((await tim.open('/courses/roles/gradebook')).text).not.toContain('ada@example.edu');
    expect((await tim.open('/courses/roles/gradebook?section=')).text).toContain('ada@example.edu');

    expect((await (await grades('roles', 'bob')).json()).students).toMatchObject([
      { account: 'bob', assignments: [{ assignment: 'hw', problems: [] }] },
    ]);
    expect((await grades('roles', 'eve')).status).toBe(404);
  });
});
