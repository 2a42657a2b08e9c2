import { Refusal } from '#libs/errors';
import { decodeText, quote } from '#libs/text';

/** The tests that a .run file lists, each once. `files` holds the names in its directory. */
export function parseRunFile(
  content: Uint8Array,
  fileName: string,
  files: ReadonlySet<string>,
  { needsAnswers } = { needsAnswers: true },
): string[] {
  const tests = new Set<string>();
  for (const [index, text] of decodeText(content, fileName).text.split('\n').entries()) {
    // A list that `find` or a shell's completion wrote has ./ before each name.
    const line = text
      .replace(/\/\/.*/, '')
      .trim()
      .replace(/^\.[/\\]/, '');
    if (line === '') continue;
    const refuse = (fault: string): Refusal =>
      new Refusal('invalid', `${fileName}, line ${index + 1}: ${fault}.`);
    if (!line.endsWith('.in')) throw refuse(`${quote(line)} does not name an .in file`);
    if (!files.has(line)) throw refuse(`the test ${line.slice(0, 255)} is missing`);
    const test = line.slice(0, -'.in'.length);
    if (needsAnswers && !files.has(`${test}.ftest`))
      throw refuse(`the answer ${test}.ftest is missing`);
    tests.add(test);
  }
  return [...tests];
}
