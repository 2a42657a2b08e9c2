/* Keeps a scoreboard live. On a contest's other pages, site.ts starts the stream. */
import { followContest } from './contest-bar.js';
import { Board } from './contest/board.js';
import { runProjector } from './contest/projector.js';
import { runReveal } from './contest/reveal.js';
import { searchProblems } from './problem-picker.js';

function followBoard(frame: HTMLElement): void {
  const { view = 'public', own, follows } = frame.dataset;
  const isProjector = view === 'projector';
  const board = new Board(own);
  let [page, pages] = [Number(frame.dataset.page), 1];
  const query = (): string => `view=${view}&page=${page}`;

  const ask = followContest(query(), (event) => {
    const place = document.getElementById('board-place');
    if (place && event.place) place.textContent = event.place;
    pages = event.outline?.pages ?? pages;
    if (event.board) board.apply(event.board);
    if (event.spot !== undefined) board.light(event.spot);
    if (!follows || !event.spot) return;
    turnTo(event.spot.page);
    board.showSpot(isProjector ? frame : null);
  });

  function turnTo(wanted: number): void {
    if (wanted === page) return;
    page = wanted;
    ask(query());
  }

  if (!isProjector) return;
  const turn = (): void => turnTo(page < pages ? page + 1 : 1);
  runProjector(frame, () => board.spot !== null, turn);
}

const frame = document.getElementById('board');
if (frame) followBoard(frame);

const controls = document.getElementById('reveal-controls');
if (controls) runReveal(controls);

searchProblems();
