// The two passes over a circuit in plain doubles, with no error bound and no pause. They allocate nothing.
import { log10, type Rational } from '../numbers/rational.js';
import { AND, LITERAL, type Graph } from './graph.js';

/** How a double stands for a weight. */
export interface Passes {
  readonly zero: number;
  of(weight: Rational): number;
  times(a: number, b: number): number;
  /** Fills in the values of the inner nodes. */
  up(graph: Graph, values: Float64Array): void;
  /** `slopes` is 0 but for the root. `spare` has room for the children of any node. */
  down(graph: Graph, values: Float64Array, slopes: Float64Array, spare: Float64Array): void;
}

export const LINEAR: Passes = {
  zero: 0,
  of: (weight) => weight.toNumber(),
  times: (a, b) => a * b,

  up({ kinds, starts, children }, values) {
    for (let node = 0, k = 0; node < kinds.length; node++) {
      const kind = kinds[node];
      if (kind === LITERAL) continue;
      const to = starts[node + 1];
      let value = kind === AND ? 1 : 0;
      if (kind === AND) for (; k < to; k++) value *= values[children[k]];
      else for (; k < to; k++) value += values[children[k]];
      values[node] = value;
    }
  },

  // A child of an and-node gets the product of all that is before it and after it, which is right where it is 0 too.
  down({ kinds, starts, children }, values, slopes, spare) {
    for (let node = kinds.length - 1; node >= 0; node--) {
      let running = slopes[node];
      if (running === 0) continue;
      const from = starts[node];
      const to = starts[node + 1];
      if (kinds[node] !== AND) {
        for (let k = from; k < to; k++) slopes[children[k]] += running;
        continue;
      }
      for (let k = from; k < to; k++) {
        spare[k - from] = running;
        running *= values[children[k]];
      }
      running = 1;
      for (let k = to - 1; k >= from; k--) {
        const child = children[k];
        slopes[child] += spare[k - from] * running;
        running *= values[child];
      }
    }
  },
};

/** Natural logarithms. The slope of the logarithm of the total by that of a node is the share of the total that passes through it. */
export const LOGARITHMIC: Passes = {
  zero: -Infinity,
  of: (weight) => (weight.numerator > 0n ? log10(weight) * Math.LN10 : weight.numerator === 0n ? -Infinity : NaN),
  times: (a, b) => a + b,

  up({ kinds, starts, children }, values) {
    for (let node = 0; node < kinds.length; node++) {
      if (kinds[node] === LITERAL) continue;
      const isAnd = kinds[node] === AND;
      let value = isAnd ? 0 : -Infinity;
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const term = values[children[k]];
        if (isAnd) value += term;
        else if (value === -Infinity) value = term;
        else value = Math.max(value, term) + Math.log1p(Math.exp(-Math.abs(value - term)));
      }
      values[node] = value;
    }
  },

  down({ kinds, starts, children }, values, slopes) {
    for (let node = kinds.length - 1; node >= 0; node--) {
      const share = slopes[node];
      if (share === 0) continue;
      const isAnd = kinds[node] === AND;
      for (let k = starts[node]; k < starts[node + 1]; k++)
        slopes[children[k]] += isAnd ? share : share * Math.exp(values[children[k]] - values[node]);
    }
  },
};
