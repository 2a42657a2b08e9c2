import { beginContest } from '../../support/plans.js';
import { classEntries, LEAGUE } from '../class-work.js';
import { Crowd } from '../crowd.js';
import { mapAtMost, memoryOf } from '../host.js';
import { CONTEST_PATH, judgeInBrowser, problemPath, SCOREBOARD_PATH } from '../pages.js';
import { PRIMES, PROJECT, sieveInC } from '../problems.js';
import { Site } from '../site.js';
import { percentile, range, spreadOf, timed } from '../statistics.js';
import { CLASS_SIZE } from './class-burst.js';

const BROWSERS = 2000;
/** How often the CPU-bound solution is timed, both idle and during the burst. */
const SIEVES = 50;
const PAGES = [problemPath(LEAGUE.name), SCOREBOARD_PATH, CONTEST_PATH];
const ERRORS_QUOTED = 5;

const cpuMsOf = ({ tests }) => tests[0].cpuMs;

/** An entry for each account: a class's, with the sieves spread evenly among them. */
function burstOf(accounts, sieveCount) {
  const places = range(sieveCount).map((nth) => ((nth + 0.5) * accounts.length) / sieveCount);
  const isSieve = (index) => places.some((place) => Math.floor(place) === index);
  const others = classEntries(accounts.filter((_, index) => !isSieve(index)));
  return accounts.map((account, index) => (isSieve(index) ? sieveInC(account) : others.shift()));
}

/**
 * A burst in a contest, sent from browsers that watch their results. Of the other browsers, half
 * follow the scoreboard, half are on a problem's page, and all of them open pages meanwhile.
 */
export async function underLoad({ workshop, sized, progress }) {
  const [submissions, sieves] = [sized(CLASS_SIZE, 3), sized(SIEVES, 2)];
  const senders = submissions + sieves;
  const site = await Site.create(workshop);
  const accounts = await site.addAccounts(sized(BROWSERS, 2 * senders));
  for (const problem of [LEAGUE, PRIMES]) await site.addProblem(problem);
  const problems = [LEAGUE.name, PRIMES.name];
  await beginContest(site.store, PROJECT, { people: accounts, problems });
  await site.start();

  const idle = await mapAtMost(1, accounts.slice(-sieves), async (account) => {
    const { results } = await site.client.judge([sieveInC(account)]);
    return results[0];
  });

  progress(`signing in ${accounts.length} browsers`);
  const entries = burstOf(accounts.slice(0, senders), sieves);
  const crowd = new Crowd(site);
  await crowd.arrive(accounts, (index) =>
    index < senders ? problemPath(entries[index].problem) : PAGES[index % 2],
  );

  progress(`a burst of ${submissions}`);
  const send = (entry, index) => judgeInBrowser(crowd.visitors[index], entry);
  const burst = () => timed(() => Promise.all(entries.map(send)));
  const { value, times } = await crowd.browseDuring(burst, crowd.visitors.slice(senders), PAGES);
  const busy = value.value.filter((_, index) => entries[index].problem === PRIMES.name);
  const pageMs = [50, 95, 99].map((percent) => [`p${percent}`, percentile(times, percent)]);
  for (const error of crowd.errors.slice(0, ERRORS_QUOTED)) progress(`an error: ${error}`);
  return {
    underLoad: {
      ...{ browsers: accounts.length, submissions, burstSeconds: value.ms / 1000 },
      ...{ pages: times.length, pageMs: Object.fromEntries(pageMs) },
      ...{ events: crowd.events, errors: crowd.errors.length },
      gatewayPeakMb: memoryOf(site.gateway).peak,
      cpuMs: {
        idle: spreadOf(idle.map(cpuMsOf)),
        inBurst: spreadOf(busy.map(({ result }) => cpuMsOf(result))),
      },
    },
  };
}
