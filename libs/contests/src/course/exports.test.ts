import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { classWith } from '../../../../test/support/class.js';
import { DAY, sittingWith, timeIn } from '../../../../test/support/plans.js';
import { allow, deny } from '../../../../test/support/school.js';
import { csvLines } from './csv.js';
import { gradesAsCsv } from './grade-export.js';
import { zipOf } from './zip.js';

const CANVAS = ['Student', 'ID', 'SIS User ID', 'SIS Login ID', 'Section'];
const columnsOf = (headers, cells) => headers.map((header, index) => [header, cells[index]]);
const ZOE = { account: 'zoe', name: 'Zoë Alder', email: 'zoe@example.edu', section: 'A1' };
const BOB = { account: 'bob', name: 'Bob', email: 'bob@example.edu', section: 'B2' };

async function exported(people, options, title = 'Homework 1') {
  const { gradebook, owner, submit } = await classWith({
    people,
    sittings: [
      sittingWith('one', [{ problem: 'a', points: 10 }, 'b'], { title, due: timeIn(-DAY / 2) }),
      sittingWith('two', ['c'], { title: 'Lab', sections: ['A1'], due: timeIn(DAY) }),
    ],
  });
  await submit('zoe', 'a', { verdict: 'WA', points: 2, maxPoints: 3 });
  return gradesAsCsv(await gradebook.sheet(owner), options).toString();
}

const file = (...lines) => `\ufeff${lines.join('\r\n')}\r\n`;

