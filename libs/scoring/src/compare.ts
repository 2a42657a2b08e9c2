// Each file slides through a small window (byte-window.ts), which a scanner cuts into tokens. The
// matcher pairs them without awaiting or allocating until a window runs low, and leaps over text
// that is the same in both (identical.ts). A token that might not fit a window is streamed instead
// (long-token.ts). Either way, token-rules.ts decides what is wrong with a pair.

import { type ByteSource, withWindows } from './byte-window.js';
import type { Comparison } from './comparison.js';
import { Matcher } from './matcher.js';
import type { ScoringOptions } from './options.js';
import { Scanner } from './scanner.js';

/**
 * Compares a program's output with the expected one, in bounded memory and without holding up the
 * event loop. Both sources are closed however it ends.
 */
export function compareOutput(
  output: ByteSource,
  test: ByteSource,
  options: ScoringOptions,
): Promise<Comparison> {
  return withWindows(output, test, async (outputWindow, testWindow) => {
    const matcher = new Matcher(new Scanner(outputWindow), new Scanner(testWindow), options);
    while (true) {
      // Together, because a Node stream neither reports errors nor closes until it has been read.
      await Promise.all([outputWindow.fill(), testWindow.fill()]);
      const stop = matcher.matchWindows();
      if (stop === 'done') return matcher.conclude();
      if (stop === 'long-token') await matcher.matchLongToken();
    }
  });
}
