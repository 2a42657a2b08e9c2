import { expect, it } from 'vitest';
import { publicTypeOf } from './languages/java-source.js';
import { readSource } from './source.js';

it.each([
  ['C:\\Users\\me\\Sum.JAVA', 'Sum.JAVA', 'java'],
  ['../../etc/x.c++', 'x.c++', 'cpp'],
  ['@options.Py', '_options.Py', 'python'],
  ['--help.cl', 'help.cl', 'lisp'],
  ['.c', 'solution.c', 'c'],
  ['a\nb.c', 'a_b.c', 'c'],
  [`${'长'.repeat(300)}.cc`, `${'长'.repeat(48)}.cc`, 'cpp'],
])('makes a safe name of %j', (path, name, id) => {
  expect(readSource(path, Buffer.from('x'))).toMatchObject({ name, language: { id } });
});

it('says which code page it assumed, and only when it had to', () => {
  expect(readSource('a.c', Buffer.from('// café', 'latin1')).note).toContain('windows-1252');
  expect(readSource('a.c', Buffer.from('// café')).note).toBe('');
});

it('points out indentation that was copied from a web page', () => {
  const pasted = '// a\u00a0b\nint main() {\n \u00a0return 0;\n}';
  expect(readSource('a.c', Buffer.from(pasted)).note).toMatch(/^a.c:3: note: .*no-break/);
});

it.each([
  ['// public class A\npublic class B {}', 'B'],
  ["class A { public class Inner {} char c = '}'; } public strictfp interface B {}", 'B'],
  ['@Tag(value = A.class) public @Tag(B.class) record C(int x) {}', 'C'],
  ['class A { String s = """\n} public class X {\\"""\n"""; }', undefined],
  ['class A {}', undefined],
])('finds the public type of %j', (text, name) => {
  expect(publicTypeOf(text)).toBe(name);
});
