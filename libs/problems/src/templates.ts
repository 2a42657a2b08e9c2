import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { PACKAGE_ROOT } from '#libs/sandbox';
import { parseJson } from '#libs/text';
import { OPTION_SPECS, type OptionKey } from './option-specs.js';

const DIRECTORY = join(PACKAGE_ROOT, 'setup', 'templates');

/** In names, X stands for any base name and P for the problem's. */
const templateSchema = z.strictObject({
  order: z.number(),
  label: z.string(),
  about: z.string(),
  action: z.enum([
    'compile',
    'run',
    'copy',
    'compare',
    'draw',
    'typeset',
    'backtrace',
    'sanitizer',
  ]),
  program: z.enum(['X', 'P', 'generate-P', 'filter-P', 'display-P']).optional(),
  /** What stands in for the program where the problem has none. */
  fallback: z.enum(['copy', 'strip-comments']).optional(),
  /** A second input. A program reads it on standard input, and the first on descriptor 3. */
  extra: z.string().optional(),
  limits: z.enum(['solution', 'generator', 'filter']).default('solution'),
  arguments: z.enum(['none', 'any', 'debug', 'name']).default('none'),
  keepOnFailure: z.boolean().default(false),
  withLog: z.boolean().default(false),
  onRequestOnly: z.boolean().default(false),
  options: z.array(z.enum(Object.keys(OPTION_SPECS) as OptionKey[])).default([]),
});

export interface Template extends z.infer<typeof templateSchema> {
  /** Such as X.cc->X. */
  name: string;
  /** Extensions, with their dots. */
  from: string;
  to: string;
}

let loaded: Template[] | undefined;

export function templates(): readonly Template[] {
  return (loaded ??= readdirSync(DIRECTORY)
    .flatMap((fileName) => {
      const [, name, from = '', to = ''] = /^(X(\.\w+)?->X(\.\w+)?)\.tpl$/.exec(fileName) ?? [];
      if (!name) return [];
      return {
        ...parseJson(readFileSync(join(DIRECTORY, fileName)), fileName, templateSchema),
        name,
        from,
        to,
      };
    })
    .sort((a, b) => a.order - b.order));
}
