import type { ComponentChildren, JSX } from 'preact';
import { type Course, toHundredths } from '#libs/contests';
import type { Name } from '#libs/names';
import { describeTime, hasClosed, hasOpened } from '#libs/projects';
import type { Extension, Sitting, Window } from '#libs/store';
import { counted } from '#libs/text';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';

export type Titles = ReadonlyMap<Name, string>;
type Tone = 'success' | 'warning' | 'danger';

export function coursePage(course: Course, title: string, body: ComponentChildren): PageReply {
  const aside = <span class="text-secondary">Times are in {course.plan.settings.zone}</span>;
  return planPage(course, title, body, { island: 'course', aside });
}

export const mayEdit = ({ role, actor }: Course): boolean => role === 'owner' && !actor.readOnly;

export const shown = (points: number | null): string =>
  points === null ? '–' : String(toHundredths(points));

/** On the course's clocks, which every page names once. */
export const moment = ({ plan }: Course, at: string): string =>
  describeTime(at, plan.settings.zone).replace(/ \(.*/, '');

export function Badge({ tone, children }: { tone?: Tone; children: string }): JSX.Element {
  return <span class={`epm-badge ${tone ? `epm-tinted epm-${tone}` : ''}`}>{children}</span>;
}

export function Points({ points, outOf }: { points: number | null; outOf: number }): JSX.Element {
  return (
    <span class={`epm-points ${points !== null && points >= outOf ? 'epm-success' : ''}`}>
      <strong>{shown(points)}</strong> <span class="text-secondary">/ {shown(outOf)}</span>
    </span>
  );
}

/** Each part that is there becomes an item. */
export function Facts({ items }: { items: ComponentChildren[] }): JSX.Element {
  return <ul class="epm-facts">{items.map((item) => item && <li>{item}</li>)}</ul>;
}

/** Of several windows, that which leaves most to do. */
export function StateBadge({ windows }: { windows: Window[] }): JSX.Element {
  const now = Date.now();
  const open = windows.filter((one) => hasOpened(one, now) && !hasClosed(one, now));
  if (open.some(({ due }) => !due || now <= Date.parse(due)))
    return <Badge tone="success">Open</Badge>;
  if (open.length > 0) return <Badge tone="warning">Past due</Badge>;
  return <Badge>{windows.some((one) => !hasOpened(one, now)) ? 'Not open yet' : 'Closed'}</Badge>;
}

export function windowsOf(sitting: Sitting): Window[] {
  const own = sitting.problems.map(
    ({ opens = sitting.opens, due = sitting.due, closes = sitting.closes }) => ({
      ...{ opens, due, closes },
    }),
  );
  return own.length > 0 ? own : [sitting];
}

export function timeFacts(course: Course, { opens, due, closes }: Partial<Window>): string[] {
  const times = [
    [opens, 'Opens', 'Opened'],
    [due, 'Due', 'Was due'],
    [closes, 'Closes', 'Closed'],
  ] as const;
  return times.flatMap(([at, coming, past]) =>
    at ? `${Date.parse(at) > Date.now() ? coming : past} ${moment(course, at)}` : [],
  );
}

export function ruleFacts({ counts, latePercent, submitLimit }: Sitting): string[] {
  return [
    `The ${counts} submit counts`,
    latePercent > 0 ? `${latePercent}% off for each day late` : '',
    submitLimit ? `${counted(submitLimit, 'submit')} for each problem` : '',
  ];
}

export function sectionFact({ sections }: Sitting): string {
  return sections.length > 0 ? `For ${sections.join(', ')}` : '';
}

export function describeExtension(course: Course, { days, until, submits }: Extension): string {
  const parts = [
    days && counted(days, 'extra day'),
    until && `until ${moment(course, until)}`,
    submits && counted(submits, 'extra submit'),
  ];
  return parts.filter(Boolean).join(', ');
}

export function Subheading({
  title,
  children,
}: {
  title: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="epm-actions mb-3">
      <h2 class="mb-0 me-auto text-break">{title}</h2>
      {children && <div class="epm-actions">{children}</div>}
    </div>
  );
}
