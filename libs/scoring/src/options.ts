import { Refusal } from '#libs/errors';

export interface ScoringOptions {
  blank: boolean;
  case: boolean;
  column: boolean;
  places: boolean;
  integer: boolean;
  zeros: boolean;
  sign: boolean;
  /** Floats match within either tolerance; null turns one off. */
  absolute: number | null;
  relative: number | null;
  /** How many kinds of error are reported. It never affects the score. */
  limit: number;
}

export const DEFAULT_SCORING: Readonly<ScoringOptions> = Object.freeze({
  blank: false,
  case: false,
  column: false,
  places: false,
  integer: false,
  zeros: false,
  sign: false,
  absolute: 0,
  relative: null,
  limit: 5,
});

const FLAGS = ['blank', 'case', 'column', 'places', 'integer', 'zeros', 'sign'] as const;

/** Separates the words of `epm score` into options and the rest. `--` ends the options. */
export function parseScoringArguments(args: string[]): {
  options: ScoringOptions;
  operands: string[];
} {
  const options = { ...DEFAULT_SCORING };
  const operands: string[] = [];
  const seen = new Set<string>();
  const words = [...args];

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '--') return { options, operands: [...operands, ...words] };
    if (word === '-' || !word.startsWith('-')) {
      operands.push(word);
      continue;
    }
    if (seen.has(word)) throw invalid(`${word} is given twice`);
    seen.add(word);

    const flag = FLAGS.find((name) => word === `-${name}`);
    if (flag) {
      options[flag] = true;
    } else if (word === '-limit') {
      options.limit = parseLimit(words.shift());
    } else if (word === '-float') {
      options.absolute = parseTolerance('A', words.shift());
      options.relative = parseTolerance('R', words.shift());
      if (options.absolute === null && options.relative === null) {
        throw invalid('-float cannot turn off both A and R; use -float 0 - for exact comparison');
      }
    } else {
      const known = [...FLAGS, 'float', 'limit'].map((name) => `-${name}`).join(', ');
      throw invalid(`unknown option ${word}; the options are ${known}`);
    }
  }
  return { options, operands };
}

function parseLimit(word: string | undefined): number {
  if (word === undefined || !/^\+?\d+$/.test(word)) {
    throw invalid(`-limit needs a whole number, 0 or more, but got ${quote(word)}`);
  }
  return Math.min(Number(word), Number.MAX_SAFE_INTEGER);
}

function parseTolerance(name: string, word: string | undefined): number | null {
  if (word === '-') return null;
  const tolerance = /^\+?[\d.][\d.e+-]*$/i.test(word ?? '') ? Number(word) : NaN;
  if (!Number.isFinite(tolerance)) {
    throw invalid(`-float A R needs a number, 0 or more, or - as ${name}, but got ${quote(word)}`);
  }
  return tolerance;
}

function quote(word: string | undefined): string {
  return word === undefined ? 'nothing' : JSON.stringify(word);
}

function invalid(message: string): Refusal {
  return new Refusal('invalid', message);
}
