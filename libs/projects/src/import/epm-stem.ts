import { parse } from 'node:path';
import { languageOfFile } from '#libs/judge';

/** Of the files at the top that have this extension. */
export function basesOf(paths: Iterable<string>, extension: string): string[] {
  return [...paths]
    .filter((path) => path.endsWith(extension) && !path.includes('/'))
    .map((path) => path.slice(0, -extension.length));
}

/** The P of P.optn and generate-P: the directory's name, unless its tests say that it was renamed. */
export function stemOf(name: string, paths: readonly string[]): string {
  const [options, ...otherOptions] = basesOf(paths, '.optn');
  const stems = basesOf(paths, '.in').map((base) => base.replace(/^(\d+(-|$))+/, ''));
  if (stems.some((stem) => stem === name || stem.endsWith(`-${name}`))) return name;
  const shared = new Set(stems).size === 1 ? stems[0] : '';
  const namesProgram = paths.some(
    (path) =>
      [`generate-${name}`, `filter-${name}`].includes(parse(path).name) && languageOfFile(path),
  );
  if (options === name || namesProgram) return name;
  return shared || (otherOptions.length === 0 && options) || name;
}
