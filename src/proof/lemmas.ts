import type { IntList } from '../base/int-list.js';
import type { Algebra } from '../values/algebra.js';
import type { Written } from './derivation.js';

const NO_LITERALS: readonly number[] = [];

/**
 * A component's value, with the clause that proves it: its node is true, unless one of the literals is. Those lie outside the
 * component, and are its guard. The tracer fills in the clause when the component is done.
 */
export class Lemma<T> implements Written {
  node = 0;
  id = 0;
  literals = NO_LITERALS;

  constructor(readonly value: T) {}
}

/** Counts as another algebra does, with room for a lemma in each value. So the cache keeps the two together. */
export class LemmaAlgebra<T> implements Algebra<Lemma<T>> {
  readonly bytesPerVariable: number;

  constructor(private readonly numbers: Algebra<T>) {
    // A guard has about a literal for each variable.
    this.bytesPerVariable = numbers.bytesPerVariable + 8;
  }

  get zero(): Lemma<T> {
    return new Lemma(this.numbers.zero);
  }

  get one(): Lemma<T> {
    return new Lemma(this.numbers.one);
  }

  assignment(literals: IntList, free: IntList): Lemma<T> {
    return new Lemma(this.numbers.assignment(literals, free));
  }

  product(factors: Lemma<T>[], from: number, to: number): Lemma<T> {
    const values = factors.slice(from, to).map(({ value }) => value);
    return new Lemma(this.numbers.product(values, 0, values.length));
  }

  sum(variable: number, first: Lemma<T>, second: Lemma<T>): Lemma<T> {
    return new Lemma(this.numbers.sum(variable, first.value, second.value));
  }
}
