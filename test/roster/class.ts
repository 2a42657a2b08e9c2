import { Users } from '#libs/accounts';
import { Joining, Plans, RosterImports, Rosters } from '#libs/contests';
import { NO_LOCKS } from '#libs/jobs';
import { readRoster } from '#libs/rosters';
import { beginCourse } from '../support/plans.js';
import { actorOf, allow, School } from '../support/school.js';

/** The project "cs", which tess owns, as a course or a contest, with the roster's services. */
export async function classOf(options, begin = beginCourse) {
  const school = await School.create();
  const { store, data } = school;
  await school.add('cs', ['sum']);
  await school.rule('cs', allow('tess', 'owner'));
  const plan = await begin(store, 'cs', options);
  const plans = new Plans(store, NO_LOCKS);
  const [rosters, imports] = [new Rosters(store, plans), new RosterImports(store, plans)];
  const enter = (account) => plans.enter(actorOf(account), 'cs');
  const owner = await enter('tess');
  const profile = { organization: '', location: '' };

  /** The preview, with the way to apply it. */
  async function preview(text) {
    const roster = await readRoster(Buffer.from(text), 'list');
    const shown = await imports.preview(owner, roster);
    const apply = (dropping = 'none') =>
      imports.apply(owner, roster, { dropping, digest: shown.digests[dropping] });
    return { ...shown, apply };
  }
  return {
    ...{ store, data, plan, rosters, imports, enter, owner, preview },
    joining: new Joining(store),
    load: async (text, dropping) => (await preview(text)).apply(dropping),
    place: (id) => plan.participants.get(String(id)),
    addUser: (uid, more) =>
      new Users(store).create({ uid, email: `${uid}@example.edu`, admin: false, ...more }),
    async addAddress(uid, email) {
      const user = await store.users.find(uid);
      await store.emails.claim(email, uid);
      await store.users.update({ ...user, emails: [...user.emails, email] });
    },
    async addTeam(uid, full_name = '') {
      await store.users.claimName(uid, 'tess');
      await store.teams.add({
        uid,
        sponsor: 'tess',
        manager: 'tess',
        members: [],
        full_name,
        ...profile,
      });
    },
  };
}
