import fc from 'fast-check';
import { expect, it } from 'vitest';
import { paced } from '../pace.js';
import { parseDrawing } from './drawing.js';

const coordinate = fc.double({ min: -1e300, max: 1e300, noNaN: true }).map((value) => value + 0);
const point = fc.record({ x: coordinate, y: coordinate }, { noNullPrototype: true });
const xy = ({ x, y }) => [String(x), y.toExponential().toUpperCase()];

/** Each is the commands that draw a shape, as words, and what the parser should make of them. */
const path = fc
  .tuple(point, fc.array(point, { minLength: 1, maxLength: 3 }))
  .map(([at, stops]) => ({
    commands: [['start', 'wide', ...xy(at)], ...stops.map((to) => ['line', ...xy(to)])],
    shape: { kind: 'path', at, segments: stops.map((to) => ({ kind: 'line', to })) },
  }));
const dot = fc.tuple(point, fc.integer({ min: 1, max: 100 })).map(([at, inches]) => ({
  commands: [['arc', 'solid', 'red', ...xy(at), `${inches}in`]],
  shape: { kind: 'dot', at, radius: 72 * inches, stroke: { fill: 'solid' } },
}));
const label = fc
  .tuple(point, fc.array(fc.constantFrom('a  b', '#1', '*', '2 é'), { minLength: 1, maxLength: 3 }))
  .map(([at, lines]) => ({
    commands: [['text', 'bold', 'tl', ...xy(at), lines.join('\\')]],
    shape: { kind: 'label', at, lines, vertical: 'above', horizontal: 'left' },
  }));
const placed = fc.tuple(fc.constantFrom(1, 50, 100), fc.oneof(path, dot, label));
const drawings = fc.array(fc.array(placed, { maxLength: 4 }), { minLength: 1, maxLength: 3 });
const gaps = fc.constantFrom(' ', '\t', '  ', '\u00a0');
const fillers = fc.subarray(['', ' ', '# line 1 1', '!! *']);

const linesOf = (pages, gap, filler) =>
  pages
    .flatMap((page) => [
      ...page.flatMap(([level, { commands }]) => [['level', level], ...commands]),
      ['*'],
    ])
    .flatMap((words) => [gap + words.join(gap) + gap, ...filler]);

it('reads back the shapes of every page and level, however they are spaced', async () => {
  const property = fc.asyncProperty(drawings, gaps, fillers, async (pages, gap, filler) => {
    const { sheets, faults } = await paced(parseDrawing(linesOf(pages, gap, filler).join('\n')));
    expect(faults).toEqual([]);
    expect(sheets).toHaveLength(pages.length);
    for (const [index, page] of pages.entries()) {
      for (const level of [1, 50, 100]) {
        expect(sheets[index].pages[0].levels.get(level) ?? []).toMatchObject(
          page.filter(([on]) => on === level).map(([, { shape }]) => shape),
        );
      }
    }
  });
  await fc.assert(property, { seed: 1 });
});

it('blames a faulty line, and no other, wherever it stands', async () => {
  const wrong = fc.constantFrom('lien 1 1', 'level 101', 'scale 1,5', 'margins 3');
  const property = fc.asyncProperty(
    drawings,
    fillers,
    wrong,
    fc.nat(),
    async (pages, filler, line, place) => {
      const lines = linesOf(pages, ' ', filler);
      const at = place % lines.length;
      const { faults } = await paced(parseDrawing(lines.toSpliced(at, 0, line).join('\n')));
      expect(faults.map((fault) => fault.line)).toEqual([at + 1]);
    },
  );
  await fc.assert(property, { seed: 2 });
});
