import type { JSX } from 'preact';
import {
  type Board,
  columnsOf,
  rowsOn,
  type ShownCell,
  type ShownRow,
  shownRow,
} from '#libs/contests';
import type { ContestSettings } from '#libs/store';
import { counted } from '#libs/text';
import { entrantOf } from '../parts.view.js';

type Ranking = ContestSettings['ranking'];

/** The style sheet draws each as a sign of its own, so that no colour is needed. */
const STATES: Record<ShownCell['state'], string> = {
  first: 'First to solve',
  solved: 'Solved',
  partial: 'Some points',
  rejected: 'Not solved',
  pending: 'Being judged',
  frozen: 'Frozen',
};
const SECRET = 'Hidden from the public';
/** More than these need sideways scrolling even on a wide screen. */
const COLUMNS_THAT_FIT = 13;

const figure = (points: number): string => String(Math.round(points * 100) / 100);

function BoardCell(cell: ShownCell | null, ranking: Ranking): JSX.Element {
  if (!cell) return <td />;
  const { state, judged, pending, minute, points, isSecret } = cell;
  const score = ranking === 'points' ? judged > 0 && figure(points) : minute;
  return (
    <td class={`epm-${state}${isSecret ? ' epm-secret' : ''}`}>
      <span class="epm-sign">
        {STATES[state]}
        {isSecret && `, ${SECRET}`}
      </span>{' '}
      <b>{score}</b>{' '}
      <small>
        {pending > 0 && judged > 0
          ? `${judged} + ${pending} tries`
          : counted(judged + pending, 'try', 'tries')}
      </small>
    </td>
  );
}

interface RowProps {
  row: ShownRow;
  ranking: Ranking;
  rank?: number;
}

export function BoardRow({ row, ranking, rank }: RowProps): JSX.Element {
  return (
    <tr id={`team-${row.team.id}`}>
      <td>{rank}</td>
      <th scope="row">
        <bdi>{row.team.name}</bdi>
      </th>
      <td class="epm-total">{ranking === 'points' ? figure(row.points) : row.solved}</td>
      {ranking === 'icpc' && <td>{row.minutes}</td>}
      {row.cells.map((cell) => BoardCell(cell, ranking))}
    </tr>
  );
}

export function BoardHead({ board }: { board: Board }): JSX.Element {
  const byPoints = board.plan.settings.ranking === 'points';
  return (
    <tr>
      <th scope="col">Rank</th>
      <th scope="col">{entrantOf(board.plan)}</th>
      <th scope="col">{byPoints ? 'Points' : 'Solved'}</th>
      {!byPoints && <th scope="col">Time</th>}
      {columnsOf(board).map(({ label, points }) => (
        <th scope="col" class="epm-letter">
          {label}
          {byPoints && <small>{figure(points)}</small>}
        </th>
      ))}
    </tr>
  );
}

export interface TableProps {
  board: Board;
  page: number;
  /** What the page's event stream is asked for. */
  view: 'jury' | 'public' | 'projector';
  /** The viewer's own. */
  team?: string;
  /** Whether it turns to each result as it is revealed. */
  follows?: boolean;
}

export function BoardTable({ board, page, view, team, follows }: TableProps): JSX.Element {
  const { ranking } = board.plan.settings;
  const columns = columnsOf(board);
  return (
    <div
      id="board"
      class={`epm-board ${columns.length > COLUMNS_THAT_FIT ? '' : 'epm-fits'}`}
      role="region"
      aria-label="Standings"
      tabindex={0}
      {...{ 'data-view': view, 'data-page': page, 'data-own': team, 'data-follows': follows }}
    >
      <table>
        <thead id="board-head">
          <BoardHead board={board} />
        </thead>
        <tbody id="board-rows">
          {rowsOn(board, page).map((row) => (
            <BoardRow row={shownRow(board, row, columns)} ranking={ranking} rank={row.rank} />
          ))}
        </tbody>
      </table>
      <p class="epm-nobody text-secondary m-3">Nobody takes part yet.</p>
    </div>
  );
}

export function Legend({ board: { plan, audience } }: { board: Board }): JSX.Element {
  const { ranking, freezeMinutes } = plan.settings;
  const isUsed = (state: string): boolean =>
    (state !== 'partial' || ranking === 'points') &&
    (state !== 'frozen' || (freezeMinutes > 0 && audience === 'public'));
  return (
    <ul class="epm-legend" aria-label="Signs">
      {Object.entries(STATES)
        .filter(([state]) => isUsed(state))
        .map(([state, label]) => (
          <li class={`epm-${state}`}>
            <span class="epm-sign" /> {label}
          </li>
        ))}
      {freezeMinutes > 0 && audience === 'jury' && <li class="epm-secret">{SECRET}</li>}
    </ul>
  );
}

/** Says what was revealed last. */
export function SpotLine(): JSX.Element {
  return <p id="board-spot" class="epm-spot" role="status" />;
}
