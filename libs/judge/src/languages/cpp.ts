import { COMPILED_FILE, type Language, OUTPUT_PATH, stemOf } from './language.js';

export const cpp: Language = {
  id: 'cpp',
  name: 'C++',
  extensions: ['cc', 'cpp', 'cxx', 'c++'],
  speed: 'native',
  version: ['g++', '--version'],
  compile: (main, flags, others) => [
    ...['g++', '-pthread', '-DONLINE_JUDGE', ...flags.cpp],
    // A precompiled header forgets where the library silences this, so that `text = "a"` would raise it.
    '-Wno-stringop-overflow',
    ...['-o', OUTPUT_PATH, '-x', 'c++', main],
    ...others.flatMap((name) => ['-x', name.endsWith('.c') ? 'c' : 'c++', name]),
    ...flags.libraries,
  ],
  artifact: COMPILED_FILE,
  needsSource: false,
  run: () => [`./${COMPILED_FILE}`],
  outOfMemory: /^terminate called after throwing an instance of 'std::bad_alloc'/m,
  shown: {
    compile: (main, flags) => ['g++', ...flags.cpp, '-o', stemOf(main), main, ...flags.libraries],
    run: (main) => [`./${stemOf(main)}`],
  },
  starter: `#include <iostream>
using namespace std;

int main() {
    // Read from cin, and print to cout.
}
`,
  selfTest: `#include <iostream>
int main() { int a, b; std::cin >> a >> b; std::cout << a + b << "\\n"; }`,
};
