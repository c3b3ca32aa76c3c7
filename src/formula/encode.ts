import { reserveMemory, type Budget, type Steps } from '../base/budget.js';
import { filled, IntList } from '../base/int-list.js';
import { realOf } from '../numbers/complex.js';
import { isReal, type Gaussian } from '../numbers/gaussian.js';
import { gcd } from '../numbers/gcd.js';
import { divide } from '../numbers/long.js';
import { Factors, type Powers } from '../numbers/powers.js';
import { ONE } from '../numbers/rational.js';
import { shownMarks, type CheckedFormula } from './formula.js';
import { gateClauses, inputsOf } from './gates.js';
import {
  clauseEnd,
  DEFINED,
  fromDimacs,
  HIDDEN,
  parityClauses,
  SHOWN,
  type Problem,
  type Reduction,
  type Targets,
} from './problem.js';
import { scalePair } from './scaling.js';

/** The formula's count is the problem's, times `factor`, over `denominator`. */
export interface Encoding extends Pick<Reduction, 'problem' | 'factor'> {
  readonly denominator: Powers;
}

/** An XOR of k literals takes 2^(k-1) clauses, so longer ones are cut into pieces of this size. */
const XOR_PIECE = 4;

/**
 * Turns a formula into the engine's problem: only the variables in use, gates and XORs as clauses, weights as integers.
 * `asWritten` keeps the unused variables too, and a target stays in any case.
 */
export function* encode(
  cnf: CheckedFormula,
  budget: Budget,
  { asWritten = false, targets }: { readonly asWritten?: boolean; readonly targets?: Targets } = {},
): Steps<Encoding> {
  if (cnf.tables !== undefined) throw new Error('tables must become clauses first');
  budget.reserve(4 * cnf.clauses.length + (asWritten ? 16 : 4) * cnf.variables);
  const encoder = new Encoder(cnf, asWritten);
  if (targets !== undefined) encoder.numbers.set(targets.marks);
  if (budget.spend(0)) yield;
  yield* encoder.numberVariables(cnf, budget);
  for (let from = 0; from < cnf.clauses.length;) {
    const to = clauseEnd(cnf.clauses, from);
    encoder.addClause(cnf.clauses, from, to);
    if (budget.spend(to - from + 1)) yield;
    from = to + 1;
  }
  for (const [index, gate] of cnf.gates?.entries() ?? []) {
    for (const clause of gateClauses(cnf.variables + index + 1, gate)) encoder.addClause(clause, 0, clause.length);
    if (budget.spend(20 * gate.length)) yield;
  }
  for (const xor of cnf.xors) yield* encoder.addXor(xor, budget);
  const origin = encoder.origin.view();
  if (budget.spend(0)) yield;
  const roles = rolesOf(origin, cnf, encoder.numbers);
  const problem: Problem = {
    variables: origin.length - 1,
    clauses: encoder.clauses.view(),
    redundant: new Int32Array(0),
    roles,
    origin,
    targets,
  };
  return yield* scaleWeights(problem, cnf, encoder.numbers, budget);
}

function rolesOf(
  origin: Int32Array,
  { variables, projection, gates = [] }: CheckedFormula,
  numbers: Int32Array,
): Uint8Array {
  const roles = new Uint8Array(origin.length);
  if (projection === undefined) for (let v = 1; v < origin.length; v++) roles[v] = origin[v] === 0 ? DEFINED : SHOWN;
  else for (const variable of projection) roles[numbers[variable]] = SHOWN;
  roles[0] = HIDDEN;
  // The shown variables fix a gate only if they fix all its inputs.
  gates.forEach((gate, index) => {
    const isFixed = inputsOf(gate).every((input) => roles[numbers[Math.abs(input)]] !== HIDDEN);
    roles[numbers[variables + index + 1]] = isFixed ? DEFINED : HIDDEN;
  });
  return roles;
}

/** Scales each pair of weights to coprime integers, so that the search never divides. */
function* scaleWeights(problem: Problem, cnf: CheckedFormula, numbers: Int32Array, budget: Budget): Steps<Encoding> {
  const [factors, denominator] = [new Factors(budget), new Factors(budget)];
  factors.include(cnf.multiplier.numerator);
  denominator.include(cnf.multiplier.denominator);
  let unused = cnf.projection?.length ?? cnf.variables;
  for (let v = 1; v <= problem.variables; v++) if (problem.roles[v] === SHOWN) unused--;
  let weights: Gaussian[] | undefined;
  const setWeights = (variable: number, positive: Gaussian, negative: Gaussian): void => {
    weights ??= filled(2 * problem.variables + 2, 1n);
    weights[2 * numbers[variable]] = positive;
    weights[2 * numbers[variable] + 1] = negative;
  };
  // A variable is unmarked once it has had its turn.
  const waiting = cnf.weights && shownMarks(cnf);
  for (const [literal, weight] of cnf.weights ?? []) {
    const variable = Math.abs(literal);
    if (budget.spend(50)) yield;
    if (!waiting?.[variable]) continue;
    waiting[variable] = 0;
    const other = cnf.weights?.get(-literal) ?? ONE;
    const [positive, negative, scale] = yield* literal > 0
      ? scalePair(weight, other, budget)
      : scalePair(other, weight, budget);
    if (!isReal(positive) || !isReal(negative)) {
      denominator.include(scale);
      setWeights(variable, positive, negative);
      continue;
    }
    const isUnused = numbers[variable] === 0;
    if (isUnused) unused--;
    // A probability of an unused variable adds up to 1, and would only swell both sides of the fraction.
    if (isUnused && positive + negative === scale) continue;
    denominator.include(scale);
    if (isUnused) factors.include(positive + negative);
    else if (positive === negative) factors.include(positive);
    else {
      const common = positive + negative === scale ? 1n : yield* gcd(positive, negative, budget);
      factors.include(common);
      if (common === 1n) setWeights(variable, positive, negative);
      else
        setWeights(
          variable,
          (yield* divide(positive, common, budget))[0],
          (yield* divide(negative, common, budget))[0],
        );
    }
  }
  factors.include(2n, unused);
  return { problem: { ...problem, weights }, factor: factors.powers, denominator: denominator.powers };
}

