import { describe, expect, it } from 'vitest';
import { paced } from '../pace.js';
import { parseDrawing } from './drawing.js';

const parse = (...lines: string[]) => paced(parseDrawing(lines.join('\n')));

async function sheetsOf(...lines: string[]) {
  const { sheets, faults } = await parse(...lines);
  expect(faults).toEqual([]);
  return sheets;
}

const pageOf = async (...lines: string[]) => (await sheetsOf(...lines))[0].pages[0];
const faultsOf = async (...lines: string[]) =>
  (await parse(...lines)).faults.map(({ line, message }) => `${line}: ${message}`);

describe('layouts', () => {
  it('fill a sheet before the next, and each begins a new one', async () => {
    const sheets = await sheetsOf('layout 1 2', '*', '*', '*', '*', 'layout 1 2', '*', '*');
    expect(sheets.map(({ pages }) => pages.length)).toEqual([2, 1, 1]);
  });

  it.each([
    ['1in', { top: 72, right: 72, bottom: 72, left: 72 }],
    ['1pt 2pt', { top: 1, right: 2, bottom: 1, left: 2 }],
    ['1pt 2pt 3pt 4pt', { top: 1, right: 2, bottom: 3, left: 4 }],
  ])('read the margins %s', async (lengths, margins) => {
    const [{ layout }] = await sheetsOf(`layout 1 1 4in 300pt ${lengths}`, '*', '*');
    expect(layout).toMatchObject({ width: 288, height: 300, margins });
  });

  it('define fonts and strokes, and make the built-in ones finer for several columns', async () => {
    const [{ layout }] = await sheetsOf(
      ...['layout 1 2', 'font f 10pt red ib monospace 2em', 'stroke a blue h', 'stroke b -e'],
      ...['*', '*'],
    );
    expect(layout.fonts.get('f')).toEqual({
      size: 10,
      colour: 'red',
      bold: true,
      italic: true,
      family: 'monospace',
      lineHeight: 20,
    });
    expect(layout.strokes.get('a')).toEqual({ width: 0, colour: 'blue', fill: 'horizontal' });
    expect(layout.strokes.get('b')).toMatchObject({ width: 1, dash: 'dashed', endArrows: true });
    expect(layout.strokes.get('normal').width).toBe(0.5);
    expect(layout.fonts.get('bold')).toMatchObject({ size: 10, bold: true });
  });

  it('give pages defaults that one page can override and the next layout forgets', async () => {
    const sheets = await sheetsOf(
      'layout',
      'scale 2',
      '*',
      'scale NAN',
      '*',
      '*',
      'layout',
      '*',
      '*',
    );
    expect(sheets.map(({ pages }) => pages[0].settings.scale)).toEqual([undefined, 2, undefined]);
  });
});

describe('pages', () => {
  it('keep a path open while other levels and the head are written', async () => {
    const { levels, head } = await pageOf(
      ...['start normal 0 0', 'level 3', 'text small 0 0 a', 'head', 'text bold a\\b', 'level'],
      ...['text small 0 0 b', 'level', 'line 1 2'],
    );
    expect(levels.get(50)).toMatchObject([{ segments: [{ to: { x: 1, y: 2 } }] }]);
    expect(levels.get(3)).toMatchObject([{ lines: ['a'] }, { lines: ['b'] }]);
    expect(head).toMatchObject([{ text: { left: 'a', centre: '', right: 'b' } }]);
  });

  it("let a command's options replace the stroke's, and tell them from numbers", async () => {
    const { levels } = await pageOf('start wide-dashed red e -.5 +1e1', 'start wide - -1 2.');
    const [first, second] = levels.get(50);
    expect(first.stroke).toEqual({ width: 2, colour: 'red', endArrows: true });
    expect(first.at).toEqual({ x: -0.5, y: 10 });
    expect(second).toMatchObject({ stroke: { dash: 'dashed' }, at: { x: -1, y: 2 } });
  });

  it('skip comments, but keep such characters and spaces inside a text', async () => {
    const { levels } = await pageOf(' # a', '! b', '', '\ttext normal 0 0  #1  * !\\two ');
    expect(levels.get(50)).toMatchObject([{ lines: ['#1  * !', 'two'] }]);
  });

  it.each([
    [['rectangle normal 1 1 4 2'], [-1, 0, 3, 2]],
    [['arc normal 0 0 2 1 90'], [-1, -2, 1, 2]],
    [
      ['arc solid 3 4 9pt', 'infline normal 5 6 45'],
      [3, 4, 5, 6],
    ],
    [
      ['start normal 0 0', 'curve 0 4 2 4 2 0'],
      [0, 0, 2, 3],
    ],
    [
      ['start normal 1 1', 'arc 1 1 0 180 90'],
      [1, 0, 3, 2],
    ],
  ])('find the extent of %j', async (lines, expected) => {
    const { from, to } = (await pageOf(...lines)).extent;
    expect([from.x, from.y, to.x, to.y]).toEqual(expected);
  });
});

