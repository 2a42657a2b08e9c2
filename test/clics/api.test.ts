import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Tokens } from '#libs/accounts';
import { sha256 } from '#libs/names';
import {
  IN_FEED,
  judgeAgain,
  loadSchemas,
  NO_SCHEMAS,
  replay,
  SCHEMAS,
  snapshot,
} from '../support/clics.js';
import { hasShared, NO_SHARED, SHARED } from '../support/environment.js';
import { epm, eventually, jsonLines } from '../support/epm.js';
import { alter, beginContest, change, MINUTE, storeSubmission, timeIn } from '../support/plans.js';
import { allow, School } from '../support/school.js';
import { Site } from '../support/site.js';

const LONG = 'a-name-of-sixty-four-characters-'.repeat(2).replace(/-$/, 'x');
const IDENTIFIER = /^\w([\w.-]{0,34}[\w-])?$/;
const AUDIENCES = ['jury', 'ada', 'member', 'eve', 'public'];

let site, store, scored;
const tokens = {};

const basic = (who) => tokens[who] && { Authorization: `Basic ${btoa(`${who}:${tokens[who]}`)}` };
const ask = (who, path, init) =>
  fetch(`${site.url}/api/clics/${path}`, { headers: basic(who), ...init });

async function get(who, path) {
  const response = await ask(who, path);
  expect(response.status, `${who} ${path}`).toBe(200);
  return response.json();
}

const feedOf = async (who, contest) =>
  (await ask(who, `contests/${contest}/event-feed?stream=false`)).text();

async function follow(who, contest, query = '') {
  const response = await ask(who, `contests/${contest}/event-feed${query}`);
  const feed = { text: '', events: () => jsonLines(feed.text.replace(/[^\n]*$/, '')) };
  feed.ended = (async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) feed.text += text;
  })();
  return feed;
}

/** Two hours in, and frozen for the second. Ada leads in public, and the owls in truth. */
async function stage(project, more = {}) {
  const school = new School(store);
  await school.add(project, ['sum', LONG]);
  await school.rule(project, allow('jury', 'owner'));
  const people = [
    { account: 'ada', section: 'Tromsø, north' },
    { account: 'owls', section: 'south' },
    { account: 'cy', section: 'south' },
  ];
  const startMs = Date.now() - 120 * MINUTE;
  const at = (minute) => new Date(startMs + minute * MINUTE).toISOString();
  await beginContest(store, project, {
    ...{ people, problems: ['sum', LONG], opens: at(0), closes: at(300) },
    ...{ freezeMinutes: 240, isPublic: true, ...more },
  });
  const submit = (account, problem, minute, verdict, rest) =>
    storeSubmission(store, { project, problem, account }, { at: at(minute), verdict, ...rest });
  await submit('ada', 'sum', 5, 'JE');
  await submit('ada', 'sum', 6, 'WA', { points: 1, maxPoints: 3 });
  const rejudged = await submit('ada', 'sum', 10, 'TLE', { source: 'print(3)' });
  await judgeAgain(store, rejudged, { verdict: 'AC' });
  await submit('owls', 'sum', 40, 'AC');
  const frozen = await submit('owls', LONG, 70, 'AC');
  await submit('cy', LONG, 80);
  await submit('jury', LONG, 1, 'AC');
  const said = [
    { id: 'question', from: '2', problem: 'sum' },
    { id: 'private', to: '2', replyTo: 'question' },
    { id: 'general', replyTo: 'question' },
  ].map((fields) => ({
    type: 'message',
    message: { from: null, to: null, replyTo: null, problem: null, text: 'a\nb', ...fields },
  }));
  await change(store, project, ...said);
  return { rejudged, frozen, submit };
}

let frozen, rejudged;

beforeAll(async () => {
  site = await Site.create();
  ({ store } = site);
  for (const who of ['jury', 'ada', 'member', 'eve']) tokens[who] = await site.addUser(who);
  await store.users.setTies('member', 'member', ['owls']);
  ({ frozen, rejudged } = await stage('cup'));
  await stage(LONG, { ranking: 'points' });
  await stage('closed', { isPublic: false, freezeMinutes: 0 });
  await stage('later', { opens: timeIn(30 * MINUTE) });
  await stage('over', { closes: timeIn(-MINUTE), freezeMinutes: 59 });
  await change(store, 'over', { type: 'thaw' });
  await site.startGateway();
  scored = (await get('public', 'contests')).find(({ name }) => name === LONG).id;
});
afterAll(() => site.close());

