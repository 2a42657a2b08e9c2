import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rankFeed } from './rank-feed.js';

const event = (type, data) => ({ type, id: type === 'contest' ? null : data.id, data });
const contest = (more) =>
  event('contest', { id: 'c', duration: '5:00:00', penalty_time: '0:20:00', ...more });
const team = (id, more) => event('teams', { id, name: `Équipe "${id}" {\\`, ...more });
const judgement = (id, submission_id, judgement_type_id, more) =>
  event('judgements', { id, submission_id, judgement_type_id, ...more });
const tried = (id, team_id, problem_id, contest_time, verdict, more) => [
  event('submissions', { id, team_id, problem_id, contest_time }),
  judgement(id, id, verdict, more),
];

const FEED = [
  ...[contest(), team('x'), team('y'), team('z')],
  ...['a', 'b'].map((id) => event('problems', { id })),
  ...tried('1', 'x', 'a', '0:05:00', 'WA'),
  ...tried('2', 'x', 'a', '0:06:00', 'CE'),
  ...tried('3', 'x', 'a', '0:10:59.999', 'AC'),
  ...tried('4', 'y', 'b', '0:40:00.000', 'AC'),
];
const RANKED = ['1 x 1 30', '2 y 1 40', '3 z 0 0'];

const ndjson = (events) => events.map((each) => `${JSON.stringify(each)}\n`).join('');

/** In pieces of seven bytes, which cut through every kind of token. */
function read(feed) {
  const bytes = Buffer.from(Array.isArray(feed) ? ndjson(feed) : feed);
  const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, index) =>
    bytes.subarray(7 * index, 7 * index + 7),
  );
  return rankFeed(Readable.from(chunks), 'feed');
}

const rows = async (feed) =>
  (await read(feed)).standings
    .rows()
    .map(({ rank, team, solved, minutes }) => `${rank} ${team.id} ${solved} ${minutes}`);

