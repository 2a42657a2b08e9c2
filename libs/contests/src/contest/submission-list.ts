import type { Entry, Mark } from '#libs/store';
import { requireRole } from '../plans.js';
import { currentMark, entriesOf, worthOf } from '../worth.js';
import type { Boards } from './board.js';
import { audienceOf, type InContest, labelledProblems } from './problems.js';

const PAGE_LENGTH = 50;
/** Stands for the verdict of what has none yet. */
export const WAITING = 'waiting';

export interface SubmissionFilter {
  problem?: string;
  /** All or part of a contestant's name or account. */
  team?: string;
  verdict?: string;
}

export interface ListedSubmission extends Pick<
  Entry,
  'id' | 'problem' | 'receivedAt' | 'language'
> {
  label?: string;
  name: string;
  verdict?: Mark['verdict'];
  /** Where the contest ranks by them. */
  points?: number;
  /** Of the contest; null for one that does not count. */
  minute: number | null;
}

export interface SubmissionPage {
  /** The newest first. */
  rows: ListedSubmission[];
  total: number;
  page: number;
  pages: number;
}

/** A contestant's own submissions, and all of them for the jury. */
export class SubmissionList {
  constructor(private readonly boards: Boards) {}

  async page(entered: InContest, filter: SubmissionFilter, asked = 1): Promise<SubmissionPage> {
    requireRole(entered, ['owner', 'solver']);
    const { plan, role, participant } = entered;
    const board = await this.boards.of(plan, 'jury');
    const sets = labelledProblems(plan, audienceOf(entered));
    const nameOf = ({ account }: Entry): string => plan.withAccount(account)?.name ?? account;
    let entries =
      role === 'owner'
        ? [...board.ledger.entries.values()]
        : sets.flatMap((set) => (participant ? entriesOf(board.ledger, participant, set) : []));

    const { problem, verdict } = filter;
    const team = filter.team?.trim().toLowerCase();
    if (team) {
      const namesOf = (entry: Entry): string[] =>
        [entry.account, nameOf(entry)].map((name) => name.toLowerCase());
      const near = entries.filter((entry) => namesOf(entry).some((name) => name.includes(team)));
      const exact = near.filter((entry) => namesOf(entry).includes(team));
      entries = exact.length > 0 ? exact : near;
    }
    entries = entries
      .filter((entry) => !problem || entry.problem === problem)
      .filter((entry) => !verdict || (currentMark(entry)?.verdict ?? WAITING) === verdict)
      .sort((a, b) => b.receivedMs - a.receivedMs);

    const pages = Math.max(1, Math.ceil(entries.length / PAGE_LENGTH));
    const page = Math.min(asked, pages);
    const rows = entries.slice((page - 1) * PAGE_LENGTH, page * PAGE_LENGTH).map((entry) => {
      const { id, receivedAt, language } = entry;
      const set = sets.find((candidate) => candidate.problem === entry.problem);
      const [mark, contested] = [currentMark(entry), board.contested(entry)];
      const hasPoints = plan.settings.ranking === 'points' && mark && set;
      return {
        ...{ id, receivedAt, language, problem: entry.problem, label: set?.label },
        name: nameOf(entry),
        verdict: mark?.verdict,
        points: hasPoints ? worthOf(mark, set.points) : undefined,
        minute: contested && Math.floor(contested.ms / 60_000),
      };
    });
    return { rows, total: entries.length, page, pages };
  }
}
