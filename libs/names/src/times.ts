import { DateTime } from 'luxon';
import { z } from 'zod';

export const timeSchema = z.iso.datetime({ offset: true });

/** ISO 8601 with a numeric offset, in the site's zone (the process's TZ). */
export function formatTime(time: Date, precision: 'second' | 'millisecond' = 'second'): string {
  const fraction = precision === 'millisecond' ? '.SSS' : '';
  return DateTime.fromMillis(time.getTime(), { locale: 'en-US' }).toFormat(
    `yyyy-MM-dd'T'HH:mm:ss${fraction}ZZ`,
  );
}
