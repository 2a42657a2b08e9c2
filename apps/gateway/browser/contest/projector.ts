import { element } from '../dom.js';
import { motion } from './board.js';

const SCREEN_MS = 10_000;

/** Shows a board a screenful at a time. At its foot, `turn` brings the next page or the first. */
export function runProjector(frame: HTMLElement, isHeld: () => boolean, turn: () => void): void {
  const pause = element('projector-pause', HTMLButtonElement);
  pause.onclick = () => (pause.ariaPressed = String(pause.ariaPressed !== 'true'));
  element('projector-fill', HTMLButtonElement).onclick = () =>
    void (document.fullscreenElement
      ? document.exitFullscreen()
      : document.documentElement.requestFullscreen());

  setInterval(() => {
    if (pause.ariaPressed === 'true' || isHeld()) return;
    const foot = frame.scrollTop + frame.clientHeight;
    const rows = [...element('board-rows', HTMLTableSectionElement).rows];
    const cut = rows.find((row) => row.offsetTop + row.offsetHeight > foot + 2);
    const top = cut ? cut.offsetTop - element('board-head', HTMLElement).offsetHeight : 0;
    frame.scrollTo({ top, behavior: motion() });
    if (!cut) turn();
  }, SCREEN_MS);
}
