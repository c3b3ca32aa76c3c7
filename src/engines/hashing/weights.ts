import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import { logWeightsOf } from '../../values/bounds.js';

/** Each is in every XOR, and with more of them no cell gets counted. */
const MOST_BITS = 300;
const LARGEST_ODDS = 2 ** 30;
const FINEST_RATIO = 2 ** 16;

/** A problem without weights. The logarithm of its count, plus `shift`, is within `error` of that of the weighted one. */
export interface Unweighted {
  readonly problem: Problem;
  readonly shift: number;
  readonly error: number;
}

/**
 * Rounds the odds of each variable to a ratio a : b, and adds a binary number that has a values while the variable is true
 * and b while it is false (after Chakraborty, Fried, Meel and Vardi, 2015). Gives nothing if that takes too many bits.
 */
export function* withoutWeights(problem: Problem, mostError: number, budget: Budget): Steps<Unweighted | undefined> {
  if (problem.weights === undefined) return { problem, shift: 0, error: 0 };
  const { ofLiteral } = yield* logWeightsOf(problem, budget);
  const uneven = problem.roles.filter((_, v) => ofLiteral[2 * v] !== ofLiteral[2 * v + 1]).length;
  if (uneven > MOST_BITS) return undefined;
  const clauses = new IntList();
  clauses.append(problem.clauses);
  let [variables, shift, error] = [problem.variables, 0, 0];
  for (let v = 1; v <= problem.variables; v++) {
    const heavy = ofLiteral[2 * v] >= ofLiteral[2 * v + 1] ? 2 * v : 2 * v + 1;
    const odds = ofLiteral[heavy] - ofLiteral[heavy ^ 1];
    if (!(Math.exp(odds) <= LARGEST_ODDS)) return undefined;
    const [many, few] = smallestRatio(odds, (2 * mostError) / Math.max(1, uneven)) ?? [];
    if (many === undefined || few === undefined) return undefined;
    // The unit lies midway between what the two literals ask for, which halves the error.
    const units = [ofLiteral[heavy] - Math.log(many), ofLiteral[heavy ^ 1] - Math.log(few)];
    shift += (units[0] + units[1]) / 2;
    error += Math.abs(units[0] - units[1]) / 2;
    const bits = Array.from({ length: Math.ceil(Math.log2(many)) }, () => 2 * ++variables);
    if (variables > problem.variables + MOST_BITS) return undefined;
    addBound(clauses, heavy, bits, many);
    addBound(clauses, heavy ^ 1, bits, few);
    if (budget.spend(50 + few)) yield;
  }
  const [roles, origin] = [new Uint8Array(variables + 1).fill(SHOWN), new Int32Array(variables + 1)];
  roles.set(problem.roles);
  return {
    problem: { ...problem, variables, clauses: clauses.view(), roles, origin, weights: undefined },
    shift,
    error,
  };
}

function smallestRatio(log: number, tolerance: number): [many: number, few: number] | undefined {
  for (let few = 1; few <= FINEST_RATIO; few++) {
    const many = Math.round(few * Math.exp(log));
    if (Math.abs(Math.log(many / few) - log) <= tolerance) return [many, few];
  }
  return undefined;
}

/** While `condition` is true, the number with these bits, the lowest first, is below `bound`. */
function addBound(clauses: IntList, condition: number, bits: readonly number[], bound: number): void {
  const higherOnes: number[] = [];
  for (let place = bits.length - 1; place >= 0; place--) {
    if (Math.floor((bound - 1) / 2 ** place) % 2 === 1) higherOnes.push(bits[place] ^ 1);
    else clauses.append([condition ^ 1, bits[place] ^ 1, ...higherOnes, 0]);
  }
}
