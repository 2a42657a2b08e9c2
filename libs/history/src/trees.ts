import { git } from './git.js';

/** Each file's name, with the ID of its content. */
export type Tree = Map<string, string>;

export async function readTree(directory: string, commit: string): Promise<Tree> {
  const listing = await git(directory, ['ls-tree', '-z', commit]);
  const entries = listing.matchAll(/\d+ blob (\w+)\t([^\0]+)\0/g);
  return new Map(Array.from(entries, ([, blob = '', name = '']) => [name, blob]));
}

export function writeTree(directory: string, tree: Tree): Promise<string> {
  const input = Array.from(tree, ([name, blob]) => `100644 blob ${blob}\t${name}\0`).join('');
  return git(directory, ['mktree', '-z'], { input });
}

/** Sizes in bytes, in the order of `blobs`. */
export async function sizesOf(directory: string, blobs: string[]): Promise<number[]> {
  if (blobs.length === 0) return [];
  const input = blobs.join('\n');
  const output = await git(directory, ['cat-file', '--batch-check=%(objectsize)'], { input });
  return output.split('\n').map((line) => {
    if (!/^\d+$/.test(line)) throw new Error(`The repository ${directory} is damaged: ${line}`);
    return Number(line);
  });
}
