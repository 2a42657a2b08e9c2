import { OPERATOR } from '#libs/accounts';
import { Publisher, readEpmProblem } from '#libs/projects';
import { Store } from '#libs/store';
import { directoryOf } from './environment.js';
import { sumProblem } from './problems.js';

export const actorOf = (account, more = {}) => ({
  account,
  user: account,
  admin: false,
  readOnly: false,
  ...more,
});

export const guestOf = (host) => actorOf(host, { user: 'visitor', readOnly: true, isGuest: true });

const ruleOf =
  (effect) =>
  (account, ...privileges) => ({
    effect,
    privileges,
    who: account === '*' ? 'everyone' : { account },
  });
export const [allow, deny] = [ruleOf('allow'), ruleOf('deny')];

/** A data directory with problems and rules, for services that need no Redis. */
export class School {
  constructor(store, data) {
    Object.assign(this, { store, data });
  }

  static async create() {
    const data = await directoryOf({}, 'data');
    return new School(await Store.open(data), data);
  }

  /** Each is the problem "sum" under another name. */
  async add(project, problems, changes) {
    const version = await readEpmProblem(await sumProblem(changes));
    for (const problem of problems) {
      const manifest = { ...version.manifest, title: problem };
      await new Publisher(this.store).publish(
        OPERATOR,
        { project, problem },
        { ...version, manifest },
        { action: 'import' },
      );
    }
  }

  rule(scope, ...rules) {
    return this.store.projects.writePermissions(scope.split('/'), 'user.perm', { rules });
  }
}
