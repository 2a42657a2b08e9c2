import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { beforeAll, expect, it } from 'vitest';
import { audit, button, describeInBrowser, write } from '../support/browser.js';
import { directoryOf } from '../support/environment.js';
import { epm } from '../support/epm.js';
import { sumProblem } from '../support/problems.js';
import { Visitor } from '../support/visitor.js';

const r = String.raw;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60"><circle r="50"/></svg>';
const PDF = await buffer(
  ((pdf) => (pdf.rect(10, 10, 130, 40).fill('teal').end(), pdf))(
    new PDFDocument({ size: [150, 60] }),
  ),
);

const SECRETS = {
  'data/secret/1.in': 'SECRET\n',
  'data/secret/1.ans': 'SECRET\n',
  'data/secret/1.svg': SVG,
  'submissions/accepted/a.py': 'print("SECRET")\n',
};

const PACKAGES = {
  maze: {
    'problem.yaml': 'name: Maze\ntype: scoring\n',
    '.timelimit': '2',
    'problem.pdf': PDF,
    'problem_statement/problem.en.tex': r`\problemname{Maze}
      \illustration{0.3}{img/dot}{A dot} Leave a maze of $n \le 10^{5}$ rooms.\footnote{Or stay.}
      \begin{figure}\includegraphics[width=.5\textwidth]{plan}\caption{A plan}\end{figure}
      \begin{center}\begin{tabular}{|l|r|}\hline Group & Points\\\hline\end{tabular}\end{center}
      \input{rules} \nextsample \begin{Output}The way.\end{Output}
      \begin{tikzpicture}\draw (0,0);\end{tikzpicture}
      \input{../data/secret/1.ans} \verbatiminput{data/secret/1.in} \input{solution.en}
      \lstinputlisting{../submissions/accepted/a.py} \includegraphics{../data/secret/1}
      \verbatiminput{../data/sample/2.in} \verbatiminput{../problem.yaml}`,
    'problem_statement/rules.tex': Buffer.from('\ufeffWalls are h\u00e5rd.\r\n', 'utf16le'),
    'problem_statement/solution.en.tex': 'SECRET',
    'problem_statement/img/dot.svg': SVG,
    'problem_statement/unused.svg': SVG,
    'problem_statement/plan.pdf': PDF,
    'attachments/tool.py': 'print("tool")\n',
    'data/sample/1.in': '!!## kept\r\n',
    'data/sample/1.ans': 'SECRET\n',
    'data/sample/1.out': 'left\n',
    'data/sample/2.in': 'SECRET\n',
    'data/sample/2.in.statement': 'shown\n',
    'data/sample/2.in.download': 'given\n',
    'data/sample/2.ans': 'right\n',
  },
  guess: {
    'problem.yaml': `problem_format_version: 2025-09\nname: Guess\ntype: interactive
constants: {most: 1000}\nlimits: {time_limit: 1}\n`,
    'statement/problem.en.md':
      'Up to ${{most}}$.[^1] ![dot](img/dot.svg) ![no](../data/secret/1.svg)\n\n{{nextsample}}\n\nEnd.\n\n[^1]: Whole.',
    'statement/img/dot.svg': SVG,
    'output_validator/v.py': 'exit(42) # SECRET\n',
    'data/sample/1.interaction': '>500\n<lower\n<again\n>250\n',
    'data/sample/2.in': 'SECRET\n',
    'data/sample/2.ans': 'SECRET\n',
  },
};

