/* Headings, lists, quotations, footnotes and references. */
import type { Converter, EnvironmentHandler, Handler } from '../converter.js';
import { tag } from '../html.js';
import { optionIn } from '../lengths.js';
import { isCommand, type Nodes, plainOf, sourceOf } from '../nodes.js';
import type { Style } from '../pieces.js';

function heading(level: string): Handler {
  return (tex) => {
    tex.input.skip('so');
    const title = tex.input.argument();
    const html = tex.html(title);
    // Headings have no numbers here, so a reference gives the name.
    tex.references.point('', plainOf(title));
    if (html) tex.block(tag(level, {}, html));
  };
}

const runInHeading: Handler = (tex) => {
  tex.input.skip('so');
  tex.add({ kind: 'par' });
  tex.render(tex.input.argument(), { bold: true });
  tex.write(' ');
};

function reference(before: string, after = ''): Handler {
  return (tex) => {
    tex.input.accept('*');
    tex.inline(before + tex.references.mention(tex.input.name()) + after);
  };
}

const namedReference: Handler = (tex) => {
  tex.input.accept('*');
  tex.inline(tex.references.mention(`named ${tex.input.name()}`));
};

const footnoteText: Handler = (tex) => {
  tex.input.option();
  const plain = { bold: false, italic: false, mono: false, size: undefined, href: undefined };
  tex.references.addFootnote(tex.html(tex.input.argument(), plain));
};

const footnoteMark: Handler = (tex) => {
  tex.input.option();
  tex.inline(tex.references.footnoteMark());
};

export const STRUCTURE: Record<string, Handler> = {
  ...{ chapter: heading('h2'), section: heading('h2'), title: heading('h2') },
  ...{ subsection: heading('h3'), subsubsection: heading('h4') },
  ...{ paragraph: runInHeading, subparagraph: runInHeading },
  ...{ ref: reference(''), pageref: reference(''), eqref: reference('(', ')') },
  ...{ autoref: namedReference, cref: namedReference, Cref: namedReference },
  ...{ footnotemark: footnoteMark, footnotetext: footnoteText },
  maketitle: () => undefined,
  label: ({ input, references }) => {
    const name = input.name();
    references.label(name);
    references.label(`named ${name}`, `${references.kind} ${references.current}`.trim());
  },
  footnote: (tex, node) => {
    footnoteMark(tex, node);
    footnoteText(tex, node);
  },
  centerline: (tex) => {
    tex.add({ kind: 'par' });
    tex.render(tex.input.argument(), { align: 'center' });
    tex.add({ kind: 'par' });
  },
  epigraph: (tex) => {
    const words = tex.html(tex.input.argument(), { italic: true });
    const source = tag('div', { class: 'epm-tex-right' }, tex.html(tex.input.argument()));
    tex.block(tag('blockquote', {}, words + source));
  },
  // Outside any list.
  item: (tex) => {
    tex.add({ kind: 'par' });
    tex.write('• ');
  },
  timelimit: (tex) => tex.write(String(tex.surroundings.timeLimit ?? '?')),
  nextsample: (tex) => tex.add({ kind: 'samples', which: 'next' }),
  remainingsamples: (tex) => tex.add({ kind: 'samples', which: 'rest' }),
};

/** From [label=(\alph*)] or [(a)]. */
function numberingOf(options: string): string | undefined {
  const named = /\\(alph|Alph|roman|Roman)/.exec(options)?.[1];
  if (named) return { alph: 'a', Alph: 'A', roman: 'i', Roman: 'I' }[named];
  return /^\W?([aAiI])\W?$/.exec(options)?.[1];
}

function itemOf(tex: Converter, label: Nodes | null, bold: boolean): [string, boolean] {
  const outcome = { more: false };
  const html = tex.capture(() => {
    if (label) tex.render(label, { bold });
    tex.write(' ');
    tex.input.skipSpace();
    outcome.more = tex.run((node) => isCommand(node, 'item')) !== undefined;
  });
  return [tag('li', { class: label !== null && 'epm-tex-labelled' }, html), outcome.more];
}

const list: EnvironmentHandler = (tex, name) => {
  const options = sourceOf(tex.input.option() ?? []);
  const start = Number(/^\d{1,6}/.exec(optionIn(options, 'start'))?.[0] ?? 1);
  const isNumbered = name.includes('enum');
  tex.restyle({ align: undefined });
  const items: string[] = [];
  for (let more = tex.run((node) => isCommand(node, 'item')) !== undefined; more;) {
    if (isNumbered) tex.references.point('item', String(start + items.length));
    const [html, another] = itemOf(tex, tex.input.option(), name === 'description');
    items.push(html);
    more = another;
  }
  const numbering = isNumbered ? { type: numberingOf(options), start: start !== 1 && start } : {};
  tex.block(tag(isNumbered ? 'ol' : 'ul', numbering, items.join('\n')));
};

const section: EnvironmentHandler = (tex, name) => {
  tex.block(tag('h2', {}, name));
  tex.run();
};

const quotation: EnvironmentHandler = (tex) =>
  tex.block(
    tag(
      'blockquote',
      {},
      tex.capture(() => tex.run()),
    ),
  );

function paragraphs(change: Partial<Style>, signature = ''): EnvironmentHandler {
  return (tex) => {
    tex.input.skip(signature);
    tex.add({ kind: 'par' });
    tex.restyle(change);
    tex.run();
    tex.add({ kind: 'par' });
  };
}

export const STRUCTURE_ENVIRONMENTS: Record<string, EnvironmentHandler> = {
  ...{ Input: section, Output: section, Interaction: section },
  ...{ itemize: list, enumerate: list, description: list, compactitem: list, compactenum: list },
  ...{ quote: quotation, quotation, verse: quotation, displayquote: quotation },
  ...{ framed: quotation, abstract: quotation },
  center: paragraphs({ align: 'center' }),
  centering: paragraphs({ align: 'center' }),
  flushright: paragraphs({ align: 'right' }),
  flushleft: paragraphs({ align: undefined }),
  multicols: paragraphs({}, 'm'),
  adjustbox: paragraphs({}, 'm'),
  spacing: paragraphs({}, 'm'),
};
