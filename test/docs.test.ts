import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { SETTING_NAMES } from '#libs/runtime';
import { commandList } from './compatibility/interface.js';

const ROOT = join(import.meta.dirname, '..');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page) => textOf(page).replace(/^```.*?^```/gms, '');
const captured = (text, pattern) => [...text.matchAll(pattern)].map(([, group]) => group);

const anchorsOf = (page) =>
  captured(proseOf(page), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('links only to pages and headings that exist', () => {
  const broken = PAGES.flatMap((page) =>
    captured(proseOf(page).replace(/`[^`\n]*`/g, ''), /\]\((?!\w+:)([^)]+)\)/g)
      .filter((link) => {
        const [path, anchor] = link.split('#');
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('names only source files that exist', () => {
  const paths = PAGES.flatMap((page) =>
    captured(textOf(page), /`((?:apps|libs|docker|deploy|setup|test)\/[\w./@-]+)`/g),
  );
  expect(paths.length).toBeGreaterThan(0);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

it('lists every page in the README', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

it('has every command and setting in the reference', () => {
  const commands = commandList().filter((line) => /^epm \w+$/.test(line));
  const reference = textOf('docs/commands.md');
  expect([...commands, ...SETTING_NAMES].filter((name) => !reference.includes(name))).toEqual([]);
});
