import { existsSync, readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { getDocument, OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { describe, expect, it, vi } from 'vitest';
import { Refusal } from '#libs/errors';
import { drawPdf, MAX_DRAWING_BYTES } from './index.js';
import { COLOURS } from './parse/colours.js';

const ALL_COMMANDS = new URL('../../../../shared/data/display/all-commands.disp', import.meta.url);

const draw = (text: string, signal?: AbortSignal) => drawPdf(Buffer.from(text), 'a.disp', signal);

/** The pages as an independent reader sees them. */
async function read(pdf: Buffer) {
  const document = await getDocument({ data: new Uint8Array(pdf), verbosity: 0 }).promise;
  const pages = [];
  for (let number = 1; number <= document.numPages; number++) {
    const page = await document.getPage(number);
    const { fnArray, argsArray } = await page.getOperatorList();
    pages.push({
      size: page.view.slice(2),
      texts: (await page.getTextContent()).items.map(({ str }) => str).filter((s) => s.trim()),
      uses: (operator: number) => argsArray.filter((_, index) => fnArray[index] === operator),
    });
  }
  await document.destroy();
  return pages;
}

function streamsOf(pdf: Buffer): string[] {
  return [...pdf.toString('latin1').matchAll(/\nstream\n(.*?)\nendstream/gs)].map(([, data]) =>
    inflateSync(Buffer.from(data, 'latin1')).toString('latin1'),
  );
}

describe('the PDF', () => {
  it('has a page of the right size for each sheet', async () => {
    const pdf = await draw('text bold 0 0 one\n*\nlayout 1 1 4in 3in\ntext bold ###\n*\n*');
    expect(await read(pdf)).toMatchObject([
      { size: [612, 792], texts: ['one'] },
      { size: [288, 216], texts: ['2'] },
    ]);
  });

  it('is the same on another day, and from a file that Windows saved', async () => {
    const text = 'rectangle cross-hatch 0 0 1 1\ntext bold 0 0 é\n';
    const first = await draw(text);
    vi.setSystemTime('2040-01-01');
    try {
      const saved = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
      expect(await drawPdf(saved, 'b.disp')).toEqual(first);
    } finally {
      vi.useRealTimers();
    }
    expect(first.includes('CreationDate')).toBe(false);
  });

  it('shows ? for each character that the fonts lack', async () => {
    const [page] = await read(await draw('text normal 0 0 (e\u0301)\t€ž π中😀\u200b\x85!'));
    expect(page.texts.join(' ')).toBe('(é) €ž ????!');
  });

  it('has a face for every family and style', async () => {
    const styles = ['serif', 'sans-serif', 'monospace'].flatMap((family) =>
      ['', 'b', 'i', 'bi'].map((options) => `${options} ${family}`),
    );
    const titles = styles.map((style) => `font f 9pt ${style}\ntext f a\n`).join('');
    const pdf = await draw(`layout\n${titles}*\n*`);
    expect(new Set(pdf.toString('latin1').match(/BaseFont \S+/g)).size).toBe(12);
  });

  it('has a value for every colour', async () => {
    const shapes = [...COLOURS].map((colour) => `arc solid ${colour} 0 0 1`);
    const [page] = await read(await draw(shapes.join('\n')));
    expect(page.uses(OPS.setFillRGBColor)).toHaveLength(COLOURS.size);
  });

  it('keeps dashes to their own line, and draws none of width 0', async () => {
    const strokes = ['wide-dotted', 'wide-dashed', 'solid c', 'wide'];
    const [page] = await read(await draw(strokes.map((name) => `arc ${name} 0 0 1`).join('\n')));
    expect(page.uses(OPS.setDash).map(([dashes]) => dashes)).toEqual([[0, 3], [4, 2], []]);
  });

  it('keeps all of a sheet that takes several streams', async () => {
    const pdf = await draw(`${'arc normal 0 0 1\n'.repeat(1000)}text normal 0 0 last`);
    expect(streamsOf(pdf).length).toBeGreaterThan(2);
    const [page] = await read(pdf);
    expect(page.uses(OPS.constructPath)).toHaveLength(1000);
    expect(page.texts).toEqual(['last']);
  });

  it('is drawn for the example in the manual', async () => {
    const manual = readFileSync(new URL('../../../docs/drawings.md', import.meta.url), 'utf8');
    const [page] = await read(await draw(/```text\n(.*?)```/s.exec(manual)[1]));
    expect(page.texts).toContain('Case 1');
  });

  it("is drawn for the original's test of every command", async ({ skip }) => {
    skip(!existsSync(ALL_COMMANDS), 'there is no ../shared/data beside the repository');
    const pages = await read(await drawPdf(readFileSync(ALL_COMMANDS), 'all-commands.disp'));
    expect(pages).toMatchObject([
      { texts: expect.arrayContaining(['Page 1', 'Line Test', 'Curve Test']) },
      { texts: expect.arrayContaining(['Page 2', 'Arrow Test', 'YYYYYY']) },
      { texts: ['HELLO'] },
    ]);
  });
});

describe('a refusal', () => {
  it('names the first five faults, one a line', async () => {
    const lines = [1, 2, 3, 4, 5].map((line) => `a.disp, line ${line}: "x" is not a command.`);
    await expect(draw('x\n'.repeat(5))).rejects.toMatchObject({ message: lines.join('\n') });
    await expect(draw('x\n'.repeat(99))).rejects.toMatchObject({
      kind: 'invalid',
      message: [...lines, 'a.disp has more faults after these.'].join('\n'),
    });
  });

  it.each([
    ['bounds 0 0 1 1\nstart normal 0 0\nline 1e9 0', 'line 3: this lies too far outside'],
    ['*\nmargins 5in', 'line 2: the margins, head and foot of this page leave no room'],
    ['\nlayout\nspace 10in\n*\n*', 'line 2: the margins and title of this layout leave no room'],
  ])('names the line that cannot be laid out in %j', async (text, message) => {
    await expect(draw(text)).rejects.toThrow(`a.disp, ${message}`);
  });

  it('begins one byte past the size limit', async () => {
    const full = '*\n'.padEnd(MAX_DRAWING_BYTES, '#');
    expect(await read(await draw(full))).toHaveLength(1);
    await expect(draw(`${full}#`)).rejects.toThrow('a.disp is larger than 4 MiB');
  });
});

it('lets the event loop turn inside one long path, and stops there when aborted', async () => {
  // A clock that gains a millisecond at each look makes the slices independent of the machine.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  const controller = new AbortController();
  let turns = 0;
  const count = () => (++turns < 300 ? setImmediate(count) : controller.abort(new Error('stop')));
  try {
    await draw('*');
    count();
    // Reading takes about 40 slices, and drawing the 1,600 curves over 300.
    const path = `start normal 0 0\n${'arc 1 1 0 0 719\n'.repeat(200)}`;
    await expect(draw(path, controller.signal)).rejects.toThrow('stop');
  } finally {
    clock.mockRestore();
  }
});

it('draws any text as a sound PDF, or refuses it with a line', async () => {
  const number = fc.oneof(
    { weight: 12, arbitrary: fc.integer({ min: 0, max: 9 }) },
    { weight: 3, arbitrary: fc.constantFrom(-1, 90, 720, 1e300, -1e300, 1e-299, 5e-324) },
    fc.double(),
  );
  const options = fc.constantFrom('', 'me', 'cme', 'so', 'd', '.f', '-b');
  const text = fc.string({ unit: 'grapheme', maxLength: 8 });
  const templates = fc.constantFrom(
    ...['start wide O N N\nline N N', 'start wide O N N\ncurve N N N N N N'],
    ...['start wide O N N\narc N N N N N', 'arc wide O N N N N N N N', 'arc wide O N N Npt'],
    ...['rectangle wide O N N N N', 'infline wide O N N N', 'text bold co N N T', 'scale N'],
    ...['bounds N N N N', 'margins Npt', 'head\ntext bold T\nlevel', '*', '*\nlayout N N\n*', 'T'],
  );
  const command = fc
    .tuple(templates, fc.array(number, { minLength: 8, maxLength: 8 }), options, text)
    .map(([template, [...unused], O, T]) =>
      template.replace(/[NOT]/g, (slot) => ({ O, T })[slot] ?? String(unused.pop())),
    );
  const outcomes = { drawn: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(command, { maxLength: 5 }), async (commands) => {
      const result = await draw(commands.join('\n')).catch((error) => error);
      if (result instanceof Error) {
        outcomes.refused++;
        expect(result).toBeInstanceOf(Refusal);
        expect(result.message).toMatch(/^a\.disp, line [1-9]\d*: /);
      } else {
        outcomes.drawn++;
        expect(result.toString('latin1')).toMatch(/^%PDF-.*%%EOF\n$/s);
        expect(streamsOf(result).join('').replace(/<\w*>/g, '')).not.toMatch(/NaN|Inf|\de[+-]/);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(Math.min(outcomes.drawn, outcomes.refused)).toBeGreaterThan(50);
});
