import { quote } from '#libs/text';
import { Fault } from '../fault.js';
import { MAX_FAULTS_NAMED, MAX_LINE_LENGTH } from '../limits.js';
import type { Sheet } from '../model.js';
import type { Work } from '../pace.js';
import { Budget } from './budget.js';
import { defaultLayout, readGrid, readLayoutCommand } from './layout.js';
import { PageReader } from './page.js';
import { spendOnText } from './rows.js';
import { Words } from './words.js';

const COMMANDS = new Set(
  `font stroke background margins bounds scale head foot level text space
  start line curve arc end rectangle infline`.split(/\s+/),
);

/** Splits commands into sections, and deals the pages onto sheets. */
class SectionReader {
  readonly sheets: Sheet[] = [];
  private layout = defaultLayout(1);
  private section: 'layout' | PageReader | undefined;

  constructor(private readonly budget: Budget) {}

  read(words: Words): void {
    const command = words.take('a command');
    this.budget.spend('commands');
    if (command === 'layout') this.openLayout(words);
    else {
      const section = (this.section ??= this.openPage(words.line));
      if (command === '*') this.section = undefined;
      else if (!COMMANDS.has(command)) words.fail(`${quote(command)} is not a command`);
      else if (section !== 'layout') {
        if (!section.read(command, words)) words.fail(`"${command}" cannot be in ${section.place}`);
      } else if (!readLayoutCommand(command, words, this.layout)) {
        words.fail(`"${command}" cannot be in a layout; end the layout with a line "*" first`);
      }
    }
    words.finish();
  }

  private openLayout(words: Words): void {
    const interrupts = this.section !== undefined;
    this.section = 'layout';
    this.layout = defaultLayout(words.line);
    readGrid(words, this.layout);
    if (interrupts) words.fail('"layout" must begin a section; put a line "*" before it');
  }

  private openPage(line: number): PageReader {
    const { layout, budget } = this;
    const reader = new PageReader(layout, budget, line);
    budget.spend('pages');
    const sheet = this.sheets.at(-1);
    if (sheet?.layout === layout && sheet.pages.length < layout.rows * layout.columns) {
      sheet.pages.push(reader.page);
      return reader;
    }
    if (sheet?.layout === layout) budget.spend('commands', layout.title.length);
    for (const row of layout.title) spendOnText(row, budget);
    this.sheets.push({ layout, pages: [reader.page] });
    return reader;
  }
}

/** Lazily, since an array of millions of blank lines would be large and slow to make. */
function* linesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    yield text.slice(start, end);
    start = end + 1;
  }
}

/** The sheets are fit to draw only where there are no faults. */
export function* parseDrawing(text: string): Work<{ sheets: Sheet[]; faults: Fault[] }> {
  const budget = new Budget();
  const reader = new SectionReader(budget);
  const faults: Fault[] = [];
  let line = 0;
  for (const content of linesOf(text)) {
    yield;
    line++;
    const command = content.trim();
    if (command === '' || command.startsWith('#') || command.startsWith('!')) continue;
    try {
      if (command.length > MAX_LINE_LENGTH) {
        throw new Fault(line, `a command may have at most ${MAX_LINE_LENGTH} characters`);
      }
      reader.read(new Words(command, line));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      faults.push(error);
    }
    if (budget.overdrawn) faults.push(new Fault(line, budget.overdrawn));
    if (budget.overdrawn || faults.length > MAX_FAULTS_NAMED) break;
  }
  if (faults.length === 0 && reader.sheets.length === 0) {
    faults.push(new Fault(Math.max(line, 1), 'the file ends without a page to draw'));
  }
  return { sheets: reader.sheets, faults };
}
