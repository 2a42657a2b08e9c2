import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { PACKAGE, under, readAt, zipOf, tarOf, link, saved } from '../support/packages.js';

describe('an archive', () => {
  it('is told by its content, and names a package at its root', async () => {
    expect(await readAt(await saved(tarOf(PACKAGE), 'sum.kpp'))).toMatchObject({
      name: 'sum',
      contents: PACKAGE,
    });
  });

  it('may have a wrapper, backslashes and __MACOSX', async () => {
    const files = { ...under('wrap\\add\\', PACKAGE), '__MACOSX/add/problem.yaml': '' };
    expect(await readAt(await saved(zipOf(files)))).toMatchObject({
      name: 'add',
      contents: PACKAGE,
    });
  });

  it('may link to its own files and folders', async () => {
    const { tests, contents } = await readAt(
      await saved(
        tarOf({
          ...PACKAGE,
          'data/secret/2.in': link('../sample/1.in'),
          'data/secret/2.ans': { type: 'Link', linkpath: 'data/sample/1.ans' },
          'data/secret/again': link('../sample'),
        }),
      ),
    );
    expect(tests.map(({ name }) => name).slice(2)).toEqual(['secret/2', 'secret/again/1']);
    expect(contents['data/secret/2.ans']).toBe('3\n');
  });

  const many = (count, entry) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`n${index}`, entry]));
  it.each([
    [{ '../out': 'x' }, /entry \.\.\/out leaves/],
    [{ '/out': 'x' }, /entry \/out leaves/],
    [{ out: link('../x') }, /entry out is a link .* leaves/],
    [{ 'a/up': link('..'), out: link('a/up/..') }, /entry out is a link .* leaves/],
    [{ out: { type: 'Link', linkpath: '/x' } }, /entry out is a link .* leaves/],
    [{ a: link('data'), 'a/b': 'x' }, /entry a\/b lies under a/],
    [{ 'data/secret/2.in': link('2.in') }, /^data\/secret\/2.in: .*leads to no file/],
    [{ big: { size: 2 ** 30 } }, /big takes the archive over 1 GiB/],
    [{ big: '0'.repeat(2 ** 21), ...many(600, link('big')) }, /n\d+ takes the archive over 1 GiB/],
    [many(20_000, ''), /n\d+ takes the archive over 20,000 entries/],
    [{ ...under('d/', many(200, '')), ...many(200, link('d')) }, /over 20,000 entries/],
  ])('is refused with the entry: %#', async (entries, cause) =>
    expect(readAt(await saved(tarOf({ ...PACKAGE, ...entries })))).rejects.toThrow(cause),
  );

  it('counts an archive within it against its own limits', async () => {
    const inner = tarOf(many(19_999, ''));
    await expect(
      readAt(await saved(zipOf({ ...under('add/', PACKAGE), 'in.tgz': inner }))),
    ).rejects.toThrow(/add.zip\/in.tgz: n\d+ takes the archive over 20,000 entries/);
  });

  it('is refused where it is damaged, or holds more than it declares', async () => {
    const lying = Buffer.from(zipOf({ big: '0'.repeat(100_000) }));
    lying.writeUInt32LE(10, lying.indexOf('PK\x01\x02') + 24);
    for (const [content, cause] of [
      [lying, /add.zip cannot be unpacked: big: too many bytes/],
      [tarOf(PACKAGE).subarray(0, 150), /add.zip cannot be unpacked/],
      [zipOf(PACKAGE).subarray(0, 150), /add.zip cannot be unpacked/],
      [gzipSync(tarOf(PACKAGE)), /compressed twice/],
      [zipOf({ 'notes.txt': 'x' }), /holds no problem/],
      ['text', /zip or tar.gz/],
    ])
      await expect(readAt(await saved(content))).rejects.toThrow(cause);
  });
});
