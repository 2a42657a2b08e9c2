import { COMPILED_FILE, type Language, OUTPUT_PATH, stemOf } from './language.js';

export const c: Language = {
  id: 'c',
  name: 'C',
  extensions: ['c'],
  speed: 'native',
  version: ['gcc', '--version'],
  compile: (main, flags, others) => [
    ...['gcc', '-std=gnu17', '-pthread', '-Wmain', '-DONLINE_JUDGE', ...flags.c],
    ...['-o', OUTPUT_PATH, '-x', 'c', main, ...others, ...flags.libraries, '-lm'],
  ],
  artifact: COMPILED_FILE,
  needsSource: false,
  run: () => [`./${COMPILED_FILE}`],
  shown: {
    compile: (main, flags) => [
      'gcc',
      ...flags.c,
      '-o',
      stemOf(main),
      main,
      ...flags.libraries,
      '-lm',
    ],
    run: (main) => [`./${stemOf(main)}`],
  },
  starter: `#include <stdio.h>

int main(void) {
    // Read standard input, and print to standard output.
    return 0;
}
`,
  selfTest: `#include <stdio.h>
int main(void) { int a, b; return scanf("%d %d", &a, &b) != 2 || printf("%d\\n", a + b) < 0; }`,
};
