import { Refusal } from '#libs/errors';

export interface IcpcOptions {
  caseSensitive: boolean;
  spaceSensitive: boolean;
  /** Numbers match within either tolerance. With neither, they are compared as text. */
  absolute: number | null;
  relative: number | null;
}

const TOLERANCES = new Map<string, readonly ('absolute' | 'relative')[]>([
  ['float_absolute_tolerance', ['absolute']],
  ['float_relative_tolerance', ['relative']],
  ['float_tolerance', ['absolute', 'relative']],
]);

/** Reads the flags of the ICPC default comparison. Of two tolerances of a kind, the later counts. */
export function parseIcpcArguments(args: readonly string[]): IcpcOptions {
  const options: IcpcOptions = {
    caseSensitive: false,
    spaceSensitive: false,
    absolute: null,
    relative: null,
  };
  const words = [...args];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const kinds = TOLERANCES.get(word);
    if (kinds) {
      const tolerance = parseTolerance(word, words.shift());
      for (const kind of kinds) options[kind] = tolerance;
    } else if (word === 'case_sensitive') options.caseSensitive = true;
    else if (word === 'space_change_sensitive') options.spaceSensitive = true;
    else {
      const known = ['case_sensitive', 'space_change_sensitive', ...TOLERANCES.keys()].join(', ');
      throw new Refusal(
        'invalid',
        `the default comparison has no flag ${JSON.stringify(word)}; its flags are ${known}`,
      );
    }
  }
  return options;
}

function parseTolerance(flag: string, word: string | undefined): number {
  const tolerance = /^\+?[\d.][\d.e+-]*$/i.test(word ?? '') ? Number(word) : NaN;
  if (Number.isFinite(tolerance)) return tolerance;
  const given = word === undefined ? 'nothing' : JSON.stringify(word);
  throw new Refusal('invalid', `${flag} needs a number, 0 or more, but got ${given}`);
}
