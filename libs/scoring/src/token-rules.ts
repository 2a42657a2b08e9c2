import type { Findings } from './findings.js';
import type { Likeness } from './likeness.js';
import type { ScoringOptions } from './options.js';
import type { Token } from './token.js';

/** Records what is wrong with an output token. The test's token decides what kind is expected. */
export function checkToken(
  output: Token,
  test: Token,
  likeness: Likeness,
  options: ScoringOptions,
  findings: Findings,
): void {
  if (output.hasControl || test.hasControl) findings.addControlCharacter();
  if (options.column && output.endColumn !== test.endColumn) {
    findings.add('Token End Columns are Not Equal');
  }

  if (test.kind === 'word') {
    if (output.kind !== 'word') findings.add('Token is Not a Word');
    else if (likeness === 'different') findings.add('Unequal Words');
    else if (likeness === 'folded' && options.case) findings.add('Word Letter Cases do Not Match');
  } else if (test.kind === 'separator') {
    if (output.kind !== 'separator') findings.add('Token is Not a Separator');
    else if (likeness === 'different') findings.add('Unequal Separators');
  } else if (!output.isNumber) {
    findings.add('Token is Not a Number');
  } else if (output.kind === 'integer' && test.kind === 'integer') {
    // The digits decide at any length; the values add the sign, and let -0 equal 0.
    if (likeness !== 'same' || output.value !== test.value) findings.add('Unequal Integers');
    if (options.zeros && output.padded && !test.padded) {
      findings.add('Integer has High Order Zeros');
    }
    if (options.sign && output.signed && !test.signed) findings.add('Integer has Sign');
  } else {
    if (options.integer && test.kind === 'integer') findings.add('Number is Not an Integer');
    if (!withinTolerance(output.value, test.value, options)) findings.add('Unequal Numbers');
    if (options.places && output.places !== test.places) {
      findings.add('Number has Wrong Number of Decimal Places');
    }
  }
}

function withinTolerance(x: number, y: number, { absolute, relative }: ScoringOptions): boolean {
  if (x === y) return true;
  const difference = Math.abs(x - y);
  if (absolute !== null && difference <= absolute) return true;
  return relative !== null && difference / Math.max(Math.abs(x), Math.abs(y)) <= relative;
}
