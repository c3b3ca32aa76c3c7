import type { Budget, Steps } from './budget.js';
import type { Cnf } from './formula.js';
import { IntList } from './int-list.js';
import { gcd } from './integers.js';
import { clauseEnd, DEFINED, fromDimacs, HIDDEN, SHOWN, type Problem, type Reduction } from './problem.js';
import { expand, multiplyBy, ONE, type Powers, type Rational } from './rational.js';

/** The formula's count is the problem's, times `factor`, over `denominator`. */
export interface Encoding extends Reduction {
  readonly denominator: Powers;
}

/** An XOR of k literals takes 2^(k-1) clauses, so longer ones are cut into pieces of this size. */
const XOR_PIECE = 4;
/** The search peels a clause one literal at a time, which is quadratic; a tree of or-gates can be halved instead. */
const LONGEST_CLAUSE = 1000;
const OR_GATE_INPUTS = 16;

/**
 * Turns a formula into the engine's problem: only the variables in use, XORs as clauses, weights as integers.
 * `asWritten` keeps all variables and the longest clauses too.
 */
export function* encode(cnf: Cnf, budget: Budget, { asWritten = false } = {}): Steps<Encoding> {
  budget.reserve(4 * cnf.clauses.length + 16 * cnf.variables);
  const encoder = new Encoder(cnf, asWritten);
  for (let from = 0; from < cnf.clauses.length;) {
    const to = clauseEnd(cnf.clauses, from);
    encoder.addClause(cnf.clauses, from, to);
    if (budget.spend(to - from + 1)) yield;
    from = to + 1;
  }
  for (const xor of cnf.xors) {
    encoder.addXor(xor);
    if (budget.spend(16 * xor.length)) yield;
  }
  const origin = encoder.origin.view();
  const roles = rolesOf(origin, cnf, encoder.numbers);
  const problem: Problem = {
    variables: origin.length - 1,
    clauses: encoder.clauses.view(),
    redundant: new Int32Array(0),
    roles,
    origin,
  };
  return yield* scaleWeights(problem, cnf, encoder.numbers, budget);
}

function rolesOf(origin: Int32Array, { projection }: Cnf, numbers: Int32Array): Uint8Array {
  const roles = new Uint8Array(origin.length);
  if (projection === undefined) for (let v = 1; v < origin.length; v++) roles[v] = origin[v] === 0 ? DEFINED : SHOWN;
  else for (const variable of projection) roles[numbers[variable]] = SHOWN;
  roles[0] = HIDDEN;
  return roles;
}

/** Scales each pair of weights to coprime integers, so that the search never divides. */
function* scaleWeights(problem: Problem, cnf: Cnf, numbers: Int32Array, budget: Budget): Steps<Encoding> {
  const factors: Powers = new Map();
  const denominator: Powers = new Map();
  multiplyBy(factors, cnf.multiplier.numerator);
  multiplyBy(denominator, cnf.multiplier.denominator);
  let unused = (cnf.projection?.length ?? cnf.variables) - problem.roles.filter((role) => role === SHOWN).length;
  let weights: bigint[] | undefined;
  const shown = cnf.weights && cnf.projection && new Set(cnf.projection);
  for (const literal of cnf.weights?.keys() ?? []) {
    if (budget.spend(100)) yield;
    const variable = Math.abs(literal);
    if ((literal < 0 && cnf.weights?.has(variable)) || shown?.has(variable) === false) continue;
    const [positive, negative, scale] = scalePair(cnf.weights?.get(variable), cnf.weights?.get(-variable));
    const isUnused = numbers[variable] === 0;
    if (isUnused) unused--;
    // A probability of an unused variable adds up to 1, and would only swell both sides of the fraction.
    if (isUnused && positive + negative === scale) continue;
    multiplyBy(denominator, scale);
    if (isUnused) multiplyBy(factors, positive + negative);
    else if (positive === negative) multiplyBy(factors, positive);
    else {
      const common = gcd(positive, negative);
      multiplyBy(factors, common);
      weights ??= new Array<bigint>(2 * problem.variables + 2).fill(1n);
      weights[2 * numbers[variable]] = positive / common;
      weights[2 * numbers[variable] + 1] = negative / common;
    }
  }
  return { problem: { ...problem, weights }, factor: expand(factors) << BigInt(unused), denominator };
}

