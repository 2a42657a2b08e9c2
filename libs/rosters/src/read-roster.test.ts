import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { Refusal } from '#libs/errors';
import { workbookOf } from '../../../test/support/workbook.js';
import { readRoster } from './index.js';

const read = (content) => readRoster(Buffer.from(content), 'list');
const brief = ({ students }) => students.map(({ name, email, section }) => [name, email, section]);
const faultsOf = async (text) => (await read(text)).faults.map(({ row, text }) => `${row} ${text}`);

const ADA = ['Ada Lovelace', 'ada@example.edu', 'A1'];
const RENE = ['René de Vries', 'rene@example.edu', 'B2'];

const CANVAS = `Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Lab (101),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,,10,(read only)
"Lovelace, Ada",7,0041,ada@example.edu,,A1,9,90
"de Vries, René",8,0042,rene@example.edu,x-2,B2,,0
"Student, Test",99,,5f1c0a9be3d2,,A1,,0
`;

describe('a class list', () => {
  it.each(
    Object.entries({
      'a Canvas gradebook': CANVAS,
      "Excel's sep= line": `sep=|\nName|Email|Group\n${ADA.join('|')}\n${RENE.join('|')}`,
      'a title with commas over semicolons': `Autumn, week 1, room 4\n\nNaam;Mail;Groep\nLovelace, Ada;ada@example.edu;A1\nde Vries, René;rene@example.edu;B2`,
      'a fenced Markdown table': `\`\`\`\n| Name | Email | Section |\n|---|:--|---|\n| ${ADA.join(' | ')} |\n| ${RENE.join(' | ')} |\n\`\`\``,
      "a registry's headers": `Advisor last name,Legal last name,Legal first name,Campus e-mail,Enrolled section\nOak,Lovelace,Ada,ada@example.edu,A1\nOak,de Vries,René,rene@example.edu,B2`,
      'German headers': `Name;Vorname;E-Mail-Adresse;Gruppe\nLovelace;Ada;ada@example.edu;A1\nde Vries;René;rene@example.edu;B2`,
      'spaces before quotes': `email, name, section\nada@example.edu, "Lovelace, Ada", A1\nrene@example.edu, "de Vries, René", "B2"`,
      'links, hard spaces and loose accents': `name,email,section\nAda\u00a0Lovelace,mailto:Ada@Example.edu\u00a0,A1\nRene\u0301 de Vries,<rene@example.edu>\u200b,B2`,
      "a tutor's address beside each": `Tutor email,Student name,Contact,Section\nt@example.edu,${ADA}\nt@example.edu,${RENE}`,
      'a repeated header and a total': `name,email,section\n${ADA}\nname,email,section\n${RENE}\nTotal: 2,,`,
      'a header that was sorted in': `${ADA}\nname,email,section\n${RENE}`,
      'pasted cells with no header': `Lovelace, Ada\tada@example.edu\tA1\nde Vries, René\trene@example.edu\tB2`,
      'numbered rows with no header': `Class list\n1,${ADA}\n2,${RENE}`,
      'lines of a mail': `Ada Lovelace <ada@example.edu> A1\n"de Vries, René" <rene@example.edu>, B2`,
      'words apart by spaces': `${ADA.join(' ')}\n${RENE.join('   ')}`,
    }),
  )('gives its students from %s', async (_, text) => {
    const roster = await read(text);
    expect(brief(roster)).toEqual([ADA, RENE]);
    expect(roster.faults).toEqual([]);
  });

  it.each([
    [
      'Moodle',
      'First name,Surname,ID number,Email address,Quiz: One (Real)\nAda,Lovelace,0041,ada@example.edu,9',
    ],
    [
      'Blackboard',
      '"Last Name","First Name","Username","Student ID","Total [Total Pts: 9]"\n"Lovelace","Ada","ada@example.edu","0041","9"',
    ],
    [
      'Brightspace',
      'OrgDefinedId,Last Name,First Name,Email,One Points Grade\n#0041,Lovelace,Ada,ada@example.edu,9',
    ],
    [
      'Google Classroom',
      'Last Name,First Name,Email Address,One\n,,,1 May\nPoints,,,10\nClass average,,,9\nLovelace,Ada,ada@example.edu,9',
    ],
  ])("keeps all of %s's columns but the grades", async (_, text) => {
    const lines = text.replaceAll('"', '').split('\n');
    const [headers, cells] = [lines[0], lines.at(-1)].map((line) => line.split(',').slice(0, -1));
    const columns = headers.map((header, index) => [header, cells[index]]);
    expect(await read(text)).toMatchObject({
      students: [{ name: 'Ada Lovelace', email: 'ada@example.edu', columns }],
      faults: [],
    });
  });

  it("keeps Canvas's columns in order, with zeros and blanks", async () => {
    expect((await read(CANVAS)).students[0].columns).toEqual([
      ['Student', 'Lovelace, Ada'],
      ['ID', '7'],
      ['SIS User ID', '0041'],
      ['SIS Login ID', 'ada@example.edu'],
      ['Integration ID', ''],
      ['Section', 'A1'],
    ]);
  });

  it("reads a mail's To: line, and addresses alone", async () => {
    const line =
      'To: "Lovelace, Ada" <ada@example.edu>; bob@example.edu, Max Birch, Jr. <max@example.edu>';
    expect(brief(await read(`${line}\ncy@example.edu di@example.edu`))).toEqual([
      ['Ada Lovelace', 'ada@example.edu', ''],
      ['', 'bob@example.edu', ''],
      ['Max Birch Jr.', 'max@example.edu', ''],
      ['', 'cy@example.edu', ''],
      ['', 'di@example.edu', ''],
    ]);
  });

  it('straightens an apostrophe that was curled, but not in the kept cells', async () => {
    const [mae] = (await read('name,email\nMae O’Birch,o’birch@example.edu')).students;
    expect(mae).toMatchObject({ name: "Mae O'Birch", email: "o'birch@example.edu" });
    expect(mae.columns[0]).toEqual(['name', 'Mae O’Birch']);
  });

  it('names each faulty row as a spreadsheet numbers it', async () => {
    const rows = [
      ...['sep=,', 'Title', '', 'name,email,notes', 'Ada,ada@example.edu,"two\nlines"', ',,'],
      ...['Again,ADA@example.edu,', 'Bob,bob.example.edu,', 'Cy,,', 'Di,di@example,'],
      ...['Ed,ed@example.edu ed2@example.edu,', 'Fox, Flo,flo@example.edu,x'],
      ...['"Gus,gus@example.edu,', 'Hal",hal@example.edu,', '"Ivy,ivy@example.edu,', 'Jo,jo@,'],
    ];
    expect(await faultsOf(rows.join('\r\n'))).toEqual([
      '6 ada@example.edu is a duplicate of row 4.',
      '7 "bob.example.edu" is not an email address.',
      '8 "Cy" has no email address.',
      '9 "di@example" is not an email address.',
      '10 "ed@example.edu ed2@example.edu" is more than one email address.',
      expect.stringMatching(/^11 It has more cells/),
      expect.stringMatching(/^12 A quotation mark/),
      expect.stringMatching(/^13 A quotation mark/),
      '14 "jo@" is not an email address.',
    ]);
  });

  it('reports a row with no address under headers that it does not know', async () => {
    expect(await faultsOf('Who,Email\nAda,ada@example.edu\nBob,')).toEqual([
      '3 This row has no email address.',
    ]);
  });

  it('reports a bad address in a list with no header, even the first', async () => {
    expect(await faultsOf('ada.example.edu\nbob@example.edu\ncy@')).toHaveLength(2);
    expect(await faultsOf('Ada,ada(at)example.edu\nBob,bob@example.edu')).toEqual([
      '1 "ada(at)example.edu" is not an email address.',
    ]);
  });

  it.each([
    ['\n \n', /is empty/],
    ['name,email\n', /lists no student/],
    ['Title\nname,section\nAda,A1', /Row 2: no column has email addresses/],
    ['Lovelace,Ada,ada@example.edu', /Row 1: nothing says whether "Lovelace" or "Ada"/],
    ['%PDF-1.7', /is a PDF/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old Excel file/],
    ['<html><table>', /web page/],
  ])('refuses %j with the cause', async (content, cause) => {
    await expect(read(content)).rejects.toThrow(cause);
  });

  it('refuses a file, a row and a cell just past their limits', async () => {
    await expect(read(Buffer.alloc(2 ** 25 + 1))).rejects.toThrow(/larger than 32 MiB/);
    await expect(read(`a@example.edu${','.repeat(2 ** 14)}`)).rejects.toThrow(/Row 1 .* columns/);
    await expect(read(`${'a '.repeat(2 ** 19)}a`)).rejects.toThrow(/"a a .* a million characters/);
  });

  it('takes 50,000 rows, and no more', async () => {
    const rows = Array.from({ length: 50_000 }, (_, index) => `S ${index},s${index}@example.edu`);
    const text = `name,email\n${rows.join('\n')}\n`;
    expect((await read(text)).students).toHaveLength(50_000);
    await expect(read(`${text}One more,more@example.edu`)).rejects.toThrow(/more than 50,000 rows/);
  });
});

describe('any class list', () => {
  const student = fc.record({
    first: fc.constantFrom('Zoë', 'Søren', 'Mary Ann', 'Jean-Luc', 'Žofie', 'Max "Ace"'),
    last: fc.constantFrom("O'Birch", 'Núñez', 'van Cedar', 'Test', 'Groß', 'Last'),
    section: fc.constantFrom('A1', '02', 'Mon; 9:00', 'B, late', ''),
  });
  const encoders = {
    utf8: (text) => Buffer.from(text),
    bom: (text) => Buffer.from(`\ufeff${text}`),
    utf16le: (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
    utf16be: (text) => iconv.encode(text, 'utf-16be'),
    windows: (text) => iconv.encode(text, 'windows-1252'),
  };
  const style = fc.record({
    encoding: fc.constantFrom(...Object.keys(encoders), 'xlsx'),
    delimiter: fc.constantFrom(',', ';', '\t'),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
    naming: fc.constantFrom('whole', 'apart', 'inverted'),
    order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    casing: fc.constantFrom('toString', 'toUpperCase', 'toLowerCase'),
    titles: fc.subarray([['Programming 101, autumn; list'], [''], ['Teacher:', 't@example.edu']]),
    hasGaps: fc.boolean(),
  });

  function save(people, { encoding, naming, order, casing, titles, hasGaps, ...dialect }) {
    const names = ({ first, last }) =>
      ({
        whole: [`${first} ${last}`, '9'],
        apart: [first, last],
        inverted: [`${last}, ${first}`, '9'],
      })[naming];
    const header = [
      ...(naming === 'apart' ? ['Given_name', 'Last Name'] : ['Name', 'Quiz']),
      'E-mail',
      'Section',
    ];
    const [top, ...body] = [
      header.map((text) => text[casing]()),
      ...people.map((person) => [...names(person), person.email[casing](), person.section]),
    ].map((cells) => order.map((index) => cells[index]));
    const rows = [...titles, top, ...body.flatMap((row) => (hasGaps ? [['', ''], row] : [row]))];
    const content =
      encoding === 'xlsx'
        ? workbookOf({ Sheet1: rows })
        : encoders[encoding](stringify(rows, dialect));
    return { content, lastRow: rows.length };
  }

  it('gives the same students however it was saved, and the row of a duplicate', async () => {
    const check = async (drawn, how) => {
      const people = drawn.map((person, index) => ({ ...person, email: `s${index}@example.edu` }));
      const { content, lastRow } = save([...people, people[0]], how);
      const roster = await read(content);
      expect(brief(roster)).toEqual(
        people.map(({ first, last, email, section }) => [`${first} ${last}`, email, section]),
      );
      expect(roster.faults).toEqual([{ row: lastRow, text: expect.stringContaining('duplicate') }]);
    };
    const people = fc.array(student, { minLength: 1, maxLength: 5 });
    await fc.assert(fc.asyncProperty(people, style, check), { seed: 7, numRuns: 300 });
  });

  it('is read or refused, whatever it holds', async () => {
    const piece = fc.constantFrom(...',;\t\n" <>@.', 'a@b.cd', 'name', 'email', 'Ada', 'sep=', '7');
    const check = async (pieces) => {
      const outcome = await read(pieces.join('')).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Refusal);
      else expect(outcome.students.length + outcome.faults.length).toBeGreaterThan(0);
    };
    const pieces = fc.array(piece, { maxLength: 25, size: 'max' });
    await fc.assert(fc.asyncProperty(pieces, check), { seed: 7, numRuns: 500 });
  });
});
