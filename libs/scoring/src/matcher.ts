import type { Comparison } from './comparison.js';
import { Findings, type Places } from './findings.js';
import { skipIdentical } from './identical.js';
import { likenessOf, likenessOfStreams } from './likeness.js';
import { streamToken } from './long-token.js';
import type { ScoringOptions } from './options.js';
import { placeOf } from './place.js';
import type { Scanner } from './scanner.js';
import { checkToken } from './token-rules.js';

/** Failed searches for identical text that are allowed each time the windows are filled. */
const SKIP_ATTEMPTS = 4;

/** Pairs the lines and tokens of an output with those of its test. */
export class Matcher {
  private readonly findings = new Findings(() => this.longTokenPlaces ?? this.places());
  /** Whether the current lines have had a pair of tokens, and so are not blank. */
  private midLine = false;
  private longTokenPlaces: Places | null = null;

  constructor(
    private readonly output: Scanner,
    private readonly test: Scanner,
    private readonly options: ScoringOptions,
  ) {}

  /** Matches what the windows hold, and tells why it stopped. */
  matchWindows(): 'needs-bytes' | 'long-token' | 'done' {
    const { output, test, options, findings } = this;
    let skipAttempts = SKIP_ATTEMPTS;

    while (output.seek() && test.seek()) {
      const actual = output.read();
      const expected = test.read();
      if (!actual.isEnd && !expected.isEnd) {
        if (actual.isLong || expected.isLong) return 'long-token';
        checkToken(actual, expected, likenessOf(output, test), options, findings);
        output.pass();
        test.pass();
        this.midLine = true;
      } else if (actual.kind === 'end-of-line' && expected.kind === 'end-of-line') {
        output.passNewline();
        test.passNewline();
        this.midLine = false;
      } else if (this.realignLines()) {
        continue;
      } else {
        return 'done';
      }

      if (skipAttempts > 0) {
        const skipped = skipIdentical(output, test, this.midLine);
        if (skipped === 'nothing') skipAttempts--;
        else this.midLine = skipped === 'tokens';
      }
    }
    return 'needs-bytes';
  }

  async matchLongToken(): Promise<void> {
    const { output, test } = this;
    // By the time an error is known, the tokens' starts have left the windows.
    this.longTokenPlaces = this.places();
    const likeness = await likenessOfStreams(streamToken(output), streamToken(test));
    checkToken(output.token, test.token, likeness, this.options, this.findings);
    this.longTokenPlaces = null;
    this.midLine = true;
  }

  conclude(): Comparison {
    const { token, line } = this.output;
    return this.findings.conclude(this.options.limit, token.kind === 'end-of-file' && line === 1);
  }

  /** Handles a line that ends before its partner, or a file that ends. False when done. */
  private realignLines(): boolean {
    const { output, test, options, findings } = this;
    const outputLineEnds = output.token.kind === 'end-of-line';

    if (this.midLine) {
      findings.add(
        outputLineEnds ? 'Missing Tokens from End of Line' : 'Extra Tokens at End of Line',
      );
      output.skip('line');
      test.skip('line');
      this.midLine = false;
    } else if (outputLineEnds) {
      if (options.blank) findings.add('Superfluous Blank Line');
      output.skip('blank-lines');
    } else if (test.token.kind === 'end-of-line') {
      if (options.blank) findings.add('Missing Blank Line');
      test.skip('blank-lines');
    } else {
      if (!test.token.isEnd) findings.add('Output Ends Too Soon');
      if (!output.token.isEnd) findings.add('Superfluous Lines at End of Output');
      return false;
    }
    return true;
  }

  private places(): Places {
    return { output: placeOf(this.output), test: placeOf(this.test) };
  }
}
