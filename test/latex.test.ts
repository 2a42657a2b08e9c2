import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { typeset } from '../libs/judge/src/latex.js';
import { describeInBoth, startPool } from './support/environment.js';

const PACKAGES = 'times,tikz,xcolor,wrapfig,scalefnt,amsmath,amssymb,graphicx,hyperref';

/** The body starts on line 3. */
const article = (body, preamble = '') =>
  `\\documentclass{article}${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;

await describeInBoth('typesetting', (kind) => {
  let pool;
  beforeAll(async () => {
    pool = await startPool(kind);
  });
  afterAll(() => pool.close());

  function run(text, others = {}, main = 'sum.tex') {
    const files = Object.entries({ [main]: text, ...others }).map(([name, content]) => ({
      name,
      content: Readable.from([Buffer.from(content)]),
    }));
    return pool.use(async (sandbox) => {
      const { execution, pdf } = await typeset(sandbox, { main, files });
      return { ...execution, pdf: pdf && (await buffer(pdf)) };
    });
  }

  it('sets a statement with the usual packages and a figure', async () => {
    const figure = await run(article('Figure'));
    const body = String.raw`\begin{wrapfigure}{r}{3cm}\includegraphics[width=2cm]{art/f.pdf}\end{wrapfigure}
      Café {\scalefont{2}\color{red}$\mathbb{N}$} \tikz\draw (0,0) circle (1); \url{a.example}`;
    const preamble = `\\pdfobjcompresslevel=0 \\usepackage{${PACKAGES}}`;
    const { log, pdf } = await run(
      article(body, preamble),
      { 'art/f.pdf': figure.pdf },
      'my_sum é.tex',
    );
    expect(log).toBe('');
    expect(pdf.toString('latin1')).toMatch(/^%PDF-[^]*NimbusRomNo9L/);
  });

  it('gives the same bytes each time, also with a font that TeX must draw first', async () => {
    const text = article(String.raw`\today\ \number\pdfuniformdeviate 99999 \textbullet\ \$5`);
    const [first, second] = [await run(text), await run(text)];
    expect(first.log).toBe('');
    expect(first.pdf.equals(second.pdf)).toBe(true);
  });

  it('runs again to resolve a reference', async () => {
    const set = (number) => run(article(`See ${number}.\\section{Input}\\label{input}`));
    expect((await set('\\ref{input}')).pdf.equals((await set('1')).pdf)).toBe(true);
  });

  it.each([
    [article('Fine\n\\nosuch'), 'sum.tex:4: Undefined control sequence.\n    \\nosuch\n'],
    [article('\\input{part}'), 'part.tex:2: Missing $ inserted.\n    a_\n'],
    [article('x', '\\usepackage{nosuch}'), "sum.tex:2: LaTeX Error: File `nosuch.sty' not found."],
    ['\\documentclass{article}\n\\begin{document}x\n', 'sum.tex:2: The file ends without'],
    [article('\\textbf{x'), 'sum.tex:4: File ended while scanning'],
    [article(''), 'sum.tex: The Document Has No Pages\n'],
    [article('\\input{/proc/self/status}'), 'sum.tex:3: LaTeX Error: File'],
    [article('\\errmessage{Escape \\the\\pdfshellescape}'), 'sum.tex:3: Escape 0.'],
  ])('names a fault in a few words (%#)', async (text, start) => {
    const { log, failure, pdf } = await run(text, { 'part.tex': '\na_b' });
    expect(log.slice(0, start.length)).toBe(start);
    expect(log.length).toBeLessThan(200);
    expect([failure.verdict, pdf]).toEqual(['RTE', null]);
  });

  it('refuses names that TeX or the sandbox cannot take', async () => {
    for (const [others, main] of [[{}, 'a}b.tex'], [{ '../up': '' }], [{ 'sum.tex/in': '' }]]) {
      await expect(run(article('x'), others, main)).rejects.toThrow('cannot use the name');
    }
  });
});
