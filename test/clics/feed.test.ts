import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { OPERATOR } from '#libs/accounts';
import { Boards, ContestApi, Feed, Plans } from '#libs/contests';
import { Store } from '#libs/store';
import { judgeAgain, replay, snapshot } from '../support/clics.js';
import { alter, beginContest, change, MINUTE, storeSubmission, timeIn } from '../support/plans.js';
import { actorOf, School } from '../support/school.js';

const PEOPLE = ['ada', 'bob'];
const PROBLEMS = ['one', 'two'];
const VIEWERS = { jury: OPERATOR, ada: actorOf('ada'), public: undefined };

let school, store, api, other;
let contests = 0;

const apiOf = (store) => new ContestApi(store, new Plans(store), new Boards(store));

beforeAll(async () => {
  school = await School.create();
  ({ store } = school);
  [api, other] = [apiOf(store), apiOf(await Store.open(school.data))];
});

/** An hour in, and frozen for the last half of it. */
async function begin(more) {
  const project = `contest${++contests}`;
  await school.add(project, ['one']);
  const options = { people: PEOPLE, problems: PROBLEMS, isPublic: true, freezeMinutes: 270 };
  const plan = await beginContest(store, project, { ...options, ...more });
  const submit = (account, problem, minutesAgo, verdict) =>
    storeSubmission(
      store,
      { project, problem, account },
      { at: timeIn(-minutesAgo * MINUTE), verdict },
    );
  return { project, plan, submit };
}

async function follow(actor, project, token, through = api) {
  const feed = new Feed(await through.view(actor, project), token);
  return async () => {
    const all = [];
    for (let isBehind = true; isBehind;) {
      const batch = feed.read(await through.view(actor, project), 2);
      all.push(...batch.events);
      ({ isBehind } = batch);
    }
    return all;
  };
}

const readAll = async (...args) => (await follow(...args))();
const summary = (events) => events.map(({ type, data }) => `${type}${data ? '' : ' deleted'}`);

const endpointsOf = (actor, project) =>
  snapshot((name) => (name ? api.endpoint(actor, project, name, {}) : api.contest(actor, project)));

it('costs a new result only its own events', async () => {
  const { project, submit } = await begin();
  await submit('ada', 'one', 50, 'AC');
  const next = await follow(undefined, project);
  await next();
  expect(await next()).toEqual([]);
  const submission = await submit('bob', 'one', 45);
  expect(summary(await next())).toEqual(['submissions']);
  await judgeAgain(store, submission, { verdict: 'WA' });
  expect(summary(await next())).toEqual(['judgements']);
  await judgeAgain(store, submission, { verdict: 'TLE' });
  expect((await next()).map(({ data }) => [data.judgement_type_id, data.current])).toEqual([
    ['WA', false],
    ['TLE', true],
  ]);
});

it('is the same to the last token whatever becomes of a frozen submission, until it is revealed', async () => {
  const { project, submit } = await begin();
  const frozen = await submit('bob', 'one', 10);
  const outsiders = [undefined, VIEWERS.ada];
  const feeds = () => Promise.all(outsiders.map((actor) => readAll(actor, project)));
  const [before, next] = [await feeds(), await follow(undefined, project)];
  await next();
  for (const verdict of ['CE', 'WA', 'AC']) {
    await judgeAgain(store, frozen, { verdict });
    expect(await feeds()).toEqual(before);
    expect(await next()).toEqual([]);
  }
  await submit('ada', 'two', 5, 'AC');
  const [{ token }] = await next();
  const count = (text) => Number(text.split('-')[2]);
  expect(count(token)).toBe(count(before[0].at(-1).token) + 1);

  await change(store, project, { type: 'reveal', participant: '2', problem: 'one' });
  expect(summary(await next())).toEqual([...Array(3).fill('judgements'), 'awards', 'awards']);
});

