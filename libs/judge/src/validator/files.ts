import { isUtf8 } from 'node:buffer';
import { Refusal } from '#libs/errors';
import type { ProblemVersion, Validator } from '#libs/store';
import { decodeText, withConstants } from '#libs/text';
import { languageOfFile } from '../languages/index.js';
import type { Recipe } from './recipe.js';

const MAX_MB = 32;
const SCRIPT_OR_HEADER = /^(build|run)$|\.(sh|h|hh|hpp|hxx)$/i;

/** Code is read as a source is: no shell runs a script with CRLF. Data keeps its bytes. */
function prepared(path: string, bytes: Buffer, constants?: Record<string, string>): Buffer {
  const raw = bytes.toString('latin1', 0, 1024);
  const language = languageOfFile(path);
  const isCode = language !== undefined || SCRIPT_OR_HEADER.test(path) || raw.startsWith('#!');
  if (isCode && !raw.startsWith('\x7fELF')) {
    const { text } = decodeText(bytes, path, language?.declaredEncoding?.(raw));
    const saved = language?.id === 'python' ? language.prepare?.({ name: path, text }) : undefined;
    return Buffer.from(withConstants(saved?.text ?? text, constants));
  }
  const isText = isUtf8(bytes) && !bytes.includes(0);
  return isText ? Buffer.from(withConstants(bytes.toString(), constants)) : bytes;
}

/** A validator's files as they go into the sandbox, by their paths in the recipe. */
export async function readFiles(
  problem: ProblemVersion,
  { directory }: Validator,
  { root, files }: Recipe,
): Promise<Map<string, Buffer>> {
  const { manifest } = problem;
  const stored = (path: string): string => `${directory}/${root}${path}`;
  const size = files.reduce((sum, path) => sum + (manifest.files[stored(path)]?.bytes ?? 0), 0);
  if (size > MAX_MB * 2 ** 20) {
    throw new Refusal('too-large', `A validator's files may have ${MAX_MB} MB at most.`);
  }
  const contents = new Map<string, Buffer>();
  for (const path of files) {
    contents.set(path, prepared(path, await problem.read(stored(path)), manifest.constants));
  }
  return contents;
}
