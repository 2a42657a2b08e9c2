import { ZERO } from './characters.js';
import { zerosEnd } from './grammar.js';

/** No midpoint between doubles has over 768 digits; of the rest, only being nonzero matters. */
const KEPT_DIGITS = 800;
/** No file has enough digits to bring a larger exponent back into range. */
const LARGEST_EXPONENT = 1e15;

/** Converts an unsigned decimal of any length, given in pieces, in constant memory. */
export class LongDecimal {
  negativeExponent = false;
  private exponent = 0;
  /** The number, before its exponent, is 0.`digits` times ten to the `scale`. */
  private digits = '';
  private scale = 0;
  private droppedNonzero = false;

  /** Takes digits from before the point, less leading zeros. */
  addWhole(piece: Buffer): void {
    this.scale += piece.length;
    this.keep(piece);
  }

  addFraction(piece: Buffer): void {
    const zeros = this.digits === '' ? zerosEnd(piece, 0) : 0;
    this.scale -= zeros;
    this.keep(piece.subarray(zeros));
  }

  addExponent(piece: Buffer): void {
    for (const byte of piece.subarray(this.exponent === 0 ? zerosEnd(piece, 0) : 0)) {
      if (this.exponent === LARGEST_EXPONENT) return;
      this.exponent = Math.min(this.exponent * 10 + (byte - ZERO), LARGEST_EXPONENT);
    }
  }

  get value(): number {
    const exponent = this.scale + (this.negativeExponent ? -this.exponent : this.exponent);
    return Number(`0.${this.digits}${this.droppedNonzero ? 1 : 0}e${exponent}`);
  }

  private keep(piece: Buffer): void {
    const room = KEPT_DIGITS - this.digits.length;
    this.digits += piece.toString('latin1', 0, room);
    this.droppedNonzero ||= zerosEnd(piece, room) < piece.length;
  }
}
