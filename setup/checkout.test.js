import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { CLI, ensureBuild } from './build.js';
import { npmPackagesAreCurrent } from './npm-packages.js';

let root;

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'epm-checkout-'));
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
});

afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(root, { recursive: true });
});

function write(path, content = '') {
  fs.mkdirSync(dirname(join(root, path)), { recursive: true });
  fs.writeFileSync(join(root, path), content);
}

describe('npm packages', () => {
  const zod = { 'node_modules/zod': { version: '4.0.0', integrity: 'a' } };
  const lock = (packages) =>
    write('package-lock.json', JSON.stringify({ packages: { '': {}, ...packages } }));

  beforeEach(() => {
    lock(zod);
    write('node_modules/zod/package.json');
    write('node_modules/.package-lock.json', JSON.stringify({ packages: zod }));
  });

  test("are current without another platform's optional package", () => {
    lock({ ...zod, 'node_modules/fsevents': { version: '2.0.0', optional: true } });
    expect(npmPackagesAreCurrent(root)).toBe(true);
  });

  test.each([
    ['another version', { 'node_modules/zod': { version: '4.0.1', integrity: 'b' } }],
    ['one more package', { ...zod, 'node_modules/pino': { version: '10.0.0' } }],
    ['one package fewer', {}],
  ])('are stale when the lockfile has %s', (_, packages) => {
    lock(packages);
    expect(npmPackagesAreCurrent(root)).toBe(false);
  });

  test.each(['node_modules', 'node_modules/zod'])('are stale without %s', (path) => {
    fs.rmSync(join(root, path), { recursive: true });
    expect(npmPackagesAreCurrent(root)).toBe(false);
  });
});

describe('the build', () => {
  const FAKE_TSC = `
    const fs = require('fs');
    fs.appendFileSync('builds', 'x');
    fs.mkdirSync('${dirname(CLI)}', { recursive: true });
    fs.writeFileSync('${CLI}', '');
    if (fs.existsSync('libs/bad.ts')) { console.log('bad.ts(1,1): error'); process.exit(2); }`;

  async function buildsSoFar() {
    await ensureBuild(root, new AbortController().signal);
    return fs.statSync(join(root, 'builds')).size;
  }

  beforeEach(async () => {
    for (const name of ['package', 'package-lock', 'tsconfig', 'tsconfig.build']) {
      write(`${name}.json`, '{}');
    }
    write('node_modules/typescript/bin/tsc', FAKE_TSC);
    write('libs/a/src/a.ts', 'one');
    await buildsSoFar();
  });

  test('makes the command executable', () => {
    expect(fs.statSync(join(root, CLI)).mode & 0o111).toBe(0o111);
  });

  test('is not repeated for a new time on a source, or for a test', async () => {
    fs.utimesSync(join(root, 'libs/a/src/a.ts'), 1, 1);
    write('libs/a/src/a.test.ts');
    expect(await buildsSoFar()).toBe(1);
  });

  test.each(['libs/a/src/a.ts', 'apps/b/src/new.tsx', 'tsconfig.json', 'package-lock.json'])(
    'is repeated, into a clean directory, when %s changes',
    async (path) => {
      write('dist/old.js');
      write(path, 'two');
      expect(await buildsSoFar()).toBe(2);
      expect(fs.existsSync(join(root, 'dist/old.js'))).toBe(false);
    },
  );

  test("quotes the compiler's errors, and does not count as done after them", async () => {
    write('libs/bad.ts');
    await expect(buildsSoFar()).rejects.toThrow('bad.ts(1,1): error');
    await expect(buildsSoFar()).rejects.toThrow('bad.ts(1,1): error');
  });
});
