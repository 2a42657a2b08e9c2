import { pause } from '../../support/waiting.js';
import { judgeOne } from '../by-hand.js';
import { judgeInBrowser, openPage, problemPath, signIn } from '../pages.js';
import { sumInC, sumProblem } from '../problems.js';
import { Site } from '../site.js';
import { interleave, median, pair } from '../statistics.js';
import { stockToolchain } from '../toolchains.js';

const SUM = sumProblem('sum', 3);
const SAMPLES_A_REPEAT = 25;
const WARM_UPS = 3;
/** For the worker to finish tidying after the job before. */
const REST_MS = 200;

/** From pressing Submit until the page's own event stream brings the result. */
export async function idleLatency({ workshop, repeats, sized }) {
  const site = await Site.create(workshop);
  const [account] = await site.addAccounts(1);
  const { directory: tests, manifest } = await site.addProblem(SUM);
  await site.start();
  const visitor = await signIn(site, account);
  await openPage(visitor, problemPath(SUM.name));

  const rested = (judge) => () => pause(REST_MS).then(() => judge(sumInC(SUM, account)));
  const commands = stockToolchain(manifest)('sum.c');
  const sides = {
    ours: rested(async (entry) => (await judgeInBrowser(visitor, entry)).ms),
    baseline: rested((entry) => judgeOne(workshop, 'a shell', entry, { commands, tests })),
    overApi: rested(async (entry) => (await site.client.judge([entry])).ms),
  };
  await interleave(WARM_UPS, sides);
  const { ours, baseline, overApi } = await interleave(repeats * sized(SAMPLES_A_REPEAT), sides);
  return { idleLatency: { ...pair('ms', ours, baseline), overApi: median(overApi) } };
}