const everyView = () => [
  ...AUDIENCES.map((who) => [who, 'cup']),
  ...[scored, 'later', 'over'].flatMap((id) => ['jury', 'public'].map((who) => [who, id])),
  ['ada', 'closed'],
];

const ranking = async (who, path) =>
  (await get(who, `contests/${path}`)).rows.map(
    ({ rank, team_id, score }) => `${rank} ${team_id} ${score.num_solved} ${score.total_time}`,
  );

describe('the Contest API', () => {
  it('takes a token as a password on its own routes alone', async () => {
    expect(await get('ada', 'contests/cup/account')).toMatchObject({ type: 'team', team_id: '1' });
    const bearing = await site.get('/api/clics/contests/cup/account', tokens.jury);
    expect(await bearing.json()).toMatchObject({ username: 'jury', type: 'admin' });
    expect((await fetch(`${site.url}/api/v1/account`, { headers: basic('ada') })).status).toBe(401);
    for (const password of ['epm_wrong', 'secret']) {
      const headers = { Authorization: `Basic ${btoa(`ada:${password}`)}` };
      expect((await ask('ada', 'contests/cup', { headers })).status).toBe(401);
    }
  });

  it('answers for a private contest as for one that does not exist', async () => {
    const names = async (who) => (await get(who, 'contests')).map(({ name }) => name);
    expect(await names('member')).toContain('closed');
    for (const [who, code] of Object.entries({ eve: 404, public: 401 })) {
      expect(await names(who)).not.toContain('closed');
      for (const path of ['', '/teams', '/teams/1', '/event-feed', '/submissions/1/files']) {
        const [hidden, absent] = await Promise.all(
          ['closed', 'absent'].map(async (id) => (await ask(who, `contests/${id}${path}`)).json()),
        );
        expect(hidden).toMatchObject({ code, message: absent.message.replace('absent', 'closed') });
      }
    }
  });

  it("gives its errors in CLICS's form, and lets any site's script ask", async () => {
    const expected = {
      'nothing/here': 404,
      'contests/cup/constructor': 404,
      'contests/cup/submissions/999': 404,
      'contests/cup/account': 404,
      'contests/cup/scoreboard?group_id=west': 400,
      'contests/cup/submissions?team_id=1&team_id=2': 400,
      'contests/cup/event-feed?since_token=x': 400,
      'contests/cup/event-feed?since_id=9': 400,
    };
    for (const [path, code] of Object.entries(expected)) {
      const response = await ask('public', path);
      expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([
        code,
        '*',
      ]);
      expect(await response.json(), path).toMatchObject({ code, message: expect.any(String) });
    }
    const { headers } = await ask('public', 'contests', { method: 'OPTIONS' });
    expect(headers.get('Access-Control-Allow-Headers')).toBe('Authorization');
  });

  it('shows a frozen result to the jury and to its own team alone', async () => {
    for (const who of AUDIENCES) {
      const count = Number(['jury', 'member'].includes(who));
      const path = 'contests/cup/judgements';
      expect(await get(who, `${path}?submission_id=${frozen.id}`), who).toHaveLength(count);
      expect((await ask(who, `${path}/${frozen.id}-1`)).status).toBe(count ? 200 : 404);
      expect((await feedOf(who, 'cup')).includes('max_run_time')).toBe(who === 'jury');
      const awards = await get(who, 'contests/cup/awards');
      // The winner, the two sections' winners, and the two first solves.
      expect(awards.map(({ team_ids }) => team_ids.join())).toEqual(
        who === 'jury' ? ['2', '1', '2', '1', '2'] : ['1', '1', '2', '1', ''],
      );
    }
  });

  it('ranks by what the audience may know, and by everything after the thaw', async () => {
    const truth = ['1 2 2 1:50:00.000', '2 1 1 0:30:00.000', '3 3 0 0:00:00.000'];
    expect(await ranking('jury', 'cup/scoreboard')).toEqual(truth);
    expect(await ranking('public', 'over/scoreboard')).toEqual(truth);
    for (const who of ['public', 'member'])
      expect(await ranking(who, 'cup/scoreboard')).toEqual([
        '1 1 1 0:30:00.000',
        '2 2 1 0:40:00.000',
        '3 3 0 0:00:00.000',
      ]);
    expect(await ranking('public', 'cup/scoreboard?group_id=south')).toEqual([
      '1 2 1 0:40:00.000',
      '2 3 0 0:00:00.000',
    ]);
    const { rows, state } = await get('public', 'contests/cup/scoreboard');
    expect(rows[1].problems[1]).toMatchObject({ num_judged: 0, num_pending: 1, solved: false });
    expect(state).toMatchObject({ frozen: expect.any(String), ended: null, thawed: null });
    expect((await get('public', 'contests/over/state')).thawed).toEqual(expect.any(String));
  });

  it('names no problem before the start, but to the jury', async () => {
    for (const path of [...IN_FEED, 'scoreboard', 'event-feed?stream=false'])
      expect(await (await ask('member', `contests/later/${path}`)).text()).not.toMatch(
        /sum|a.name/,
      );
    expect(await get('jury', 'contests/later/problems')).toHaveLength(2);
  });

  it('shows a team its own clarifications and those for all', async () => {
    const read = async (who, query = '') =>
      (await get(who, `contests/cup/clarifications${query}`)).map(
        (c) => `${c.id} ${c.reply_to_id}`,
      );
    const all = ['question null', 'private question', 'general question'];
    expect(await Promise.all(AUDIENCES.map((who) => read(who)))).toEqual([
      all,
      ['general null'],
      all,
      [],
      [],
    ]);
    expect(await read('jury', '?from_team_id=&to_team_id=')).toEqual(['general question']);
  });

  it('keeps earlier judgements, and gives a source to the jury and to its team', async () => {
    expect(
      await get('public', `contests/cup/judgements?submission_id=${rejudged.id}`),
    ).toMatchObject([
      { judgement_type_id: 'TLE', current: false },
      { judgement_type_id: 'AC', current: true },
    ]);
    const path = `contests/cup/submissions/${rejudged.id}`;
    for (const who of ['jury', 'ada']) {
      const zip = await (await ask(who, (await get(who, path)).files[0].href)).arrayBuffer();
      expect(strFromU8(unzipSync(new Uint8Array(zip))['sum.py'])).toBe('print(3)');
    }
    for (const who of ['member', 'eve', 'public']) {
      expect((await get(who, path)).files).toEqual([]);
      expect((await ask(who, `${path}/files`)).status).toBe(404);
    }
  });

  it('finds each object by an ID that fits, with no property that access leaves out', async () => {
    expect(scored).toMatch(IDENTIFIER);
    const { endpoints } = await get('jury', `contests/${scored}/access`);
    for (const type of IN_FEED) {
      const { properties } = endpoints.find((endpoint) => endpoint.type === type);
      for (const object of await get('jury', `contests/${scored}/${type}`)) {
        expect(object.id).toMatch(IDENTIFIER);
        expect(await get('jury', `contests/${scored}/${type}/${object.id}`)).toEqual(object);
        expect(properties).toEqual(expect.arrayContaining(Object.keys(object)));
      }
    }
  });

  it.for([false, true])('follows the CLICS schemas (strictly: %s)', async (isStrict, { skip }) => {
    if (!SCHEMAS) skip(NO_SCHEMAS);
    const faultsOf = loadSchemas(isStrict);
    const check = async (schema, who, path) =>
      expect(faultsOf(schema, await get(who, path)), `${who} ${path}`).toEqual([]);
    await check('api_information', 'public', '');
    await check('contests', 'jury', 'contests');
    for (const [who, id] of everyView()) {
      await check('contest', who, `contests/${id}`);
      const own = who === 'public' ? [] : ['account'];
      for (const name of [...IN_FEED, ...own, 'accounts', 'access', 'state', 'scoreboard'])
        await check(name, who, `contests/${id}/${name}`);
      for (const event of jsonLines(await feedOf(who, id))) {
        expect(faultsOf('event-feed', event)).toEqual([]);
        expect(faultsOf(event.type.replace(/s$/, ''), event.data)).toEqual([]);
      }
    }
    const [submission] = await get('jury', 'contests/cup/submissions');
    expect(faultsOf('submission', { ...submission, contest_time: '5 min' })).not.toEqual([]);
    expect(faultsOf('submission', { ...submission, extra: 1 })).toHaveLength(Number(isStrict));
  });
});

