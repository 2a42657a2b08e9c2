import { Refusal } from '#libs/errors';
import { nameSchema } from '#libs/names';
import { matches } from '../../patterns.js';

/** Who, and when. A term that lists its names needs no patterns, and keeps none. */
export interface Term {
  names: string[] | null;
  /** A name must match each of these, and none of `except`. */
  patterns: string[];
  except: string[];
  from: number;
  until: number;
}

/** Holds where any of its terms does. */
export type Condition = readonly Term[];

const MAX_TERMS = 400;
const ANY: Term = { names: null, patterns: [], except: [], from: -Infinity, until: Infinity };

export const ALWAYS: Condition = [ANY];
export const before = (until: number): Condition => or([{ ...ANY, until }]);
export const since = (from: number): Condition => or([{ ...ANY, from }]);

export function matching(pattern: string): Condition {
  if (pattern === '.*' || pattern === '.+') return ALWAYS;
  const names = pattern.replace(/^\((.*)\)$/, '$1').split('|');
  const isList = names.every((name) => nameSchema.safeParse(name).success);
  return [isList ? { ...ANY, names } : { ...ANY, patterns: [pattern] }];
}

const union = (a: string[], b: string[]): string[] => [...new Set([...a, ...b])];

function admitted(names: string[], term: Term): string[] {
  const listed = term.names && new Set(term.names);
  return names.filter(
    (name) =>
      (listed?.has(name) ?? true) &&
      term.patterns.every((pattern) => matches(pattern, name)) &&
      !term.except.some((pattern) => matches(pattern, name)),
  );
}

function meet(a: Term, b: Term): Term {
  const times = { from: Math.max(a.from, b.from), until: Math.min(a.until, b.until) };
  const names = a.names ? admitted(a.names, b) : b.names && admitted(b.names, a);
  if (names) return { ...ANY, ...times, names };
  const [patterns, except] = [union(a.patterns, b.patterns), union(a.except, b.except)];
  return { ...times, names, patterns, except };
}

const isEmpty = ({ names, patterns, except, from, until }: Term): boolean =>
  from >= until || names?.length === 0 || patterns.some((pattern) => except.includes(pattern));

function covers(wide: Term, narrow: Term): boolean {
  if (wide.from > narrow.from || wide.until < narrow.until) return false;
  if (narrow.names) return admitted(narrow.names, wide).length === narrow.names.length;
  return (
    !wide.names &&
    wide.patterns.every((pattern) => narrow.patterns.includes(pattern)) &&
    wide.except.every((pattern) => narrow.except.includes(pattern))
  );
}

function checkSize(terms: number): void {
  if (terms > MAX_TERMS) throw new Refusal('invalid', 'its groups and times make too many cases');
}

export function or(...conditions: Condition[]): Condition {
  let kept: Term[] = [];
  for (const term of conditions.flat().filter((each) => !isEmpty(each))) {
    const twin = kept.find(
      ({ names, from, until }) => names && term.names && from === term.from && until === term.until,
    );
    const next = twin ? { ...term, names: union(twin.names ?? [], term.names ?? []) } : term;
    kept = kept.filter((known) => known !== twin);
    if (kept.some((known) => covers(known, next))) continue;
    kept = [...kept.filter((known) => !covers(next, known)), next];
    checkSize(kept.length);
  }
  return kept;
}

export function and(...conditions: Condition[]): Condition {
  return conditions.reduce((a, b) => {
    checkSize(a.length * b.length);
    return or(a.flatMap((one) => b.map((other) => meet(one, other))));
  }, ALWAYS);
}

export function not(condition: Condition): Condition {
  const opposite = ({ names, patterns, except, from, until }: Term): Condition =>
    or(
      (names ? [names.join('|')] : patterns).map((pattern) => ({ ...ANY, except: [pattern] })),
      ...except.map(matching),
      before(from),
      since(until),
    );
  return and(...condition.map(opposite));
}
