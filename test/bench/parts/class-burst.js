import { judgeAll } from '../by-hand.js';
import { classEntries, LEAGUE } from '../class-work.js';
import { Site } from '../site.js';
import { interleave, pair } from '../statistics.js';
import { stockToolchain, tunedToolchain } from '../toolchains.js';

export const CLASS_SIZE = 300;
/** One in each language. */
const WARM_UPS = 3;

/** Both pairs have the same samples of ours. */
export async function classBurst({ workshop, keys, repeats, sized, progress }) {
  const site = await Site.create(workshop);
  const accounts = await site.addAccounts(sized(CLASS_SIZE, WARM_UPS));
  const { directory: tests, manifest } = await site.addProblem(LEAGUE);
  const toolchains = {};
  if (keys.includes('classBurst')) toolchains.classBurst = stockToolchain(manifest);
  if (keys.includes('classBurstTuned')) {
    progress('building the precompiled header and the class archive');
    toolchains.classBurstTuned = await tunedToolchain(workshop, manifest);
  }
  await site.start();

  const sidesFor = (senders) => {
    const side = (judge) => async () => {
      await workshop.flush();
      return (await judge(classEntries(senders))) / 1000;
    };
    const sides = { ours: side(async (entries) => (await site.client.judge(entries)).ms) };
    for (const [key, toolchain] of Object.entries(toolchains)) {
      const how = { toolchain, tests, width: site.slots };
      sides[key] = side((entries) => judgeAll(workshop, `the baseline of ${key}`, entries, how));
    }
    return sides;
  };
  await interleave(1, sidesFor(accounts.slice(0, WARM_UPS)));
  const samples = await interleave(repeats, sidesFor(accounts), (what, seconds) =>
    progress(what, seconds, 's'),
  );
  const sizes = { submissions: accounts.length, cores: site.slots };
  return Object.fromEntries(
    keys.map((key) => [key, { ...pair('s', samples.ours, samples[key]), ...sizes }]),
  );
}
