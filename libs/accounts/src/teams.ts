import { Refusal } from '#libs/errors';
import { RateLimit } from '#libs/jobs';
import { type Email, type Name, nameSchema, parseEmail, parseName } from '#libs/names';
import type { Member, Profile, TeamInfo } from '#libs/store';
import type { AccountContext } from './context.js';
import { cleanProfile, maskEmail } from './details.js';
import type { Visit } from './sessions.js';
import { claimName, nameTaken, userNamed } from './users.js';

export interface MemberView {
  /** A user's name, or an address that has yet to sign in to the team. */
  label: string;
  /** A full name and an address's domain. */
  about: string;
  joined: boolean;
}

const TEAMS_PER_DAY = 200;

const noSuchTeam = (): Refusal => new Refusal('not-found', 'You have no such team.');
const isMember = (team: TeamInfo, uid: Name): boolean =>
  team.members.some((member) => member.uid === uid);

/** Accounts shared by several users: a manager chooses the members, and one member at a time writes. */
export class Teams {
  private readonly creations: RateLimit;

  constructor(private readonly context: AccountContext) {
    const refusal = `A user may make ${TEAMS_PER_DAY} teams a day.`;
    this.creations = new RateLimit(context.shared, {
      name: 'team',
      most: TEAMS_PER_DAY,
      windowMs: 24 * 3600_000,
      refusal,
    });
  }

  get maxMembers(): number {
    return this.context.settings.EPM_MAX_MEMBERS;
  }

  async of(uid: Name, tie: 'manager' | 'member'): Promise<TeamInfo[]> {
    const { users, teams } = this.context.store;
    const listed = await Promise.all((await users.ties(uid, tie)).map((tid) => teams.find(tid)));
    return listed
      .filter((team) => team !== null)
      .filter((team) => (tie === 'manager' ? team.manager === uid : isMember(team, uid)));
  }

  /** A team exists only for its manager and its members. */
  async open(uid: Name, name: string): Promise<TeamInfo> {
    const tid = nameSchema.safeParse(name).data;
    const team = tid && (await this.context.store.teams.find(tid));
    if (team && (team.manager === uid || isMember(team, uid))) return team;
    throw noSuchTeam();
  }

  /** Until someone added by address signs in to the team, nothing shows whether they have an account. */
  members(team: TeamInfo, viewer: Name): Promise<MemberView[]> {
    const { users, accountLogs } = this.context.store;
    const view = async ({ uid, email }: Member, index: number): Promise<MemberView> => {
      const isRepeat = team.members.findIndex((member) => member.uid === uid) < index;
      const joined =
        uid !== null &&
        !isRepeat &&
        (await accountLogs.hasLoggedIn({ kind: 'team', name: team.uid }, uid));
      if (email && !joined && uid !== viewer) {
        return { label: viewer === team.manager ? email : maskEmail(email), about: '', joined };
      }
      const user = uid && (await users.find(uid));
      const about = [user?.full_name, ...(user?.emails.slice(0, 1).map(maskEmail) ?? [])];
      return { label: uid ?? '', about: about.filter(Boolean).join(', '), joined };
    };
    return Promise.all(team.members.map(view));
  }

  async create(
    manager: Name,
    form: { tid: string; join: boolean } & Partial<Profile>,
  ): Promise<Name> {
    const { context } = this;
    const tid = parseName(form.tid.trim(), 'a team');
    const members = form.join ? [{ uid: manager, email: null }] : [];
    const team = { uid: tid, sponsor: manager, manager, members, ...cleanProfile(form) };
    await this.creations.count(manager);
    await claimName(context.store, tid, manager);
    await context.setTie(manager, 'manager', tid, true);
    if (form.join) await context.setTie(manager, 'member', tid, true);
    if (!(await context.store.teams.add(team))) throw nameTaken(tid);
    await context.logAction(manager, { kind: 'team', name: tid }, 'create');
    return tid;
  }

  update(by: Name, name: string, fields: Partial<Profile>): Promise<void> {
    return this.manage(by, name, ['profile'], (team) =>
      Promise.resolve({ ...team, ...cleanProfile(fields) }),
    );
  }

  /** `who` is a user's name or an address, which need have no account yet. */
  async addMember(by: Name, name: string, who: string): Promise<void> {
    const { store, locks } = this.context;
    const { uid: tid } = await this.open(by, name);
    if (!who.includes('@'))
      return this.admit(by, tid, { uid: (await userNamed(store, who)).uid, email: null });

    const email = parseEmail(who.trim());
    await locks.hold(`email:${email}`, async () => {
      const uid = await store.emails.owner(email);
      await this.admit(by, tid, { uid, email }, async () => {
        if (uid) return;
        const file = await store.emails.file(email);
        const teams = new Set([...(file?.form === 'pre-login' ? file.teams : []), tid]);
        await store.emails.write(email, { form: 'pre-login', teams: [...teams] });
      });
    });
  }

  /** `label` is the member's, as `members` shows it to the manager. */
  removeMember(by: Name, name: string, label: string): Promise<void> {
    const logged = label.includes('@') ? maskEmail(parseEmail(label)) : label;
    return this.manage(by, name, ['remove-member', logged], async (team) => {
      const index = (await this.members(team, by)).findIndex((member) => member.label === label);
      if (index < 0) throw new Refusal('invalid', 'That is not a member of the team.');
      const uid = team.members[index]?.uid;
      // By name, the person goes whole; by address, only that entry, which gives nothing away.
      const members = team.members.filter((member, at) => at !== index && member.uid !== label);
      const after = { ...team, members };
      if (uid && !isMember(after, uid)) await this.discharge(team.uid, uid);
      return after;
    });
  }