class Encoder {
  readonly clauses: IntList;
  readonly origin = new IntList();
  /** By the user's variable or gate: its number in the problem, or 0 if it is in no clause. */
  readonly numbers: Int32Array;
  /** By variable: its literal in the clause at hand. */
  private held = new Int32Array(0);

  constructor(
    { variables, clauses, gates = [] }: CheckedFormula,
    private readonly asWritten: boolean,
  ) {
    this.clauses = new IntList(clauses.length + 1);
    this.numbers = new Int32Array(variables + gates.length + 1);
  }

  *numberVariables({ variables, clauses, xors, gates = [], weights }: CheckedFormula, budget: Budget): Steps {
    const { numbers, asWritten } = this;
    for (let i = 0; i < clauses.length; i++) numbers[Math.abs(clauses[i])] = 1;
    for (const xor of xors) for (const literal of xor) numbers[Math.abs(literal)] = 1;
    yield* budget.each(gates, 20, (gate) => inputsOf(gate).forEach((input) => (numbers[Math.abs(input)] = 1)));
    // The factor is real, so a variable with a complex weight stays even if it is in no clause.
    yield* budget.each(weights?.isComplex ? weights : [], 20, ([literal, weight]) => {
      if (realOf(weight) === undefined) numbers[Math.abs(literal)] = 1;
    });
    numbers.fill(1, variables + 1);
    this.origin.push(0);
    for (let variable = 1; variable < numbers.length; variable++) {
      if (budget.spend(1)) yield;
      if (numbers[variable] === 0 && !asWritten) continue;
      numbers[variable] = this.origin.size;
      this.origin.push(variable <= variables ? variable : 0);
    }
    reserveMemory(4 * this.origin.size);
    this.held = new Int32Array(this.origin.size);
  }

  /** Drops repeated literals and tautologies. */
  addClause(source: ArrayLike<number>, from: number, to: number): void {
    const { clauses, held } = this;
    const items = clauses.reserve(to - from + 1);
    const start = clauses.size;
    let end = start;
    let tautology = false;
    for (let i = from; i < to; i++) {
      const literal = this.translate(source[i]);
      if (held[literal >> 1] === 0) items[end++] = held[literal >> 1] = literal;
      else if (held[literal >> 1] !== literal) tautology = true;
    }
    for (let i = start; i < end; i++) held[items[i] >> 1] = 0;
    if (tautology) return;
    items[end] = 0;
    clauses.size = end + 1;
  }

  *addXor(xor: readonly number[], budget: Budget): Steps {
    const { held } = this;
    const queue = new IntList(xor.length);
    let parity = 1;
    for (const item of xor) {
      const literal = this.translate(item);
      parity ^= literal & 1;
      held[literal >> 1] ^= 1;
    }
    for (const item of xor) {
      const variable = this.numbers[Math.abs(item)];
      if (held[variable] !== 0) queue.push(2 * variable);
      held[variable] = 0;
    }
    let next = 0;
    for (; queue.size - next > XOR_PIECE; next += XOR_PIECE - 1) {
      const sum = this.auxiliary();
      this.addParity([...queue.items.subarray(next, next + XOR_PIECE - 1), sum], 0);
      queue.push(sum);
      if (budget.spend(200)) yield;
    }
    this.addParity([...queue.view().subarray(next)], parity);
    if (budget.spend(200)) yield;
  }

  private addParity(literals: readonly number[], parity: number): void {
    for (const clause of parityClauses(literals, parity)) this.emit(clause);
  }

  private translate(literal: number): number {
    return fromDimacs(literal > 0 ? this.numbers[literal] : -this.numbers[-literal]);
  }

  private auxiliary(): number {
    this.origin.push(0);
    return 2 * (this.origin.size - 1);
  }

  private emit(literals: readonly number[]): void {
    this.clauses.append(literals);
    this.clauses.push(0);
  }
}