/** Two weights as integers over their common denominator, which comes last. */
export function scalePair(positive: Rational = ONE, negative: Rational = ONE): [bigint, bigint, bigint] {
  const [p, q] = [positive.denominator, negative.denominator];
  if (p === q) return [positive.numerator, negative.numerator, p];
  const scale = (p / gcd(p, q)) * q;
  return [positive.numerator * (scale / p), negative.numerator * (scale / q), scale];
}

class Encoder {
  readonly clauses: IntList;
  readonly origin = new IntList();
  /** By the user's variable: its number in the problem, or 0 if it is in no clause. */
  readonly numbers: Int32Array;
  /** By variable: its literal in the clause at hand. */
  private readonly held: Int32Array;

  constructor(
    { variables, clauses, xors }: Cnf,
    private readonly asWritten: boolean,
  ) {
    this.clauses = new IntList(clauses.length + 1);
    const numbers = (this.numbers = new Int32Array(variables + 1));
    for (let i = 0; i < clauses.length; i++) numbers[Math.abs(clauses[i])] = 1;
    for (const xor of xors) for (const literal of xor) numbers[Math.abs(literal)] = 1;
    this.origin.push(0);
    for (let variable = 1; variable <= variables; variable++) {
      if (numbers[variable] === 0 && !asWritten) continue;
      numbers[variable] = this.origin.size;
      this.origin.push(variable);
    }
    this.held = new Int32Array(this.origin.size);
  }

  /** Drops repeated literals and tautologies. */
  addClause(source: Int32Array, from: number, to: number): void {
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
    if (end - start > LONGEST_CLAUSE && !this.asWritten) return this.addOrTree(Array.from(items.subarray(start, end)));
    items[end] = 0;
    clauses.size = end + 1;
  }

  addXor(xor: readonly number[]): void {
    const odd = new Set<number>();
    let parity = 1;
    for (const literal of xor.map((item) => this.translate(item))) {
      parity ^= literal & 1;
      if (!odd.delete(literal & ~1)) odd.add(literal & ~1);
    }
    const queue = [...odd];
    let next = 0;
    for (; queue.length - next > XOR_PIECE; next += XOR_PIECE - 1) {
      const sum = this.helper();
      this.addParity([...queue.slice(next, next + XOR_PIECE - 1), sum], 0);
      queue.push(sum);
    }
    this.addParity(queue.slice(next), parity);
  }

  /** Forbids each assignment whose number of true literals has the wrong parity. */
  private addParity(literals: readonly number[], parity: number): void {
    for (let signs = 0; signs < 1 << literals.length; signs++) {
      const ones = literals.reduce((sum, _, i) => sum ^ ((signs >> i) & 1), 0);
      if (ones !== parity) this.emit(literals.map((literal, i) => literal ^ ((signs >> i) & 1)));
    }
  }

  private addOrTree(queue: number[]): void {
    let next = 0;
    for (; queue.length - next > OR_GATE_INPUTS; next += OR_GATE_INPUTS) {
      const inputs = queue.slice(next, next + OR_GATE_INPUTS);
      const output = this.helper();
      this.emit([output ^ 1, ...inputs]);
      for (const input of inputs) this.emit([output, input ^ 1]);
      queue.push(output);
    }
    this.emit(queue.slice(next));
  }

  private translate(literal: number): number {
    return fromDimacs(literal > 0 ? this.numbers[literal] : -this.numbers[-literal]);
  }

  private helper(): number {
    this.origin.push(0);
    return 2 * (this.origin.size - 1);
  }

  private emit(literals: readonly number[]): void {
    this.clauses.append(literals);
    this.clauses.push(0);
  }
}