describe('the event feed', () => {
  it('replays to what the endpoints say', async () => {
    for (const [who, id] of everyView()) {
      const expected = await snapshot((name) => get(who, `contests/${id}/${name}`));
      expect(replay(jsonLines(await feedOf(who, id)))).toEqual(expected);
    }
  });

  it('tells of the start when the clock reaches it', async () => {
    await stage('soon', { opens: timeIn(30 * MINUTE) });
    const feed = await follow('public', 'soon');
    await eventually(() => expect(replay(feed.events()).state.started).toBeNull());
    await alter(store, 'soon', 'contest', { opens: timeIn(1500) });
    await eventually(() => expect(replay(feed.events()).problems).toHaveProperty('sum'));
    expect(replay(feed.events()).state.started).toEqual(expect.any(String));
  });

  it('runs live, goes on from a token, and ends when its API token is revoked', async () => {
    const { submit } = await stage('live');
    const since = jsonLines(await feedOf('eve', 'live')).at(-1).token;
    tokens.once = await new Tokens(store).issue('eve');
    const feed = await follow('once', 'live', `?since_token=${since}`);
    const told = (type) => Object.values(replay(feed.events())[type]);
    const { id } = await submit('cy', 'sum', 90, 'AC');
    await eventually(() => expect(told('submissions')).toMatchObject([{ id }]));
    expect(told('judgements')).toEqual([]);
    await change(store, 'live', { type: 'reveal', participant: '3', problem: 'sum' });
    await eventually(() => expect(told('judgements')).toMatchObject([{ submission_id: id }]));
    await new Tokens(store).revoke('eve', sha256(tokens.once));
    await feed.ended;
  });
});

