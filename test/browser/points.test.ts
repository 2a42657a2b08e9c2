import { beforeAll, expect, it } from 'vitest';
import { OPERATOR } from '#libs/accounts';
import { Publisher } from '#libs/projects';
import { audit, button, describeInBrowser, heading, write } from '../support/browser.js';
import { directoryOf } from '../support/environment.js';
import { epm } from '../support/epm.js';
import { icpcVersion } from '../support/icpc-manifest.js';

const CHECK = `import sys
wanted = open(sys.argv[2]).read().strip()
open(sys.argv[3] + "judgemessage.txt", "w").write("STAFF-ONLY wanted " + wanted)
if input() == wanted: exit(42)
open(sys.argv[3] + "teammessage.txt", "w").write("<b>Mind the sign</b>")
exit(43)`;
const subtask = (name, points, requires = []) => ({
  ...{ name, parent: 'all', points, requires },
  ...{ aggregation: 'pass-fail', stopAtFailure: true },
});
const PROBLEMS = {
  points: {
    validator: { 'check.py': CHECK },
    groups: [
      { name: 'all', points: 100 },
      { name: 'sample', parent: 'all', counts: false },
      subtask('secret/negative', 50),
      subtask('secret/positive', 30),
      subtask('secret/mixed', 20, ['secret/negative']),
    ],
    tests: {
      'sample/1': ['1\n', '1\n'],
      'secret/negative/01_a_rather_long_name_of_a_test': ['-70001\n', '-70001\n'],
      'secret/positive/01': ['2\n', '2\n'],
      'secret/mixed/01': ['3\n', '3\n'],
    },
  },
  plain: { tests: { 'sample/1': ['!! kept\n', '!! kept\n'] } },
  talk: {
    validator: { run: 'read reply; exit 43' },
    interactive: true,
    cpuMs: 200,
    tests: { 'sample/1': ['HIDDEN-NUMBER\n', ''] },
  },
};
const NO_SIGN = 'print(input().lstrip("-"))';

await describeInBrowser('the result of an ICPC problem', (stage) => {
  beforeAll(async () => {
    const publisher = new Publisher(stage.site.store);
    for (const [problem, options] of Object.entries(PROBLEMS)) {
      const how = { action: 'import', isPublic: true };
      await publisher.publish(OPERATOR, { project: 'course', problem }, icpcVersion(options), how);
    }
  });

  it("shows a student points and the checker's message, but nothing hidden", async () => {
    const page = await stage.signedIn('ada', '/problems/course/points');
    const result = page.locator('#result');
    await write(page, 'Python', NO_SIGN);
    await button(page, 'Submit').click();
    await heading(page, 'Incorrect Output, 30 of 100 points');
    await page.locator('#history').getByText('30 of 100 points').waitFor();
    expect(await page.getByRole('table', { name: 'Groups' }).innerText()).toMatch(
      /Does not count.*0 of 50 points.*30 of 30 points.*Skipped/s,
    );
    expect(await result.innerText()).toContain('<b>Mind the sign</b>');
    expect(await page.content()).not.toMatch(/STAFF-ONLY|70001/);
    await audit(page, 'points');

    await page.goto('/problems/course/plain');
    await write(page, 'Python', 'print("!! lost")');
    await button(page, 'Run samples').click();
    await page.getByText('Line 1: Unequal Tokens').waitFor();
    expect(await result.locator('mark').allTextContents()).toEqual(['lost', 'kept']);
    expect(await result.locator('pre').first().innerText()).toContain('!! kept');

    await page.goto('/problems/course/talk');
    await write(page, 'Python', 'input()');
    await button(page, 'Run samples').click();
    await page.getByText('Flush your output').waitFor();
    expect(await result.innerHTML()).not.toContain('HIDDEN-NUMBER');
  });

  it("shows staff the checker's own message too, on the command line", async () => {
    const cwd = await directoryOf({ 'points.py': NO_SIGN });
    const submit = async (uid, admin) => {
      const env = { EPM_URL: stage.site.url, EPM_TOKEN: await stage.site.addUser(uid, admin) };
      return (await epm(['submit', 'points.py'], { cwd, env })).stdout;
    };
    const [student, staff] = await Promise.all([submit('bob', false), submit('root', true)]);
    expect(student).toMatch(/30 of 100 points.*negative +0 of 50 points.*Mind the sign/s);
    expect(student).not.toMatch(/STAFF-ONLY|70001/);
    expect(staff).toContain('STAFF-ONLY wanted -70001');
  });
});
