import { including, ORIGIN, type Point } from '../geometry.js';
import type { Layout, Page, Path, Row, Shape } from '../model.js';
import type { Budget } from './budget.js';
import { readRow, spendOnText } from './rows.js';
import { readSetting } from './settings.js';
import {
  landmarksOf,
  readArc,
  readInfiniteLine,
  readLabel,
  readRectangle,
  readSegment,
  readStart,
} from './shapes.js';
import type { Words } from './words.js';

const FIRST_LEVEL = 50;
const TOP_LEVEL = 100;

/** Reads the commands of one page section. */
export class PageReader {
  readonly page: Page;
  private list: number | 'head' | 'foot' = FIRST_LEVEL;
  private readonly earlierLevels: number[] = [];
  /** A path stays open while other levels are drawn on. */
  private readonly openPaths = new Map<number, Pick<Path, 'at' | 'segments'>>();

  constructor(
    private readonly layout: Layout,
    private readonly budget: Budget,
    line: number,
  ) {
    this.page = { line, settings: { ...layout.settings }, head: [], foot: [], levels: new Map() };
  }

  get place(): string {
    return `a page's ${typeof this.list === 'number' ? 'body' : this.list}`;
  }

  /** Obeys a command; false if there is none such in the current place. */
  read(command: string, words: Words): boolean {
    if (readSetting(command, words, this.page.settings)) return true;
    if (command === 'head' || command === 'foot') this.switchTo(command);
    else if (command === 'level') this.readLevel(words);
    else if (typeof this.list === 'number') return this.readBody(command, words, this.list);
    else return this.readRowOf(this.page[this.list], command, words);
    return true;
  }

  private switchTo(list: typeof this.list): void {
    if (typeof this.list === 'number') this.earlierLevels.push(this.list);
    this.list = list;
  }

  private readLevel(words: Words): void {
    if (words.hasMore()) this.switchTo(words.integer('N', TOP_LEVEL));
    else this.list = this.earlierLevels.pop() ?? words.fail('there is no level to go back to');
  }

  private readRowOf(rows: Row[], command: string, words: Words): boolean {
    const row = readRow(command, words, this.layout);
    if (!row) return false;
    spendOnText(row, this.budget);
    rows.push(row);
    return true;
  }

  private readBody(command: string, words: Words, level: number): boolean {
    switch (command) {
      case 'start': {
        // A stand-in, so that a fault in this line is not reported again at each segment.
        this.openPaths.set(level, { at: ORIGIN, segments: [] });
        const path = readStart(words, this.layout);
        this.add(path, level);
        this.openPaths.set(level, path);
        break;
      }
      case 'line':
      case 'curve':
        this.extendPath(command, words, level);
        break;
      case 'arc':
        // A stroke's name may look like a number.
        if (words.atNumber() && !this.layout.strokes.has(words.peek())) {
          this.extendPath(command, words, level);
        } else this.add(readArc(words, this.layout), level);
        break;
      case 'end':
        if (!this.openPaths.delete(level)) words.fail('there is no path to end on this level');
        break;
      case 'rectangle':
        this.add(readRectangle(words, this.layout), level);
        break;
      case 'infline':
        this.add(readInfiniteLine(words, this.layout), level);
        break;
      case 'text': {
        const label = readLabel(words, this.layout);
        // Each line costs as much to draw as a command.
        this.budget.spend('commands', label.lines.length - 1);
        this.budget.spend('characters of text', label.lines.join('').length);
        this.add(label, level);
        break;
      }
      default:
        return false;
    }
    return true;
  }

  private add(shape: Shape, level: number): void {
    this.openPaths.delete(level);
    const shapes = this.page.levels.get(level) ?? [];
    shapes.push(shape);
    this.page.levels.set(level, shapes);
    this.cover([shape.at]);
    if (shape.kind !== 'path') return;
    for (const segment of shape.segments) this.cover(landmarksOf(segment, shape.at));
  }

  private extendPath(command: string, words: Words, level: number): void {
    const { at, segments } =
      this.openPaths.get(level) ?? words.fail(`"${command}" needs a "start" on this level first`);
    const from = segments.at(-1)?.to ?? at;
    const segment = readSegment(command, words, from);
    segments.push(segment);
    this.cover(landmarksOf(segment, from));
  }

  private cover(points: Point[]): void {
    for (const point of points) this.page.extent = including(this.page.extent, point);
  }
}
