import { expect } from 'vitest';
import { randomId } from '#libs/names';
import { Desk } from './desk.js';
import { HIDDEN_ANSWER, HIDDEN_INPUT, PYTHON_SUM } from './problems.js';
import { Visitor } from './visitor.js';

export const SUM_FILES = {
  'sum.md': '# Sums\nAdd them.\n',
  'sum.py': PYTHON_SUM,
  '00-000-sum.in': '1 2\n',
  '00-000-sum.ftest': '3\n',
  '01-000-sum.in': `${HIDDEN_INPUT}\n`,
  '01-000-sum.ftest': `${HIDDEN_ANSWER}\n`,
};

let people = 0;

/** A new user's browser, with their name and API token. It sends even a form that no page offers it. */
export async function person(site) {
  const uid = `person${++people}`;
  const token = await site.addUser(uid);
  const visitor = await Visitor.of(site, uid);
  // The page for an orphaned form holds the browser's key.
  await visitor.post('/work/create');
  const act = (path, fields) =>
    visitor.post(path, { ...fields, $CONTINUE: visitor.formKey, $ID: randomId() });
  return Object.assign(visitor, { uid, token, act });
}

/** A user who is no administrator, with a project of their own. */
export async function teacherOf(site, project) {
  const teacher = await person(site);
  const rules = [{ effect: 'allow', privileges: ['create-project'], who: 'everyone' }];
  await site.store.projects.writePermissions([], `${teacher.uid}.perm`, { rules });
  expect((await teacher.act('/projects/create', { project })).path).toBe(`/projects/${project}`);
  return teacher;
}

export async function write(visitor, problem, files) {
  await visitor.act('/work/create', { problem });
  await new Desk(visitor, problem).upload(files);
}

export const push = (visitor, problems, more) => visitor.act('/push/start', { problems, ...more });

/** Adds a rule through the Manage page, for one account unless `more` says otherwise. */
export function rule(owner, scope, name, privileges, more = {}) {
  const ticks = Object.fromEntries(privileges.split(' ').map((privilege) => [privilege, 'on']));
  return owner.act(`/manage/${scope}/rule`, {
    effect: 'allow',
    who: 'account',
    name,
    ...ticks,
    ...more,
  });
}

export const SOLVING = 'show view submit pull-new re-pull';
