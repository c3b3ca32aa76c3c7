// Bounds on a value that is not yet known. They hold only where no weight is negative or complex.
import type { Budget, Steps } from '../base/budget.js';
import { SHOWN, type Problem } from '../formula/problem.js';
import { isReal } from '../numbers/gaussian.js';
import { addLogs, logOf, multiplyLogs } from '../numbers/logs.js';

/** Natural logarithms. Whatever the weights, a finite lower bound says that there is a model. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export const UNBOUNDED: Bounds = { lower: -Infinity, upper: Infinity };

export function exactly(log: number): Bounds {
  return { lower: log, upper: log };
}

export function atMost(upper: number): Bounds {
  return { lower: -Infinity, upper };
}

export function addBounds(a: Bounds, b: Bounds): Bounds {
  return { lower: addLogs(a.lower, b.lower), upper: addLogs(a.upper, b.upper) };
}

export function multiplyBounds(a: Bounds, b: Bounds): Bounds {
  return { lower: multiplyLogs(a.lower, b.lower), upper: multiplyLogs(a.upper, b.upper) };
}

/** Of two bounds on the same value. */
export function tighter(a: Bounds, b: Bounds): Bounds {
  return { lower: Math.max(a.lower, b.lower), upper: Math.min(a.upper, b.upper) };
}

/** The weights of a problem as logarithms. A variable that is not shown has 0 throughout. */
export interface LogWeights {
  /** By literal. */
  readonly ofLiteral: Float64Array;
  /** By variable: that of the sum of its two weights. */
  readonly ofTotal: Float64Array;
  /** That of all assignments together, which is an upper bound. */
  readonly whole: number;
}

export function* logWeightsOf({ variables, roles, weights }: Problem, budget: Budget): Steps<LogWeights> {
  budget.reserve(24 * variables);
  const [ofLiteral, ofTotal] = [new Float64Array(2 * variables + 2), new Float64Array(variables + 1)];
  let whole = 0;
  for (let v = 1; v <= variables; v++) {
    if (budget.spend(weights === undefined ? 2 : 30)) yield;
    if (roles[v] !== SHOWN) continue;
    for (let literal = 2 * v; weights !== undefined && literal <= 2 * v + 1; literal++) {
      const weight = weights[literal];
      if (weight !== 1n && isReal(weight)) ofLiteral[literal] = logOf(weight);
    }
    whole += ofTotal[v] = weights === undefined ? Math.LN2 : addLogs(ofLiteral[2 * v], ofLiteral[2 * v + 1]);
  }
  return { ofLiteral, ofTotal, whole };
}
