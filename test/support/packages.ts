import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { Header } from 'tar';
import { withOneProblem } from '#libs/projects';
import { directoryOf } from './environment.js';

export const test = (name) => ({ [`data/${name}.in`]: '!! 1 2\n', [`data/${name}.ans`]: '3\n' });
export const PACKAGE = {
  'problem.yaml': 'name: Add\n',
  '.timelimit': '2\n',
  'problem_statement/problem.en.tex': '\\problemname{Two \\& \\emph{Two}}',
  ...test('sample/1'),
  ...test('secret/1'),
};
export const CURRENT = 'problem_format_version: 2025-09\n';
export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));

export const readAt = (path) =>
  withOneProblem(path, async ({ files, ...problem }) => {
    const contents = {};
    for (const file of files) contents[file.path] = String(await buffer(file.content()));
    return { ...problem, ...problem.manifest, contents };
  });
export const read = async (changes, name = 'add') =>
  readAt(await directoryOf({ ...PACKAGE, ...changes }, name));

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]),
    ),
  );
/** An entry is a file's text, or the fields of its header. */
export function tarOf(entries) {
  const blocks = Object.entries(entries).flatMap(([path, entry]) => {
    const content = Buffer.from(typeof entry === 'string' ? entry : '');
    const block = Buffer.alloc(512);
    const fields = typeof entry === 'string' ? {} : entry;
    new Header({ path, type: 'File', size: content.length, ...fields }).encode(block);
    return [block, content, Buffer.alloc((512 - (content.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}
export const link = (linkpath) => ({ type: 'SymbolicLink', linkpath });
export const saved = async (content, name = 'add.zip') =>
  join(await directoryOf({ [name]: content }), name);
