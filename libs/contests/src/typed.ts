/* Reads what staff type into forms. Each refusal names its field by `what`. */
import { DateTime, IANAZone } from 'luxon';
import { Refusal } from '#libs/errors';
import { formatTime } from '#libs/names';
import { readTime } from '#libs/projects';
import { oneLine } from '#libs/text';

const invalid = (message: string): Refusal => new Refusal('invalid', message);

export function typedLine(text: string | undefined, what: string, most = 100): string {
  const line = oneLine(text ?? '');
  if (line === '' || line.length > most)
    throw invalid(`Give ${what}, in up to ${most} characters.`);
  return line;
}

/** Null for an empty field. A decimal comma will do. */
export function typedNumber(
  text: string | undefined,
  what: string,
  { least = 0, most, isWhole = false }: { least?: number; most: number; isWhole?: boolean },
): number | null {
  const typed = text?.trim().replace(',', '.') ?? '';
  if (typed === '') return null;
  const number = Number(typed);
  const form = isWhole ? /^\d+$/ : /^(\d+(\.\d*)?|\.\d+)$/;
  if (form.test(typed) && number >= least && number <= most) return number;
  throw invalid(`Give ${what} as a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`);
}

export function typedZone(text: string | undefined): string {
  const zone = text?.trim() ?? '';
  if (IANAZone.isValidZone(zone))
    return new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions().timeZone;
  throw invalid(`${JSON.stringify(zone)} is not a time zone such as Europe/Oslo.`);
}

/** A time on the zone's clocks; null for an empty field. */
export function typedTime(text: string | undefined, zone: string): string | null {
  return readTime(text ?? '', zone) ?? null;
}

/** As `typedTime`, but 23:59 means the whole of that minute, as whoever types it does. */
export function typedDeadline(text: string | undefined, zone: string): string | null {
  const time = typedTime(text, zone);
  if (!time || !/[T ]23:59(:00)?$/.test(text?.trim() ?? '')) return time;
  return formatTime(DateTime.fromISO(time).endOf('minute').toJSDate(), 'millisecond');
}

/** The value of a datetime-local field that `typedTime` or `typedDeadline` reads back as `time`. */
export function timeToType(time: string | null | undefined, zone: string): string {
  if (!time) return '';
  const local = DateTime.fromISO(time, { zone, locale: 'en-US' });
  const isWholeMinute = local.second === 0 || local.toFormat('HH:mm:ss.SSS') === '23:59:59.999';
  return local.toFormat(`yyyy-MM-dd'T'HH:mm${isWholeMinute ? '' : ':ss'}`);
}
