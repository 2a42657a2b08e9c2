import type { Language } from './language.js';

/**
 * Checks only that the source reads to its end. It runs as a script, form by form, since
 * compile-file would reject programs that rely on an earlier form having been evaluated.
 */
const CHECK_SYNTAX = `(let* ((name (second sb-ext:*posix-argv*))
       (text (with-open-file (file (sb-ext:parse-native-namestring name))
               (let ((all (make-string (file-length file)))) (subseq all 0 (read-sequence all file)))))
       (stream (make-string-input-stream text))
       (start 0))
  (flet ((refuse (fault)
           (format t "~a:~d: ~a~%" name (1+ (count #\\Newline text :end start)) fault)
           (sb-ext:exit :code 1)))
    (when (eql (search "#!" text) 0) (read-line stream nil))
    (handler-case
        (loop while (peek-char t stream nil)
              do (setf start (file-position stream))
                 (case (peek-char nil stream)
                   (#\\; (read-line stream nil))
                   (#\\) (refuse "this closing parenthesis matches nothing"))
                   (t (let ((*read-suppress* t)) (read stream nil)))))
      (end-of-file () (refuse "the form that starts here is never closed"))
      (reader-error () nil))))`;

const RUNTIME_MB = 64;

export const lisp: Language = {
  id: 'lisp',
  name: 'Common Lisp',
  extensions: ['lsp', 'lisp', 'cl'],
  speed: 'java',
  version: ['sbcl', '--version'],
  compile: (main) => [
    ...['sbcl', '--noinform', '--no-sysinit', '--no-userinit', '--non-interactive'],
    ...['--eval', CHECK_SYNTAX, '--end-toplevel-options', main],
  ],
  pack: () => ({ artifact: new Uint8Array() }),
  artifact: 'checked',
  needsSource: true,
  // Its collector copies, so the heap needs twice the room of what is alive in it.
  run: ({ main, memoryMb }) => [
    ...['sbcl', '--dynamic-space-size', `${2 * memoryMb + RUNTIME_MB}MB`],
    ...['--control-stack-size', `${memoryMb}MB`, '--script', main],
  ],
  overheadMb: () => RUNTIME_MB,
  outOfMemory: /^Heap exhausted/m,
  shown: {
    compile: (main) => ['sbcl', '--eval', '(check-syntax)', main],
    run: (main) => ['sbcl', '--script', main],
  },
  starter: ';; Read with (read) or (read-line), and print with (format t ...).\n',
  selfTest: '(format t "~d~%" (+ (read) (read)))',
};