describe('exported grades', () => {
  it('have a BOM, CRLF, and names, addresses and sections where the roster gave no columns', async () => {
    expect(await exported([ZOE, BOB])).toBe(
      file(
        'Name,Email address,Section,Homework 1,Lab,Total',
        'Bob,bob@example.edu,B2,,,0',
        'Zoë Alder,zoe@example.edu,A1,6.67,,6.67',
      ),
    );
  });

  it("go back to Canvas with its own cells, and with a latecomer's address as their login", async () => {
    const columns = columnsOf(CANVAS, ['Alder, Zoë', '7', '0041', 'zalder', 'A1']);
    expect(await exported([{ ...ZOE, columns }, BOB])).toBe(
      file(
        'Student,ID,SIS User ID,SIS Login ID,Section,Homework 1,Lab,Final Points',
        'Points Possible,,,,,110,100,(read only)',
        'Bob,,,bob@example.edu,B2,,,0',
        '"Alder, Zoë",7,0041,zalder,A1,6.67,,6.67',
      ),
    );
  });

  it("never pass another system's ID off as Canvas's own", async () => {
    const csv = await exported(
      [{ ...ZOE, columns: [['ID', '007']] }],
      { format: 'canvas' },
      'Section',
    );
    expect(csv).toContain('SIS Login ID,Section,Section #2,Lab');
    expect(csv).toContain('\r\nZoë Alder,,007,zoe@example.edu,A1,6.67');
  });

  it("keep Moodle's columns, and add only what those do not say", async () => {
    const headers = ['First name', 'Last name', 'ID number', 'Email address'];
    const columns = columnsOf(headers, ['Zoë', 'Alder', '0041', 'Zoe@Example.edu']);
    expect(await exported([{ ...ZOE, columns }], { format: 'semicolon' })).toBe(
      file(
        'First name;Last name;ID number;Email address;Section;Homework 1;Lab;Total',
        'Zoë;Alder;0041;Zoe@Example.edu;A1;6,67;;6,67',
      ),
    );
  });

  it('have a column for each problem, and 0 only for what is set, overdue and missing, if asked', async () => {
    expect(await exported([ZOE, BOB], { byProblem: true, zeroAsOfMs: Date.now() })).toBe(
      file(
        'Name,Email address,Section,Homework 1: a,Homework 1: b,Lab: c,Total',
        'Bob,bob@example.edu,B2,0,0,,0',
        'Zoë Alder,zoe@example.edu,A1,6.67,0,,6.67',
      ),
    );
  });

  it('turn no name, section, ID, header or title into a formula', async () => {
    const student = { ...ZOE, name: '=1+1', section: '@A1', columns: [['+ID', ' ＝2']] };
    expect(parse(await exported([student], {}, '-Lab'), { bom: true })).toEqual([
      ["'+ID", 'Name', 'Email address', 'Section', "'-Lab", 'Lab', 'Total'],
      ["' ＝2", "'=1+1", 'zoe@example.edu', "'@A1", '6.67', '', '6.67'],
    ]);
  });

  it('hold no formula, whichever separator the reader splits them at', () => {
    const unit = fc.constantFrom(...'=+-@＝＋－＠\t\r\n ,;"a\u00a0\u200b');
    const rows = fc.array(fc.string({ unit, maxLength: 6 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(rows, fc.constantFrom(',', ';'), (row, delimiter) => {
      const text = csvLines([row], delimiter);
      for (const piece of text.split(/[,;\t\r\n]/))
        expect(piece.normalize('NFKC').replace(/["\s\u200b]/g, '')).not.toMatch(/^[-=+@]/);
      const [cells = ['']] = parse(text, { delimiter, record_delimiter: '\r\n' });
      expect(cells.map((cell) => cell.replaceAll("'", ''))).toEqual(row);
      for (const cell of cells) expect(cell).not.toMatch(/^[\t\r]/);
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});

describe('the zip of sources', () => {
  async function classThatSubmitted() {
    const room = await classWith({
      people: [
        { account: 'ada', name: '../Åsa: <x>' },
        { account: 'ADA', name: '../Åsa: <x>' },
        { account: 'tim', role: 'assistant' },
      ],
      sittings: [sittingWith('aux', ['a', 'b'])],
    });
    await room.submit('ada', 'a', { verdict: 'AC', source: 'best', at: timeIn(-9000) });
    await room.submit('ada', 'a', { verdict: 'WA', source: 'worse' });
    await room.submit('ADA', 'a', { source: 'waiting' });
    const unzipped = async (account, onlyCounted) => {
      const course = await room.as(account);
      const zip = await room.archive.of(course, await room.gradebook.sheet(course), onlyCounted);
      const files = Object.entries(unzipSync(await buffer(zip)));
      return Object.fromEntries(files.map(([path, bytes]) => [path, strFromU8(bytes)]));
    };
    return { ...room, unzipped };
  }

  it('has every submission, or those that count, under paths that are safe and differ on any disk', async () => {
    const { unzipped } = await classThatSubmitted();
    const { 'index.csv': index, ...sources } = await unzipped('tim', false);
    expect(sources).toEqual({
      '_aux/a/Åsa-x-_ada/01-AC/a.py': 'best',
      '_aux/a/Åsa-x-_ada/02-WA/a.py': 'worse',
      '_aux/a/Åsa-x-_ADA-2/01-waiting/a.py': 'waiting',
    });
    const rows = parse(index, { bom: true, columns: true });
    expect(rows.map((row) => [sources[row.File], row.Points, row.Counts])).toEqual([
      ['best', '100', 'yes'],
      ['worse', '0', 'no'],
      ['waiting', '', 'no'],
    ]);
    expect(await unzipped('grace', true)).toEqual({
      '_aux/a/Åsa-x-_ada/a.py': 'best',
      '_aux/a/Åsa-x-_ADA-2/a.py': 'waiting',
      'index.csv': expect.any(String),
    });
  });

  it('leaves out a problem whose submissions a rule keeps from the assistant', async () => {
    const { school, unzipped } = await classThatSubmitted();
    await school.rule('cs', allow('grace', 'owner'), deny('tim', 'view-submissions'));
    expect(Object.keys(await unzipped('tim', false))).toEqual(['index.csv']);
  });

  it('reads a file only when the last has been taken', async () => {
    let read = 0;
    async function* files() {
      const [modified, content] = [new Date(), Buffer.from('x')];
      while (read < 3) yield { path: String(++read), modified, content };
    }
    const zip = zipOf(files());
    const { value: first } = await zip.next();
    expect(read).toBe(1);
    const whole = unzipSync(Buffer.concat([first, await buffer(zip)]));
    expect(Object.keys(whole)).toEqual(['1', '2', '3']);
  });
});
