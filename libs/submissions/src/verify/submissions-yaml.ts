import { RE2JS } from 're2js';
import { z } from 'zod';
import { messageOf, Refusal } from '#libs/errors';
import { parseYaml } from '#libs/problems';
import type { Expectation } from '#libs/store';
import { decodeText } from '#libs/text';
import { SUBMISSIONS } from './candidates.js';
import { ANY_ENDING, verdictsOf } from './expectations.js';

export const SUBMISSIONS_YAML = `${SUBMISSIONS}submissions.yaml`;

const verdicts = z.array(z.enum(['AC', 'WA', 'TLE', 'RTE']));
const entrySchema = z.object({
  language: z.string().optional(),
  permitted: verdicts.optional(),
  required: verdicts.optional(),
  score: z.union([z.number(), z.tuple([z.number(), z.number()])]).optional(),
  use_for_time_limit: z.union([z.boolean(), z.string()]).optional(),
});
const fileSchema = z.record(z.string().max(1000), entrySchema.nullable()).nullable();

type Entry = z.infer<typeof entrySchema>;
/** An entry of submissions.yaml. Its pattern matches a solution, or a folder above it. */
export type Override = Entry & { glob: string; pattern: RE2JS };

function compileGlob(glob: string): RE2JS {
  let depth = 0;
  const pattern = glob.replace(/\W/gu, (sign) => {
    if (sign === '{') depth++;
    if (sign === '}') depth--;
    const special = { '*': '[^/]*', '{': '(?:', '}': ')', ',': depth > 0 ? '|' : ',' }[sign];
    return special ?? RE2JS.quote(sign);
  });
  if (depth !== 0) throw new Error(`the braces of ${glob} do not match`);
  return RE2JS.compile(`${pattern}(?:/.*)?`);
}

export function parseOverrides(content: Uint8Array): Override[] {
  const { text } = decodeText(content, SUBMISSIONS_YAML);
  try {
    const entries = fileSchema.parse(parseYaml(text, 'core').value);
    return Object.entries(entries ?? {}).map(([key, entry]) => {
      const glob = key.replace(/\/$/, '');
      return { ...entry, glob, pattern: compileGlob(glob) };
    });
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const cause = issue ? [...issue.path.map(String), issue.message].join(': ') : messageOf(error);
    throw new Refusal('invalid', `${SUBMISSIONS_YAML}: ${cause.split('\n')[0]?.replace(/:$/, '')}`);
  }
}

export function overridesFor(overrides: readonly Override[], path: string): Override[] {
  return overrides.filter(({ pattern }) => pattern.matches(path.slice(SUBMISSIONS.length)));
}

function labelOf({ permitted, required, score }: Entry): string {
  if (required ?? permitted) return (required ?? permitted ?? []).join(' or ');
  return `${[score].flat().join(' to ')} points`;
}

/** An entry under a folder's own name replaces what the folder means. Any other adds to it. */
export function withOverrides(
  ofFolder: Expectation | null,
  path: string,
  overrides: readonly Override[],
): Expectation | null {
  const isFolder = ({ glob }: Override): boolean => glob === path.split('/')[1];
  let expectation = ofFolder;
  for (const entry of overrides.toSorted((a, b) => Number(isFolder(b)) - Number(isFolder(a)))) {
    const { permitted, required, score } = entry;
    if (!permitted && !required && score === undefined) continue;
    const next: Expectation = {
      label: labelOf(entry),
      permitted: ANY_ENDING,
      required: [],
      ...expectation,
    };
    if (permitted) {
      const allowed = permitted.flatMap(verdictsOf);
      const before = isFolder(entry) ? ANY_ENDING : next.permitted;
      next.permitted = before.filter((verdict) => allowed.includes(verdict));
    }
    if (required)
      next.required = [...(isFolder(entry) ? [] : next.required), required.flatMap(verdictsOf)];
    if (score !== undefined) next.points = typeof score === 'number' ? [score, score] : score;
    const redefines = required ?? (permitted && next.required.length === 0);
    if (isFolder(entry) && redefines) next.label = labelOf(entry);
    expectation = next;
  }
  return expectation;
}
