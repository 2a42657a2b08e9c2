import { beforeEach, describe, expect, it } from 'vitest';
import { Users } from '#libs/accounts';
import { Founding, Plans } from '#libs/contests';
import { NO_LOCKS } from '#libs/jobs';
import { Access, Activity, Blocks, PRIVILEGES, Projects, SOLVING, takeSeat } from '#libs/projects';
import {
  alter,
  beginContest,
  beginCourse,
  change,
  DAY,
  MINUTE,
  sittingWith,
  timeIn,
} from './support/plans.js';
import { actorOf, allow, deny, guestOf, School } from './support/school.js';

let school, store, access;
const grace = actorOf('grace');
const OWNER = allow('grace', 'owner');
const READING = SOLVING.filter((privilege) => privilege !== 'submit');

beforeEach(async () => {
  school = await School.create();
  ({ store } = school);
  access = new Access(store);
  await school.add('lab', ['one', 'two', 'spare']);
  await school.rule('lab', OWNER);
});

async function held(actor, problem = 'one') {
  const may = await access.grants(typeof actor === 'string' ? actorOf(actor) : actor, {
    project: 'lab',
    problem,
  });
  return new Set(PRIVILEGES.filter(may));
}
const NONE = new Set();

describe('a course', () => {
  const people = ['ada', { account: 'bob', section: 'B' }, { account: 'tim', role: 'assistant' }];
  const begin = (more) =>
    beginCourse(store, 'lab', { people, sittings: [sittingWith('week', ['one', 'two'], more)] });

  it('opens the problems that are set to its students, and no others to anyone else', async () => {
    await begin();
    expect(await held('ada')).toEqual(new Set(SOLVING));
    expect(await held('ada', 'spare')).toEqual(NONE);
    expect(await held('eve')).toEqual(NONE);
    expect(await held('tim', 'spare')).toEqual(
      new Set([...SOLVING, 'view-submissions', 'first-failed']),
    );
    expect(await held(guestOf('tim'))).toEqual(new Set(['show', 'view', 'submit']));
  });

  it('hides a problem until it opens, even a public one, from all but staff', async () => {
    await school.rule('lab', OWNER, allow('*', ...SOLVING), allow('author', 'pull-all'));
    await begin();
    await alter(store, 'lab', 'week', {
      problems: [
        { problem: 'one', points: 1, opens: timeIn(DAY) },
        { problem: 'two', points: 1 },
      ],
    });
    for (const account of ['ada', 'eve']) expect(await held(account)).toEqual(NONE);
    for (const account of ['tim', 'author', 'grace']) {
      expect(await held(account)).toContain('view');
      expect(await held(guestOf(account))).toEqual(NONE);
      expect(await held(guestOf(account), 'two')).toContain('view');
    }
    expect(await held('ada', 'two')).toContain('submit');
  });

  it('takes no submit once it has closed, but from a student with an extension', async () => {
    await school.rule('lab', OWNER, allow('*', ...SOLVING));
    await begin({ closes: timeIn(-MINUTE) });
    const extension = { days: 1, until: null, submits: 0 };
    await change(store, 'lab', { type: 'extension', participant: '2', sitting: 'week', extension });
    expect(await held('ada')).toEqual(new Set(READING));
    expect(await held('bob')).toEqual(new Set(SOLVING));
  });

  it('keeps an assignment to its sections, and yields to a denial and to a block', async () => {
    await begin({ sections: ['B'] });
    expect(await held('ada')).toEqual(NONE);
    await school.rule('lab', OWNER, deny('bob', 'submit'));
    expect(await held('bob')).toEqual(new Set(READING));
    await new Blocks(store, NO_LOCKS).block(grace, ['lab'], 'Repairs');
    expect(await held('bob')).toEqual(NONE);
    expect(await new Plans(store, NO_LOCKS).visible(actorOf('bob'))).toEqual([]);
  });

  it('gives the place of an address to the first account that takes it, for good', async () => {
    const email = 'new@example.edu';
    await beginCourse(store, 'lab', {
      people: [{ email }],
      sittings: [sittingWith('week', ['one'])],
    });
    const first = await new Users(store).add({ uid: 'first', email, admin: false });
    expect(await held('first')).toContain('submit');
    await takeSeat(store, 'lab', 'first');
    await store.users.update({ ...first, emails: ['other@example.edu'] });
    await store.emails.release(email);
    await new Users(store).add({ uid: 'second', email, admin: false });
    expect(await held('first')).toContain('submit');
    expect(await held('second')).toEqual(NONE);
  });

  it('keeps a problem from being removed while it is set, and ends with its project', async () => {
    await begin();
    const projects = new Projects(store, NO_LOCKS);
    await expect(projects.remove(grace, { project: 'lab', problem: 'one' })).rejects.toThrow(
      'one is set in week. Take it out first.',
    );
    await projects.destroy(grace, 'lab', 'lab');
    await projects.create(actorOf('root', { admin: true }), 'lab');
    await school.add('lab', ['one']);
    expect(await store.plans.of('lab')).toBeNull();
    expect(await held('ada')).toEqual(NONE);
  });
});

