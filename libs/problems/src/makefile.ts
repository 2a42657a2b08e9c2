import { z } from 'zod';
import { Refusal } from '#libs/errors';
import { optionTextsSchema } from './options.js';

const MAX_ARGUMENTS = 50;
const MAX_ARGUMENT_TEXT = 1000;

/** What a user chose in the form. Whatever is absent follows the template. */
const choicesSchema = z.object({
  input: z.string().optional(),
  program: z.string().optional(),
  args: z.array(z.string()).optional(),
  options: optionTextsSchema,
});
export type Choices = z.infer<typeof choicesSchema>;

/** XXXX.mk: how XXXX is made. It names a template, and never holds a command. */
export const makefileSchema = z.object({
  template: z.string(),
  /** Null where the planner chose, and may choose afresh. */
  choices: choicesSchema.nullable(),
  /** Hashes from the last make: of all that it depended on, of each file among that, and of its result. */
  made: z
    .object({ recipe: z.string(), inputs: z.record(z.string(), z.string()), output: z.string() })
    .nullable(),
});
export type Makefile = z.infer<typeof makefileSchema>;

/** Splits at spaces, except inside quotes. Nothing is expanded: no shell ever sees these. */
export function splitArguments(text: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  const words = text.slice(0, MAX_ARGUMENT_TEXT).match(word) ?? [];
  if (
    text.length > MAX_ARGUMENT_TEXT ||
    words.length > MAX_ARGUMENTS ||
    /[^\P{Cc}\t]/u.test(text)
  ) {
    throw new Refusal(
      'invalid',
      `Arguments are one line of up to ${MAX_ARGUMENTS} words and ${MAX_ARGUMENT_TEXT} characters.`,
    );
  }
  if (text.replace(word, '').trim() !== '')
    throw new Refusal('invalid', 'A quotation mark in the arguments is never closed.');
  return words.map((quoted) => quoted.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}
