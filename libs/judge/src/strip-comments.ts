const BANG = 0x21;
const NEWLINE = 0x0a;

/** The default generator: copies its input less the lines that start with "!!". */
export async function* stripComments(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<Buffer> {
  let state: 'line-start' | 'text' | 'comment' = 'line-start';
  // A "!" at the start of a line and the end of a chunk waits for the next byte.
  let held: Buffer = Buffer.alloc(0);
  for await (const next of source) {
    const chunk = held.length > 0 ? Buffer.concat([held, next]) : next;
    const kept: Buffer[] = [];
    held = Buffer.alloc(0);
    for (let start = 0; start < chunk.length;) {
      if (state === 'line-start') {
        if (chunk[start] === BANG && start + 1 === chunk.length) {
          held = chunk.subarray(start);
          break;
        }
        state = chunk[start] === BANG && chunk[start + 1] === BANG ? 'comment' : 'text';
      }
      const found = chunk.indexOf(state === 'comment' ? '\n' : '\n!', start);
      const end = found < 0 ? chunk.length : found + 1;
      if (state === 'text') kept.push(chunk.subarray(start, end));
      if (chunk[end - 1] === NEWLINE) state = 'line-start';
      start = end;
    }
    yield Buffer.concat(kept);
  }
  yield held;
}
