const STRINGS_AND_COMMENTS =
  /#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/g;
const PRINT_STATEMENT = /(?:^|[:;])[ \t]*print[ \t]+(?:>>|(?!if\b|and\b|or\b|is\b|in\b)[\w"])/m;
const OLD_BUILT_INS = ['raw_input', 'xrange'];
/** A program that asks which Python it has works with both. */
const ADAPTS = /\b(?:NameError|version_info|six)\b/;

/** By its first line, or by what only Python 2 has. */
export function isPython2(text: string): boolean {
  const version = /^#!.*(?:python|pypy)([23])/.exec(text)?.[1];
  if (version) return version === '2';
  const code = text.replace(STRINGS_AND_COMMENTS, (found) => (found.startsWith('#') ? '' : '""'));
  if (PRINT_STATEMENT.test(code)) return true;
  const needs = (name: string): boolean =>
    new RegExp(`\\b${name}\\b`).test(code) &&
    !new RegExp(`\\b(?:def|as) ${name}\\b|\\b${name} *=(?!=)`).test(code);
  return !ADAPTS.test(code) && OLD_BUILT_INS.some(needs);
}
