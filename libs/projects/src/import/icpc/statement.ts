import { withConstants } from '#libs/text';
import { MAX_STATEMENT_BYTES } from '../directory.js';
import type { Metadata } from './metadata.js';
import type { PackageFiles } from './package-files.js';

const STATEMENT = /^(?:(?:problem_)?statement\/)?problem(?:\.([\w-]+))?\.(md|tex|pdf)$/;
const TYPES = ['md', 'tex', 'pdf'];
const MAX_TITLE = 200;

const isEnglish = (language: string): boolean => /^(en(-|$)|$)/.test(language);

/** English first, and then the form that reads best in a browser. */
export async function readStatement(
  files: PackageFiles,
  { names, constants }: Metadata,
): Promise<{ statement: string | null; title: string | undefined }> {
  // DOMjudge keeps the typeset statement at the top.
  const top = files.has('problem.pdf') ? ['problem.pdf'] : [];
  const found = [...files.under('statement'), ...files.under('problem_statement'), ...top]
    .flatMap((path) => {
      const [, language = '', type] = STATEMENT.exec(path) ?? [];
      const rank = (isEnglish(language) ? 0 : TYPES.length) + TYPES.indexOf(type ?? '');
      return type ? { path, language, type, rank } : [];
    })
    .sort((a, b) => a.rank - b.rank);
  const [best] = found;
  if (!best) files.warnings.push('There is no statement, such as statement/problem.en.md.');

  const tex = found.find(({ type }) => type === 'tex');
  const name =
    Object.entries(names).find(([language]) => language === (best?.language || 'en'))?.[1] ??
    Object.values(names)[0] ??
    (tex && nameInTex(withConstants(await files.text(tex.path, MAX_STATEMENT_BYTES), constants)));
  const title = name?.replace(/\s+/g, ' ').trim().slice(0, MAX_TITLE);
  return { statement: best?.path ?? null, title: title || undefined };
}

function nameInTex(tex: string): string | undefined {
  const plain = /^%+ *plainproblemname:(.*)/m.exec(tex)?.[1];
  if (plain?.trim()) return plain;
  const code = tex.replace(/(?<!\\)%.*/g, '');
  return /\\problemname *\{((?:[^{}]|\{[^{}]{0,200}\}){1,400})\}/
    .exec(code)?.[1]
    ?.replace(/\\([&%#_$ ])|\\[A-Za-z]+ *|\\.|[{}$]/g, '$1')
    .replaceAll('~', ' ');
}
