/* Reads the forms that describe an assignment. A field about one thing is named "field:thing". */
import { Refusal } from '#libs/errors';
import { formatTime, type Name, nameSchema } from '#libs/names';
import { describeTime } from '#libs/projects';
import type { Plan, SetProblem, Sitting, Window } from '#libs/store';
import { typedDeadline, typedLine, typedNumber, typedTime } from '../typed.js';
import { studentSections, type Typed } from './courses.js';

export const MAX_POINTS = 100_000;
export const MAX_SUBMITS = 10_000;
const MINUTE_MS = 60_000;

const invalid = (message: string): Refusal => new Refusal('invalid', message);

/** For URLs and folders. It stays when the title changes. */
export function freshName(plan: Plan, title: string): Name {
  const words = title.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const slug = (words.slice(0, 40).match(/[a-z\d]+/g) ?? []).join('-');
  const base = /^[a-z]/.test(slug) ? slug : `assignment-${slug}`.replace(/-$/, '');
  for (let count = 1; ; count += 1) {
    const name = nameSchema.parse(count === 1 ? base : `${base}-${count}`);
    if (!plan.sittings.has(name)) return name;
  }
}

/** Those of the roster, and those that the assignment is for although nobody is in them now. */
export function sectionChoices(plan: Plan, sitting?: Sitting): string[] {
  return [...new Set([...studentSections(plan), ...(sitting?.sections ?? [])])];
}

/** All but its name and problems. Without an opening time, it opens now. */
export function typedAssignment(plan: Plan, typed: Typed): Omit<Sitting, 'name' | 'problems'> {
  const { zone } = plan.settings;
  const now = formatTime(new Date(Date.now() - (Date.now() % MINUTE_MS)));
  const limit = { least: 1, most: MAX_SUBMITS, isWhole: true };
  return {
    title: typedLine(typed.title, 'a title'),
    opens: typedTime(typed.opens, zone) ?? now,
    due: typedDeadline(typed.due, zone),
    closes: typedDeadline(typed.closes, zone),
    sections: Object.keys(typed).flatMap((field) => /^section:(.+)/s.exec(field)?.[1] ?? []),
    latePercent: typedNumber(typed.penalty, 'the late penalty', { most: 100 }) ?? 0,
    submitLimit: typedNumber(typed.limit, 'the limit on submits', limit),
    counts: typed.counts === 'last' ? 'last' : 'best',
  };
}

/** A problem that was set after the form was shown stays as it is. */
export function typedProblem(set: SetProblem, typed: Typed, zone: string): SetProblem {
  const { problem } = set;
  const field = (name: string): string | undefined => typed[`${name}:${problem}`];
  if (field('points') === undefined) return set;
  const points = typedNumber(field('points'), `the points of ${problem}`, { most: MAX_POINTS });
  if (points === null) throw invalid(`Give the points of ${problem}.`);
  return {
    ...set,
    points,
    opens: typedTime(field('opens'), zone) ?? undefined,
    due: typedDeadline(field('due'), zone) ?? undefined,
    closes: typedDeadline(field('closes'), zone) ?? undefined,
  };
}

function requireInOrder(subject: string, { opens, due, closes }: Window, zone: string): void {
  const refusal = (what: string, at: string, relation: string, other: string): Refusal =>
    invalid(
      `${subject} would ${what} on ${describeTime(at, zone)}, ${relation} on ${describeTime(other, zone)}.`,
    );
  if (due && Date.parse(due) <= Date.parse(opens))
    throw refusal('be due', due, 'but only opens', opens);
  if (closes && Date.parse(closes) <= Date.parse(opens))
    throw refusal('close', closes, 'but only opens', opens);
  if (due && closes && Date.parse(closes) < Date.parse(due))
    throw refusal('close', closes, 'before it is due', due);
}

export function requireSound(plan: Plan, sitting: Sitting): void {
  const { zone } = plan.settings;
  // A title heads a column of exported grades, by which other systems tell assignments apart.
  const isNamesake = ({ name, title }: Sitting): boolean =>
    name !== sitting.name && title.toLowerCase() === sitting.title.toLowerCase();
  if ([...plan.sittings.values()].some(isNamesake))
    throw new Refusal('conflict', `There is an assignment called ${sitting.title} already.`);
  requireInOrder('The assignment', sitting, zone);
  for (const set of sitting.problems) {
    const { problem, opens = sitting.opens, due = sitting.due, closes = sitting.closes } = set;
    if (Date.parse(opens) < Date.parse(sitting.opens))
      throw invalid(
        `${problem} would open on ${describeTime(opens, zone)}, before its assignment.`,
      );
    requireInOrder(problem, { opens, due, closes }, zone);
  }
}
