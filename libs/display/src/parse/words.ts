import { quote } from '#libs/text';
import { Fault } from '../fault.js';
import type { Point } from '../geometry.js';
import { MAX_COORDINATE } from '../limits.js';

export const INCH = 72;

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(pt|in|em)?$/i;
const MAX_ANGLE = 360_000;

const inWords = (points: number): string => (points >= INCH ? `${points / INCH}in` : `${points}pt`);

/** Reads one command from left to right. `name` is always the manual's name for the value. */
export class Words {
  private rest: string;

  constructor(
    text: string,
    readonly line: number,
  ) {
    this.rest = text.trim();
  }

  /** The next word, or '' at the end. */
  peek(): string {
    return /^\S*/.exec(this.rest)?.[0] ?? '';
  }

  hasMore(): boolean {
    return this.rest !== '';
  }

  atNumber(): boolean {
    return /^[+-]?\.?\d/.test(this.rest);
  }

  fail(cause: string): never {
    throw new Fault(this.line, cause);
  }

  take(name: string): string {
    const word = this.peek() || this.fail(`${name} is missing`);
    this.rest = this.rest.slice(word.length).trimStart();
    return word;
  }

  takeIf(fits: (word: string) => boolean): string | undefined {
    return this.hasMore() && fits(this.peek()) ? this.take('a word') : undefined;
  }

  /** The remainder of the line, with its inner spaces. */
  text(): string {
    const text = this.rest;
    this.rest = '';
    return text;
  }

  finish(): void {
    if (this.hasMore()) this.fail(`${quote(this.rest)} is not expected at the end of this command`);
  }

  number(name: string, low = -MAX_COORDINATE, high = MAX_COORDINATE): number {
    const { word, value, unit } = this.quantity(name);
    if (Number.isNaN(value)) this.reject(name, 'a number', word);
    if (unit) this.reject(name, 'a number without a unit', word);
    if (value < low || value > high) this.reject(name, `from ${low} to ${high}`, word);
    return value;
  }

  integer(name: string, high: number): number {
    const word = this.peek();
    const value = this.number(name, 1, high);
    return Number.isInteger(value) ? value : this.reject(name, 'a whole number', word);
  }

  angle(name: string): number {
    return this.number(name, -MAX_ANGLE, MAX_ANGLE);
  }

  point(x = 'X', y = 'Y'): Point {
    return { x: this.number(x), y: this.number(y) };
  }

  length(name: string, low = 0, high = 100 * INCH): number {
    const { word, value, unit } = this.quantity(name);
    if (unit !== 'pt' && unit !== 'in') this.reject(name, 'a length such as 6pt or 0.5in', word);
    const points = unit === 'in' ? value * INCH : value;
    if (points < low || points > high) {
      this.reject(name, `from ${inWords(low)} to ${inWords(high)}`, word);
    }
    return points;
  }

  ems(name: string, low: number, high: number): number {
    const { word, value, unit } = this.quantity(name);
    if (unit === 'em' && value >= low && value <= high) return value;
    return this.reject(name, `from ${low}em to ${high}em`, word);
  }

  private quantity(name: string): { word: string; value: number; unit: string | undefined } {
    const word = this.take(name);
    const [, digits, unit] = NUMBER.exec(word) ?? [];
    return { word, value: Number(digits), unit };
  }

  private reject(name: string, wanted: string, word: string): never {
    return this.fail(`${name} must be ${wanted}, not ${quote(word)}`);
  }
}
