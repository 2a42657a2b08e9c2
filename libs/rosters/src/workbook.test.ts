import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { workbookOf } from '../../../test/support/workbook.js';
import { readRoster } from './index.js';

const read = (content) => readRoster(Buffer.from(content), 'list.xlsx');
const HEADER = ['ID', 'Name', 'Email', 'Section'];

/** Makes a zip's directory give another unpacked size for its last entry. */
function stating(zip, bytes) {
  const content = Buffer.from(zip);
  content.writeUInt32LE(bytes, content.lastIndexOf('PK\x01\x02') + 24);
  return content;
}

describe('a workbook', () => {
  it('gives rich text, links and numbers as Excel shows them', async () => {
    const rich = { attributes: 't="s"', xml: '<v>0</v>' };
    const link = {
      attributes: 't="str"',
      xml: '<f>HYPERLINK("mailto:ada@example.edu","ada@example.edu")</f><v>ada@example.edu</v>',
    };
    const rows = [
      HEADER,
      [{ attributes: 's="1"', xml: '<v>41</v>' }, rich, link, 2],
      [
        { xml: '<v>1.2345678901E10</v>' },
        'Bob',
        'bob@example.edu',
        { xml: '<v>1.1000000000000001</v>' },
      ],
    ];
    const runs = '<r><rPr><b/></rPr><t>Ada</t></r><r><t xml:space="preserve"> Lovelace</t></r>';
    const { students } = await read(workbookOf({ Sheet1: rows }, [runs]));
    expect(students.map(({ columns }) => columns.map(([, cell]) => cell))).toEqual([
      ['0041', 'Ada Lovelace', 'ada@example.edu', '2'],
      ['12345678901', 'Bob', 'bob@example.edu', '1.1'],
    ]);
  });

  it('finds the roster behind a cover sheet, and numbers rows as the sheet does', async () => {
    const rows = [[], [], HEADER, [1, 'Ada', 'ada@example.edu'], [], [2, 'Bob', 'bob@example']];
    const roster = await read(
      workbookOf({ Cover: [['Ask', 't@example.edu']], Empty: [], Class: rows }),
    );
    expect(roster).toMatchObject({
      students: [{ row: 4, name: 'Ada' }],
      faults: [{ row: 6 }],
      notes: ['The sheet "Class" was read. The addresses in "Cover" were not.'],
    });
  });

  it('is refused where it would unpack to too much, whatever it says of its size', async () => {
    const bomb = zipSync({ 'xl/workbook.xml': new Uint8Array(2 ** 20) });
    await expect(read(stating(bomb, 2 ** 31))).rejects.toThrow(/too large once unpacked/);
    await expect(read(stating(bomb, 10))).rejects.toThrow(/damaged/);
  });

  it('is refused where a far cell would make a vast rectangle of it', async () => {
    const rows = [HEADER];
    rows[999_999] = [{ column: 'XFD', xml: '<v>1</v>' }];
    await expect(read(workbookOf({ Sheet1: rows }))).rejects.toThrow(/10 million cells/);
  });

  it.each([
    ['content.xml', /OpenDocument/],
    ['Index/Document.iwa', /Numbers/],
    ['list.csv', /zip archive/],
  ])('is told from a zip that has %s', async (path, kind) => {
    await expect(read(zipSync({ [path]: new Uint8Array(1) }))).rejects.toThrow(kind);
  });

  it('is refused where it is cut short or empty', async () => {
    await expect(read(workbookOf({ Sheet1: [HEADER] }).subarray(0, 300))).rejects.toThrow(
      /cut short/,
    );
    await expect(read(workbookOf({ Sheet1: [] }))).rejects.toThrow(/is empty/);
  });
});
