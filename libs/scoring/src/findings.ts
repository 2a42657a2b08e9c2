import { CONTROL_CHARACTER, type Comparison, type Difference } from './comparison.js';

const SCORE_OF = {
  'Superfluous Blank Line': 'Format Error',
  'Missing Blank Line': 'Format Error',
  'Token End Columns are Not Equal': 'Format Error',
  'Word Letter Cases do Not Match': 'Format Error',
  'Number has Wrong Number of Decimal Places': 'Format Error',
  'Number is Not an Integer': 'Format Error',
  'Integer has High Order Zeros': 'Format Error',
  'Integer has Sign': 'Format Error',
  'Output Ends Too Soon': 'Incomplete Output',
  'Unequal Integers': 'Incorrect Output',
  'Unequal Numbers': 'Incorrect Output',
  'Unequal Separators': 'Incorrect Output',
  'Unequal Words': 'Incorrect Output',
  'Token is Not a Number': 'Incorrect Output',
  'Token is Not a Separator': 'Incorrect Output',
  'Token is Not a Word': 'Incorrect Output',
  'Extra Tokens at End of Line': 'Incorrect Output',
  'Missing Tokens from End of Line': 'Incorrect Output',
  'Superfluous Lines at End of Output': 'Incorrect Output',
} as const;

const WORST_FIRST = ['Incorrect Output', 'Incomplete Output', 'Format Error'] as const;

export type ErrorKind = keyof typeof SCORE_OF;
export type Places = Pick<Difference, 'output' | 'test'>;

/** Counts the errors of a comparison, and turns them into a score. */
export class Findings {
  private readonly errors = new Map<ErrorKind, Difference>();
  private control: Difference | null = null;

  /** `locate` tells where the comparison stands. It is asked only at the first error of a kind. */
  constructor(private readonly locate: () => Places) {}

  add(kind: ErrorKind): void {
    const known = this.errors.get(kind);
    if (known) known.count++;
    else this.errors.set(kind, { kind, count: 1, ...this.locate() });
  }

  /** A control character affects the score, but is not one of the listed kinds of error. */
  addControlCharacter(): void {
    if (this.control) this.control.count++;
    else this.control = { kind: CONTROL_CHARACTER, count: 1, ...this.locate() };
  }

  conclude(limit: number, outputIsEmpty: boolean): Comparison {
    const errors = [...this.errors.values()].slice(0, limit);
    for (const score of WORST_FIRST) {
      for (const [kind, firstDifference] of this.errors) {
        if (SCORE_OF[kind] !== score) continue;
        const noOutput = score === 'Incomplete Output' && outputIsEmpty;
        return { score: noOutput ? 'No Output' : score, errors, firstDifference };
      }
    }
    const score = this.control ? 'Format Error' : 'Completely Correct';
    return { score, errors, firstDifference: this.control };
  }
}
