import { Refusal } from '#libs/errors';
import type { Email } from '#libs/names';
import type { Roster } from '#libs/rosters';
import type { Store } from '#libs/store';
import { type Entered, type Plans, requireRole } from '../plans.js';
import { type Dropping, type ImportPreview, planImport } from './import-plan.js';
import { type Holder, holdersOf, placed, takesTeams } from './places.js';

export interface ApplyRequest {
  dropping: Dropping;
  /** The preview's, for that choice. */
  digest: string;
}

export class RosterImports {
  constructor(
    private readonly store: Store,
    private readonly plans: Plans,
  ) {}

  /** Before a file is read, so that nobody else can make the site read one. */
  admit(entered: Entered): void {
    requireRole(entered, ['owner']);
    if (takesTeams(entered.plan))
      throw new Refusal('not-found', 'This contest is for teams, which are added by name.');
  }

  async preview(entered: Entered, roster: Roster): Promise<ImportPreview> {
    return planImport(entered.plan, roster, await this.holders(entered, roster));
  }

  /** Does exactly what was previewed, or nothing. */
  async apply(
    entered: Entered,
    roster: Roster,
    { dropping, digest }: ApplyRequest,
  ): Promise<{ added: number; changed: number; dropped: number }> {
    const holders = await this.holders(entered, roster);
    let counts = { added: 0, changed: 0, dropped: 0 };
    await this.plans.change(entered, ['owner'], (plan) => {
      this.admit(entered);
      const { added, changed, unchanged, missing, digests } = planImport(plan, roster, holders);
      if (digests[dropping] !== digest) {
        throw new Refusal(
          'conflict',
          'The roster has changed since that preview, so nothing was imported. Here is what the import would do now.',
        );
      }
      const tied = unchanged.filter(({ before, after }) => before.account !== after.account);
      const dropped = missing[dropping].map((place) => ({ ...place, isDropped: true }));
      counts = { added: added.length, changed: changed.length, dropped: dropped.length };
      return [...dropped, ...[...changed, ...tied].map(({ after }) => after), ...added].map(placed);
    });
    return counts;
  }

  private holders(entered: Entered, { students }: Roster): Promise<Map<Email, Holder>> {
    this.admit(entered);
    const emails = students.map(({ email }) => email);
    return holdersOf(this.store, emails);
  }
}