  /** Nobody is asked before they are added, so anyone may go. */
  async resign(uid: Name, name: string): Promise<void> {
    const { store, locks } = this.context;
    const { uid: tid } = await this.open(uid, name);
    await locks.hold(`team:${tid}`, async () => {
      const team = await this.open(uid, tid);
      await store.teams.update({
        ...team,
        members: team.members.filter((member) => member.uid !== uid),
      });
      await this.discharge(tid, uid);
    });
    await this.context.logAction(uid, { kind: 'team', name: tid }, 'remove-member', uid);
  }

  async handOver(by: Name, name: string, successor: string): Promise<void> {
    const { uid: tid } = await this.open(by, name);
    const { uid: manager } = await userNamed(this.context.store, successor);
    await this.manage(by, tid, ['manager', manager], async (team) => {
      await this.context.setTie(manager, 'manager', tid, true);
      return { ...team, manager };
    });
    if (manager !== by) await this.context.setTie(by, 'manager', tid, false);
  }

  /** Turns a pre-login email file into a regular one, and its address into `uid` in each team. */
  adoptInvitations(email: Email, uid: Name): Promise<void> {
    const { store, locks } = this.context;
    return locks.hold(`email:${email}`, async () => {
      const file = await store.emails.file(email);
      if (file?.form !== 'pre-login') return;
      for (const tid of file.teams) {
        await locks.hold(`team:${tid}`, async () => {
          const team = await store.teams.find(tid);
          const index =
            team?.members.findIndex((member) => !member.uid && member.email === email) ?? -1;
          if (!team || index < 0) return;
          await this.enlist(tid, uid);
          await store.teams.update({ ...team, members: team.members.with(index, { uid, email }) });
        });
      }
      await store.emails.write(email, {
        form: 'regular',
        uid,
        periodsCompleted: 0,
        periodStart: new Date(),
      });
    });
  }

  /** A member who signs in becomes the read-write one, unless another is. */
  arrive(tid: Name, uid: Name): Promise<void> {
    const { store, locks } = this.context;
    return locks.hold(`team:${tid}`, async () => {
      if (!(await store.teams.readWriteMember(tid))) await store.teams.setReadWriteMember(tid, uid);
    });
  }

  async takeOver({ role, actor: { account, user } }: Visit): Promise<void> {
    const { store, locks } = this.context;
    if (role !== 'member') throw new Refusal('forbidden', "Only a team's member can take over.");
    await locks.hold(`team:${account}`, () => store.teams.setReadWriteMember(account, user));
    await this.context.logAction(user, { kind: 'team', name: account }, 'read-write');
  }

  async leave({ role, actor: { account, user } }: Visit): Promise<void> {
    if (role === 'member')
      await this.context.locks.hold(`team:${account}`, () => this.release(account, user));
  }

  private async release(tid: Name, uid: Name): Promise<void> {
    const { teams } = this.context.store;
    if ((await teams.readWriteMember(tid)) === uid) await teams.setReadWriteMember(tid, null);
  }

  private admit(by: Name, tid: Name, member: Member, invite?: () => Promise<void>): Promise<void> {
    const { uid, email } = member;
    const typed = String(email ?? uid);
    return this.manage(by, tid, ['add-member', email ? maskEmail(email) : typed], async (team) => {
      // Compared as typed: refusing an address for its user would tell whose it is.
      const shown = (await this.members(team, by)).map(({ label }) => label);
      if (shown.includes(typed) || (email && team.members.some((other) => other.email === email))) {
        throw new Refusal('invalid', `${typed} is a member already.`);
      }
      if (team.members.length >= this.maxMembers) {
        throw new Refusal(
          'invalid',
          `A team may have ${this.maxMembers} members. Remove one first.`,
        );
      }
      await invite?.();
      if (uid) await this.enlist(tid, uid);
      return { ...team, members: [...team.members, member] };
    });
  }

  private async discharge(tid: Name, uid: Name): Promise<void> {
    await this.release(tid, uid);
    await this.context.store.accountLogs.setActive({ kind: 'team', name: tid }, uid, false);
    await this.context.setTie(uid, 'member', tid, false);
  }

  private async enlist(tid: Name, uid: Name): Promise<void> {
    await this.context.setTie(uid, 'member', tid, true);
    await this.context.store.accountLogs.setActive({ kind: 'team', name: tid }, uid, true);
  }

  private async manage(
    by: Name,
    name: string,
    action: string[],
    change: (team: TeamInfo) => Promise<TeamInfo>,
  ): Promise<void> {
    const { context } = this;
    const { uid: tid } = await this.open(by, name);
    await context.locks.hold(`team:${tid}`, async () => {
      const team = await this.open(by, tid);
      if (team.manager !== by)
        throw new Refusal('forbidden', `Only ${team.manager}, its manager, can change this team.`);
      await context.store.teams.update(await change(team));
    });
    await context.logAction(by, { kind: 'team', name: tid }, ...action);
  }
}
