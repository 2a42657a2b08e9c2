/* What a GET under a contest answers. */
import { Refusal } from '#libs/errors';
import { COLLECTIONS, isCollection } from './collections.js';
import { accountsOf, contestOf, stateOf } from './configuration.js';
import type { ClicsObject } from './forms.js';
import { scoreboardOf } from './scoreboard.js';
import type { ContestView } from './view.js';

export const API_INFORMATION = {
  version: '2026-01',
  version_url: 'https://ccs-specs.icpc.io/2026-01/contest_api',
  provider: { name: 'EPM' },
};

export type Query = Record<string, string | undefined>;

function accessOf(view: ContestView): object {
  const absent = [
    ...(view.isByPoints ? ['penalty'] : ['score', 'max_score']),
    ...(view.isJury ? [] : ['max_run_time']),
  ];
  const collections = Object.entries(COLLECTIONS).map(([type, { properties }]) => ({
    type,
    properties: properties.split(' ').filter((property) => !absent.includes(property)),
  }));
  const endpoints = [
    { type: 'contest', properties: Object.keys(contestOf(view.plan)) },
    ...collections,
    { type: 'state', properties: Object.keys(stateOf(view)) },
    { type: 'scoreboard', properties: ['time', 'contest_time', 'state', 'rows'] },
    { type: 'event-feed', properties: ['type', 'id', 'data', 'token'] },
  ];
  return { capabilities: [], endpoints };
}

function collectionOf(name: string): (typeof COLLECTIONS)['teams'] {
  if (isCollection(name)) return COLLECTIONS[name];
  throw new Refusal(
    'not-found',
    `This API has no ${name}. A contest's "access" lists what it has.`,
  );
}

/** A collection is filtered by any property that is an ID; an empty value asks for null. */
export function readEndpoint(view: ContestView, name: string, query: Query): object {
  if (name === 'access') return accessOf(view);
  if (name === 'state') return stateOf(view);
  if (name === 'scoreboard') return scoreboardOf(view, query.group_id);
  if (name === 'account') {
    const [account] = accountsOf(view);
    if (!account) throw new Refusal('not-found', 'There is no account without an API token.');
    return account;
  }
  const collection = collectionOf(name);
  const filters = collection.properties
    .split(' ')
    .filter((property) => property.endsWith('_id') && query[property] !== undefined);
  return collection
    .list(view)
    .filter((object) => filters.every((property) => (object[property] ?? '') === query[property]));
}

export function readObject(view: ContestView, name: string, id: string): ClicsObject {
  const object = collectionOf(name)
    .list(view, id)
    .find((candidate) => candidate.id === id);
  if (!object) throw new Refusal('not-found', `There is no ${id} among the ${name}.`);
  return object;
}
