import { escapeHtml, tag } from './html.js';

type Float = 'Figure' | 'Table' | 'part';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** A document's counters, labels and footnotes. */
export class References {
  /** What a \label here would stand for. */
  current = '';
  kind = '';
  /** What a caption here belongs to. */
  private float: Float = 'Figure';
  private readonly counters = new Map<string, number>();
  private readonly labels = new Map<string, string>();
  private readonly footnotes: string[] = [];

  count(counter: string): number {
    return this.counters.get(counter) ?? 0;
  }

  point(kind: string, current: string): void {
    Object.assign(this, { kind, current });
  }

  step(counter: string): number {
    const number = this.count(counter) + 1;
    this.counters.set(counter, number);
    this.point(counter, String(number));
    return number;
  }

  within(float: Float, work: () => void): void {
    const outer = this.float;
    this.float = float;
    if (float !== 'part') this.counters.delete('part');
    work();
    this.float = outer;
  }

  /** Numbers a caption, and returns the words that start it. */
  caption(): string {
    const number = this.step(this.float);
    if (this.float !== 'part') return `${this.float} ${number}: `;
    const letter = LETTERS[number - 1] ?? String(number);
    this.point('Figure', `${this.count('Figure') + 1}${letter}`);
    return `(${letter}) `;
  }

  label(name: string, value = this.current): void {
    this.labels.set(escapeHtml(name), escapeHtml(value.slice(0, 100)));
  }

  /** Stands for a label, which may come later. No document holds a NUL of its own. */
  mention(name: string): string {
    return `\0${escapeHtml(name)}\0`;
  }

  /** The link to the footnote that is added next. */
  footnoteMark(): string {
    const number = this.footnotes.length + 1;
    return tag('sup', {}, tag('a', { href: `#fn${number}` }, `[${number}]`));
  }

  addFootnote(html: string): void {
    this.footnotes.push(tag('li', { id: `fn${this.footnotes.length + 1}` }, html));
  }

  finish(html: string): string {
    const notes = this.footnotes.join('');
    const whole = notes ? `${html}\n${tag('ol', { class: 'footnotes' }, notes)}` : html;
    return whole.replace(/\0([^\0]*)\0/g, (_, name: string) => this.labels.get(name) || name);
  }
}
