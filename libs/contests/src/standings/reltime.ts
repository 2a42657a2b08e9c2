const RELTIME = /^(-?)(\d+):([0-5]?\d):([0-5]?\d)(?:\.(\d+))?$/;

const padded = (value: number, width: number): string => String(value).padStart(width, '0');

/** CLICS's form of a duration, h:mm:ss.uuu. */
export function formatReltime(ms: number): string {
  const whole = Math.abs(Math.round(ms));
  const [hours, minutes] = [Math.floor(whole / 3_600_000), Math.floor(whole / 60_000) % 60];
  const seconds = `${padded(Math.floor(whole / 1000) % 60, 2)}.${padded(whole % 1000, 3)}`;
  return `${ms < 0 ? '-' : ''}${hours}:${padded(minutes, 2)}:${seconds}`;
}

/** In milliseconds, rounded down; null for any other text. */
export function parseReltime(text: string): number | null {
  const match = RELTIME.exec(text.trim());
  if (!match) return null;
  const [, sign, hours, minutes, seconds, fraction = ''] = match;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  const ms = wholeSeconds * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
  return sign ? -ms : ms;
}
