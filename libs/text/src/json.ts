import { z } from 'zod';
import { messageOf, Refusal } from '#libs/errors';
import { decodeText } from './decode.js';

function syntaxFault(text: string, error: unknown): string {
  const message = messageOf(error);
  const position = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  if (!position) return message.replace(/\s+/g, ' ');
  return `line ${text.slice(0, Number(position[2])).split('\n').length}: ${position[1] ?? ''}`;
}

/** Reads a JSON file that a person may have edited. Lines that start with // are comments. */
export function parseJson<T>(content: Uint8Array, fileName: string, schema: z.ZodType<T>): T {
  const text = decodeText(content, fileName).text.replace(/^[ \t]*\/\/.*/gm, '');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Refusal('invalid', `${fileName} is not valid JSON: ${syntaxFault(text, error)}.`);
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message,
  );
  throw new Refusal('invalid', `${fileName}: ${faults.join('; ')}.`);
}
