import { join } from 'node:path';
import type { Email, Id, Name } from '#libs/names';

export interface ProblemKey {
  project: Name;
  problem: Name;
}

/** One account's work on one problem. */
export interface WorkKey extends ProblemKey {
  account: Name;
}

export interface SubmissionKey extends WorkKey {
  id: Id;
}

/** An account's own problem, or its copy of a project's. */
export interface WorkspaceKey {
  account: Name;
  problem: Name;
  project: Name | null;
}

/** Two courses may both have a problem "hello". */
export function workspaceName({ problem, project }: Omit<WorkspaceKey, 'account'>): string {
  return project ? `${problem}@${project}` : problem;
}

/** The root, a project, or a problem. */
export type Scope = [] | [project: Name] | [project: Name, problem: Name];

/** As PHP's rawurlencode, which the manual names. */
function encodeEmail(email: Email): string {
  return encodeURIComponent(email).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Joins a relative path that came from a record, refusing one that leaves `directory`. */
export function within(directory: string, path: string): string {
  const joined = join(directory, path);
  if (!joined.startsWith(`${directory}/`)) throw new Error(`${path} leaves ${directory}`);
  return joined;
}

/** Where everything lies in a data directory. docs/data-format.md describes each file. */
export class Paths {
  constructor(readonly root: string) {}

  site = (): string => join(this.root, '+site+');
  staging = (): string => join(this.root, '+staging+');
  restoring = (): string => join(this.root, '+restoring+');
  cleaning = (): string => join(this.root, 'cache', '+cleaning+');
  jobs = (): string => join(this.root, 'jobs');
  failures = (): string => join(this.root, 'failures');
  openRejudges = (): string => join(this.root, 'rejudges');
  cached = (kind: string, key: string): string =>
    join(this.root, 'cache', kind, key.slice(0, 2), key);

  scope = (scope: Scope): string => join(this.root, 'projects', ...scope);
  plan = (project: Name): string => join(this.scope([project]), '+plan+');
  versions = ({ project, problem }: ProblemKey): string =>
    join(this.scope([project, problem]), '+versions+');
  verified = ({ project, problem }: ProblemKey): string =>
    join(this.scope([project, problem]), '+verified+');

  submissionIndex = (id: Id): string => join(this.root, 'solutions', '+ids+', id.slice(0, 2), id);
  solutions = (...names: Name[]): string => join(this.root, 'solutions', ...names);
  submissions = ({ project, problem, account }: WorkKey): string =>
    this.solutions(project, problem, account);
  ledger = (project: Name): string => join(this.solutions(project), '+ledger+');
  rejudges = (project: Name): string => join(this.solutions(project), '+rejudges+');
  candidates = ({ project, number }: { project: Name; number: number }): string =>
    join(this.solutions(project), '+candidates+', String(number));

  account = (account: Name): string => join(this.root, 'accounts', account);
  workspace = (key: WorkspaceKey): string => join(this.account(key.account), workspaceName(key));
  trials = (key: WorkKey): string => join(this.workspace(key), '+trials+');

  admin = (): string => join(this.root, 'admin');
  nameClaim = (account: Name): string => join(this.admin(), 'names', account.toLowerCase());
  email = (email: Email): string => join(this.admin(), 'email', encodeEmail(email));
  emailOwner = (email: Email): string => join(this.admin(), 'owners', encodeEmail(email));
  user = (uid: Name): string => join(this.admin(), 'users', uid);
  team = (tid: Name): string => join(this.admin(), 'teams', tid);
}
