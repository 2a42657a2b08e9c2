/* For the gateway and the browser alike. */
import type { Outline } from './contract.js';

const DAY_SECONDS = 24 * 3600;

/** Rounded up, so that it shows zero only once the time has come. */
function timeLeft(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  const days = Math.floor(seconds / DAY_SECONDS);
  const time = new Date((seconds % DAY_SECONDS) * 1000).toISOString().slice(11, 19);
  return days > 0 ? `${days} d ${time}` : time.replace(/^0/, '');
}

export function countdown({ startMs, endMs, phase }: Outline, nowMs: number): string {
  if (phase === 'final') return 'Final standings';
  if (nowMs < startMs) return `Starts in ${timeLeft(startMs - nowMs)}`;
  return nowMs < endMs ? `Ends in ${timeLeft(endMs - nowMs)}` : 'The contest is over';
}

export const isFrozen = ({ phase }: Outline): boolean => phase === 'frozen' || phase === 'ended';
