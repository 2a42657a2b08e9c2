import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { beforeAll, expect, it } from 'vitest';
import {
  audit,
  button,
  describeInBrowser,
  editorText,
  heading,
  write,
} from '../support/browser.js';
import { EXAMPLES } from '../support/environment.js';
import { eventually } from '../support/epm.js';
import { pdfOf } from '../support/pdf.js';
import { cSum, HIDDEN_ANSWER, PYTHON_SUM, sumProblem } from '../support/problems.js';

const SUM = '/problems/course/sum';
const MARKUP = '<img src=x onerror=alert(1)>';

await describeInBrowser("a student's path", (stage) => {
  const result = (page) => page.locator('#result');
  const submissionsOf = (uid) => readdir(stage.site.pathOf(uid, ''));

  beforeAll(async () => {
    for (const name of await readdir(EXAMPLES))
      await stage.site.addProblem(join(EXAMPLES, name), { project: 'examples' });
    const statement = `# Sum ${MARKUP}\nPrint $\\frac{a}{1} + b$. ${MARKUP} [link](javascript:alert(1))\n\n![A dot](dot.svg)\n`;
    const dot =
      '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><circle cx="10" cy="10" r="9"/></svg>';
    const samples = { '00-000-sum.in': '1 2\n10 20\n3 4\n', '00-000-sum.ftest': '3\n30\n7\n' };
    await stage.site.addProblem(
      await sumProblem({ 'sum.md': statement, 'dot.svg': dot, ...samples }),
    );
  });

  it('leads a new user from an address to Completely Correct', async () => {
    const page = await stage.newPage();
    await page.goto('/');
    await audit(page, 'login');
    await page.getByLabel('Email address').fill('  New.Student@Example.edu ');
    await page.keyboard.press('Enter');
    await heading(page, 'Check your mail');
    await audit(page, 'confirm');
    await page
      .getByLabel('Confirmation number')
      .fill(stage.site.mail.numberFor('new.student@example.edu'));
    await page.keyboard.press('Enter');
    await heading(page, 'Welcome to EPM');
    await audit(page, 'new-user');
    expect(await page.getByLabel('User name').inputValue()).toBe('new-student');
    await button(page, 'Create my account').click();

    await page.locator('a[href="/problems/examples/fence"]').click();
    await page.locator('.katex').first().waitFor();
    await audit(page, 'problem');
    await write(page, 'C', await readFile(join(EXAMPLES, 'fence', '+sources+', 'fence.c'), 'utf8'));
    await button(page, 'Run samples').click();
    await heading(page, 'The samples pass');
    await button(page, 'Submit').click();
    await heading(page, 'Completely Correct');
    expect(await result(page).innerText()).toMatch(/of 1 s.*of 256 MB/is);
    await page.locator('#history').getByText('Solved').waitFor();
    await audit(page, 'correct');

    await page.getByRole('link', { name: 'Problems' }).click();
    await page.getByText('1 of 4 solved').waitFor();
    await audit(page, 'home');
  });

  it('can be walked with the keyboard alone', async () => {
    const page = await stage.signedIn('keys');
    const tabTo = async (text) => {
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press('Tab');
        const focus = page.locator(':focus');
        if (
          (await focus.count()) &&
          `${await focus.getAttribute('aria-label')} ${await focus.innerText()}`.match(text)
        )
          return;
      }
      throw new Error(`Tab never reaches ${text}`);
    };
    await tabTo(/Sum/);
    await page.keyboard.press('Enter');
    await page.locator('.cm-content').waitFor();
    await tabTo(/^Source code/);
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(PYTHON_SUM);
    await page.keyboard.press('ControlOrMeta+Enter');
    await heading(page, 'The samples pass');
    await page.keyboard.press('Escape');
    await tabTo(/Submit/);
    await page.keyboard.press('Enter');
    await heading(page, 'Completely Correct');
  });

  it('marks the first wrong token of a wrong answer, and shows white space', async () => {
    const page = await stage.signedIn('wrong', SUM);
    await write(page, 'Python', `print(3)\nprint("\\t 31 ${MARKUP}")\nprint(7)`);
    await button(page, 'Submit').click();
    await heading(page, 'Incorrect Output');
    const row = page.locator('.epm-differs');
    expect(await row.locator('mark').allTextContents()).toEqual(['31', '30']);
    expect(await row.locator('td').allTextContents()).toEqual(['2', `\t 31 ${MARKUP}`, '2', '30']);
    expect([
      await row.locator('.epm-tab').count(),
      await row.locator('.epm-space').count(),
    ]).toEqual([1, 4]);
    await audit(page, 'wrong');

    await write(page, 'Python', 'print(3)');
    await button(page, 'Run samples').click();
    await heading(page, 'Incomplete Output');
    expect(await row.locator('mark').allTextContents()).toEqual(['end of output', '30']);
  });

  it("shows a statement's mathematics and figures, and its markup as text", async () => {
    const page = await stage.signedIn('reader', SUM);
    await heading(page, `Sum ${MARKUP}`);
    const statement = page.getByRole('article');
    expect(await statement.innerText()).toContain(`${MARKUP} [link](javascript:alert(1))`);
    expect(
      await statement
        .locator('.mfrac [data-style]')
        .first()
        .evaluate(({ style }) => style.length),
    ).toBeGreaterThan(0);
    await eventually(async () =>
      expect(await statement.getByAltText('A dot').evaluate((image) => image.naturalWidth)).toBe(
        20,
      ),
    );
  });

  it('draws a PDF statement in the page', async () => {
    await stage.site.addProblem(await sumProblem({ 'sum.pdf': pdfOf('Add two numbers.') }), {
      project: 'printed',
    });
    const page = await stage.signedIn('printer', '/problems/printed/sum');
    await page.getByText('Add two numbers.').waitFor({ state: 'attached' });
    const darkest = await page.locator('canvas').evaluate((canvas) =>
      canvas
        .getContext('2d')
        .getImageData(0, 0, canvas.width, canvas.height)
        .data.reduce((a, b) => Math.min(a, b)),
    );
    expect(darkest).toBeLessThan(50);
    await audit(page, 'pdf');
  });

  it("links the compiler's messages and a traceback to their lines", async () => {
    const page = await stage.signedIn('typo', SUM);
    const activeLine = () => page.locator('.cm-activeLine').innerText();
    for (const [language, code, score, link, line] of [
      ['Python', 'x = 1\nprint(x / 0)\n', 'Exit Code 1', '"sum.py", line 2', 'print(x / 0)'],
      ['Java', 'public class Main {\n  int x\n}\n', 'Compile Error', 'Main.java:2', '  int x'],
      ['C', 'int main(void) {\n  int a;\n  oops;\n}\n', 'Compile Error', 'sum.c:3:3', '  oops;'],
    ]) {
      await write(page, language, code);
      await button(page, 'Run samples').click();
      await page.getByRole('link', { name: link }).first().click();
      await heading(page, score);
      expect(await activeLine()).toBe(line);
    }
    await audit(page, 'compile-error');
  });

  it("runs on the student's own input, which counts for nothing", async () => {
    const page = await stage.signedIn('tinker', SUM);
    await write(page, 'Python', PYTHON_SUM);
    await button(page, 'Run with my input').click();
    expect(await page.getByLabel('Your input').inputValue()).toBe('1 2\n10 20\n3 4');
    await page.getByLabel('Your input').fill('1200 34');
    await button(page, 'Run on this input').click();
    await heading(page, 'Finished');
    expect(await result(page).innerText()).toMatch(/Your output\s+1234/);
    expect(await page.locator('#history').innerText()).toContain('None yet');
    await audit(page, 'own-input');
  });

  it('shows nothing of a hidden test, nor of what was made from it', async () => {
    const page = await stage.signedIn('nosy', SUM);
    const leak = 'if (a > 99) { fprintf(stderr, "%lld", a); printf("%lld\\n", b); return a % 77; }';
    await write(page, 'C', cSum({ each: leak }));
    await button(page, 'Submit').click();
    await heading(page, 'Run-Time Error');
    await result(page).getByText('is a hidden test').waitFor();
    await audit(page, 'hidden');
    const id = new URL(page.url()).searchParams.get('attempt');
    for (const path of [`${SUM}?attempt=${id}`, `${SUM}/attempts/${id}/events`]) {
      const text = await (await page.request.get(path)).text();
      expect(text).toContain('Run-Time Error');
      expect(text).not.toMatch(new RegExp(`\\b(70001|70002|${HIDDEN_ANSWER})\\b|Exit Code`));
    }
    for (const name of [
      '01-000-sum.in',
      '01-000-sum.ftest',
      '+manifest+',
      '..%2F1%2F01-000-sum.in',
    ]) {
      expect((await page.request.get(`${SUM}/files/${name}`)).status()).toBe(404);
    }
    for (const path of ['files/00-000-sum.in', 'files/dot.svg', `attempts/${id}/source`]) {
      expect((await page.request.get(`${SUM}/${path}`)).headers()['content-disposition']).toMatch(
        /^attachment/,
      );
    }
  });

  it('opens a dropped file as its editor saved it, and refuses what is no source', async () => {
    const page = await stage.signedIn('dropper', SUM);
    const drop = async (name, bytes) => {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, content]) => {
          const transfer = new globalThis.DataTransfer();
          transfer.items.add(new File([new Uint8Array(content)], fileName));
          return transfer;
        },
        [name, [...bytes]],
      );
      await page.locator('.cm-content').dispatchEvent('drop', { dataTransfer });
    };
    await drop(
      'Lösung.CPP',
      iconv.encode('// Größe\r\nint main() {}', 'utf-16le', { addBOM: true }),
    );
    await eventually(async () => expect(await editorText(page)).toBe('// Größe\nint main() {}'));
    expect(await page.getByLabel('Language').inputValue()).toBe('cpp');

    await page
      .locator('#file')
      .setInputFiles({ name: 'essay.docx', mimeType: 'text/plain', buffer: Buffer.from('PK') });
    await page.getByRole('alert').getByText('essay.docx has an unknown extension').waitFor();
    stage.expectStatus(400);
    await page.locator('#file').setInputFiles({
      name: 'big.py',
      mimeType: 'text/plain',
      buffer: Buffer.alloc(3 << 20, '#'),
    });
    await page.getByRole('alert').getByText('big.py is too large').waitFor();
    stage.expectStatus(413);
    expect(await editorText(page)).toContain('Größe');
  });

  it('keeps the draft and the result through reload and Back, and submits nothing again', async () => {
    const page = await stage.signedIn('wanderer', SUM);
    await write(page, 'C', cSum());
    await button(page, 'Submit').click();
    await heading(page, 'Completely Correct');
    await write(page, 'Python', '# half done');
    await page.reload();
    await heading(page, 'Completely Correct');
    expect([await editorText(page), await page.getByLabel('Language').inputValue()]).toEqual([
      '# half done',
      'python',
    ]);

    await page.getByRole('link', { name: 'Account' }).click();
    await page.getByLabel('Full name').fill('Wanda');
    await button(page, 'Save profile').click();
    await page.getByText('Your profile is saved').waitFor();
    await page.reload();
    expect(await page.getByText('Your profile is saved').count()).toBe(0);
    while (!page.url().includes(SUM)) await page.goBack();
    await eventually(async () => expect(await editorText(page)).toBe('# half done'));
    expect(await submissionsOf('wanderer')).toHaveLength(1);

    await page.getByText('The code that was submitted').click();
    await button(page, 'Put it in the editor').click();
    await button(page, 'Submit').click();
    await page.locator('#history').getByText('#2').waitFor();
    await page.locator('#history').getByRole('link').last().click();
    await heading(page, 'Completely Correct');
  });

  it('submits once for a double click, and for an answer that is lost on its way', async () => {
    const page = await stage.signedIn('clicker', SUM);
    await write(page, 'Python', PYTHON_SUM);
    await button(page, 'Submit').dblclick({ delay: 40 });
    await heading(page, 'Completely Correct');
    expect(await submissionsOf('clicker')).toHaveLength(1);

    await page.route('**/submit', async (route) => (await route.fetch(), route.abort()), {
      times: 1,
    });
    await write(page, 'Python', 'print(0)');
    await button(page, 'Submit').click();
    await heading(page, 'Incorrect Output');
    expect(await submissionsOf('clicker')).toHaveLength(2);
    expect(stage.complaints.splice(0)).toEqual([expect.stringContaining('ERR_FAILED')]);
  });

  it('shows the place in the queue, then each test as it ends', async () => {
    await stage.worker.stop();
    await stage.site.submit(await stage.site.addUser('earlier'), 'sum.py', PYTHON_SUM);
    const page = await stage.signedIn('patient', SUM);
    await write(page, 'Python', `import time\ntime.sleep(1.5)\n${PYTHON_SUM}`);
    await button(page, 'Submit').click();
    await heading(page, 'Number 2 in the queue');
    await audit(page, 'queued');
    await page.reload();
    await heading(page, 'Number 2 in the queue');

    stage.worker = await stage.site.startWorker();
    await heading(page, 'Running test 3 of 3');
    expect(await result(page).locator('tbody tr').allInnerTexts()).toEqual([
      expect.stringMatching(/00-000-sum.*Correct/s),
      expect.stringMatching(/01-000-sum.*Correct/s),
    ]);
    await heading(page, 'Completely Correct');
  });
});
