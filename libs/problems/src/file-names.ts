import { MAX_DRAWING_BYTES } from '#libs/display';
import { Refusal } from '#libs/errors';
import { languageOfFile } from '#libs/judge';

/** What an account may put into a problem's directory. Everything else is made. */
export type FileKind = 'source' | 'test' | 'run' | 'options' | 'text' | 'drawing' | 'binary';

const KINDS: Partial<Record<string, FileKind>> = {
  ...{ c: 'source', cc: 'source', java: 'source', py: 'source', lsp: 'source' },
  ...{ in: 'test', ftest: 'test', run: 'run', optn: 'options', disp: 'drawing' },
  ...{ tex: 'text', md: 'text', txt: 'text', pdf: 'binary', png: 'binary', jpg: 'binary' },
};
const OTHER_SPELLINGS: Partial<Record<string, string>> = {
  jpeg: 'jpg',
  ans: 'ftest',
  out: 'ftest',
  markdown: 'md',
};

const MIB = 2 ** 20;
export const MAX_BYTES: Record<FileKind, number> = {
  source: MIB,
  run: MIB,
  options: MIB,
  text: MIB,
  drawing: MAX_DRAWING_BYTES,
  binary: 32 * MIB,
  test: 256 * MIB,
};

const MAX_PREFIX = 60;
/** Names that other judges and editors give a solution. */
const SOLUTION_NAMES = /^(main|solution|sol|program|a|untitled)?\d*$/i;

export function splitName(name: string): { base: string; extension: string } {
  const dot = name.lastIndexOf('.');
  return dot < 0
    ? { base: name, extension: '' }
    : { base: name.slice(0, dot), extension: name.slice(dot + 1) };
}

export function kindOf(name: string): FileKind | undefined {
  const { extension } = splitName(name);
  return Object.hasOwn(KINDS, extension) ? KINDS[extension] : undefined;
}

/** The manual's rule for the characters of a visible file, which also makes a name safe as a path and an argument. */
export function isSafeName(name: string): boolean {
  return /^[A-Za-z0-9](?:[\w-]{0,150}[A-Za-z0-9])?(?:\.[a-z]{1,12})?$/.test(name);
}

/** The name under the manual's rules that is nearest to `typed`: its base ends with the problem's name. */
export function rightName(typed: string, problem: string): string {
  const fileName = typed.split(/[/\\]/).at(-1)?.trim() ?? '';
  const { base, extension: given } = splitName(fileName);
  const lower = given.toLowerCase();
  const extension =
    languageOfFile(fileName)?.extensions[0] ??
    (Object.hasOwn(OTHER_SPELLINGS, lower) ? OTHER_SPELLINGS[lower] : lower);
  const kind = kindOf(`x.${extension ?? ''}`);
  if (!kind || !extension) {
    throw new Refusal(
      'invalid',
      `${fileName || 'A file'} needs one of the extensions .${Object.keys(KINDS).join(' .')}.`,
    );
  }
  if (kind === 'options') return `${problem}.optn`;
  if (isSafeName(base) && !base.includes('.') && (base === problem || base.endsWith(`-${problem}`)))
    return `${base}.${extension}`;

  // A problem's name holds nothing that a pattern treats specially.
  const prefix = base
    .normalize('NFKD')
    .replace(/\p{M}| ?\(\d+\)$/gu, '')
    .replace(/[^\w-]+/g, '-')
    .replace(new RegExp(`(^|[-_])${problem}(?=$|[-_])`, 'i'), '')
    .slice(0, MAX_PREFIX)
    .replace(/^[-_]+|[-_]+$/g, '');
  const isPlain =
    prefix === '' ||
    (kind === 'source' && SOLUTION_NAMES.test(prefix)) ||
    /^(statement|problem)$/i.test(prefix);
  return `${isPlain ? '' : `${prefix}-`}${problem}.${extension}`;
}
