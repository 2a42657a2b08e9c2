import { type Language, OUTPUT_PATH } from './language.js';

/** An encoding declaration counts on the first two lines only. */
const DECLARATION = /^((?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*)([-\w.]+)/;

const COMPILE = `import py_compile, sys
try: py_compile.compile(sys.argv[1], "${OUTPUT_PATH}", doraise=True)
except py_compile.PyCompileError as error: sys.exit(error.msg)`;

export const python: Language = {
  id: 'python',
  name: 'Python',
  extensions: ['py', 'py3'],
  speed: 'python',
  version: ['python3', '--version'],
  declaredEncoding: (raw) => DECLARATION.exec(raw)?.[2],
  prepare: ({ name, text }) => ({ name, text: text.replace(DECLARATION, '$1utf-8') }),
  // -I keeps the directory off the import path, so a solution may be called random.py.
  compile: (main) => ['python3', '-I', '-c', COMPILE, main],
  artifact: 'program.pyc',
  needsSource: true,
  run: () => ['python3', '-I', 'program.pyc'],
  outOfMemory: /^MemoryError\b/m,
  threadCrash: /^Exception in thread /m,
  shown: {
    compile: (main) => ['python3', '-m', 'py_compile', main],
    run: (main) => ['python3', main],
  },
  starter: '# Read with input(), and write with print().\n',
  selfTest: 'print(sum(map(int, input().split())))',
};
