/* Pictures, and the floats and boxes that hold them. */
import type { Converter, EnvironmentHandler, Handler } from '../converter.js';
import { tag } from '../html.js';
import { cssLength, lengthIn, optionIn, shareOf } from '../lengths.js';
import { type Nodes, plainOf } from '../nodes.js';
import { lex } from '../lexer.js';

const DRAWINGS = {
  ...{ tikzpicture: 'TikZ', circuitikz: 'TikZ', tikzcd: 'TikZ', forest: 'TikZ' },
  ...{ pspicture: 'PSTricks', picture: 'LaTeX', asy: 'Asymptote' },
};

const noDrawing = (tex: Converter, language: string): void =>
  tex.gap(`A ${language} drawing belongs here, but cannot be shown in the browser.`);

function picture(tex: Converter, nodes: Nodes, options: string): void {
  const name = plainOf(lex(tex.formulas.expand(nodes))).replaceAll('"', '');
  const figure = tex.surroundings.figure(name);
  if (!figure) {
    tex.gap(`The figure ${name} cannot be shown.`);
    return;
  }
  const width = cssLength('width', shareOf(tex, optionIn(options, 'width')));
  const height = cssLength('max-height', shareOf(tex, optionIn(options, 'height')));
  const scale = Number(optionIn(options, 'scale'));
  tex.inline(
    tag('img', {
      [figure.isPdf ? 'data-pdf-figure' : 'src']: figure.url,
      'data-page': figure.isPdf && /^\d{1,4}/.exec(optionIn(options, 'page'))?.[0],
      alt: optionIn(options, 'alt') || `Figure: ${name.replace(/^.*\/|\.\w+$/g, '')}`,
      'data-style': width + height || (scale > 0 && scale < 10 && `zoom:${scale}`),
    }),
  );
}

const includeGraphics: Handler = (tex) => {
  tex.input.accept('*');
  const options = tex.formulas.expand(tex.input.option() ?? []);
  picture(tex, tex.input.argument(), options);
};

function caption(tex: Converter, nodes: Nodes, isNumbered: boolean): void {
  const { references } = tex;
  const label = isNumbered ? references.caption() : '';
  const { kind, current } = references;
  tex.block(tag('div', { class: 'epm-tex-caption' }, label + tex.html(nodes)));
  references.point(kind, current);
}

function aside(tex: Converter, side: string, share: number, work: () => void): void {
  const html = tex.capture(work, { lineWidth: share, align: undefined });
  const attributes = { class: `epm-tex-aside-${side}`, 'data-style': cssLength('width', share) };
  tex.block(tag('figure', attributes, html));
}

/** A box in the line, so that several can stand side by side. */
function box(tex: Converter, share: number | null, work: () => void): void {
  const width = share ?? tex.style.lineWidth;
  const html = tex.capture(work, { textWidth: width, lineWidth: width, align: undefined });
  const attributes = { class: 'epm-tex-box', 'data-style': cssLength('width', share) };
  tex.inline(tag('div', attributes, html));
}

const subfigure: Handler = (tex) => {
  const words = tex.input.option();
  tex.input.option();
  box(tex, null, () =>
    tex.references.within('part', () => {
      const label = tex.references.caption();
      tex.render(tex.input.argument());
      if (words) tex.block(tag('div', { class: 'epm-tex-caption' }, label + tex.html(words)));
    }),
  );
};

export const FIGURES: Record<string, Handler> = {
  ...{ includegraphics: includeGraphics, includesvg: includeGraphics },
  ...{ subfigure, subfloat: subfigure },
  illustration: (tex) => {
    tex.input.option();
    const share = shareOf(tex, `${tex.input.name()}\\textwidth`) ?? 0.3;
    const [file, words] = [tex.input.argument(), tex.input.argument()];
    aside(tex, 'right', share, () => {
      picture(tex, file, 'width=\\linewidth');
      const credit = tex.html(words);
      if (credit) tex.block(tag('div', { class: 'epm-tex-credit' }, credit));
    });
  },
  caption: (tex) => {
    const isNumbered = !tex.input.accept('*');
    tex.input.option();
    caption(tex, tex.input.argument(), isNumbered);
  },
  subcaption: (tex) =>
    tex.references.within('part', () => caption(tex, tex.input.argument(), true)),
  captionof: (tex) =>
    tex.references.within(tex.input.name() === 'table' ? 'Table' : 'Figure', () =>
      caption(tex, tex.input.argument(), true),
    ),
  parbox: (tex) => {
    tex.input.skip('ooo');
    const share = lengthIn(tex, tex.input.argument());
    box(tex, share, () => tex.render(tex.input.argument()));
  },
  tikz: (tex) => {
    tex.input.option();
    tex.input.skipSpace();
    if (tex.input.peek()?.kind === 'group') tex.input.take();
    else tex.input.until((node) => node.kind === 'text' && node.text === ';');
    noDrawing(tex, 'TikZ');
  },
  tikzstyle: ({ input }) => {
    input.argument();
    input.skipSpace();
    input.accept('=');
    input.option();
  },
};

const runFloat = (tex: Converter, name: string): void =>
  tex.references.within(name.includes('table') ? 'Table' : 'Figure', () => tex.run());

const float: EnvironmentHandler = (tex, name) => {
  tex.input.option();
  tex.block(
    tag(
      'figure',
      {},
      tex.capture(() => runFloat(tex, name)),
    ),
  );
};

const wrapped: EnvironmentHandler = (tex, name) => {
  tex.input.option();
  const side = /^[li]/i.test(tex.input.name()) ? 'left' : 'right';
  tex.input.option();
  aside(tex, side, lengthIn(tex, tex.input.argument()) ?? 0.4, () => runFloat(tex, name));
};

const minipage: EnvironmentHandler = (tex, name) => {
  tex.input.skip('ooo');
  box(tex, lengthIn(tex, tex.input.argument()), () => {
    if (name === 'minipage') tex.run();
    else tex.references.within('part', () => tex.run());
  });
};

export const FIGURE_ENVIRONMENTS: Record<string, EnvironmentHandler> = {
  ...{ figure: float, table: float, wrapfigure: wrapped, wraptable: wrapped },
  ...{ minipage, subfigure: minipage, subtable: minipage },
  ...Object.fromEntries(
    Object.entries(DRAWINGS).map(([drawing, language]): [string, EnvironmentHandler] => [
      drawing,
      (tex, name) => {
        noDrawing(tex, language);
        if (!tex.input.body(name)) tex.run();
      },
    ]),
  ),
};
