import { indentWithTab } from '@codemirror/commands';
import { cpp } from '@codemirror/lang-cpp';
import { java } from '@codemirror/lang-java';
import { markdown } from '@codemirror/lang-markdown';
import { python } from '@codemirror/lang-python';
import {
  HighlightStyle,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from '@codemirror/language';
import { commonLisp } from '@codemirror/legacy-modes/mode/commonlisp';
import { stex } from '@codemirror/legacy-modes/mode/stex';
import {
  Compartment,
  EditorState,
  type Extension,
  Prec,
  type Transaction,
} from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import type { EditorText } from '../src/pages/problem/contract.js';

const MODES: Partial<Record<string, () => Extension>> = {
  c: cpp,
  cpp,
  java,
  python,
  md: () => [markdown(), EditorView.lineWrapping],
  tex: () => [StreamLanguage.define(stex), EditorView.lineWrapping],
  lisp: () => StreamLanguage.define(commonLisp),
};

/** Classes, so that the style sheet can colour them for light and for dark. */
const HIGHLIGHTS = HighlightStyle.define([
  {
    tag: [tags.keyword, tags.processingInstruction, tags.meta, tags.heading, tags.tagName],
    class: 'code-keyword',
  },
  { tag: tags.comment, class: 'code-comment' },
  { tag: [tags.string, tags.character], class: 'code-string' },
  { tag: [tags.number, tags.bool, tags.atom, tags.null], class: 'code-constant' },
  { tag: [tags.typeName, tags.className, tags.function(tags.variableName)], class: 'code-name' },
]);

/** Left to itself, Chromium carries the replaced text's colour over in a style attribute, which is forbidden here. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  const { from, to } = state.selection.main;
  if (inputType !== 'insertText' || !data || from === to || state.readOnly) return false;
  const insert = (): Transaction =>
    state.update(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  const isHandled = state
    .facet(EditorView.inputHandler)
    .some((handler) => handler(view, from, to, data, insert));
  if (!isHandled) view.dispatch(insert());
  return true;
}

interface EditorOptions {
  parent: HTMLElement;
  initial: EditorText;
  readOnly: boolean;
  styleNonce: string;
  onChange: () => void;
  /** By key, as in Mod-s. */
  shortcuts: Record<string, () => void>;
}

export class Editor {
  private readonly view: EditorView;
  private readonly mode = new Compartment();
  private language: string;

  constructor({ parent, initial, readOnly, styleNonce, onChange, shortcuts }: EditorOptions) {
    this.language = initial.language;
    const keys = Object.entries(shortcuts).map(([key, act]) => ({ key, run: () => (act(), true) }));
    this.view = new EditorView({
      parent,
      doc: initial.text,
      extensions: [
        basicSetup,
        Prec.high(keymap.of([...keys, ...(readOnly ? [] : [indentWithTab])])),
        indentUnit.of('    '),
        syntaxHighlighting(HIGHLIGHTS),
        this.mode.of(MODES[initial.language]?.() ?? []),
        EditorState.readOnly.of(readOnly),
        EditorView.cspNonce.of(styleNonce),
        EditorView.contentAttributes.of({
          'aria-label': 'Source code',
          'aria-describedby': 'editor-hint',
          tabindex: '0',
        }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged) onChange();
        }),
        EditorView.domEventHandlers({
          beforeinput: typeOverSelection,
          // The page opens a dropped file; the editor must not also paste it.
          drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
        }),
      ],
    });
  }

  get content(): EditorText {
    return { language: this.language, text: this.view.state.doc.toString() };
  }

  /** One step, which Ctrl+Z takes back. */
  set content({ language, text }: EditorText) {
    const { doc } = this.view.state;
    this.language = language;
    this.view.dispatch({
      changes: text === doc.toString() ? [] : { from: 0, to: doc.length, insert: text },
      effects: this.mode.reconfigure(MODES[language]?.() ?? []),
    });
  }

  goTo(lineNumber: number, column: number): void {
    const { doc } = this.view.state;
    const line = doc.line(Math.max(1, Math.min(lineNumber, doc.lines)));
    const anchor = Math.min(line.from + column - 1, line.to);
    this.view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
    this.view.focus();
  }
}
