import { Refusal } from '#libs/errors';
import { decodeText } from '#libs/text';
import { languageOfFile, LANGUAGES } from './languages/index.js';
import type { Language } from './languages/language.js';

export const MAX_SOURCE_BYTES = 2 ** 20;

export interface Source {
  language: Language;
  /** Safe as a file name and as a compiler's argument. */
  name: string;
  text: string;
  /** For the author of the source, beside the compiler's messages. */
  note: string;
}

export function sourceTooLarge(fileName: string): Refusal {
  return new Refusal('too-large', `${fileName} is too large: a source may have 1 MiB at most.`);
}

function safeName(fileName: string): string {
  const dot = fileName.lastIndexOf('.');
  const base = fileName
    .slice(0, dot)
    .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
    .replace(/^[.-]+/, '');
  return `${Array.from(base).slice(0, 48).join('') || 'solution'}${fileName.slice(dot)}`;
}

/** No compiler takes one for a space, and their messages point at what looks like nothing. */
function noteOnIndentation(name: string, text: string): string {
  const index = text.search(/^[ \t]*\u00a0/m);
  if (index < 0) return '';
  const line = text.slice(0, index).split('\n').length;
  return `${name}:${line}: note: this line is indented with no-break spaces, as text from a web page often is. Use plain spaces\n`;
}

/** Reads a source file as an editor saved it, or refuses it with the cause. */
export function readSource(path: string, bytes: Uint8Array): Source {
  const fileName = path.split(/[/\\]/).at(-1)?.trim() ?? '';
  if (bytes.length > MAX_SOURCE_BYTES) throw sourceTooLarge(fileName);
  const raw = Buffer.from(bytes).toString('latin1');
  const language = languageOfFile(fileName, raw.replaceAll('\0', ''));
  if (!language) {
    const known = LANGUAGES.map(({ name, extensions }) => `.${extensions.join(' .')} (${name})`);
    throw new Refusal(
      'invalid',
      `${fileName || 'The file'} has an unknown extension. Use one of ${known.join(', ')}.`,
    );
  }

  const { text, guessed } = decodeText(bytes, fileName, language.declaredEncoding?.(raw));
  if (text.trim() === '') throw new Refusal('invalid', `${fileName} is empty.`);
  const name = safeName(fileName);
  const note = guessed ? `${name}: note: this file is not UTF-8, and was read as ${guessed}\n` : '';
  return { language, name, text, note: note + noteOnIndentation(name, text) };
}
