import { byteAt, isControl, NEWLINE, RETURN, TAB } from './characters.js';

export interface Survey {
  /** The number of newlines. */
  lines: number;
  hasControl: boolean;
  /** Whether the text is ASCII without tabs or returns. */
  oneColumnEach: boolean;
}

// What is known of one or two bytes: the low bits count newlines, and the others are flags.
const NEWLINES = 0b0011;
const CONTROL = 0b0100;
const ODD_WIDTH = 0b1000;

let pairTraits: Uint8Array | undefined;

/** Learns in one quick pass what is needed to skip text without reading its tokens. */
export function survey(bytes: Buffer, start: number, end: number): Survey {
  // Four bytes a load and two a look-up: this loop is most of the cost of a correct output.
  const table = (pairTraits ??= tabulatePairs());
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let lines = 0;
  let flags = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const four = view.getInt32(i, true);
    const first = table[four & 0xffff] ?? 0;
    const second = table[four >>> 16] ?? 0;
    lines += (first & NEWLINES) + (second & NEWLINES);
    flags |= first | second;
  }
  for (; i < end; i++) {
    const traits = traitsOf(byteAt(bytes, i));
    lines += traits & NEWLINES;
    flags |= traits;
  }
  return { lines, hasControl: (flags & CONTROL) !== 0, oneColumnEach: (flags & ODD_WIDTH) === 0 };
}

function traitsOf(byte: number): number {
  if (byte === NEWLINE) return 1;
  if (isControl(byte)) return CONTROL;
  return byte === TAB || byte === RETURN || byte >= 0x80 ? ODD_WIDTH : 0;
}

function tabulatePairs(): Uint8Array {
  const singles = Uint8Array.from({ length: 256 }, (_, byte) => traitsOf(byte));
  const pairs = new Uint8Array(256 * 256);
  const rows = new Map<number, Uint8Array>();
  singles.forEach((first, byte) => {
    const row =
      rows.get(first) ?? singles.map((second) => (first & second & NEWLINES ? 2 : first | second));
    rows.set(first, row);
    pairs.set(row, byte * 256);
  });
  return pairs;
}
