import chardet from 'chardet';
import iconv from 'iconv-lite';

const MARKS: [encoding: iconv.Encoding, hex: string][] = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];

/** The encoding that the start of a file shows, by a byte-order mark or by UTF-16's NULs. */
export function evidentEncoding(start: Buffer): iconv.Encoding | undefined {
  const hex = start.toString('hex', 0, 4);
  const marked = MARKS.find(([, mark]) => hex.startsWith(mark));
  if (marked) return marked[0];

  const pairs = Math.min(start.length, 1024) >> 1;
  let [evenNuls, oddNuls] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (start[2 * pair] === 0) evenNuls++;
    if (start[2 * pair + 1] === 0) oddNuls++;
  }
  if (oddNuls > pairs / 2 && evenNuls <= pairs / 50) return 'utf-16le';
  if (evenNuls > pairs / 2 && oddNuls <= pairs / 50) return 'utf-16be';
  return undefined;
}

const DOUBLE_BYTE = ['GB18030', 'Shift_JIS', 'Big5', 'EUC-KR', 'EUC-JP'];
const WESTERN = 'windows-1252';

const CONFIDENT = 50;
/** All of a source. The patterns below would run out of stack or heap on the largest roster. */
const SAMPLE_BYTES = 2 ** 20;

/** A best guess for text that is not Unicode. */
export function guessCodePage(bytes: Buffer): string {
  const start = bytes.findIndex((byte) => byte >= 0x80);
  const raw = bytes.toString('latin1', start, start + SAMPLE_BYTES);
  // Accented letters come a few at a time, and a line of dashes repeats one; other scripts come in varied runs.
  const runs = raw.match(/[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xfc]){3,}/g) ?? [];
  const hasRuns = runs.some((run) => new Set(run).size > 2);
  // A character's second byte can be a backslash, which would join a comment to the next line.
  const hasFalseBackslash = /[\x81-\xfe]\\(?:[\r\n]|u(?![0-9a-f]{4}))/i.test(raw);
  if (!hasRuns && !hasFalseBackslash) return WESTERN;

  // Equally, a true escape after an accented letter must not be taken for such a second byte.
  const hasEscape = !hasFalseBackslash && /[\x81-\xfe]\\[nrt0"']/.test(raw);
  const foreign = Buffer.from(raw.match(/[\x80-\xff][^\0-\x3f]*/g)?.join(' ') ?? '', 'latin1');
  const ranked = chardet.analyse(foreign.subarray(0, 8192));
  const fits = ({ name, confidence }: { name: string; confidence: number }): boolean =>
    (DOUBLE_BYTE.includes(name)
      ? !hasEscape || confidence >= CONFIDENT
      : !hasFalseBackslash && name.startsWith('windows-')) &&
    iconv.encodingExists(name) &&
    !iconv.decode(bytes, name).includes('\ufffd');
  return (
    [...ranked, ...DOUBLE_BYTE.map((name) => ({ name, confidence: 0 }))].find(fits)?.name ?? WESTERN
  );
}
