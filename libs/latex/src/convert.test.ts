import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { latexToHtml, SAMPLE_MARKS } from './index.js';

const r = String.raw;
const FILES = new Map([
  ['part', r`\def\n{seven}Part.`],
  ['loop', r`again \input{loop}\input{loop}`],
  ['rows', r`a & b \\`],
  ['data.txt', '1 < 2\n'],
  ['whole', r`\documentclass{standalone}\begin{document}Inner\end{document}`],
]);
const FIGURES = { map: { url: '/map.png', isPdf: false }, plan: { url: '/plan.pdf', isPdf: true } };

const html = (source, more = {}) =>
  latexToHtml(source, {
    read: (name) => FILES.get(name) ?? null,
    figure: (name) => (Object.hasOwn(FIGURES, name) ? FIGURES[name] : null),
    ...more,
  });
const words = (source, more) =>
  html(source, more)
    .replace(/<[^>]*>/g, '')
    .replace(/[ \n]+/g, ' ')
    .trim();
const formulas = (source, more) =>
  [...html(source, more).matchAll(/x-tex">([^<]*)/g)].map(([, tex]) => tex.replace(/\s/g, ''));

describe('text', () => {
  it.each([
    ['One\ntwo % not this\nthree\n%\n\nFour', '<p>One two three</p>\n<p>Four</p>'],
    [r`\problemname{Sum}\section*{In}a`, '<h2>In</h2>\n<p>a</p>'],
    [r`\begin{Input}a\end{Input}`, '<h2>Input</h2>\n<p>a</p>'],
    ['{\\bf a\n\nb} c', '<p><strong>a</strong></p>\n<p><strong>b</strong> c</p>'],
    [r`\emph{a \emph{b}}`, '<p><em>a </em>b</p>'],
    [r`\texttt{--x 'y' <<}`, "<p><code>--x 'y' &lt;&lt;</code></p>"],
    [r`\verb|%{\x| a\\b`, '<p><code>%{\\x</code> a<br>b</p>'],
    [
      '\\begin{lstlisting}[language=C]\n a % <b>\n\\end{lstlisting}',
      '<pre tabindex="0"><code> a % &lt;b&gt;</code></pre>',
    ],
    [
      r`\begin{enumerate}[(a)]\item x\begin{itemize}\item[!] y\end{itemize}\item z\end{enumerate}`,
      '<ol type="a"><li><p>x</p>\n<ul><li class="epm-tex-labelled">! y</li></ul></li>\n<li>z</li></ol>',
    ],
    [
      r`\href{https://e.org/a%20b#c}{it}`,
      '<p><a href="https://e.org/a%20b#c" rel="noreferrer">it</a></p>',
    ],
    [r`\href{javascript:alert(1)}{it}`, '<p>it</p>'],
    [r`a\nextsample b`, `<p>a</p>\n${SAMPLE_MARKS.next}\n<p>b</p>`],
    [r`\begin{quote}\nextsample b\end{quote}`, '<blockquote>b</blockquote>'],
  ])('writes %j', (source, expected) => expect(html(source)).toBe(expected));

  it.each([
    ["``a'' -- b --- c's~\\ldots", '“a” – b — c’s\u00a0…'],
    [r`G\"odel, Erd\H{o}s, \c ca, na\"{\i}ve, \AA{}s, 5\%`, 'Gödel, Erdős, ça, naïve, Ås, 5%'],
    [r`a\footnote{b} c`, 'a[1] c b'],
    [r`\vspace*{-2mm}\setlength{\parskip}{0pt}\parindent=0.5cm a`, 'a'],
    [r`\iffalse a\ifx b\fi\else c\fi d\iftrue e\else f\fi`, 'cde'],
    [r`\newcommand{\p}[2][x]{#1#2}\p{a} \p[y]{b}\def\q#1{(#1)}\q c`, 'xa yb(c)'],
    [r`\newenvironment{tip}[1]{#1: }{!}\begin{tip}{Tip}go\end{tip}`, 'Tip: go!'],
    [
      r`\input{part} \n, \input whole and \verbatiminput{data.txt}`,
      'Part. seven, Innerand 1 &lt; 2',
    ],
    [r`\documentclass{article}\odd\def\a{A}\begin{document}\a\end{document}junk`, 'A'],
    [r`\odd{a}{b} \strange c \begin{weird}d\end{weird}`, r`a b \strange c d`],
    [r`\textbf{a} } b {c $5`, 'a } b {c $5'],
    [r`\begin{itemize}\item a\begin{center}b\end{itemize}c\end{center}`, 'a b c'],
  ])('reads %j', (source, expected) => expect(words(source)).toBe(expected));
});

it('typesets formulas, with the macros and constants of the document', () => {
  const source = r`\def\N{\mathbb N}$a\in\N$$b$ \(c\) \[\constant{k}\] $$e$$ \constant{k}
    \begin{align}x&=1\nonumber\\y&=2\label{y}\end{align} \eqref{y}`;
  const constants = { k: '7' };
  expect(formulas(source, { constants })).toEqual([
    ...[r`a\in\mathbbN`, 'b', 'c', '7', 'e'],
    r`\begin{align}x&amp;=1\nonumber\\y&amp;=2\end{align}`,
  ]);
  expect(words(source, { constants })).toMatch(/ 7 .*\(1\)$/);
  expect(html(source)).not.toMatch(/ style=|katex-error/);
});

it('lays out a table with its spans and rules', () => {
  const table = html(r`\begin{tabular}{|l|*{1}{r}}\hline\multicolumn{2}{c}{h}\\\input{rows}
    \multirow{2}{*}{m}&1\\&2\\\hline\end{tabular}`).replaceAll('epm-tex-', '');
  expect(table.match(/<td.*?<\/td>/g)).toEqual([
    '<td class="center rule-above" colspan="2">h</td>',
    '<td class="rule-left rule-right">a</td>',
    '<td class="right">b</td>',
    '<td class="rule-left rule-right rule-below" rowspan="2">m</td>',
    '<td class="right">1</td>',
    '<td class="right rule-below">2</td>',
  ]);
});

describe('figures', () => {
  it('sizes and numbers them', () => {
    const source = r`See \ref{f}.\begin{figure}[h]\begin{minipage}{.5\textwidth}
      \includegraphics[width=0.5\textwidth]{map}\end{minipage}\caption{Map}\label{f}\end{figure}
      \illustration{0.3}{plan}{By me}`;
    expect(words(source)).toBe('See 1. Figure 1: Map By me');
    expect(html(source)).toContain(
      'src="/map.png" alt="Figure: map" data-style="width:calc(0.250*',
    );
    expect(html(source)).toMatch(/aside-right" data-style="width:calc\(0.300.*data-pdf-figure="/);
  });

  it('says what it cannot show, and offers the PDF', () => {
    const source = r`\begin{tikzpicture}\draw (0,0);\end{tikzpicture}after\includegraphics{no}`;
    expect(words(source)).toMatch(/^A TikZ drawing .*browser\.afterThe figure no cannot be shown/);
    expect(html(source, { pdfUrl: '/p.pdf' })).toContain('<a href="/p.pdf">');
  });
});

describe('a hostile document', () => {
  const doubling = [...'abcdefghijklmnopqrstuvwxy']
    .map((letter) => r`\def\m${letter}{\m${String.fromCharCode(letter.charCodeAt(0) + 1)}}`)
    .map((definition) => definition.replace(/\{(.*)\}/, '{$1$1$1}'))
    .join('');

  it.each(
    Object.entries({
      'deep braces': '{'.repeat(100_000) + '}'.repeat(100_000),
      'open braces': r`\textbf{`.repeat(20_000),
      'deep environments': r`\begin{itemize}\item\begin{tabular}{l}`.repeat(5000),
      'open formulas and options': r`\( \item[ \begin{align}`.repeat(5000),
      'a recursive macro': r`\def\a{x\a\a}\a $\a$`,
      'a growing argument': r`\def\a#1{\a{#1#1}}\a{x} $\def\b#1{\b{#1#1}}\b{x}$`,
      'doubling macros': r`${doubling}\ma `,
      'a recursive environment': r`\newenvironment{e}{\begin{e}}{\end{e}}\begin{e}\end{e}`,
      'a file that includes itself': r`\input{loop}`,
      'a huge count of columns': r`$$\begin{alignat}{999999999}a\end{alignat}$$`,
    }),
  )('keeps its text despite %s', (_, source) => {
    const result = words(`first ${source}\n\nlast`);
    expect([result.slice(0, 5), result.slice(-4)]).toEqual(['first', 'last']);
    expect(result.length).toBeLessThan(3_000_000);
  });

  it('never gets markup of its own through', () => {
    const parts = r`<x> "onx=" { } [ ] $ & \\ \url \href \ref \label \includegraphics \caption #1
      \begin{tabular} \end{tabular} \begin{enumerate} \item \def \a \verb| | \constructor \footnote
      {map} [alt="onx="] [start="onx="] \begin{constructor} \color \char \section \input {data.txt}`;
    const documents = fc.array(fc.constantFrom(...parts.split(/\s+/)), { maxLength: 30 });
    fc.assert(
      fc.property(documents, (chosen) => {
        expect(html(chosen.join(''))).not.toMatch(/<x>|<[^>]*"onx=|\0/);
      }),
      { numRuns: 500 },
    );
  });
});
