import { DateTime } from 'luxon';
import { z } from 'zod';

export const timeSchema = z.iso.datetime({
  offset: true,
  error: 'must be a time such as 2030-01-15T09:00:00+01:00',
});

/** ISO 8601 with a numeric offset, in the site's zone (the process's TZ). */
export function formatTime(time: Date, precision: 'second' | 'millisecond' = 'second'): string {
  const fraction = precision === 'millisecond' ? '.SSS' : '';
  return DateTime.fromMillis(time.getTime(), { locale: 'en-US' }).toFormat(
    `yyyy-MM-dd'T'HH:mm:ss${fraction}ZZ`,
  );
}

/** Also reads the manual's form, which ends in a zone's abbreviation. */
export function parseTime(text: string): Date | null {
  const [, local, zone] = /^(.{19})([A-Z]{3,5})$/.exec(text) ?? [];
  // Date.parse knows the American abbreviations. Any other is taken for the site's own zone.
  const known = local && zone ? Date.parse(`${local.replace('T', ' ')} ${zone}`) : NaN;
  const time = Number.isNaN(known) ? DateTime.fromISO(local ?? text).toMillis() : known;
  return Number.isNaN(time) ? null : new Date(time);
}