describe('a contest', () => {
  const begin = (more) =>
    beginContest(store, 'lab', { people: ['ada'], problems: ['one'], ...more });
  const statistics = () =>
    new Activity(store, NO_LOCKS).ofProblem(actorOf('ada'), { project: 'lab', problem: 'one' }, {});

  it("shuts out all but the project's owners until it begins, whatever the rules", async () => {
    await school.rule('lab', OWNER, allow('*', ...SOLVING, 'pull-all'));
    await school.rule('lab/one', allow('author', 'owner'));
    await begin({ opens: timeIn(MINUTE) });
    for (const actor of ['ada', 'eve', 'author', guestOf('ada'), guestOf('grace')]) {
      expect(await held(actor)).toEqual(NONE);
      expect(await held(actor, 'spare')).toEqual(NONE);
    }
    expect(await access.visibleProjects(actorOf('ada'))).toEqual([]);
    expect(await held('grace')).toEqual(new Set(PRIVILEGES));
  });

  it('withholds all but solving, and statistics, until the standings are final', async () => {
    await school.rule('lab', OWNER, allow('*', 'view-submissions', 'first-failed'));
    await begin({ freezeMinutes: 30 });
    expect(await held('ada')).toEqual(new Set(SOLVING));
    await alter(store, 'lab', 'contest', { closes: timeIn(-MINUTE) });
    expect(await held('ada')).toEqual(new Set(READING));
    await expect(statistics()).rejects.toThrow('until its contest is over');
    await change(store, 'lab', { type: 'thaw' });
    expect(await held('ada')).toEqual(new Set([...READING, 'view-submissions', 'first-failed']));
    expect((await statistics()).statistics.submissions).toBe(0);
  });

  it('lets a rule open its problems for practice only once it is final', async () => {
    await school.rule('lab', OWNER, allow('*', ...SOLVING));
    await begin({ freezeMinutes: 30, closes: timeIn(-MINUTE) });
    expect(await held('ada')).not.toContain('submit');
    await change(store, 'lab', { type: 'thaw' });
    expect(await held('ada')).toContain('submit');
  });
});

describe('founding', () => {
  const found = (actor, kind, form) =>
    new Founding(store, new Projects(store, NO_LOCKS), new Plans(store, NO_LOCKS)).found(
      actor,
      kind,
      {
        ...{ title: 'Lab', project: 'lab', zone: 'europe/oslo', ...form },
      },
    );

  it("makes one course of an owner's project, however many ask at once", async () => {
    const outcomes = await Promise.allSettled([found(grace, 'course'), found(grace, 'course')]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect((await store.plans.of('lab')).settings).toMatchObject({ zone: 'Europe/Oslo' });
  });

  it("refuses another's project, and makes no project of a faulty form", async () => {
    await school.rule('', allow('*', 'create-project'));
    await expect(found(actorOf('eve'), 'course')).rejects.toThrow('The name lab is taken');
    const times = { project: 'cup', start: '2030-01-15T12:00', end: '2030-01-15T09:00' };
    await expect(found(grace, 'contest', times)).rejects.toThrow('would end before it starts');
    await expect(found(grace, 'course', { project: 'cup', zone: 'Oslo' })).rejects.toThrow(
      'not a time zone',
    );
    expect(await store.projects.names()).toEqual(['lab']);
  });
});
