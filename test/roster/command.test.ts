import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { directoryOf, hasShared, NO_SHARED, SHARED } from '../support/environment.js';
import { epm } from '../support/epm.js';

const check = (...args) => epm(['roster', 'check', ...args]);

describe('epm roster check', () => {
  it('gives the same four students from every shared roster', async ({ skip }) => {
    if (!hasShared) skip(NO_SHARED);
    const directory = join(SHARED, 'rosters');
    const outputs = [];
    for (const name of await readdir(directory)) {
      const { status, stdout } = await check(join(directory, name), '--json');
      expect(status, name).toBe(0);
      outputs.push(stdout);
    }
    expect(new Set(outputs).size).toBe(1);
    expect(JSON.parse(outputs[0]).map(Object.keys)).toEqual(
      Array(4).fill(['name', 'email', 'section']),
    );
  });

  it('prints the sound rows, names the faulty ones, and exits with 1', async () => {
    const text = 'Email;Name\nada@example.edu;Lovelace, Ada\nbob\u001b[2J;Bob\n';
    const path = join(await directoryOf({ 'list.csv': text }), 'list.csv');
    const { status, stdout, stderr } = await check(path, '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      { name: 'Ada Lovelace', email: 'ada@example.edu', section: '' },
    ]);
    expect(stderr).toBe(`epm: ${path}, row 3: "bob" is not an email address.\n`);
  });

  it('exits with 1 for a file that is no roster, and with 2 for no file', async () => {
    const directory = await directoryOf({ 'list.pdf': '%PDF-1.7' });
    expect(await check(join(directory, 'list.pdf'))).toMatchObject({ status: 1, stdout: '' });
    for (const args of [[join(directory, 'absent.csv')], [directory], []])
      expect((await check(...args)).status).toBe(2);
  });
});
