import { DateTime } from 'luxon';
import { formatTime } from '#libs/names';
import type { Extension, Participant, Plan, SetProblem, Sitting, Window } from '#libs/store';

/** What holds for one participant and one problem. */
export interface Terms extends Window {
  submitLimit: number | null;
}

/** The same time on the zone's clocks, so that a day may have 23 or 25 hours. */
export function addDays(time: string, days: number, zone: string): number {
  return DateTime.fromISO(time, { zone }).plus({ days }).toMillis();
}

function extend(time: string | null, { days, until }: Extension, zone: string): string | null {
  if (time === null) return null;
  const moved = Math.max(addDays(time, days, zone), until ? Date.parse(until) : 0);
  return formatTime(new Date(moved), 'millisecond');
}

/** Without a participant, the terms for whoever has no extension. */
export function termsOf(
  plan: Plan,
  { sitting, set }: { sitting: Sitting; set: SetProblem },
  participant?: Participant,
): Terms {
  const { opens = sitting.opens, due = sitting.due, closes = sitting.closes } = set;
  const { submitLimit } = sitting;
  const extension = participant && plan.extension(participant.id, sitting.name);
  if (!extension) return { opens, due, closes, submitLimit };
  const { zone } = plan.settings;
  return {
    opens,
    due: extend(due, extension, zone),
    closes: extend(closes, extension, zone),
    submitLimit: submitLimit && submitLimit + extension.submits,
  };
}

export const hasOpened = ({ opens }: Window, ms: number): boolean => ms >= Date.parse(opens);

export const hasClosed = ({ closes }: Window, ms: number): boolean =>
  closes !== null && ms >= Date.parse(closes);

export function isFor({ sections }: Sitting, { section }: Participant): boolean {
  return sections.length === 0 || sections.includes(section);
}

/** For a sentence, such as "15 Jan 2030, 23:59 (Europe/Oslo)". */
export function describeTime(time: string, zone: string): string {
  const local = DateTime.fromISO(time, { zone, locale: 'en-GB' });
  return `${local.toFormat('d LLL yyyy, HH:mm')} (${zone})`;
}
