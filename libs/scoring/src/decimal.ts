// Correctly rounded conversion of decimals. `Number` does that too, but needs a string for each,
// which would take most of a comparison's time; here it gets only the rare hard cases.

import * as characters from './characters.js';

const { byteAt, POINT, ZERO } = characters;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
/** A double holds any integer of this many digits. */
const EXACT_DIGITS = 15;
const FULL_HEAD = 10 ** (EXACT_DIGITS - 1);
/** Within this, no intermediate result overflows or is subnormal. */
const LARGEST_SCALE = 250;
/** A generous bound on the relative error before the last rounding, which is below 2e-29. */
const UNCERTAINTY = 1e-27;

/**
 * The double nearest to the unsigned number in `bytes[start, end)`. Its digits and point stop at
 * `digitsEnd`, and it equals `significand` times ten to the `scale`, unless the former was rounded.
 */
export function toDouble(
  significand: number,
  scale: number,
  bytes: Buffer,
  start: number,
  digitsEnd: number,
  end: number,
): number {
  let value: number;
  if (significand > Number.MAX_SAFE_INTEGER) {
    value = scaleDigits(bytes, start, digitsEnd, scale);
  } else if (Math.abs(scale) >= EXACT_POWERS.length) {
    value = scaleSum(significand, 0, scale);
  } else {
    // Both operands are exact, so the one rounding is the right one.
    return scale < 0 ? significand / exactPower(-scale) : significand * exactPower(scale);
  }
  return Number.isNaN(value) ? Number(bytes.toString('latin1', start, end)) : value;
}

/** Reads the first 30 significant digits exactly, as the sum of two doubles, and scales that. */
function scaleDigits(bytes: Buffer, start: number, end: number, scale: number): number {
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let i = start; i < end; i++) {
    const byte = byteAt(bytes, i);
    if (byte === POINT) continue;
    if (head < FULL_HEAD) {
      head = head * 10 + (byte - ZERO);
    } else if (tailDigits < EXACT_DIGITS) {
      tail = tail * 10 + (byte - ZERO);
      tailDigits++;
    } else {
      scale++;
    }
  }
  const shift = exactPower(tailDigits);
  const shifted = head * shift;
  const digits = shifted + tail;
  return scaleSum(digits, shifted - digits + tail + productError(head, shift), scale);
}

/** Rounds a sum times a power of ten, or returns NaN if twice a double's precision cannot tell. */
function scaleSum(digits: number, digitsLow: number, scale: number): number {
  if (Math.abs(scale) > LARGEST_SCALE) return NaN;
  const power = powerOfTen(scale);
  const high = digits * power.high;
  const low = productError(digits, power.high) + digits * power.low + digitsLow * power.high;

  const margin = high * UNCERTAINTY;
  const value = high + (low - margin);
  return value === high + (low + margin) ? value : NaN;
}

function exactPower(n: number): number {
  return EXACT_POWERS[n] ?? NaN;
}

/** Exactly what rounding takes from `a * b`, by Dekker's method. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(x: number): number {
  const spread = x * (2 ** 27 + 1);
  return spread - (spread - x);
}

interface Power {
  high: number;
  low: number;
}

const powers = new Array<Power | undefined>(2 * LARGEST_SCALE + 1);

function powerOfTen(n: number): Power {
  return (powers[n + LARGEST_SCALE] ??= computePower(n));
}

function computePower(n: number): Power {
  const high = Number(`1e${n}`);
  if (n >= 0) return { high, low: Number(10n ** BigInt(n) - BigInt(high)) };
  // Fixed point, with enough bits for the smallest power and few enough for a double's range.
  const one = 1n << 1000n;
  const remainder = one / 10n ** BigInt(-n) - BigInt(high * Number(one));
  return { high, low: Number(remainder) / Number(one) };
}
