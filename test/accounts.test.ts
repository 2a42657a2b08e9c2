import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

let site;
const read = (...path) => readFile(join(site.data, 'admin', ...path), 'utf8');
const membersOf = async (tid) => JSON.parse(await read('teams', tid, `${tid}.info`)).members;
const loginFiles = async (...path) =>
  (await readdir(join(site.data, 'admin', ...path)))
    .filter((name) => /login|inactive/.test(name))
    .sort();

async function addEmail(visitor, email) {
  await visitor.act('/user/add-email', { email });
  return visitor.post('/user/confirm-email', { number: site.mail.numberFor(email) });
}

beforeAll(async () => {
  site = await Site.create({ EPM_MAX_GUESTS: '1' });
  await site.startMail();
  await site.startGateway();
});
afterAll(() => site.close());

it('counts an address only once it is confirmed, and no more than three', async () => {
  const ada = await Visitor.of(site, 'ada');
  await ada.act('/user/add-email', { email: 'ada@home.example' });
  expect((await new Visitor(site).signIn('ada@home.example')).path).toBe('/user/new');
  expect((await ada.post('/user/confirm-email', { number: '0' })).text).toContain('4 tries left');
  await addEmail(ada, 'ada@home.example');
  await addEmail(ada, 'ada@work.example');
  expect((await ada.post('/user/add-email', { email: 'ada@more.example' })).text).toContain(
    'may have 3 addresses',
  );

  const atHome = new Visitor(site);
  expect((await atHome.signIn('ada@home.example')).text).toContain('ada');
  expect((await atHome.act('/user/remove-email', { email: 'ada@home.example' })).text).toContain(
    'You are signed in with',
  );
  await atHome.post('/user/remove-email', { email: 'ada@example.edu' });
  expect((await ada.post('/login/resume')).path).toBe('/login');
  expect((await new Visitor(site).signIn('ada@example.edu')).path).toBe('/user/new');
  expect(await read('+actions+')).toMatch(/^\S+ ada info - ada add-email \.\.\.@home\.example$/m);
});

it("tells only an address's reader that another account has it", async () => {
  await site.addUser('owner');
  const prober = await Visitor.of(site, 'prober');
  const answerFor = async (name) =>
    (await prober.act('/user/add-email', { email: `${name}@example.edu` })).text.replaceAll(
      name,
      '',
    );
  expect(await answerFor('owner')).toBe(await answerFor('vacant'));
  expect((await addEmail(prober, 'owner@example.edu')).text).toContain(
    'belongs to another account',
  );
  expect((await prober.post('/user/remove-email', { email: 'owner@example.edu' })).text).toContain(
    'not one of your addresses',
  );
  expect(await site.store.emails.owner('owner@example.edu')).toBe('owner');
});

it("keeps a profile as one line of text, and takes no field but the profile's", async () => {
  const visitor = await Visitor.of(site, 'plain');
  const { html } = await visitor.act('/user/profile', {
    full_name: ' <i>"A"\r\nB ',
    admin: 'true',
    uid: 'other',
  });
  expect(html).not.toContain('<i>');
  expect(await site.store.users.find('plain')).toMatchObject({
    uid: 'plain',
    full_name: '<i>"A" B',
    admin: false,
  });
  expect((await visitor.post('/user/profile', { location: 'x'.repeat(101) })).text).toContain(
    '100 characters at most',
  );

  const newcomer = new Visitor(site);
  await newcomer.signIn('sly@example.edu');
  for (const uid of ['Plain', '1st', 'user', 'a/b']) {
    expect((await newcomer.post('/user/new/create', { uid })).text).toMatch(
      /is taken|cannot name an account/,
    );
  }
  await newcomer.post('/user/new/create', {
    uid: 'sly',
    admin: 'true',
    email: 'plain@example.edu',
  });
  expect(await site.store.users.find('sly')).toMatchObject({
    admin: false,
    emails: ['sly@example.edu'],
  });
});

it('keeps an invited address in a pre-login file, and shows nobody whether it has an account', async () => {
  await site.addUser('existing');
  const boss = await Visitor.of(site, 'boss');
  for (const tid of ['red', 'blue']) {
    await boss.act('/teams/create', { tid });
    await boss.post(`/teams/${tid}/add-member`, { member: ' Later@Example.edu' });
  }
  const { text } = await boss.post('/teams/blue/add-member', { member: 'existing@example.edu' });
  expect(text).toContain(
    'later@example.edu Not joined yet Remove existing@example.edu Not joined yet Remove',
  );
  expect(await read('email', 'later%40example.edu')).toBe('- red blue\n');

  const later = new Visitor(site);
  await later.signIn('later@example.edu');
  await later.post('/user/new/create', { uid: 'lee' });
  expect(await membersOf('blue')).toEqual([
    'lee(later@example.edu)',
    'existing(existing@example.edu)',
  ]);
  expect(await read('email', 'later%40example.edu')).toMatch(/^lee 0 \S+\n$/);
  expect([await read('users', 'lee', 'member'), await read('users', 'boss', 'manager')]).toEqual([
    'blue red\n',
    'blue red\n',
  ]);
  expect((await later.open('/teams/blue')).text).not.toContain('existing');
  expect(
    (await later.post('/teams/blue/add-member', { member: 'boss', $CONTINUE: later.formKey }))
      .status,
  ).toBe(403);
});

