import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { type Entry, fromBufferPromise } from 'yauzl';
import { Refusal } from '#libs/errors';
import { isFilled, tidy } from './cells.js';
import { type Row, unreadable } from './roster.js';
import { areaOf, withLeadingZeros, zeroPaddings } from './sheet-xml.js';

export interface Sheet {
  name: string;
  rows: Row[];
}

const MAX_UNPACKED_BYTES = 128 * 2 ** 20;
const MAX_ENTRIES = 2000;
/** The library fills each sheet out to a rectangle, however few of its cells are used. */
const MAX_CELLS = 10_000_000;

const SAVE_AS = 'Save it as .xlsx or CSV.';

/** What a zip is, by a file that only that kind has. */
const OTHER_KINDS: [path: RegExp, kind: string][] = [
  [/^content\.xml$/, 'an OpenDocument file (.ods)'],
  [/\.iwa$|^Index\.zip$/, 'a Numbers file'],
  [/^xl\/workbook\.bin$/, 'a binary workbook (.xlsb)'],
  [/^word\//, 'a Word document'],
];

/** yauzl stops an entry that outgrows its stated size, so the stated sizes bound the work. */
async function unpack(content: Buffer, fileName: string): Promise<Map<string, Buffer>> {
  const zip = await fromBufferPromise(content);
  const tooLarge = `${fileName} is too large once unpacked. Save the roster's sheet alone, or as CSV.`;
  if (zip.entryCount > MAX_ENTRIES) throw new Refusal('too-large', tooLarge);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  const has = (path: RegExp): boolean => entries.some((entry) => path.test(entry.fileName));
  if (!has(/^xl\/workbook\.xml$/)) {
    const kind = OTHER_KINDS.find(([path]) => has(path))?.[1] ?? 'a zip archive';
    throw unreadable(`${fileName} is ${kind}, which cannot be read as a roster. ${SAVE_AS}`);
  }
  const wanted = entries.filter((entry) => /^xl\/.*\.(xml|rels)$/.test(entry.fileName));
  if (wanted.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MAX_UNPACKED_BYTES)
    throw new Refusal('too-large', tooLarge);
  const parts = new Map<string, Buffer>();
  for (const entry of wanted)
    parts.set(entry.fileName, await buffer(await zip.openReadStreamPromise(entry)));
  return parts;
}

/** The workbook again, of parts that are known to be safe to hand to the library. */
function vetted(parts: Map<string, Buffer>, fileName: string): Uint8Array<ArrayBuffer> {
  const paddings = zeroPaddings(parts.get('xl/styles.xml')?.toString() ?? '');
  let area = 0;
  for (const [path, part] of parts) {
    if (!part.includes('sheetData')) continue;
    // Latin-1 takes any bytes there and back, at one byte a character.
    const xml = part.toString('latin1');
    area += areaOf(xml);
    if (paddings.size > 0) parts.set(path, Buffer.from(withLeadingZeros(xml, paddings), 'latin1'));
  }
  if (area > MAX_CELLS) {
    const advice = 'Delete what lies far below or to the right of the roster, or save it as CSV.';
    throw new Refusal('too-large', `${fileName} spans more than 10 million cells. ${advice}`);
  }
  return zipSync(Object.fromEntries(parts), { level: 0 });
}

/** Excel writes a long number as 1.2345678E7, and 0.1 with seventeen digits. */
const asShown = (number: string): string =>
  /^\d+$/.test(number) ? number : String(Number(Number(number).toPrecision(15)));

function textOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(+value) ? '' : value.toISOString().slice(0, 10);
  return typeof value === 'string' || typeof value === 'boolean' ? tidy(String(value)) : '';
}

export async function sheetsOf(content: Buffer, fileName: string): Promise<Sheet[]> {
  try {
    const { buffer: workbook } = vetted(await unpack(content, fileName), fileName);
    const sheets = await readWorkbook(workbook, { parseNumber: asShown });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.flatMap((values, index) => {
        const cells = values.map(textOf);
        return cells.some(isFilled) ? [{ number: index + 1, cells }] : [];
      }),
    }));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw unreadable(`${fileName} is damaged or cut short. Open it, and save it again.`);
  }
}
