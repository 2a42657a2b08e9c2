import { c } from './c.js';
import { cpp } from './cpp.js';
import { java } from './java.js';
import type { Language } from './language.js';
import { lisp } from './lisp.js';
import { python } from './python.js';

export const LANGUAGES: readonly Language[] = [c, cpp, java, python, lisp];

const LOOKS_LIKE_CPP = /#\s*include\s*<(?:\w+|bits\/stdc\+\+\.h)>|\busing\s+namespace\b|\bstd::/;

export function languageOfFile(fileName: string, raw = ''): Language | undefined {
  const extension = /\.([^./]+)$/.exec(fileName)?.[1] ?? '';
  // To Unix compilers .C is C++; on Windows it is C in capitals.
  if (extension === 'C' && LOOKS_LIKE_CPP.test(raw)) return cpp;
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension.toLowerCase()));
}