describe('epm standings', () => {
  const minutesOf = (time) =>
    time ? Number(time.split(':')[0]) * 60 + Number(time.split(':')[1]) : 0;

  it.each(['jury', 'public'])('gives our scoreboard from our feed, for the %s', async (who) => {
    for (const id of ['cup', scored]) {
      const { stdout } = await epm(['standings', '-', '--json'], { input: await feedOf(who, id) });
      const { rows } = await get(who, `contests/${id}/scoreboard`);
      expect(JSON.parse(stdout)).toEqual(
        rows.map(({ rank, team_id, score }) => ({
          ...{ rank, team: team_id, points: score.score },
          solved: score.num_solved ?? expect.any(Number),
          minutes: minutesOf(score.total_time ?? score.time),
        })),
      );
    }
  });

  it('prints a table, and says what it lacks', async () => {
    expect(await epm(['standings', '-'], { input: await feedOf('public', 'cup') })).toEqual({
      status: 0,
      stdout: [
        'Rank  Team  Solved  Minutes  Name\n',
        '   1  1          1       30  ada\n',
        '   2  2          1       40  owls\n',
        '   3  3          0        0  cy\n',
      ].join(''),
      stderr: 'epm: standard input: no result for 2 submissions: frozen, or not yet judged.\n',
    });
    expect(await epm(['standings', 'absent.ndjson'])).toMatchObject({
      status: 2,
      stderr: 'epm: cannot read absent.ndjson: no such file or directory\n',
    });
  });

  it('gives all 120 rows of NWERC 2017', async ({ skip }) => {
    if (!hasShared) skip(NO_SHARED);
    const path = join(SHARED, 'standings', 'nwerc2017');
    const { stdout } = await epm(['standings', `${path}.ndjson`, '--json']);
    const [, ...expected] = (await readFile(`${path}.tsv`, 'utf8')).trimEnd().split('\n');
    expect(expected).toHaveLength(120);
    expect(JSON.parse(stdout).map((row) => Object.values(row).join('\t'))).toEqual(expected);
  });
});
