import { posix } from 'node:path';
import { Refusal } from '#libs/errors';
import { languageOfFile, LANGUAGES } from '../languages/index.js';
import type { Language } from '../languages/language.js';

/** How a validator is built. Its paths are within `root`. */
export type Recipe = {
  /** The folders that wrap every file, each with its slash; often none. */
  root: string;
  files: string[];
} & (
  | { kind: 'scripts'; hasBuild: boolean }
  | { kind: 'sources'; language: Language; main: string; others: string[] }
);

/** Well within what one command of the sandbox may be given. */
const MAX_FILES = 200;
/** These languages start in a file. The others find their main function themselves. */
const ENTRY_POINTS: Partial<Record<string, readonly string[]>> = {
  python: ['__main__.py', 'main.py'],
  lisp: ['main.lisp', 'main.lsp', 'main.cl'],
};

/** In a package, .C is always C++. */
const languageOf = (path: string): Language | undefined =>
  languageOfFile(path.replace(/\.C$/, '.cc'));

const isHidden = (path: string): boolean => /(^|\/)(\.|__MACOSX\/|__pycache__\/)/.test(path);

function rootOf(paths: readonly string[]): string {
  const folder = /^[^/]+\//.exec(paths[0] ?? '')?.[0];
  if (!folder || !paths.every((path) => path.startsWith(folder))) return '';
  return folder + rootOf(paths.map((path) => path.slice(folder.length)));
}

/** `paths` are within the validator's directory. Refuses files that make no one program. */
export function recipeOf(paths: readonly string[]): Recipe {
  const shown = paths.filter((path) => !isHidden(path)).sort();
  if (shown.length === 0) throw invalid('the validator has no files');
  if (shown.length > MAX_FILES) {
    throw invalid(`the validator has ${shown.length} files, and may have ${MAX_FILES} at most`);
  }
  const root = rootOf(shown);
  const files = shown.map((path) => path.slice(root.length));
  if (files.includes('build') || files.includes('run')) {
    return { kind: 'scripts', root, files, hasBuild: files.includes('build') };
  }

  const sources = files.filter(languageOf);
  const language = commonLanguage(sources, files);
  const main = mainOf(language, sources);
  const others = sources.filter((path) => path !== main);
  return { kind: 'sources', root, files, language, main, others };
}

function commonLanguage(sources: readonly string[], files: readonly string[]): Language {
  const used = LANGUAGES.filter((each) => sources.some((path) => languageOf(path) === each));
  const last = used.at(-1);
  if (!last) {
    const known = LANGUAGES.map(({ name }) => name).join(', ');
    throw invalid(
      `the validator (${listed(files)}) has no build or run script, and no source in ${known}`,
    );
  }
  // The C++ compiler takes C sources too.
  if (used.length === 1 || used.every(({ speed }) => speed === 'native')) return last;
  const names = used.map(({ name }) => name).join(' and ');
  throw invalid(`the validator mixes ${names} (${listed(sources)}), so it needs a run script`);
}

function mainOf(language: Language, sources: readonly string[]): string {
  const own = sources.filter(
    (path) => languageOf(path) === language && posix.basename(path) !== '__init__.py',
  );
  const entryPoints = ENTRY_POINTS[language.id];
  const named = (entryPoints ?? ['Main.java']).find((name) => own.includes(name));
  const main = !entryPoints || own.length === 1 ? (named ?? own[0]) : named;
  if (main) return main;
  const wanted = entryPoints?.join(' or ') ?? '';
  throw invalid(`the validator (${listed(sources)}) needs a ${wanted} to start in`);
}

function listed(paths: readonly string[]): string {
  return paths.slice(0, 5).join(', ') + (paths.length > 5 ? ', ...' : '');
}

function invalid(message: string): Refusal {
  return new Refusal('invalid', message);
}
