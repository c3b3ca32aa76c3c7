// The engine's view of a formula. Here variable v has the literals 2v (true) and 2v + 1 (false), so `literal ^ 1`
// negates, `literal >> 1` is the variable, and 0 is free to close a clause.
import { popcount } from '../base/bits.js';
import { reserveMemory } from '../base/budget.js';
import type { Gaussian } from '../numbers/gaussian.js';
import type { Powers } from '../numbers/powers.js';

/** May take any value that leads to a model, so the search must not branch on it. */
export const HIDDEN = 0;
/** Hidden, but the shown variables fix its value: branching on it leaves the count as it is. */
export const DEFINED = 1;
export const SHOWN = 2;

export interface Problem {
  readonly variables: number;
  /** Each closed by 0. No clause holds a variable twice. */
  readonly clauses: Int32Array;
  /** Clauses that exclude no assignment to the branchable variables. They only speed up propagation. */
  readonly redundant: Int32Array;
  /** By variable: HIDDEN, DEFINED or SHOWN. The last two are the branchable variables. */
  readonly roles: Uint8Array;
  /** By literal, scaled to integers; 1 unless the variable is shown. Absent when all are 1. */
  readonly weights?: readonly Gaussian[];
  /** By variable: its number in the user's formula, or 0 for an auxiliary variable. */
  readonly origin: Int32Array;
  readonly targets?: Targets;
}

/** The shown variables whose marginals or whose best values are asked for. A rewrite keeps each, or says how to restore it. */
export interface Targets {
  /** By the user's variable. */
  readonly marks: Uint8Array;
  /** Then a search decides them before all others. */
  readonly areMaximized: boolean;
}

/** A target that a rewrite has taken out, in the user's numbering. */
export type Removal =
  /** It equals this literal of another target. Among marginals it may also just have the same one. */
  | { readonly variable: number; readonly equals: number }
  /** It is in no clause. Its weights, of true and of false, are not in the factor. */
  | { readonly variable: number; readonly weights: readonly [Gaussian, Gaussian] };

/** A problem that stands for another one, whose count is `factor` times its own. */
export interface Reduction {
  readonly problem: Problem;
  readonly factor: Powers;
  /** The shown literals that were found to hold in every model, in the user's numbering. */
  readonly fixed: Int32Array;
  /** The targets that have gone and are not fixed, in the order in which they went. */
  readonly removals: readonly Removal[];
}

export function isTarget({ targets, origin }: Pick<Problem, 'targets' | 'origin'>, variable: number): boolean {
  return targets?.marks[origin[variable]] === 1;
}

export function fromDimacs(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

export function toDimacs(literal: number): number {
  return literal & 1 ? -(literal >> 1) : literal >> 1;
}

/** The literal in the user's numbering. */
export function originalLiteral(literal: number, origin: Int32Array): number {
  return literal & 1 ? -origin[literal >> 1] : origin[literal >> 1];
}

/** The index of the 0 that closes the clause at `from`. */
export function clauseEnd(clauses: Int32Array, from: number): number {
  while (clauses[from] !== 0) from++;
  return from;
}

export function countClauses(clauses: Int32Array): number {
  let count = 0;
  for (let i = 0; i < clauses.length; i++) if (clauses[i] === 0) count++;
  return count;
}

/** The same problem with only its shown variables branchable, which leaves all others free for blocking. */
export function withoutDefinitions(problem: Problem): Problem {
  return { ...problem, roles: problem.roles.map((role) => (role === DEFINED ? HIDDEN : role)) };
}

/** The clauses that forbid each assignment whose number of true literals has another parity. */
export function* parityClauses(literals: readonly number[], parity: number): Generator<number[]> {
  for (let signs = 0; signs < 1 << literals.length; signs++) {
    if ((popcount(signs) & 1) !== parity) yield literals.map((literal, i) => literal ^ ((signs >> i) & 1));
  }
}

export function isMaximized(problem: Problem, variable: number): boolean {
  return problem.targets?.areMaximized === true && isTarget(problem, variable);
}

export function targetsAmong(variables: number, listed: ArrayLike<number>, areMaximized: boolean): Targets {
  reserveMemory(variables);
  const marks = new Uint8Array(variables + 1);
  for (let i = 0; i < listed.length; i++) marks[listed[i]] = 1;
  return { marks, areMaximized };
}
