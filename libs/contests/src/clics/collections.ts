import { awardsOf } from './awards.js';
import {
  accountsOf,
  groupsOf,
  judgementTypesOf,
  languages,
  problemsOf,
  teamsOf,
} from './configuration.js';
import type { ClicsObject } from './forms.js';
import { clarificationsOf, judgementsOf, submissionOf } from './live.js';
import type { ContestView } from './view.js';

interface Collection {
  /** Given an ID, it may leave out the objects that have another. */
  list(view: ContestView, id?: string): ClicsObject[];
  /** All that it can have, with spaces between. */
  properties: string;
}

const collections = {
  'judgement-types': { list: judgementTypesOf, properties: 'id name penalty solved' },
  languages: { list: languages, properties: 'id name entry_point_required extensions' },
  problems: {
    list: problemsOf,
    properties:
      'id label name ordinal time_limit memory_limit output_limit code_limit test_data_count max_score',
  },
  groups: { list: groupsOf, properties: 'id name' },
  organizations: { list: () => [], properties: 'id name' },
  teams: { list: teamsOf, properties: 'id label name organization_id group_ids' },
  accounts: { list: accountsOf, properties: 'id username type team_id' },
  submissions: {
    list: (view, id) => view.submissions(id).map((shown) => submissionOf(view, shown)),
    properties: 'id language_id problem_id team_id time contest_time entry_point files',
  },
  judgements: {
    list: (view, id) =>
      view.submissions(id?.split('-')[0]).flatMap((shown) => judgementsOf(view, shown)),
    properties:
      'id submission_id judgement_type_id score current start_time start_contest_time end_time end_contest_time max_run_time',
  },
  clarifications: {
    list: clarificationsOf,
    properties:
      'id from_team_id to_team_id to_team_ids reply_to_id problem_id text time contest_time',
  },
  awards: { list: awardsOf, properties: 'id citation team_ids' },
} satisfies Record<string, Collection>;

export type CollectionName = keyof typeof collections;

/** Each refers only to those before it. */
export const COLLECTIONS: Record<CollectionName, Collection> = collections;

export const isCollection = (name: string): name is CollectionName =>
  Object.hasOwn(COLLECTIONS, name);
