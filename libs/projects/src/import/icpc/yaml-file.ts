import { z } from 'zod';
import { messageOf } from '#libs/errors';
import { parseYaml } from '#libs/problems';
import { withConstants } from '#libs/text';
import { checkSize } from '../directory.js';
import { type PackageTexts, refuse, someOf } from './package-files.js';

const MAX_YAML_BYTES = 64 * 1024;

export const number = z
  .string('must be a number')
  .regex(/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i, 'must be a number')
  .transform(Number)
  .refine(Number.isFinite, 'is too large');
export const positive = number.refine((value) => value > 0, 'must be more than 0');

const splitWords = (text: string): string[] => text.split(/\s+/).filter(Boolean);
/** The formats differ on whether a list is a sequence or one string. */
export const words = z.union(
  [z.string().transform(splitWords), z.array(z.string())],
  'must be words, or a list of them',
);

const isNothing = (value: unknown): boolean =>
  value === null || value === '' || value === '~' || value === 'null';

/** Every scalar is read as text, so that 1e-6, 007 and "no" stay as they were written. */
export async function readYaml<T>(
  files: PackageTexts,
  path: string,
  schema: z.ZodType<T>,
  constants?: Record<string, string>,
): Promise<T> {
  const written = files.has(path) ? await files.text(path, MAX_YAML_BYTES) : '';
  const text = withConstants(written, constants);
  checkSize(`${path}, with its constants,`, text.length, MAX_YAML_BYTES);
  let value: unknown;
  try {
    const parsed = parseYaml(text, 'failsafe');
    value = JSON.parse(JSON.stringify(parsed.value), (_, item: unknown) =>
      isNothing(item) ? undefined : item,
    );
    if (parsed.repeatedKeys.length > 0)
      files.warnings.push(
        `${path}: ${someOf(parsed.repeatedKeys)} is given twice, and the last counts.`,
      );
  } catch (error) {
    refuse(path, `it is not valid YAML: ${messageOf(error)}`);
  }
  const { data, error } = schema.safeParse(value ?? {});
  if (!error) return data;
  const faults = error.issues
    .slice(0, 5)
    .map(({ path: key, message }) =>
      key.length > 0 ? `${z.core.toDotPath(key)} ${message}` : 'it must hold keys and values',
    );
  refuse(path, faults.join('; '));
}
