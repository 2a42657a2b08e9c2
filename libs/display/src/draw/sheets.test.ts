import { describe, expect, it } from 'vitest';
import type { Point } from '../geometry.js';
import { paced } from '../pace.js';
import { parseDrawing } from '../parse/drawing.js';
import { drawSheets } from './sheets.js';

/** A sheet of 100 by 100 points, on which the point (x, y) falls at (10x, 100 - 10y). */
const SQUARE = ['layout 1 1 100pt 100pt 0pt', 'font f 10pt 2em', 'bounds 0 0 10 10', '*'];

const show = ({ x, y }: Point) => [x, y].map((n) => Math.round(n * 10) / 10 + 0).join(',');

/** Lays out a file in which every letter is 5 points wide. */
async function marksOf(...lines: string[]) {
  const { sheets, faults } = await paced(parseDrawing(lines.join('\n')));
  expect(faults).toEqual([]);
  return [...drawSheets(sheets, (text) => 5 * text.length)].filter(({ kind }) => kind !== 'sheet');
}

/** Each figure as the ends of its steps, and each text with the start of its baseline. */
async function draw(...lines: string[]) {
  return (await marksOf(...lines)).map((mark) =>
    mark.kind === 'text'
      ? `${mark.text}@${show(mark.baseline)}`
      : [...mark.steps].map((step) => (step.kind === 'close' ? 'z' : show(step.to))).join(' '),
  );
}

describe('the body', () => {
  it.each([
    ['bounds 0 0 4 2', '0,100 100,0'],
    ['bounds 0 0 4 2\nscale 1', '0,75 100,25'],
    ['bounds 0 0 4 2\nscale 4', '25,100 75,0'],
    ['bounds 4 2 0 0\nscale 1', '100,25 0,75'],
    ['margins 1pt 2pt 3pt 4pt', '4,97 98,1'],
    ['head\nspace 10pt\nfoot\nspace 20pt', '0,80 100,10'],
  ])('is fitted under %j', async (settings, expected) => {
    expect(await draw(SQUARE[0], '*', 'start normal 0 0', 'line 4 2', settings)).toEqual([
      expected,
    ]);
  });

  it.each([
    ['start normal 7 7\nline 7 7', '50,50 50,50'],
    ['start normal 1 7\nline 3 7', '0,50 100,50'],
    ['start normal 0 0\nline 1e-320 1e-320', '50,50 50,50'],
    ['start normal -1e300 0\nline 1e300 1e-299', '0,100 100,0'],
  ])('copes with the extent of %j', async (path, expected) => {
    expect(await draw(SQUARE[0], '*', path)).toEqual([expected]);
  });

  it('is drawn from the lowest level up', async () => {
    const texts = ['text f 0 0 b', 'level 100', 'text f 0 0 c', 'level 9', 'text f 0 0 a'];
    expect((await marksOf(...SQUARE, ...texts)).map(({ text }) => text)).toEqual(['a', 'b', 'c']);
  });
});

describe('shapes', () => {
  it.each([
    ['rectangle normal e 5 5 4 2', ['30,60 70,60 70,40 30,40 z']],
    ['arc normal 5 5 2 1 0 0 180', ['70,50 50,40 30,50']],
    ['arc normal 5 5 2 1 90 0 -90', ['50,30 60,50']],
    ['arc normal 5 5 1 1 0 0 3690', ['60,50 50,40 40,50 50,60 60,50 50,40']],
    ['arc solid 5 5 3pt', ['53,50 50,53 47,50 50,47 53,50 z']],
    ['start solid 1 1\narc 2 2 0 180 90\nline 3 1', ['10,90 30,70 30,90 z']],
    ['infline normal 2 1 45', ['10,100 100,10']],
    ['infline normal f 2 1 90', ['20,90 20,0']],
    ['infline normal b 2 1 0', ['0,90 20,90']],
    ['infline normal 3 10 180', ['100,0 0,0']],
    ['infline normal 3 11 0', []],
    ['infline normal f 11 5 0', []],
    ['bounds 10 10 0 0\ninfline normal f 2 1 0', ['80,10 0,10']],
    ['infline normal e 5 5 0', ['0,50 100,50', '95.8,54.2 100,50 95.8,45.8']],
    ['start normal m 0 5\nline 4 5', ['0,50 40,50', '15.8,54.2 20,50 15.8,45.8']],
    ['start normal e 5 5\nline 5 5', ['50,50 50,50']],
    ['start normal e 0 0\ncurve 0 5 5 5 5 5', ['0,100 50,50', '45.8,54.2 50,50 45.8,45.8']],
    ['start normal e 3 3\narc 2 2 0 180 90', ['30,70 50,50', '45.8,54.2 50,50 45.8,45.8']],
  ])('%j', async (commands, expected) => {
    expect(await draw(...SQUARE, commands)).toEqual(expected);
  });

  it('outline a solid fill in black, a hatch in its colour, and neither unasked', async () => {
    const marks = await marksOf(
      ...SQUARE,
      ...['s', 'so', 'ho'].map((options) => `rectangle wide red ${options} 5 5 1 1`),
    );
    expect(marks.map(({ fill, pen }) => [fill.hatch, pen?.colour])).toEqual([
      [undefined, undefined],
      [undefined, 'black'],
      ['horizontal', 'red'],
    ]);
  });
});

describe('text', () => {
  it.each([
    ['', ['aaaa@40,46', 'bb@45,66']],
    ['tl', ['aaaa@25,25', 'bb@35,45']],
    ['br', ['aaaa@55,69', 'bb@55,89']],
    ['rx', ['55,26 85,26 85,71 55,71 z', 'aaaa@60,46', 'bb@65,66']],
    ['c', ['73.4,50 50,73.4 26.6,50 50,26.6 73.4,50 z', 'aaaa@40,46', 'bb@45,66']],
  ])('is placed by the options "%s"', async (options, expected) => {
    expect(await draw(...SQUARE, `text f ${options} 5 5 aaaa\\bb`)).toEqual(expected);
  });

  it('numbers sheets in the title only, above a grid filled row by row', async () => {
    const layout = ['layout 2 2 100pt 120pt 0pt', 'font f 10pt 2em', 'text f a\\b\\###', '*'];
    expect(await draw(...layout, 'head\ntext f ###\n*\n'.repeat(5))).toEqual([
      ...['a@0,20', 'b@47.5,20', '1@95,20'],
      ...['###@17.5,40', '###@67.5,40', '###@17.5,90', '###@67.5,90'],
      ...['a@0,20', 'b@47.5,20', '2@95,20', '###@17.5,40'],
    ]);
  });
});
