import { type Language, OUTPUT_PATH } from './language.js';

/** An encoding declaration counts on the first two lines only. */
const DECLARATION = /^((?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*)([-\w.]+)/;

/** Importing py_compile takes longer than all the rest, so it is only asked for an error's words. */
const COMPILE = `import marshal, sys
from _frozen_importlib_external import MAGIC_NUMBER
name = sys.argv[1]
with open(name, "rb") as source:
    try: code = compile(source.read(), name, "exec", dont_inherit=True)
    except Exception as error:
        from py_compile import PyCompileError
        sys.exit(PyCompileError(type(error), error, name).msg)
with open("${OUTPUT_PATH}", "wb") as output: output.write(MAGIC_NUMBER + bytes(12) + marshal.dumps(code))`;

export const python: Language = {
  id: 'python',
  name: 'Python',
  extensions: ['py', 'py3'],
  speed: 'python',
  version: ['python3', '--version'],
  declaredEncoding: (raw) => DECLARATION.exec(raw)?.[2],
  prepare: ({ name, text }) => ({ name, text: text.replace(DECLARATION, '$1utf-8') }),
  // -I keeps the directory off the import path, so a solution may be called random.py.
  compile: (main) => ['python3', '-I', '-S', '-c', COMPILE, main],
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
