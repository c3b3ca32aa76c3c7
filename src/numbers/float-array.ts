import { reserveMemory } from '../base/budget.js';
import { Float } from './float.js';

/** Floats in one flat array, at first all 0. Arithmetic goes through `Float`s that the caller uses again, and so allocates nothing. */
export class FloatArray {
  /** For each entry: its mantissa, its error and its exponent. */
  private readonly words: Float64Array;
  private readonly operand = new Float(0, 0, 0);

  constructor(length: number) {
    reserveMemory(24 * length);
    this.words = new Float64Array(3 * length);
  }

  at(index: number): Float {
    return this.load(index, new Float(0, 0, 0));
  }

  load(index: number, target: Float): Float {
    const { words } = this;
    return target.set(words[3 * index], words[3 * index + 1], words[3 * index + 2]);
  }

  store(index: number, { mantissa, error, exponent }: Float): void {
    const { words } = this;
    words[3 * index] = mantissa;
    words[3 * index + 1] = error;
    words[3 * index + 2] = exponent;
  }

  /** Multiplies the target by an entry. An exact 1 adds nothing to its error bound. */
  multiplyInto(target: Float, index: number): void {
    const factor = this.load(index, this.operand);
    if (factor.mantissa !== 1 || factor.error !== 0 || factor.exponent !== 0) target.multiply(factor);
  }

  addInto(target: Float, index: number): void {
    target.add(this.load(index, this.operand));
  }

  /** Adds a term to an entry. */
  increase(index: number, term: Float): void {
    this.store(index, this.load(index, this.operand).add(term));
  }
}
