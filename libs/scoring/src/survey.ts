import { isControl, NEWLINE, RETURN, TAB } from './characters.js';

export interface Survey {
  /** The number of newlines. */
  lines: number;
  hasControl: boolean;
  /** Whether the text is ASCII without tabs or returns. */
  oneColumnEach: boolean;
}

// The traits of some bytes are one integer: flags, and above them a count of newlines. The gap
// between the two lets four traits be added without a carry into the count.
const CONTROL = 1;
const ODD_WIDTH = 2;
const FLAGS = 15;
const ONE_LINE = 16;

const PAIR_TRAITS = tabulatePairs();

/** Learns in one quick pass what is needed to skip text without reading its tokens. */
export function survey(bytes: Buffer, start: number, end: number): Survey {
  // The bulk is read two bytes at a time, which needs an even address, and in blocks of eight.
  const bulkStart = start + ((bytes.byteOffset + start) % 2);
  const bulkLength = (end - bulkStart) & ~7;
  const bulk = new Uint16Array(bytes.buffer, bytes.byteOffset + bulkStart, bulkLength / 2);
  const edges = [
    ...bytes.subarray(start, bulkStart),
    ...bytes.subarray(bulkStart + bulkLength, end),
  ];
  const traits = edges.map(traitsOfByte).reduce(combine, traitsOfPairs(bulk));
  return {
    lines: Math.floor(traits / ONE_LINE),
    hasControl: (traits & CONTROL) !== 0,
    oneColumnEach: (traits & ODD_WIDTH) === 0,
  };
}

/** Most of the cost of a correct output. Code after the loop would make V8 deoptimise each call. */
function traitsOfPairs(pairs: Uint16Array): number {
  let traits = 0;
  for (let i = 0; i < pairs.length; i += 4) {
    const a = PAIR_TRAITS[pairs[i] ?? 0] ?? 0;
    const b = PAIR_TRAITS[pairs[i + 1] ?? 0] ?? 0;
    const c = PAIR_TRAITS[pairs[i + 2] ?? 0] ?? 0;
    const d = PAIR_TRAITS[pairs[i + 3] ?? 0] ?? 0;
    traits = (traits + ((a + b + c + d) & ~FLAGS)) | ((a | b | c | d) & FLAGS);
  }
  return traits;
}

function traitsOfByte(byte: number): number {
  if (byte === NEWLINE) return ONE_LINE;
  if (isControl(byte)) return CONTROL;
  return byte === TAB || byte === RETURN || byte >= 0x80 ? ODD_WIDTH : 0;
}

function combine(a: number, b: number): number {
  return (a + (b & ~FLAGS)) | (b & FLAGS);
}

function tabulatePairs(): Uint8Array {
  const singles = Uint8Array.from({ length: 256 }, (_, byte) => traitsOfByte(byte));
  const pairs = new Uint8Array(256 * 256);
  // Only four rows differ; computing each once keeps start-up short.
  const rows: Uint8Array[] = [];
  singles.forEach((first, byte) => {
    pairs.set((rows[first] ??= singles.map((second) => combine(first, second))), byte * 256);
  });
  return pairs;
}
