import { render } from 'preact-render-to-string';
import { type Board, columnsOf, isRevealing, rowsOn, shownRow } from '#libs/contests';
import { sha256 } from '#libs/names';
import type { BoardPatch } from '../contract.js';
import { BoardHead, BoardRow } from '../scoreboard/board.view.js';
import { spotOf } from '../scoreboard/spot.js';
import { encode } from './outlet.js';

interface Rendered {
  /** All that `html` was made from. */
  basis: string;
  html: string;
}

/** One page of one audience's board. A change is rendered once, and all viewers get those bytes. */
export class BoardFeed {
  /** Of what the page shows, and so the same on every gateway. */
  digest = '';
  spot = encode({ spot: null });

  private board?: Board;
  private state = '';
  private head = '';
  private order: NonNullable<BoardPatch['order']> = [];
  private rows = new Map<string, Rendered>();
  private patch?: { from: string; bytes: Buffer };
  private whole?: Buffer;

  constructor(private readonly page: number) {}

  /** False where nothing on any page of the board has changed. */
  update(board: Board): boolean {
    const state = [board.changes, columnsOf(board).length, isRevealing(board)].join();
    if (board === this.board && state === this.state) return false;
    [this.board, this.state] = [board, state];
    this.spot = encode({ spot: spotOf(board) });
    const patch = this.renew(board);
    const bases = [...this.rows.values()].map(({ basis }) => basis);
    const digest = sha256([this.head, this.order.join(), ...bases].join('\n')).slice(0, 32);
    if (digest === this.digest) return true;
    this.patch = { from: this.digest, bytes: encode({ board: patch }, digest) };
    [this.digest, this.whole] = [digest, undefined];
    return true;
  }

  /** What brings a viewer up to date from the page that they have; null if they are. */
  since(digest: string): Buffer | null {
    if (digest === this.digest) return null;
    if (digest === this.patch?.from) return this.patch.bytes;
    if (this.whole) return this.whole;
    const rows = Object.fromEntries([...this.rows].map(([team, { html }]) => [team, html]));
    const board = { head: this.head, order: this.order, rows };
    return (this.whole = encode({ board }, this.digest));
  }

  private renew(board: Board): BoardPatch {
    const { ranking } = board.plan.settings;
    const [columns, ranked, before] = [columnsOf(board), rowsOn(board, this.page), this.rows];
    const patch: BoardPatch = { rows: {} };
    this.rows = new Map();
    for (const row of ranked) {
      const { id } = row.team;
      const shown = shownRow(board, row, columns);
      const basis = JSON.stringify([ranking, shown]);
      let rendered = before.get(id);
      if (rendered?.basis !== basis) {
        rendered = { basis, html: render(<BoardRow row={shown} ranking={ranking} />) };
        patch.rows[id] = rendered.html;
      }
      this.rows.set(id, rendered);
    }
    const head = render(<BoardHead board={board} />);
    const order = ranked.map(({ team, rank }): [string, number] => [team.id, rank]);
    if (head !== this.head) patch.head = this.head = head;
    if (order.join() !== this.order.join()) patch.order = this.order = order;
    return patch;
  }
}
