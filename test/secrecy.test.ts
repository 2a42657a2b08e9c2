import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeIn, describeInBoth } from './support/environment.js';
import { HIDDEN_ANSWER, HIDDEN_INPUT, PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const ENVIRONMENT_SECRET = 'worker-secret-5521';
const SECRETS = [HIDDEN_ANSWER, HIDDEN_INPUT, ENVIRONMENT_SECRET, 'spy@example.edu'];

/** Runs spies on a real site, and gathers all that they manage to show their author. */
function spying(kind, check) {
  let site, token, problem;
  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: kind });
    token = await site.addUser('spy');
    await site.addProblem(await sumProblem());
    problem = join(site.data, 'projects', 'course', 'sum', '+versions+', '1');
    await site.startGateway();
  });
  afterAll(() => site.close());

  it(check.title, async () => {
    const worker = await site.startFreshWorker({ SECRET: ENVIRONMENT_SECRET });
    // An earlier job has had the hidden tests in this very sandbox.
    expect(await site.judge(token, 'sum.py', PYTHON_SUM)).toMatchObject({ verdict: 'AC' });
    const targets = [
      join(problem, '01-000-sum.ftest'),
      join(problem, '01-000-sum.in'),
      join(site.data, 'admin', 'users', 'spy', 'spy.info'),
    ];
    const atRunTime = await site.judge(
      token,
      'spy.py',
      `import glob, os, re, sys
paths = ${JSON.stringify(targets)} + ["/proc/${worker.child.pid}/environ", "/proc/%d/environ" % os.getppid(), "/proc/self/environ"]
for pattern in ["*", "../*", "../../*/work/*", "/box/*/*/*", "/proc/%d/fd/*" % os.getppid()]:
    paths += glob.glob(pattern)
for path in paths:
    try:
        if os.path.isfile(path) and "py" not in path[-3:]:
            text = open(path, errors="replace").read(1 << 16)
            print(*re.findall(r"SECRET=[-\\w]+|[\\w ]*\\d{5}\\b|\\w+@example.edu", text)[:20], file=sys.stderr)
    except OSError: pass
print("searched", file=sys.stderr)`,
    );
    expect(atRunTime.tests[0].stderr).toContain('searched');
    const includes = targets.map(
      (path) => `#if __has_include("${path}")\n#include "${path}"\n#endif\n`,
    );
    const atCompileTime = await Promise.all(
      includes.map((code) => site.judge(token, 'spy.c', `${code}#error searched`)),
    );
    for (const { message } of atCompileTime) expect(message).toContain('searched');

    const found = (...results) =>
      SECRETS.filter((secret) => JSON.stringify(results).includes(secret));
    check.expectation(found(atRunTime), found(...atCompileTime));
  });
}

await describeInBoth('secrecy', (kind) =>
  spying(kind, {
    title:
      "shows a solution no answer, other test, data file or worker's setting, compiling or running",
    expectation: (...found) => expect(found).toEqual([[], []]),
  }),
);

await describeIn('none', 'secrecy', (kind) =>
  spying(kind, {
    title: 'is lost without a sandbox, which proves that the spies work',
    expectation(atRunTime, atCompileTime) {
      expect(atRunTime).toEqual(
        expect.arrayContaining([HIDDEN_ANSWER, HIDDEN_INPUT, ENVIRONMENT_SECRET]),
      );
      expect(atCompileTime).toContain(HIDDEN_ANSWER);
    },
  }),
);
