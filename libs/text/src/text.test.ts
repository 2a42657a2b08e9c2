import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { decodeText, normaliseLines, printable, withConstants } from './index.js';

it('reads the same lines from every Unicode encoding and line end', async () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom(...'ab 1é表😀'), minLength: 1 }), {
    minLength: 1,
  });
  const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le');
  const ends = fc.constantFrom('\n', '\r\n', '\r', '\r\r\n');
  const property = fc.asyncProperty(
    lines,
    encodings,
    ends,
    fc.boolean(),
    chunkings,
    async (some, encoding, end, closed, cut) => {
      // Long enough that the stream goes on past the part that shows its encoding.
      const all = ['x'.repeat(1024), ...some];
      const saved = iconv.encode(all.join(end) + (closed ? end : ''), encoding, { addBOM: true });
      expect((await buffer(normaliseLines(cut(saved)))).toString()).toBe(`${all.join('\n')}\n`);
      expect(decodeText(saved, 'file').text).toBe(all.join('\n') + (closed ? '\n' : ''));
    },
  );
  await fc.assert(property, { seed: 3 });
});

it('streams any mix of line ends as a pattern reads them at once, and drops a last Ctrl-Z', async () => {
  const texts = fc.string({ unit: fc.constantFrom(...'a\r\n\x1a') });
  const property = fc.asyncProperty(texts, chunkings, async (rest, cut) => {
    const start = Buffer.alloc(1024, 'x');
    const kept = rest.endsWith('\x1a') ? rest.slice(0, -1) : rest;
    const text = String(start) + kept.replace(/\r{0,2}\n|\r/g, '\n');
    expect(decodeText(Buffer.concat([start, Buffer.from(rest)]), 'file').text).toBe(text);
    const streamed = await buffer(normaliseLines([start, ...cut(Buffer.from(rest))]));
    expect(String(streamed)).toBe(text.endsWith('\n') ? text : `${text}\n`);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

it('leaves an empty file empty, and bytes of a code page as they are', async () => {
  expect(await buffer(normaliseLines([]))).toEqual(Buffer.alloc(0));
  expect(await buffer(normaliseLines([Buffer.from('é\r\n', 'latin1')]))).toEqual(
    Buffer.from('é\n', 'latin1'),
  );
});

it.each([
  ['windows-1252', 'puts("déjà vu, naïve café\\n"); // Größe'],
  ['windows-1252', 'puts("répété éléphantétéé\\n");'],
  ['windows-1252', '// ————————\nputs("café\\n");'],
  ['gbk', '// 计算两个整数的和，然后输出结果\nint a;'],
  ['shift_jis', '// 二つの整数を読み込んで、その和を表示する\nint a;'],
])('reads text in %s', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding), 'file').text).toBe(text);
});

it.each([
  ['shift_jis', '// 表\n'],
  ['shift_jis', '// 性能\r\n'],
  ['big5', '// 成功\n'],
])('takes no half of a %s character for a backslash', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding), 'file').text).not.toContain('\\');
});

it('refuses binary files and rich text', () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04\x14\x01\x02'), 'a.c')).toThrow(
    'a.c is a binary file',
  );
  expect(() => decodeText(Buffer.alloc(64), 'a.c')).toThrow('binary');
  expect(() => decodeText(Buffer.from('{\\rtf1\\ansi'), 'a.c')).toThrow('rich text');
});

it('disarms terminal escapes', () => {
  expect(printable('a\x1b[2J\x9b\rb\tc\r\n')).toBe('a?[2J??b\tc\n');
});

it('keeps an escape that follows a Cyrillic letter', () => {
  expect(decodeText(iconv.encode('puts("тест \\"три\\"");', 'windows-1251'), 'file').text).toMatch(
    /[^\\]\\""\);$/,
  );
});

it('guesses a code page from a sample, since a run of 32 MiB would fill the stack', () => {
  expect(decodeText(Buffer.alloc(2 ** 25, 'é', 'latin1'), 'file').guessed).toBe('windows-1252');
});

it('lets constants add 1 MiB to a text, and no more', () => {
  const constants = { big: 'x'.repeat(2 ** 19), one: 'y' };
  expect(withConstants('{{big}}{{big}}{{none}}', constants)).toHaveLength(2 ** 20 + 8);
  expect(() => withConstants('{{big}}{{big}}{{one}}', constants)).toThrow(/constants .* 1 MiB/);
});