describe('a feed', () => {
  const text = ndjson(FEED);
  const older = FEED.map(({ type, data }, index) => ({
    ...{ id: `e${index}`, op: 'create', type, data },
    ...(type === 'contest' && { type: 'contests', data: { ...data, penalty_time: 20 } }),
  }));
  const whole = ['teams', 'problems', 'submissions', 'judgements'].map((type) => ({
    type,
    data: FEED.filter((each) => each.type === type).map(({ data }) => data),
  }));

  it.each(
    Object.entries({
      'as it is': text,
      'with a byte-order mark and CRLF': `\ufeff${text.replaceAll('\n', '\r\n')}`,
      'in UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'in big-endian UTF-16 without a mark': Buffer.from(text, 'utf16le').swap16(),
      'with keep-alive lines': text.replaceAll('\n', '\n\n \n'),
      'without its last newline': text.trimEnd(),
      'as an array': JSON.stringify(FEED),
      'as an indented array': JSON.stringify(FEED, null, 2),
      'as indented events': FEED.map((each) => JSON.stringify(each, null, 2)).join('\n'),
      'with numbers for IDs': text.replace(/"(\d)"/g, '$1'),
      'in the format with op': ndjson(older),
      'in whole collections': ndjson([contest(), team('gone'), ...whole]),
      'with unknown events': ndjson([...FEED, event('weather', { id: 1 }), event('toString', {})]),
      'twice over': text + text,
    }),
  )('gives the same ranking %s', async (_, feed) => {
    expect(await rows(feed)).toEqual(RANKED);
  });

  it('gives the same ranking in any order, even of two tries in one second', async () => {
    const all = [...FEED, ...tried('9', 'z', 'a', '1:00:00', 'WA')];
    all.push(...tried('10', 'z', 'a', '1:00:00', 'WA'), judgement('11', '10', 'AC'));
    const property = fc.asyncProperty(
      fc.shuffledSubarray(all, { minLength: all.length }),
      async (events) => {
        expect(await rows(events)).toEqual(RANKED.with(2, '3 z 1 80'));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 25 });
  });

  it('has its deletions applied in the format with op', async () => {
    const deletion = { id: 'e99', op: 'delete', type: 'submissions', data: { id: '1' } };
    expect(await rows([...older, deletion])).toEqual(RANKED.with(0, '1 x 1 10'));
  });

  const [X_FORGIVEN, X_UNSOLVED] = [RANKED.with(0, '1 x 1 10'), ['1 y 1 40', '2 x 0 0', '2 z 0 0']];
  const WITHOUT_X = ['1 y 1 40', '2 z 0 0'];
  it.each([
    ['a deleted team', [{ type: 'teams', id: 'x', data: null }], WITHOUT_X],
    ['a removed problem', [{ type: 'problems', id: 'a', data: null }], X_UNSOLVED],
    ['a hidden team', [team('x', { hidden: true })], WITHOUT_X],
    [
      'a hidden group',
      [
        event('groups', { id: 'jury', hidden: true }),
        team('x', { group_ids: ['jury'] }),
        team('y', { group_ids: ['jury', 'site'] }),
      ],
      WITHOUT_X,
    ],
    [
      'the main group',
      [contest({ main_scoreboard_group_id: 'g' }), team('y', { group_ids: ['g'] })],
      ['1 y 1 40'],
    ],
    ['another penalty', [contest({ penalty_time: 0 })], X_FORGIVEN],
    ['a later judgement', [judgement('5', '1', 'JE')], X_FORGIVEN],
    ['a judgement that is not current', [judgement('5', '3', 'WA', { current: false })], RANKED],
    [
      'an earlier judgement that is current',
      [judgement('1', '1', 'CE', { current: true }), judgement('5', '1', 'WA')],
      X_FORGIVEN,
    ],
    [
      'the times of judgements',
      [
        judgement('3', '3', 'WA', { start_time: '2026-03-01T10:30:00.000+00' }),
        judgement('5', '3', 'AC', { start_time: '2026-03-01T11:20:00+01' }),
      ],
      X_UNSOLVED,
    ],
    ['a pending judgement', [judgement('3', '3', null)], X_UNSOLVED],
    [
      "a type's own penalty",
      [event('judgement-types', { id: 'CE', penalty: true, solved: false })],
      ['1 y 1 40', '2 x 1 50', '3 z 0 0'],
    ],
    [
      'a type of its own',
      [event('judgement-types', { id: 'OK', solved: true }), judgement('1', '1', 'OK')],
      RANKED.with(0, '1 x 1 5'),
    ],
    [
      "the contest's start and end, and submissions by no team",
      [
        ...tried('5', 'z', 'a', '-0:00:00.001', 'AC'),
        ...tried('6', 'z', 'a', '5:00:00', 'AC'),
        ...tried('7', null, 'a', '0:01:00', 'AC'),
        ...tried('8', 'z', 'b', '4:59:59.999', 'AC'),
      ],
      RANKED.with(2, '3 z 1 299'),
    ],
  ])('is ranked with regard to %s', async (_, more, expected) => {
    expect(await rows([...FEED, ...more])).toEqual(expected);
  });

  it('of a score contest is ranked by best scores', async () => {
    const { standings } = await read([
      ...[contest({ scoreboard_type: 'score' }), team('x'), team('y')],
      ...tried('1', 'x', 'a', '0:05:00', 'AC', { score: 40 }),
      ...tried('2', 'y', 'a', '0:06:00', 'WA', { score: 60.5 }),
      ...tried('3', 'y', 'a', '0:07:00', 'WA', { score: 10 }),
    ]);
    expect(standings.rows().map(({ team, points }) => [team.id, points])).toEqual([
      ['y', 60.5],
      ['x', 40],
    ]);
  });

  it('says how many submissions name a team or a problem that it lacks', async () => {
    const strays = [
      ...tried('5', 'w', 'a', '0:01:00', 'AC'),
      ...tried('6', 'x', 'c', '0:01:00', 'AC'),
    ];
    expect((await read([...FEED, ...strays])).notes).toEqual([
      'feed: left out 2 submissions whose team or problem it lacks.',
    ]);
  });

  it('whose last line is cut short is ranked without it, and says so', async () => {
    const { notes } = await read(text.slice(0, -9));
    expect(await rows(text.slice(0, -9))).toEqual(['1 x 1 30', '2 y 0 0', '2 z 0 0']);
    expect(notes).toEqual([
      'feed: line 14 is cut short, and was left out.',
      'feed: no result for 1 submission: frozen, or not yet judged.',
    ]);
  });

  it.each([
    ['{"type":"teams","id":"x","data":{', /^feed, line 3: this is not valid JSON/],
    ['{"type":"teams",}', /^feed, line 3: this is not valid JSON/],
    ['<contest>', /^feed, line 3: expected an event in JSON, but found "<contest>"/],
    ['{"id":"x"}', /^feed, line 3: event\.type: /],
    ['{"type":"teams","data":{"name":"x"}}', /^feed, line 3: teams: an object has no id/],
    [ndjson(tried('9', 'x', 'a', '90 min', 'AC')), /line 3: submissions\.contest_time: .*"90 min"/],
    [ndjson(tried('9', 'x', 'a', '0:01:00', 'OK')), /line 4: .* judgement type "OK"/],
  ])('with the line %s is refused with its number and cause', async (line, message) => {
    await expect(read(`\r\n\n${line}\n${text}`)).rejects.toThrow(message);
  });

  it('is refused where it is empty, or an array that lacks a brace', async () => {
    await expect(read('')).rejects.toThrow('feed has no contest and no teams');
    const broken = `[${text.replace('"b"}}', '"b"}').trimEnd().replaceAll('\n', ',\n')}]`;
    await expect(read(broken)).rejects.toThrow(/^feed, line 6: this is not valid JSON/);
  });
});
