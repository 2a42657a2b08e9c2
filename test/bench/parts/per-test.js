import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { writeFiles } from '../../support/seeding.js';
import { judgeOne } from '../by-hand.js';
import { keyOf } from '../client.js';
import { run } from '../host.js';
import { judgeInContainers, openIsolate } from '../other-sandboxes.js';
import { sumInC, sumProblem, testName } from '../problems.js';
import { Site } from '../site.js';
import { interleave, pair, unmeasured } from '../statistics.js';
import { stockToolchain } from '../toolchains.js';

const FEW_TESTS = 3;
const MORE_TESTS = 1000;
/** Each takes as long as a hundred of the others. */
const MORE_CONTAINERS = 50;
const UNIT = 'ms a test';

async function addSum(site, name, testCount) {
  const problem = sumProblem(name, testCount);
  const { directory, manifest } = await site.addProblem(problem);
  return { problem, tests: directory, manifest };
}

async function judgeOnSite(site, entry, problem) {
  const { ms, results } = await site.client.judge([entry]);
  const key = keyOf(entry, results[0].id);
  for (const [index, { answer }] of problem.tests.entries()) {
    const name = testName(problem, index);
    const read = (kind) => text(site.store.submissions.output(key, 1, `${name}.${kind}`));
    const [sout, fout, score] = await Promise.all(['sout', 'fout', 'score'].map(read));
    if (sout !== answer || fout !== answer || !score.startsWith('Completely Correct')) {
      throw new Error(`the files of ${name} are wrong for ${entry.label}`);
    }
  }
  return ms;
}

/** For the baselines, whose difference it would only add noise to. */
async function compileOnce(workshop, { fileName, source }, manifest) {
  const cwd = await workshop.folder('program');
  await writeFiles(cwd, { [fileName]: source });
  const { compile } = stockToolchain(manifest)(fileName);
  await run(compile, { cwd });
  // The image may have an older C library than this host.
  await run([...compile.slice(0, -1), 'portable', '-static'], { cwd });
  return { program: join(cwd, 'program'), portable: join(cwd, 'portable') };
}

/** The time that each further test adds: the difference between a problem of few and one of many. */
export async function perTest({ workshop, engine, keys, repeats, sized, progress }) {
  const site = await Site.create(workshop);
  const [account] = await site.addAccounts(1);
  const few = await addSum(site, 'few', FEW_TESTS);
  const some = await addSum(site, 'some', FEW_TESTS + sized(MORE_CONTAINERS, 2));
  const many = await addSum(site, 'many', FEW_TESTS + sized(MORE_TESTS));
  const { program, portable } = await compileOnce(
    workshop,
    sumInC(few.problem, account),
    few.manifest,
  );
  const isolate = keys.includes('testVsIsolate') ? await openIsolate(workshop, program) : {};
  await site.start();

  const slope = (more, judge) => async () => {
    const time = (set) => judge(sumInC(set.problem, account), set);
    await workshop.flush();
    const fewMs = await time(few);
    return ((await time(more)) - fewMs) / (more.problem.tests.length - FEW_TESTS);
  };
  const sides = {
    ours: slope(many, (entry, { problem }) => judgeOnSite(site, entry, problem)),
    testVsBare: slope(many, (entry, { tests }) =>
      judgeOne(workshop, 'the plain loop', entry, { commands: { run: [program] }, tests }),
    ),
    testVsContainer: slope(some, (entry, set) =>
      judgeInContainers(workshop, entry, { ...set, engine, program: portable }),
    ),
    testVsIsolate: isolate.judge && slope(many, (entry, { tests }) => isolate.judge(entry, tests)),
  };
  const wanted = Object.fromEntries(
    Object.entries(sides).filter(([name, side]) => side && ['ours', ...keys].includes(name)),
  );
  await interleave(1, wanted, (what) => progress(`warmed up ${what.split(',')[0]}`));
  const samples = await interleave(repeats, wanted, (what, ms) => progress(what, ms, UNIT));
  return Object.fromEntries(
    keys.map((key) => [
      key,
      samples[key] ? pair(UNIT, samples.ours, samples[key]) : unmeasured(isolate.reason),
    ]),
  );
}
