import { expect, it } from 'vitest';
import { audit, button, describeInBrowser, editorText, heading } from '../support/browser.js';
import { eventually } from '../support/epm.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';

const TEX = String.raw`\documentclass{article}
\usepackage{times,tikz,xcolor,wrapfig,scalefnt}
\begin{document}
\section*{Halves} Split $n$ in two. \tikz \draw[blue] (0,0) circle (1ex);
\end{document}`;

const CRASH = `#include <stdio.h>
static int first(int *cell) {
  return *cell;
}
int main(void) {
  int *volatile nowhere = NULL;
  printf("%d\\n", first(nowhere));
}`;

const CHOOSE = `#include <stdio.h>
int main(void) {
  for (long n, k; printf("N K? "), fflush(stdout), scanf("%ld %ld", &n, &k) == 2;) {
    long ways = 1;
    for (long i = 0; i < k; i++) ways = ways * (n - i) / (i + 1);
    printf("%ld ways\\n", ways);
  }
}`;

const DISPLAY = String.raw`a, b = map(int, input().split())
print("layout 1 1\n*")
print(f"head\ntext large Total {open(3).read().strip()}\nlevel\nrectangle solid lightgreen 0 0 {a} {b}\n*")`;

await describeInBrowser(
  'the workspace',
  (stage) => {
    const tab = (page, name) =>
      page.getByRole('navigation', { name: 'This problem' }).getByRole('link', { name }).click();
    const chip = (page, name) => page.locator(`.epm-chip[href$="/file/${name}"]`);
    const choose = (page, files) =>
      page.locator('#file').setInputFiles(
        Object.entries(files).map(([name, text]) => ({
          name,
          mimeType: 'text/plain',
          buffer: Buffer.from(text),
        })),
      );

    async function upload(page, files) {
      await page.waitForLoadState();
      await choose(page, files);
      for (const name of Object.keys(files)) await chip(page, name).waitFor();
    }

    async function type(page, text) {
      await page.getByRole('textbox', { name: 'Source code' }).click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    }

    async function writeFile(page, name, text, beforeSaving) {
      await tab(page, 'Files');
      await page.getByLabel('Or write a new one').fill(name);
      await button(page, 'New file').click();
      await type(page, text);
      await beforeSaving?.();
      await button(page, 'Save').click();
      await button(page, 'Delete').waitFor();
    }

    async function make(page, target, outcome = `${target} is made`) {
      const base = target.replace(/\.\w+$/, '');
      await tab(page, 'Files');
      await page.getByLabel(`What to make of ${base}`, { exact: true }).selectOption(target);
      await button(page, `Make it of ${base}`).click();
      await heading(page, outcome);
    }

    it('lets an author build a problem from nothing', { timeout: 240_000 }, async () => {
      const page = await stage.signedIn('author', '/work');
      page.on('dialog', (dialog) => dialog.accept());
      await audit(page, 'work-list');
      await page.getByLabel('Problem name').fill('halves');
      await button(page, 'Create').click();
      await heading(page, 'Add files');
      await audit(page, 'work-empty');

      await writeFile(page, 'statement.md', '# Halves\nSplit $n^2$ in *two*.', async () => {
        await page.getByText('this file is called halves.md').waitFor();
        await page.getByRole('region', { name: 'Preview' }).locator('.katex').waitFor();
        await audit(page, 'work-markdown');
      });
      await writeFile(page, 'halves.tex', TEX.replace('Split', '\\oops Split'));
      await button(page, 'Typeset').click();
      await page.getByRole('link', { name: 'halves.tex:4' }).click();
      expect(await page.locator('.cm-activeLine').innerText()).toContain('oops');
      await type(page, TEX);
      await button(page, 'Typeset').click();
      await heading(page, 'halves.pdf is made');
      await page.getByText(/Split.*in two/).waitFor({ state: 'attached' });
      await audit(page, 'work-pdf');

      await tab(page, 'Files');
      await page.waitForLoadState();
      await choose(page, {
        'Main.CPP':
          '#include <iostream>\nint main() { long n; while (std::cin >> n) std::cout << n / 2 << " " << n - n / 2 << "\\n"; }',
        '00-000.in': '7\r\n',
      });
      expect(await page.getByLabel('Save Main.CPP as').inputValue()).toBe('halves.cc');
      await audit(page, 'work-upload');
      await button(page, 'Upload').click();
      await chip(page, '00-000-halves.in').waitFor();
      await upload(page, {
        'generate-halves.py':
          'import sys\nfor line in sys.stdin: print(*(range(int(line[3:])) if line[:3] == "!!R" else [line.strip()]), sep="\\n")',
        'filter-halves.py':
          'import sys\nfor n, out in zip(sys.stdin, open(3)): print("ok" if sum(map(int, out.split())) == int(n) else "bad")',
        '01-000-halves.in': '!!R 3\n',
      });
      for (const test of ['00-000', '01-000']) await make(page, `${test}-halves.ftest`);
      expect(await page.locator('.epm-file').innerText()).toBe('ok\nok\nok\n');
      await audit(page, 'work-made');

      await tab(page, 'Runs');
      await button(page, 'Create').click();
      await button(page, 'Run submit-halves.run').click();
      await heading(page, 'Completely Correct');
      await audit(page, 'work-run');
      await tab(page, 'Runs');
      await audit(page, 'work-runs');

      await tab(page, 'Options');
      await page.getByLabel('CPU time for C and C++').fill('999');
      await page.getByLabel('Optimisation').selectOption('off');
      await button(page, 'Save options').click();
      await page.getByText('from 0.01 to 60').waitFor();
      await page.getByLabel('CPU time for C and C++').fill('2');
      await button(page, 'Save options').click();
      await page.getByText('The options are saved').waitFor();
      await audit(page, 'work-options');

      await tab(page, 'Files');
      await audit(page, 'work-files');
      await chip(page, 'halves.optn').click();
      const [popup] = await Promise.all([
        page.waitForEvent('popup'),
        page.getByRole('link', { name: 'View window' }).click(),
      ]);
      expect(await popup.locator('dl').innerText()).toMatch(/stime\s+"2"\s+gcc-opt\s+""/);
      await audit(popup, 'work-view');
      await button(page, 'Delete').click();
      await page.getByText('halves.optn is deleted').waitFor();

      await chip(page, '01-000-halves.fout').click();
      await page.getByRole('link', { name: '01-000-halves.fout.mk' }).click();
      await page
        .getByText('From filter-halves.py, 01-000-halves.sout, 01-000-halves.sin')
        .waitFor();
      await audit(page, 'work-mk');
      await tab(page, 'History');
      await page.getByRole('link', { name: 'Edit halves.tex' }).first().click();
      expect(await page.locator('.epm-removed').innerText()).toContain('oops');
      await audit(page, 'work-history');
      await page.goto('/templates');
      await page.getByText('X.sin->X.sout').waitFor();
      await audit(page, 'templates');

      await page.goto('/work/halves');
      await button(page, 'Delete this directory').click();
      await page.getByText('Your files of halves are deleted').waitFor();
    });

    it(
      'lets a student find a crash, talk to a program, and see a drawing',
      { timeout: 240_000 },
      async () => {
        await stage.site.addProblem(await sumProblem({ '+sources+/display-sum.py': DISPLAY }));
        const page = await stage.signedIn('student', '/problems/course/sum');
        await page.getByRole('link', { name: 'Workspace', exact: true }).click();
        await chip(page, '00-000-sum.in').waitFor();
        await upload(page, { 'sum.c': CRASH, 'choose-sum.c': CHOOSE });

        await make(page, '00-000-sum.score', 'Terminated by Invalid Memory Reference');
        await audit(page, 'work-crash');
        await button(page, 'Run with the sanitizers').click();
        await page.getByText(/null pointer/).waitFor();
        await page.goBack();
        await button(page, 'Show a backtrace').click();
        await page.getByText('return *cell;').waitFor();
        await audit(page, 'work-trace');
        await page.getByRole('link', { name: 'sum.c:3' }).first().click();
        expect(await page.locator('.cm-activeLine').innerText()).toContain('return *cell;');
        expect(await editorText(page)).toBe(CRASH);

        await tab(page, 'Terminal');
        await page.getByLabel('Program').selectOption('choose-sum.c');
        await button(page, 'Start').click();
        const shows = (text) =>
          eventually(async () =>
            expect(
              (await page.locator('.xterm-rows').innerText()).replaceAll('\u00a0', ' '),
            ).toContain(text),
          );
        await shows('N K?');
        await page.keyboard.type('52 4');
        await page.keyboard.press('Backspace');
        await page.keyboard.type('5\n');
        await shows('2598960 ways');
        await audit(page, 'work-terminal');
        await page.keyboard.press('Control+d');
        await page.getByText('The program has ended').waitFor();

        await tab(page, 'Files');
        await upload(page, { 'sum.py': PYTHON_SUM });
        await make(page, '00-000-sum.pdf');
        await page.getByText('Total 3').waitFor({ state: 'attached' });
        await audit(page, 'work-drawing');
      },
    );
  },
  { slots: 2 },
);
