/** Words as one would type them to a shell. Only for display: EPM hands them to no shell. */
export function shellLine(words: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(quote).join(' ');
}
