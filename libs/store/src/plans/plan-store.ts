import { formatTime, type Name } from '#libs/names';
import { Journal, type JournalFlaws } from '../journal.js';
import type { Paths } from '../paths.js';
import { Replay } from '../replay.js';
import type { Writer } from '../writer.js';
import { type PlanChange, type PlanPage, planPageSchema } from './changes.js';
import { foldPlan, type Plan } from './plan.js';

type Decide = (plan: Plan | null) => PlanChange[] | Promise<PlanChange[]>;

/** Each project's course or contest, as a journal of the changes to it. */
export class PlanStore {
  private readonly replays = new Map<Name, Replay<PlanPage, Plan | null>>();
  private readonly turns = new Map<Name, Promise<unknown>>();

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Even where the plan has ended since. Reads no plan, and so is for workers. */
  async hasEverHad(project: Name): Promise<boolean> {
    return this.replays.has(project) || this.journalOf(project).has(1);
  }

  async of(project: Name): Promise<Plan | null> {
    // Any name may be asked for, and must not be remembered.
    if (!(await this.hasEverHad(project))) return null;
    return (await this.replayOf(project).current()).state;
  }

  /**
   * Records what `decide` makes of the plan, as one step. Where another host changed the plan
   * meanwhile, `decide` is asked again, so its checks always hold; it may throw to refuse.
   */
  change(project: Name, by: Name, decide: Decide): Promise<void> {
    const turn = (this.turns.get(project) ?? Promise.resolve()).then(async () => {
      while (!(await this.attempt(project, by, decide)));
    });
    this.turns.set(
      project,
      turn.catch(() => undefined),
    );
    return turn;
  }

  flaws(project: Name): Promise<JournalFlaws> {
    return this.journalOf(project).flaws();
  }

  private async attempt(project: Name, by: Name, decide: Decide): Promise<boolean> {
    const replay = (await this.hasEverHad(project)) ? this.replayOf(project) : null;
    const { state, length } = (await replay?.current()) ?? { state: null, length: 0 };
    const changes = await decide(state);
    if (changes.length === 0) return true;
    const at = formatTime(new Date(), 'millisecond');
    const won = await this.journalOf(project).write(length + 1, { at, by, changes });
    // So that whoever holds the plan sees the change. It is made, even if it cannot be read back now.
    await replay?.current().catch(() => undefined);
    return won;
  }

  private journalOf(project: Name): Journal<PlanPage> {
    return new Journal(this.paths.plan(project), planPageSchema, this.writer);
  }

  private replayOf(project: Name): Replay<PlanPage, Plan | null> {
    const replay =
      this.replays.get(project) ??
      new Replay<PlanPage, Plan | null>(this.journalOf(project), null, (plan, page) =>
        foldPlan(project, plan, page),
      );
    this.replays.set(project, replay);
    return replay;
  }
}
