import { z } from 'zod';
import { messageOf, Refusal } from '#libs/errors';
import { decodeText } from './decode.js';

const MAX_FAULTS_NAMED = 5;
/** The closing quote is optional, so that a string without one is read once. */
const STRING = String.raw`("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)`;
const COMMENT_OR_ODD_SPACE = new RegExp(String.raw`${STRING}|//.*|[^\S \t\n]`, 'g');
const LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g');

/** Every line keeps its number. */
function strictJson(text: string): string {
  const blank = (_: string, string?: string): string => string ?? ' ';
  return text.replace(COMMENT_OR_ODD_SPACE, blank).replace(LAST_COMMA, blank);
}

function syntaxFault(text: string, error: unknown): string {
  if (text.trim() === '') return 'it is empty';
  const message = messageOf(error);
  const position = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  const cause = position
    ? `line ${text.slice(0, Number(position[2])).split('\n').length}: ${position[1] ?? ''}`
    : message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ');
  return /[“”]/.test(text) ? `${cause}. Write " for each curly quotation mark` : cause;
}

/** Reads a JSON file that a person may have edited, with // comments and commas after last items. */
export function parseJson<T>(content: Uint8Array, fileName: string, schema: z.ZodType<T>): T {
  const text = strictJson(decodeText(content, fileName).text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Refusal('invalid', `${fileName} is not valid JSON: ${syntaxFault(text, error)}.`);
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, MAX_FAULTS_NAMED)
    .map(({ path, message }) =>
      path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message,
    );
  throw new Refusal('invalid', `${fileName}: ${faults.join('; ')}.`);
}