describe('faults', () => {
  it.each([
    ['circle 1 2', '1: "circle" is not a command'],
    ['\n# a\nstart normal 1', '3: Y is missing'],
    ['start normal nan 0', '1: X must be a number, not "nan"'],
    ['start normal 0 -inf', '1: Y must be a number, not "-inf"'],
    ['start normal 1,5 0', '1: X must be a number, not "1,5"'],
    ['start normal 1e999 0', '1: X must be from -1e+300 to 1e+300, not "1e999"'],
    ['start normal 1pt 0', '1: X must be a number without a unit, not "1pt"'],
    ['start normal 0 0 7', '1: "7" is not expected at the end of this command'],
    ['start constructor 0 0', '1: the layout has no stroke named "constructor"'],
    [
      'start normal gren 0 0',
      '1: "gren" is not a colour, a set of stroke options or a number here',
    ],
    ['start normal sh 0 0', '1: the options "s" and "h" conflict'],
    ['text normal lr 0 0 a', '1: the options "l" and "r" conflict'],
    [
      'start normal 0 0\narc solid 0 0 1\nline 1 1',
      '3: "line" needs a "start" on this level first',
    ],
    ['arc 1 1 0 0 90', '1: "arc" needs a "start" on this level first'],
    ['arc normal 0 0 1 1 0 90', '1: G2 is missing'],
    ['end', '1: there is no path to end on this level'],
    ['level', '1: there is no level to go back to'],
    ['level 1.5', '1: N must be a whole number, not "1.5"'],
    ['margins 1', '1: a margin must be a length such as 6pt or 0.5in, not "1"'],
    ['margins 1pt 1pt 1pt', '1: LEFT is missing'],
    ['background \x1b[m', '1: "?[m" is not the name of a colour'],
    ['foot\nline 0 0', '2: "line" cannot be in a page\'s foot'],
    ['font f 9pt', '1: "font" cannot be in a page\'s body'],
    ['head\nlayout', '2: "layout" must begin a section; put a line "*" before it'],
    ['layout\nhead', '2: "head" cannot be in a layout; end the layout with a line "*" first'],
    ['layout 1 1 201in 1in', '1: WIDTH must be from 3pt to 200in, not "201in"'],
    ['layout\n*', '2: the file ends without a page to draw'],
    ['', '1: the file ends without a page to draw'],
  ])('name the line and the cause for %j', async (text, fault) => {
    expect(await faultsOf(text)).toEqual([fault]);
  });

  it('are not repeated by the lines that depend on a faulty one', async () => {
    const faults = await faultsOf(
      ...['layout', 'font f 1pt', 'stroke s 2', '*'],
      ...['text f 0 0 a', 'start s 0', 'line 1 1', 'end'],
    );
    expect(faults.map((fault) => parseInt(fault))).toEqual([2, 3, 6]);
  });
});

describe('limits', () => {
  it.each([
    ['*\n', 2000, '2,000 pages'],
    ['head\n', 100_000, '100,000 commands'],
    [`text small 0 0 ${'\\'.repeat(499)}\n`, 200, '100,000 commands'],
    [`text small 0 0 ${'a'.repeat(500)}\n`, 1000, '500,000 characters of text'],
  ])('allow a total and refuse one more (%#)', async (line, count, total) => {
    expect(await faultsOf(line.repeat(count))).toEqual([]);
    expect(await faultsOf(line.repeat(count + 9))).toEqual([
      `${count + 1}: a drawing may have at most ${total}`,
    ]);
  });

  it('count a title on every sheet', async () => {
    const pages = '*\n'.repeat(1500);
    expect(await faultsOf('layout', `text small ${'a'.repeat(500)}`, pages)).toEqual([
      '1004: a drawing may have at most 500,000 characters of text',
    ]);
    expect(await faultsOf('layout', 'space 0pt\n'.repeat(100), pages)).toEqual([
      expect.stringContaining('100,000 commands'),
    ]);
  });

  it('refuse a long command but not a long comment', async () => {
    expect(await faultsOf('#'.repeat(2000), `text small 0 0 ${'a'.repeat(986)}`)).toEqual([
      '2: a command may have at most 1000 characters',
    ]);
  });
});
