// The two kinds of table in which a network is eliminated: exact integers, and doubles with an error bound.
import type { Budget, Steps } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { Float } from '../../numbers/float.js';
import type { Gaussian } from '../../numbers/gaussian.js';
import { randomBelow } from '../../numbers/integers.js';
import { exactReadout, floatReadout, type Readout, type Scale } from '../../values/readout.js';
import { contractExactly, EXACT_ONE, indexIn, type Dense, type Exact, type Scoped, type Sizes } from './dense.js';
import type { Calculus } from './eliminate.js';
import { contractRounded, projectRounded, toRounded, type Rounded } from './rounded.js';
import type { SharedTables } from './shared.js';

/** One contraction of an elimination. It sums at most one domain. */
export interface Step<T> {
  readonly a: T;
  readonly b: T;
  readonly summed: readonly number[];
  readonly result: T;
}

export interface Arithmetic<T extends Scoped, N> extends Calculus<T> {
  readonly readout: Readout<N>;
  convert(table: Exact): Steps<T>;
  /** The product of two tables, summed down to a scope. It is also summed over the domains in `more` that neither has. */
  project(outside: T, other: T, scope: readonly number[], more: readonly number[]): Steps<T>;
  /** Gives nothing if one of them may have underflowed. */
  entriesOf(table: T): readonly N[] | undefined;
  /** Sets the value of the step's domain, which is 0 so far. Each is as likely as its share of the result's entry. */
  draw(step: Step<T>, values: Int32Array, random: Random): void;
  /** The same, with the value whose term is the largest. */
  choose(step: Step<T>, values: Int32Array): void;
}

export function exactArithmetic(sizes: Sizes, scale: Scale, budget: Budget): Arithmetic<Exact, Gaussian> {
  return {
    one: EXACT_ONE,
    readout: exactReadout(scale, { isComplex: false, float: false }, budget),
    *convert(table) {
      if (budget.spend(1)) yield;
      return table;
    },
    contract: (a, b, contraction) => contractExactly(a, b, contraction, sizes, budget),
    project(outside, other, scope, more) {
      const summed = without(scope, outside.scope, other.scope, more);
      return contractExactly(outside, other, { scope, summed }, sizes, budget);
    },
    entriesOf: ({ entries }) => entries,
    draw({ a, b, summed: [domain], result }, values, random) {
      const entryOf = (table: Exact): bigint => table.entries[indexIn(table, values, sizes)];
      for (let left = randomBelow(entryOf(result), random); (left -= entryOf(a) * entryOf(b)) >= 0n;) values[domain]++;
      budget.work += result.bits;
    },
    choose: (step, values) => chooseLargest(step, values, sizes, (x: bigint, y: bigint) => x * y),
  };
}

export function* roundedArithmetic(
  sizes: Sizes,
  scale: Scale,
  budget: Budget,
  shared?: SharedTables,
): Steps<Arithmetic<Rounded, Float>> {
  return {
    one: yield* toRounded(EXACT_ONE, budget),
    readout: yield* floatReadout(scale, budget),
    convert: (table) => toRounded(table, budget),
    contract: (a, b, contraction) => contractRounded(a, b, contraction, sizes, budget, shared),
    project(outside, other, scope, more) {
      const summed = without(outside.scope, other.scope, scope, more);
      return projectRounded(outside, other, { scope, summed }, sizes, budget);
    },
    entriesOf: ({ entries, roundings, exponent, least }) =>
      least === 0 ? undefined : Array.from(entries, (entry) => Float.rounded(entry, roundings, exponent)),
    draw({ a, b, summed: [domain], result }, values, random) {
      const entryOf = (table: Rounded): number => table.entries[indexIn(table, values, sizes)];
      let left = random.fineFraction() * entryOf(result) * 2 ** (result.exponent - a.exponent - b.exponent);
      // Roundings may leave a little over, which goes to the last value that is possible.
      let drawn = 0;
      for (; values[domain] < sizes[domain] && left >= 0; values[domain]++) {
        const term = entryOf(a) * entryOf(b);
        if (term > 0) drawn = values[domain];
        left -= term;
      }
      values[domain] = drawn;
    },
    choose: (step, values) => chooseLargest(step, values, sizes, (x: number, y: number) => x * y),
  };
}

function chooseLargest<E extends number | bigint>(
  { a, b, summed: [domain] }: Step<Dense<ArrayLike<E>>>,
  values: Int32Array,
  sizes: Sizes,
  times: (x: E, y: E) => E,
): void {
  const terms = Array.from({ length: sizes[domain] }, (_, value) => {
    values[domain] = value;
    return times(a.entries[indexIn(a, values, sizes)], b.entries[indexIn(b, values, sizes)]);
  });
  values[domain] = terms.reduce((best, term, value) => (term > terms[best] ? value : best), 0);
}

/** The domains of the lists, each once, but for those that are left out. */
function without(leftOut: readonly number[], ...lists: (readonly number[])[]): number[] {
  return [...new Set(lists.flat())].filter((domain) => !leftOut.includes(domain));
}
