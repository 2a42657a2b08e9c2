import { z } from 'zod';
import { Refusal } from '#libs/errors';

const NAME_RULE =
  'a name has up to 64 letters, digits, dashes and underscores, ' +
  'begins with a letter and ends with a letter or digit';

/** The name of an account, project or problem; safe as one part of a path. */
export const nameSchema = z
  .string()
  .regex(/^[A-Za-z](?:[\w-]{0,62}[A-Za-z0-9])?$/, NAME_RULE)
  .brand<'Name'>();
export type Name = z.infer<typeof nameSchema>;

export function parseName(text: string, what: string): Name {
  const { data } = nameSchema.safeParse(text);
  if (data) return data;
  throw new Refusal('invalid', `${JSON.stringify(text)} cannot name ${what}: ${NAME_RULE}.`);
}

/** In lower case and without stray spaces; short enough to name a file once URL-encoded. */
export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(z.regexes.html5Email)
  .refine((email) => encodeURIComponent(email).length <= 200)
  .brand<'Email'>();
export type Email = z.infer<typeof emailSchema>;

export function parseEmail(text: string): Email {
  const { data } = emailSchema.safeParse(text);
  if (data) return data;
  throw new Refusal('invalid', `${JSON.stringify(text)} is not an email address.`);
}
