import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { audit, describeInBrowser } from '../support/browser.js';
import { directoryOf, ROOT } from '../support/environment.js';
import { epm } from '../support/epm.js';
import { Visitor } from '../support/visitor.js';

const DOWNLOADS = join(ROOT, 'setup', 'downloads');
const NAMES = readdirSync(DOWNLOADS);
const file = (name) => readFileSync(join(DOWNLOADS, name), 'utf8');

const LAST_LARGEST = `import sys
n, *v = map(int, sys.stdin.read().split())
print(n - v[::-1].index(max(v)))`;
const GARBAGE = String.raw`import sys; sys.stdout.buffer.write(b"\xff#.(" + b"9" * 5000)`;

await describeInBrowser('the help pages', (stage) => {
  it('are accessible, orphan no form, and link to every example file and to real places', async () => {
    const page = await stage.signedIn('ada', '/help');
    const links = new Set();
    for (const name of ['help', 'guide', 'downloads']) {
      await page.goto(`/${name}`);
      if (name === 'help') await audit(page, name);
      for (const link of await page.locator('.epm-prose a').all())
        links.add(await link.getAttribute('href'));
    }
    const bob = await Visitor.of(stage.site, 'bob');
    for (const link of links) {
      const [path, id] = link.split('#');
      const { status, html } = await bob.open(path);
      expect(status, link).toBe(200);
      if (id) expect(html).toContain(`id="${id}"`);
    }
    for (const name of NAMES) expect(links).toContain(`/downloads/${name}`);
    expect((await bob.open('/downloads/largest.c')).html).toBe(file('largest.c'));
    expect((await bob.open('/downloads/..%2Fmain.js')).status).toBe(404);

    await bob.open('/work');
    const { id } = bob;
    for (const path of ['/help', '/guide', '/downloads']) await bob.open(path);
    const created = await bob.post('/work/create', { $ID: id, problem: 'largest' });
    expect(created.path).toBe('/work/largest');
  });

  async function expectVerdicts(project, solution, shortRun) {
    const token = await stage.site.addUser(`for-${project}`);
    for (const [name, source, verdict] of [
      [solution, file(solution), 'AC'],
      ['last.py', LAST_LARGEST, 'AC'],
      ['garbage.py', GARBAGE, 'WA'],
      ['first.py', 'print(1)', 'WA'],
    ]) {
      const where = { project, problem: 'largest', run: name === solution ? undefined : shortRun };
      const result = await stage.site.judge(token, name, source, where);
      expect(result.verdict, `${name}: ${JSON.stringify(result)}`).toBe(verdict);
    }
  }

  it.each(['c', 'cc', 'java', 'py', 'lsp'])(
    'offer a solution, a generator and a filter in .%s that work',
    async (extension) => {
      const top = NAMES.filter((name) => /\.(in|ftest|run|optn|md)$/.test(name));
      const helpers = ['generate', 'filter'].map((role) => `${role}-largest.${extension}`);
      const files = Object.fromEntries([
        ...top.map((name) => [name, file(name)]),
        ...helpers.map((name) => [`+sources+/${name}`, file(name)]),
      ]);
      const project = `in-${extension}`;
      await stage.site.addProblem(await directoryOf(files, 'largest'), { project });
      await expectVerdicts(project, `largest.${extension}`, 'sample');
    },
  );

  it.each(['cc', 'py'])('offer an ICPC validator in .%s that works', async (extension) => {
    const files = {
      'problem.yaml': file('problem.yaml'),
      '.timelimit': '3',
      'problem_statement/problem.en.tex': file('problem.en.tex'),
      [`output_validators/largest/validator.${extension}`]: file(`validator.${extension}`),
      'data/secret/1.in': file('00-000-largest.in'),
      'data/secret/1.ans': '2\n',
    };
    const project = `icpc-${extension}`;
    const args = ['import', await directoryOf(files, 'largest'), '--project', project, '--public'];
    expect(await epm(args, { env: stage.site.env })).toMatchObject({ status: 0 });
    await expectVerdicts(project, 'largest.py');
  });
});
