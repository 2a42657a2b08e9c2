import type { BoardPatch, Spot } from '../../src/pages/contest/contract.js';
import { element } from '../dom.js';

const MOVE_MS = 700;

export const motion = (): ScrollBehavior =>
  matchMedia('(prefers-reduced-motion: reduce)').matches ? 'instant' : 'smooth';

const rowOf = (team: string): HTMLElement | null => document.getElementById(`team-${team}`);

/** One page of a scoreboard. */
export class Board {
  spot: Spot | null = null;

  private shown?: string;
  private readonly body = element('board-rows', HTMLTableSectionElement);
  /** The row that a link or a search led to. */
  private readonly sought = location.hash.replace(/^#team-/, '');

  constructor(private readonly own?: string) {
    this.mark();
  }

  apply({ head, order, rows }: BoardPatch): void {
    const tops = new Map([...this.body.rows].map((row) => [row.id, row.offsetTop]));
    if (head) element('board-head', HTMLElement).innerHTML = head;
    for (const [team, html] of Object.entries(rows)) this.put(team, html);
    if (order) this.arrange(order);
    this.mark();
    if (motion() === 'instant') return;
    const moves = [...this.body.rows].map((row) => ({
      row,
      by: (tops.get(row.id) ?? row.offsetTop) - row.offsetTop,
    }));
    for (const { row, by } of moves.filter((move) => move.by !== 0))
      row.animate({ translate: [`0 ${by}px`, '0 0'] }, { duration: MOVE_MS, easing: 'ease' });
  }

  light(spot: Spot | null): void {
    this.spot = spot;
    element('board-spot', HTMLElement).textContent = spot?.text ?? '';
    this.mark();
  }

  /** By where the row will come to rest, since it may still be on its way. */
  showSpot(scroller: HTMLElement | null): void {
    const row = this.spot && rowOf(this.spot.team);
    const table = this.body.parentElement;
    // A stream that begins again tells of the same one, and must not pull the page back.
    if (!row || !table || this.shown === this.spot?.text) return;
    this.shown = this.spot?.text;
    const frame = scroller?.getBoundingClientRect() ?? { top: 0, height: innerHeight };
    const top = table.getBoundingClientRect().top + row.offsetTop - frame.top - frame.height / 2;
    (scroller ?? window).scrollBy({ top, behavior: motion() });
  }

  private put(team: string, html: string): void {
    const template = document.createElement('template');
    template.innerHTML = html;
    const [old, row] = [rowOf(team), template.content.children[0]];
    if (!row) return;
    row.children[0]?.append(old?.children[0]?.textContent ?? '');
    if (old) old.replaceWith(row);
    else this.body.append(row);
  }

  private arrange(order: NonNullable<BoardPatch['order']>): void {
    for (const [index, [team, rank]] of order.entries()) {
      const [row, there] = [rowOf(team), this.body.rows[index] ?? null];
      if (!row) continue;
      if (row !== there) this.body.insertBefore(row, there);
      const [cell] = row.children;
      if (cell && cell.textContent !== String(rank)) cell.textContent = String(rank);
    }
    for (const row of [...this.body.rows].slice(order.length)) row.remove();
  }

  private mark(): void {
    for (const lit of this.body.querySelectorAll('.epm-lit')) lit.classList.remove('epm-lit');
    rowOf(this.own ?? '')?.setAttribute('aria-current', 'true');
    rowOf(this.sought)?.classList.add('epm-sought');
    const row = this.spot && rowOf(this.spot.team);
    if (!row || !this.spot) return;
    const totals = document.querySelectorAll('#board-head th:not(.epm-letter)').length;
    row.classList.add('epm-lit');
    row.children[totals + this.spot.column]?.classList.add('epm-lit');
  }
}
