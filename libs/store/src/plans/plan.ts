import { isDeepStrictEqual } from 'node:util';
import type { Email, Name } from '#libs/names';
import type { PlanChange, PlanPage, Stamp } from './changes.js';
import type {
  Extension,
  Message,
  Override,
  Participant,
  PlanSettings,
  SetProblem,
  Sitting,
} from './records.js';

const pair = (participant: string, name: Name): string => `${participant} ${name}`;

function put<T>(map: Map<string, T>, key: string, value: T | null): void {
  if (value === null) map.delete(key);
  else map.set(key, value);
}

/** A project's course or contest as it is now. All of a process's requests share it, and only read it. */
export class Plan<Settings extends PlanSettings = PlanSettings> {
  /** By ID, with those who were dropped. */
  readonly participants = new Map<string, Participant>();
  readonly sittings = new Map<Name, Sitting>();
  readonly messages: (Message & Stamp)[] = [];
  thawedAt: string | null = null;
  lastReveal: { participant: string; problem: Name; at: string } | null = null;
  /** Counts the changes other than messages: what is derived from one revision holds until the next. */
  revision = 0;
  /** Whom each revision concerned that only revealed their result, or tied their place to an account. */
  readonly retouched: string[] = [];

  private active?: readonly Participant[];
  private readonly byAccount = new Map<Name, Participant>();
  private readonly byEmail = new Map<Email, Participant>();
  private readonly extensions = new Map<string, Extension & Stamp>();
  private readonly overrides = new Map<string, Override & Stamp>();
  private readonly revealed = new Set<string>();

  constructor(
    readonly project: Name,
    public settings: Settings,
    readonly begunAt: string,
  ) {}

  /** These two find a dropped participant too. */
  withAccount(account: Name): Participant | undefined {
    return this.byAccount.get(account);
  }

  withEmail(email: Email): Participant | undefined {
    return this.byEmail.get(email);
  }

  /** Those who solve problems, and have not been dropped. */
  solvers(): readonly Participant[] {
    return (this.active ??= [...this.participants.values()].filter(
      ({ role, isDropped }) => role === 'solver' && !isDropped,
    ));
  }

  placeOf(problem: Name): { sitting: Sitting; set: SetProblem } | undefined {
    for (const sitting of this.sittings.values()) {
      const set = sitting.problems.find((candidate) => candidate.problem === problem);
      if (set) return { sitting, set };
    }
    return undefined;
  }

  extension(participant: string, sitting: Name): (Extension & Stamp) | undefined {
    return this.extensions.get(pair(participant, sitting));
  }

  override(participant: string, problem: Name): (Override & Stamp) | undefined {
    return this.overrides.get(pair(participant, problem));
  }

  isRevealed(participant: string, problem: Name): boolean {
    return this.thawedAt !== null || this.revealed.has(pair(participant, problem));
  }

  /** For `foldPlan` alone. */
  apply(change: Exclude<PlanChange, { type: 'begin' | 'end' }>, stamp: Stamp): void {
    if (change.type !== 'message') this.revision += 1;
    switch (change.type) {
      case 'settings':
        this.settings = change.settings as Settings;
        break;
      case 'participant':
        this.enrol(change.participant);
        break;
      case 'sitting':
        this.sittings.set(change.sitting.name, change.sitting);
        break;
      case 'remove-sitting':
        this.sittings.delete(change.sitting);
        for (const id of this.participants.keys()) this.extensions.delete(pair(id, change.sitting));
        break;
      case 'extension': {
        const { participant, sitting, extension } = change;
        put(this.extensions, pair(participant, sitting), extension && { ...extension, ...stamp });
        break;
      }
      case 'override': {
        const { participant, problem, override } = change;
        put(this.overrides, pair(participant, problem), override && { ...override, ...stamp });
        break;
      }
      case 'message':
        this.messages.push({ ...change.message, ...stamp });
        break;
      case 'reveal':
        this.revealed.add(pair(change.participant, change.problem));
        this.retouched.push(change.participant);
        this.lastReveal = {
          participant: change.participant,
          problem: change.problem,
          at: stamp.at,
        };
        break;
      case 'thaw':
        this.thawedAt = stamp.at;
        break;
    }
  }

  private enrol(participant: Participant): void {
    const { id, account, email } = participant;
    const old = this.participants.get(id);
    if (isDeepStrictEqual(old, { ...participant, account: null })) this.retouched.push(id);
    this.active = undefined;
    if (old?.account && this.byAccount.get(old.account) === old) this.byAccount.delete(old.account);
    if (old?.email && this.byEmail.get(old.email) === old) this.byEmail.delete(old.email);
    this.participants.set(id, participant);
    if (account) this.byAccount.set(account, participant);
    if (email) this.byEmail.set(email, participant);
  }
}

export function foldPlan(project: Name, before: Plan | null, page: PlanPage): Plan | null {
  const { changes, ...stamp } = page;
  let plan = before;
  for (const change of changes) {
    if (change.type === 'begin') plan = new Plan(project, change.settings, stamp.at);
    else if (change.type === 'end') plan = null;
    else plan?.apply(change, stamp);
  }
  return plan;
}
