import assert from 'node:assert/strict';

const FILES = 'test/verdicts.test.ts test/containment.test.ts';
const CASES_MS = 60 * 60_000;

/** Runs the verdict and containment tests in one sandbox, unchanged, as an ordinary user. */
export async function runCases(sandbox, guest, report) {
  await guest.run('be_a_stock_host 1');
  if (sandbox === 'docker') await guest.run('start_engine && await_engine');
  const vitest =
    `node node_modules/vitest/vitest.mjs run ${FILES} --testNamePattern '\\(${sandbox}\\)' ` +
    '--configLoader native --no-cache --no-file-parallelism --reporter verbose ' +
    '--reporter json --outputFile.json /tmp/cases.json';
  await guest.try(`cd /repo && as_user env CI=true ${vitest}`, CASES_MS);

  const { testResults } = JSON.parse(await guest.run('cat /tmp/cases.json'));
  const cases = testResults
    .flatMap(({ assertionResults }) => assertionResults)
    .filter(({ fullName }) => fullName.includes(`(${sandbox})`));
  const those = (wanted) => cases.filter(({ status }) => status === wanted);
  report.casesPassed[sandbox] = those('passed').length;
  report.casesSkipped += those('skipped').length;
  report.wrong += those('failed').length;
  const isAccepted = those('passed').some(({ title }) => title === 'sparse-table.c is AC');
  report.sparseTable[sandbox] = isAccepted ? 'AC' : 'not AC';

  assert.deepEqual(
    those('failed').map(({ fullName }) => fullName),
    [],
  );
  assert.deepEqual(
    testResults.map(({ status }) => status),
    FILES.split(' ').map(() => 'passed'),
  );
  assert(isAccepted, 'sparse-table.c was not judged');
  assert.equal(await guest.run('cat /run/cores'), '', 'cores reached the crash handler');
  // So that the silence above means something.
  await guest.try(`sh -c 'ulimit -c 0; kill -SEGV $$'`);
  assert.equal(await guest.run('cat /run/cores'), 'sh');
}