it('gives a team three members, one name space with users, and one manager', async () => {
  const chief = await Visitor.of(site, 'chief');
  const heir = await Visitor.of(site, 'heir');
  expect((await chief.act('/teams/create', { tid: 'HEIR' })).text).toContain('is taken');
  await chief.post('/teams/create', { tid: 'trio', join: 'on' });
  const add = async (member) => (await chief.post('/teams/trio/add-member', { member })).text;
  expect(await add('chief')).toContain('a member already');
  expect(await add('trio')).toContain('no user named');
  await add('heir');
  await add('third@example.edu');
  expect(await add('fourth@example.edu')).toContain('may have 3 members');

  await chief.post('/teams/trio/manager', { manager: 'heir' });
  expect(
    (await chief.post('/teams/trio/remove-member', { member: 'heir', $CONTINUE: chief.formKey }))
      .status,
  ).toBe(403);
  await heir.act('/teams/trio/remove-member', { member: 'third@example.edu' });
  expect(JSON.parse(await read('teams', 'trio', 'trio.info'))).toMatchObject({
    sponsor: 'chief',
    manager: 'heir',
    members: ['chief', 'heir'],
  });
});

it("makes a removed member's login log inactive, ends their session, and revives the log", async () => {
  const lead = await Visitor.of(site, 'lead');
  await site.addUser('temp');
  await lead.act('/teams/create', { tid: 'crew' });
  await lead.post('/teams/crew/add-member', { member: 'temp' });
  const temp = await Visitor.of(site, 'temp', { as: 'crew' });
  expect(await read('teams', 'crew', '+read-write+')).toBe('temp\n');

  await lead.post('/teams/crew/remove-member', { member: 'temp' });
  expect(await loginFiles('teams', 'crew')).toEqual(['temp.inactive']);
  expect(await site.store.teams.readWriteMember('crew')).toBeNull();
  expect((await temp.open('/')).text).toContain('so you are signed in as temp');

  await lead.post('/teams/crew/add-member', { member: 'temp' });
  expect(await loginFiles('teams', 'crew')).toEqual(['temp.login']);
  await temp.open('/teams');
  expect(
    (await temp.post('/session/switch', { account: 'crew', $CONTINUE: temp.formKey })).text,
  ).toContain('You are working for the team crew');
  await temp.post('/login/leave');
  expect(await site.store.teams.readWriteMember('crew')).toBeNull();
});

it("gives a guest none of the host's rank, and leaves the host's session alone", async () => {
  await site.addUser('head', true);
  await site.addUser('visitor');
  const head = await Visitor.of(site, 'head');
  await head.act('/user/add-guest', { guest: 'visitor' });
  expect((await head.post('/user/add-guest', { guest: 'boss' })).text).toContain(
    'as many guests as a user may: 1',
  );
  const guest = await Visitor.of(site, 'visitor', { as: 'head' });
  expect((await guest.open('/')).text).not.toContain('Create a project');
  expect((await head.open('/')).text).toContain('Create a project');
  expect((await guest.post('/session/take-over', { $CONTINUE: guest.formKey })).status).toBe(403);
  expect(await loginFiles('users', 'head')).toEqual(['head.login', 'visitor.login']);
});

it("carries a user's denial into their team, and none of a host's hidden tests to a guest", async () => {
  await site.addProblem(await sumProblem());
  await site.store.projects.writePermissions(['course'], 'user.perm', {
    rules: [{ effect: 'allow', privileges: ['owner'], who: { account: 'teacher' } }],
  });
  const denial = { effect: 'deny', privileges: ['show', 'view', 'submit'], who: 'everyone' };
  await site.store.projects.writePermissions(['course', 'sum'], 'barred.perm', { rules: [denial] });
  const barred = await Visitor.of(site, 'barred');
  await barred.act('/teams/create', { tid: 'mask', join: 'on' });
  expect(
    (await (await Visitor.of(site, 'barred', { as: 'mask' })).open('/problems/course/sum')).status,
  ).toBe(404);

  await site.addUser('pupil');
  const teacher = await Visitor.of(site, 'teacher');
  await teacher.act('/user/add-guest', { guest: 'pupil' });
  const pupil = await Visitor.of(site, 'pupil', { as: 'teacher' });
  const hidden = '/work/sum@course/download/01-000-sum.in';
  expect([(await teacher.send(hidden)).status, (await pupil.send(hidden)).status]).toEqual([
    200, 404,
  ]);
});

it('gives away no address of a member, removes them whole, and lets them leave', async () => {
  const [coach, player] = [await Visitor.of(site, 'coach'), await Visitor.of(site, 'player')];
  await coach.act('/teams/create', { tid: 'side' });
  await coach.post('/teams/side/add-member', { member: 'player' });
  await Visitor.of(site, 'player', { as: 'side' });
  expect(
    (await coach.post('/teams/side/add-member', { member: 'player@example.edu' })).text,
  ).toContain('player@example.edu Not joined yet');
  await coach.post('/teams/side/remove-member', { member: 'player' });
  expect(await membersOf('side')).toEqual([]);

  await coach.post('/teams/side/add-member', { member: 'player' });
  expect((await player.act('/teams/side/leave')).text).toContain('You have left side');
  expect(await membersOf('side')).toEqual([]);
});