await describeInBrowser('statements of imported packages', (stage) => {
  beforeAll(async () => {
    const files = Object.entries(PACKAGES).flatMap(([name, own]) =>
      Object.entries({ ...SECRETS, ...own }).map(([path, text]) => [`${name}/${path}`, text]),
    );
    const args = ['import', await directoryOf(Object.fromEntries(files)), '--project', 'icpc'];
    const { status, stderr } = await epm([...args, '--public'], { env: stage.site.env });
    expect(status, stderr).toBe(0);
  });

  /** All that the statement's card gives out, by name. */
  async function filesOf(page) {
    const files = {};
    for (const element of await page.locator('article :is([href*="/files/"], img)').all()) {
      const url = await element.evaluate((it) => it.href ?? it.dataset.pdfFigure ?? it.src);
      files[url.split('/').at(-1)] = await (await page.request.get(url)).text();
    }
    expect(JSON.stringify(files) + (await page.content())).not.toContain('SECRET');
    return files;
  }

  it('shows LaTeX with its figures and samples, and nothing that is hidden', async () => {
    const page = await stage.signedIn('ada', '/problems/icpc/maze');
    await page.locator('img[data-pdf-figure][srcset]').waitFor();
    await expect
      .poll(() =>
        page.locator('article img').evaluateAll((all) => all.map((it) => it.naturalWidth)),
      )
      .toEqual([90, expect.closeTo(200, -1)]);
    expect(await page.locator('article h2').allTextContents()).toEqual(
      'Sample 1,Output,Sample 2,Attachments'.split(','),
    );
    expect(await page.locator('.epm-sample pre').allTextContents()).toEqual(
      ['!!## kept', 'left', 'shown', 'right'].map((line) => `${line}\n`),
    );
    expect(await page.locator('article').textContent()).toMatch(/Walls are hård.*A TikZ drawing/s);
    expect(await page.locator('article .katex').count()).toBe(1);
    expect(await page.locator('.epm-tex-gap').count()).toBe(8);
    expect(await page.locator('.epm-facts li').allTextContents()).toEqual(
      '2 s a test,2048 MB,3 points,Statistics'.split(','),
    );

    const files = await filesOf(page);
    expect(Object.keys(files).sort()).toEqual([
      ...['img-dot.svg', 'maze-sample-1.ans', 'maze-sample-1.in', 'maze-sample-2.ans'],
      ...['maze-sample-2.in', 'maze.pdf', 'plan.pdf', 'tool.py'],
    ]);
    expect(files).toMatchObject({
      'maze-sample-1.in': '!!## kept\r\n',
      'maze-sample-2.in': 'given\n',
    });
    for (const name of ['unused.svg', '1.svg', 'data%2Fsecret%2F1.in', 'rules.tex'])
      expect((await page.request.get(`/problems/icpc/maze/files/${name}`)).status()).toBe(404);
    await audit(page, 'statement-latex');
  });

  it("shows an interactive problem's dialogue, and runs on the judge's lines", async () => {
    const page = await stage.signedIn('ada', '/problems/icpc/guess');
    expect(await page.locator('article annotation').textContent()).toBe('1000');
    expect(await page.locator('article .footnotes').textContent()).toContain('Whole.');
    expect(await page.locator('.epm-statement .epm-dialogue li').allTextContents()).toEqual([
      ...['Writes500\n', 'Readslower\nagain\n', 'Writes250\n'],
    ]);
    expect(Object.keys(await filesOf(page))).toEqual(['img-dot.svg', 'guess-sample-1.interaction']);
    expect(await button(page, 'Run samples').count()).toBe(0);

    await write(page, 'Python', 'print(input().upper(), input().upper())');
    await button(page, 'Run with my input').click();
    await button(page, 'Run on this input').click();
    await page.locator('#result').getByText('LOWER AGAIN', { exact: true }).waitFor();
    await audit(page, 'statement-interactive');
  });

  it("shows an EPM directory's LaTeX document, and an owner's links", async () => {
    const source = r`\documentclass{article}\begin{document}Add \verbatiminput{../00-000-sum.ftest}
      \verbatiminput{../01-000-sum.ftest} \input{sum.py}\end{document}`;
    const changes = { '+sources+/sum.tex': source, '+sources+/sum.py': 'print("SECRET")' };
    await stage.site.addProblem(await sumProblem(changes));
    await stage.site.addUser('root', true);
    const { text, html } = await (
      await Visitor.of(stage.site, 'root')
    ).open('/problems/course/sum');
    expect(text).toContain(
      'Add 3 The file ../01-000-sum.ftest cannot be shown. The file sum.py cannot be shown.',
    );
    for (const root of ['/manage', '/verify', '/view/projects'])
      expect(html).toContain(`href="${root}/course/sum"`);
  });
});
