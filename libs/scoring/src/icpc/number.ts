import * as characters from '../characters.js';
import { readNumber, Token } from '../token.js';

const { byteAt, isDigit, isSign, MINUS, POINT } = characters;

/** More than can decide how a double is rounded. */
const MOST_DIGITS = 800;
const LARGEST_EXPONENT = 1e15;

const scratch = new Token();

/** The value of a token that lies whole in `bytes`, or NaN unless it is a finite number. */
export function numberIn(bytes: Buffer, start: number, end: number): number {
  let first = isSign(byteAt(bytes, start)) ? start + 1 : start;
  if (bytes[first] === POINT) first++;
  if (!isDigit(byteAt(bytes, first))) return NaN;
  scratch.start = start;
  readNumber(scratch, bytes);
  if (scratch.end === end) return Number.isFinite(scratch.value) ? scratch.value : NaN;
  const reader = new NumberReader();
  reader.add(bytes, start, end);
  return reader.value;
}

/** Reads a decimal or hexadecimal number as C does, in pieces, however long it is. */
export class NumberReader {
  private part: 'start' | 'whole' | 'fraction' | 'marker' | 'exponent' | 'ended' | 'spoilt' =
    'start';
  private radix: 10 | 16 = 10;
  private sign = 1;
  /** Without leading zeros. The number is these times the radix to the `scale`. */
  private digits = '';
  private scale = 0;
  private lostDigit = false;
  /** Of the part being read: the significand, and then the exponent. */
  private digitCount = 0;
  private exponent = 0;
  private exponentSign = 1;

  add(bytes: Buffer, start: number, end: number): void {
    for (let i = start; i < end && this.part !== 'spoilt' && this.part !== 'ended'; i++) {
      this.part = this.take(byteAt(bytes, i));
    }
  }

  /** NaN unless it is a finite number. */
  get value(): number {
    if (this.part === 'spoilt' || this.digitCount === 0) return NaN;
    // One more digit stands for all that were lost, so that a tie rounds the right way.
    const digits = `0${this.digits}${this.lostDigit ? 1 : 0}`;
    const [scale, exponent] = [this.scale - 1, this.exponentSign * this.exponent];
    const magnitude =
      this.radix === 10
        ? Number(`${digits}e${scale + exponent}`)
        : timesPowerOfTwo(BigInt(`0x${digits}`), 4 * scale + exponent);
    return Number.isFinite(magnitude) ? this.sign * magnitude : NaN;
  }

  private take(byte: number): NumberReader['part'] {
    const { part } = this;
    if (byte === 0) return 'ended';
    if (part === 'marker' || part === 'exponent') return this.takeInExponent(byte);
    if (part === 'start' && isSign(byte)) {
      this.sign = byte === MINUS ? -1 : 1;
      return 'whole';
    }
    const letter = String.fromCharCode(byte).toLowerCase();
    if (isDigit(byte) || (this.radix === 16 && letter >= 'a' && letter <= 'f')) {
      this.takeDigit(letter);
      return part === 'start' ? 'whole' : part;
    }
    if (byte === POINT) return part === 'fraction' ? 'spoilt' : 'fraction';
    const afterOneZero = part === 'whole' && this.digitCount === 1 && this.digits === '';
    const isPrefix = letter === 'x' && this.radix === 10 && afterOneZero;
    const isMarker = letter === (this.radix === 10 ? 'e' : 'p') && this.digitCount > 0;
    if (!isPrefix && !isMarker) return 'spoilt';
    this.digitCount = 0;
    if (isPrefix) this.radix = 16;
    return isPrefix ? 'whole' : 'marker';
  }

  private takeDigit(digit: string): void {
    this.digitCount++;
    if (this.part === 'fraction') this.scale--;
    if (this.digits.length >= MOST_DIGITS) {
      this.scale++;
      this.lostDigit ||= digit !== '0';
    } else if (this.digits !== '' || digit !== '0') this.digits += digit;
  }

  private takeInExponent(byte: number): NumberReader['part'] {
    if (isDigit(byte)) {
      this.digitCount++;
      this.exponent = Math.min(10 * this.exponent + (byte - 0x30), LARGEST_EXPONENT);
    } else if (this.part === 'marker' && isSign(byte)) this.exponentSign = byte === MINUS ? -1 : 1;
    else return 'spoilt';
    return 'exponent';
  }
}

/** Through an exact decimal, so that there is one rounding. */
function timesPowerOfTwo(significand: bigint, power: number): number {
  const size = significand.toString(2).length + power;
  if (significand === 0n || size < -1100) return 0;
  if (size > 1100) return Infinity;
  if (power >= 0) return Number(significand << BigInt(power));
  return Number(`${significand * 5n ** BigInt(-power)}e${power}`);
}