it('deletes what refers to a team before the team', async () => {
  const { project, plan, submit } = await begin();
  await submit('ada', 'one', 50, 'WA');
  const next = await follow(OPERATOR, project);
  await next();
  const participant = { ...plan.withAccount('ada'), isDropped: true };
  await change(store, project, { type: 'participant', participant });
  expect(summary(await next())).toEqual(
    ['judgements', 'submissions', 'teams'].map((type) => `${type} deleted`),
  );
});

it('goes on from a token with only what is new, and refuses a token that is not its own', async () => {
  const { project, submit } = await begin();
  await submit('ada', 'one', 50, 'AC');
  const { token } = (await readAll(undefined, project)).at(-1);
  const { id } = await submit('bob', 'one', 45);
  const events = await readAll(undefined, project, token, other);
  const told = events.filter(({ type }) => !['state', 'problems', 'awards'].includes(type));
  expect(told).toMatchObject([{ type: 'submissions', id }]);

  const altered = (index, value) => token.split('-').with(index, value).join('-');
  const jurys = (await readAll(OPERATOR, project)).at(-1).token;
  for (const wrong of ['', 'nonsense', jurys, altered(2, 9), altered(3, 1), altered(4, 1)])
    await expect(readAll(undefined, project, wrong), wrong).rejects.toThrow('not from this feed');
});

const happening = fc.record({
  kind: fc.constantFrom(
    ...['submit', 'submit', 'submit', 'judge', 'judge', 'judge', 'say', 'say'],
    ...['reveal', 'drop', 'move', 'unset', 'settle'],
  ),
  choice: fc.nat(59),
  verdict: fc.constantFrom('AC', 'WA', 'CE'),
});

it('leaves a client with what the endpoints say, whatever happens and wherever it breaks off', async () => {
  const story = fc.array(happening, { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(story, fc.constantFrom(...Object.keys(VIEWERS)), tell);
  await fc.assert(property, { seed: 7, numRuns: 6, endOnFailure: true });

  async function tell(happenings, viewer) {
    const { project, plan, submit } = await begin();
    const submitted = [await submit('ada', 'one', 50), await submit('bob', 'two', 10, 'AC')];
    const actor = VIEWERS[viewer];
    const next = await follow(actor, project);
    const heard = await next();
    for (const [index, { kind, choice, verdict }] of happenings.entries()) {
      const [person, problem] = [choice % 2, PROBLEMS[(choice >> 1) % 2]];
      const [id, bob] = [String(person + 1), plan.withAccount('bob')];
      const message = { id: `m${index}`, from: id, to: null, replyTo: null, problem, text: '?' };
      const ranking = person ? 'icpc' : 'points';
      const changes = {
        say: { type: 'message', message },
        reveal: { type: 'reveal', participant: id, problem },
        drop: { type: 'participant', participant: { ...bob, isDropped: !bob.isDropped } },
        settle: {
          type: 'settings',
          settings: { ...plan.settings, ranking, freezeMinutes: 240 + choice },
        },
      };
      if (changes[kind]) await change(store, project, changes[kind]);
      if (kind === 'submit') submitted.push(await submit(PEOPLE[person], problem, choice));
      if (kind === 'judge')
        await judgeAgain(store, submitted[choice % submitted.length], { verdict });
      if (kind === 'move')
        await alter(store, project, 'contest', {
          opens: timeIn((10 - 2 * choice) * MINUTE - 30_000),
        });
      if (kind === 'unset')
        await alter(store, project, 'contest', { problems: [{ problem, points: choice }] });

      heard.push(...(await next()));
      const expected = await endpointsOf(actor, project);
      expect(replay(heard)).toEqual(expected);
      for (const kept of [1 + choice, heard.length - (choice % 4)].map((n) => heard.slice(0, n))) {
        const rest = await readAll(actor, project, kept.at(-1).token, other);
        expect(replay([...kept, ...rest])).toEqual(expected);
      }
    }
  }
});
