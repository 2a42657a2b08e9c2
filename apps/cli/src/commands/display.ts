import { createReadStream } from 'node:fs';
import { stat, writeFile } from 'node:fs/promises';
import { format, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import { drawPdf, MAX_DRAWING_BYTES } from '#libs/display';
import { messageOf, Refusal } from '#libs/errors';
import { decodeText } from '#libs/text';
import { EXIT } from '../exit-status.js';
import { complain, tell } from '../terminal/output.js';

const STANDARD_STREAM = '-';

/** Runs `epm display`, and returns the exit status. */
export async function display(path: string, flags: { output?: string }): Promise<number> {
  const piped = path === STANDARD_STREAM;
  const name = piped ? 'standard input' : path;
  const output =
    flags.output ?? (piped ? STANDARD_STREAM : format({ ...parse(path), base: '', ext: '.pdf' }));
  const toFile = output !== STANDARD_STREAM;
  if (!toFile && process.stdout.isTTY) {
    return fault('A PDF cannot be shown in a terminal. Name a file with -o.');
  }
  if (!piped && toFile && (await isSameFile(path, output))) {
    return fault(`The PDF would replace ${path} itself. Name another file with -o.`);
  }

  let content: Buffer;
  try {
    content = await readUpToLimit(piped ? process.stdin : createReadStream(path));
  } catch (error) {
    return fault(`Cannot read ${name}: ${causeOf(error)}.`);
  }

  let pdf: Buffer;
  try {
    pdf = await drawPdf(content, name);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const line of error.message.split('\n')) complain(line);
    return EXIT.negative;
  }
  const { guessed } = decodeText(content, name);
  if (guessed)
    complain(`${name} was read as ${guessed}. If its text looks wrong, save it as UTF-8.`);

  try {
    await (toFile ? writeFile(output, pdf) : pipeline([pdf], process.stdout, { end: false }));
  } catch (error) {
    return fault(`Cannot write ${toFile ? output : 'standard output'}: ${causeOf(error)}.`);
  }
  if (toFile) tell(`Wrote ${output}.`);
  return EXIT.success;
}

function fault(message: string): number {
  complain(message);
  return EXIT.fault;
}

/** Stops just past the limit, so that endless input is refused as quickly as any. */
async function readUpToLimit(input: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of input) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_DRAWING_BYTES) break;
  }
  return Buffer.concat(chunks);
}

async function isSameFile(first: string, second: string): Promise<boolean> {
  try {
    const [a, b] = await Promise.all([stat(first), stat(second)]);
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    // Reading or writing the path reports what is wrong with it.
    return false;
  }
}

/** The system's words for an error, without Node's code and repetition of the path. */
function causeOf(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
