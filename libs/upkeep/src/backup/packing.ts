import { Header, Pax } from 'tar';
import type { CopyStep } from '#libs/store';
import { type Heading, LABEL, type Label, SEAL, type Tally, WITHDRAWAL } from './archive.js';

export interface Omission {
  path: string;
  reason: string;
}

interface Entry extends Heading {
  type: 'File' | 'Directory' | 'Link';
  mode: number;
  mtime: Date;
  content?: Iterable<Buffer>;
}

const BLOCK = 512;
/** Each piece costs the compressor a trip to another thread. */
const PIECE_BYTES = 2 ** 18;

function note(path: string, record: unknown): Entry {
  const text = Buffer.from(`${JSON.stringify(record)}\n`);
  return { type: 'File', path, size: text.length, mode: 0o600, mtime: new Date(), content: [text] };
}

function entryOf(step: Exclude<CopyStep, { type: 'omission' }>): Entry {
  if (step.type === 'withdrawal') return note(WITHDRAWAL, { path: step.path });
  const common = { path: step.path, mode: step.mode, mtime: step.modifiedAt, size: 0 };
  if (step.type === 'directory') return { ...common, type: 'Directory', path: `${step.path}/` };
  if (step.type === 'link') return { ...common, type: 'Link', linkpath: step.target };
  return { ...common, type: 'File', size: step.bytes, content: step.content };
}

function* blocksOf({ content = [], ...heading }: Entry, tally: Tally): Generator<Buffer> {
  const { path, linkpath, size, mtime, type } = heading;
  tally.begin(heading);
  const header = Buffer.alloc(BLOCK);
  const overflows = new Header(heading).encode(header);
  // A plain header has whole seconds, and a make prefers the newer of two sources.
  if (overflows) yield new Pax({ path, linkpath, size, mtime }).encode();
  else if (type === 'File') yield new Pax({ mtime }).encode();
  yield header;
  for (const chunk of content) {
    tally.add(chunk);
    yield chunk;
  }
  yield Buffer.alloc(-size & (BLOCK - 1));
}

/** The uncompressed archive, made as it is read. */
export function* tarOf(
  label: Label,
  steps: Iterable<CopyStep>,
  tally: Tally,
  onOmission: (omission: Omission) => void,
): Generator<Buffer> {
  function* blocks(): Generator<Buffer> {
    yield* blocksOf(note(LABEL, label), tally);
    for (const step of steps) {
      if (step.type === 'omission') onOmission({ path: step.path, reason: step.reason });
      else yield* blocksOf(entryOf(step), tally);
    }
    yield* blocksOf(note(SEAL, tally.seal()), tally);
  }

  const piece: Buffer[] = [];
  let bytes = 0;
  for (const block of blocks()) {
    piece.push(block);
    bytes += block.length;
    if (bytes < PIECE_BYTES) continue;
    yield Buffer.concat(piece.splice(0));
    bytes = 0;
  }
  yield Buffer.concat([...piece, Buffer.alloc(2 * BLOCK)]);
}
