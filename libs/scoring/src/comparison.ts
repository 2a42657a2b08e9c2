export interface Place {
  /** From 1, counting comments and blank lines. The end of a file is on the line after its last. */
  line: number;
  /** Where the token starts, from 1, with tab stops every 8 columns. */
  column: number;
  /** Shortened if long; null at the end of a line or file. */
  token: string | null;
  /** A bounded piece of the line around the token, safe to print; null at the end of a file. */
  excerpt: string | null;
  /** The index in `excerpt` at which the token starts. */
  excerptOffset: number;
}

/** One kind of error: how often it occurs, and where it first does. */
export interface Difference {
  kind: string;
  count: number;
  output: Place;
  test: Place;
}

export interface Comparison {
  score:
    'Completely Correct' | 'Format Error' | 'Incomplete Output' | 'Incorrect Output' | 'No Output';
  /** In order of discovery, and at most `limit` of them. */
  errors: Difference[];
  /** The first error of the worst severity, whatever the limit. Null only for a correct output. */
  firstDifference: Difference | null;
}

/** The kind of `firstDifference` when nothing but a control character is wrong. */
export const CONTROL_CHARACTER = 'Illegal Control Character';
