import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { CLI } from '../../support/service.js';
import { stopping } from '../../support/waiting.js';
import { memoryIn, run } from '../host.js';
import { interleave, pair, range, timed } from '../statistics.js';

const BYTES = 100e6;
const NUMBERS_A_LINE = 5;
const LINES_A_WRITE = 10_000;
const TOLERANCE = ['-float', '1e-5', '-'];
/** A process's peak can be read only while it lives. */
const TELL_MEMORY = `data:text/javascript,${encodeURIComponent(`import fs from 'node:fs';
process.on('exit', () => fs.writeSync(2, fs.readFileSync('/proc/self/status')));`)}`;

/** Writes two files of numbers with six decimals, all unequal in the last. Returns their count. */
async function writeNumbers(paths, bytes) {
  const files = await Promise.all(paths.map((path) => open(path, 'w')));
  let [count, state] = [0, 1];
  const nextStem = () => ((state = (state * 48_271) % 2_147_483_647) / 1e6 - 1000).toFixed(5);
  try {
    for (let written = 0; written < bytes; count += NUMBERS_A_LINE * LINES_A_WRITE) {
      stopping.signal.throwIfAborted();
      const lines = range(LINES_A_WRITE).map(() => range(NUMBERS_A_LINE).map(nextStem));
      const texts = [3, 4].map((last) =>
        lines.map((s) => `${s.join(`${last} `)}${last}\n`).join(''),
      );
      await Promise.all(files.map((file, index) => file.writeFile(texts[index])));
      written += texts[0].length;
    }
    return count;
  } finally {
    await Promise.all(files.map((file) => file.close()));
  }
}

/** `epm score` is the workers' comparison in a process of its own, whose start is included. */
export async function largeOutput({ workshop, repeats, sized, progress }) {
  const directory = await workshop.folder('numbers');
  const paths = ['output', 'answer'].map((name) => join(directory, name));
  const count = await writeNumbers(paths, sized(BYTES));
  await workshop.flush();

  let peakMb = 0;
  const score = [process.execPath, '--import', TELL_MEMORY, CLI, 'score', ...TOLERANCE, ...paths];
  const side = (argv, isRight) => async () => {
    const { ms, value } = await timed(() => run(argv));
    if (!isRight(value.stdout)) throw new Error(`Wrong verdict: ${value.stdout}`);
    if (argv === score) peakMb = Math.max(peakMb, memoryIn(value.stderr).peak);
    return ms;
  };
  const sides = {
    ours: side(score, (printed) => printed.trim() === 'Completely Correct'),
    baseline: side(['wc', '-w', ...paths], (printed) => printed.includes(`${2 * count} total`)),
  };
  await interleave(1, sides);
  const { ours, baseline } = await interleave(repeats, sides, (what, ms) =>
    progress(what, ms, 'ms'),
  );
  return { largeOutput: { ...pair('ms', ours, baseline), fileMb: sized(BYTES) / 1e6, peakMb } };
}
