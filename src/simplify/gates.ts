import { popcount } from '../base/bits.js';
import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { DEFINED, HIDDEN } from '../formula/problem.js';
import { AndGates } from './and-gates.js';
import type { Workspace } from './workspace.js';

/** The inputs of a gate are the bits of one word. */
const MOST_INPUTS = 30;
const MOST_CLAUSES = 100;
const MOST_STEPS = 300;
const NOT_REFUTED = -1;

/**
 * Finds the clauses that define a variable. They do so just when, with the variable struck out, they have no model;
 * a tiny DPLL on bit masks decides that for and, or, xor, if-then-else, equivalence and irregular gates alike.
 */
export class GateFinder {
  /** After a success: the defining clauses, perhaps with repeats. */
  readonly gate = new IntList();
  private readonly candidates = new IntList();
  private readonly positives = new Int32Array(MOST_CLAUSES);
  private readonly negatives = new Int32Array(MOST_CLAUSES);
  /** By variable: its bit, or 0 between calls. */
  private readonly bits: Int32Array;
  private readonly andGates: AndGates;
  private readonly inputs = new IntList();
  private steps = 0;

  constructor(private readonly workspace: Workspace) {
    this.bits = new Int32Array(workspace.variables + 1);
    this.andGates = new AndGates(workspace);
  }

  /** With `branchableInputs`, clauses that hold another hidden variable are left out. */
  find(variable: number, branchableInputs: boolean): boolean {
    const { candidates } = this;
    candidates.size = this.gate.size = 0;
    this.collect(2 * variable, branchableInputs);
    const middle = candidates.size;
    this.collect(2 * variable + 1, branchableInputs);
    if (middle === 0 || middle === candidates.size) return false;
    if (this.findAnd(2 * variable + 1, 0, middle, middle, candidates.size)) return true;
    if (this.findAnd(2 * variable, middle, candidates.size, 0, middle)) return true;
    if (candidates.size > MOST_CLAUSES || !this.encode(variable)) return false;
    this.steps = 0;
    const found = this.refute(0, 0) !== NOT_REFUTED;
    this.workspace.context.budget.work += this.steps * candidates.size;
    return found;
  }

  private collect(literal: number, branchableInputs: boolean): void {
    const { roles, starts, sizes } = this.workspace;
    const literals = this.workspace.literals.items;
    const clauses = this.workspace.clausesWith(literal);
    for (let i = 0; i < clauses.length; i++) {
      const end = starts.items[clauses[i]] + sizes.items[clauses[i]];
      let k = branchableInputs ? starts.items[clauses[i]] : end;
      while (k < end && (literals[k] === literal || roles[literals[k] >> 1] !== HIDDEN)) k++;
      if (k === end) this.candidates.push(clauses[i]);
    }
    this.workspace.context.budget.work += 8 * clauses.length;
  }

  /** An and-gate of any width: binary clauses among `candidates[from..to)`, and one that negates all their inputs. */
  private findAnd(output: number, from: number, to: number, longFrom: number, longTo: number): boolean {
    const { andGates, gate } = this;
    const candidates = this.candidates.items;
    const { literals, starts, sizes } = this.workspace;
    if (andGates.begin(output, candidates, from, to) === 0) return false;
    for (let i = longFrom; i < longTo; i++) {
      const clause = candidates[i];
      if (andGates.fittingLiterals(clause) < sizes.items[clause]) continue;
      gate.push(clause);
      for (let k = starts.items[clause], end = k + sizes.items[clause]; k < end; k++)
        if (literals.items[k] !== output) gate.push(andGates.binaryOf(literals.items[k] ^ 1));
      return true;
    }
    return false;
  }

  private encode(variable: number): boolean {
    const { bits, inputs, candidates, positives, negatives } = this;
    const { starts, sizes } = this.workspace;
    const literals = this.workspace.literals.items;
    for (let i = 0; i < candidates.size && inputs.size <= MOST_INPUTS; i++) {
      positives[i] = negatives[i] = 0;
      for (let k = starts.items[candidates.items[i]], end = k + sizes.items[candidates.items[i]]; k < end; k++) {
        const input = literals[k] >> 1;
        if (input === variable) continue;
        if (bits[input] === 0) {
          bits[input] = 1 << inputs.size;
          inputs.push(input);
        }
        (literals[k] & 1 ? negatives : positives)[i] |= bits[input];
      }
    }
    const fits = inputs.size <= MOST_INPUTS;
    while (inputs.size > 0) bits[inputs.pop()] = 0;
    return fits;
  }

  /** Returns the assigned inputs on which the refutation rests, and adds its clauses to the gate. */
  private refute(ones: number, zeros: number): number {
    const { positives, negatives, gate } = this;
    if (++this.steps > MOST_STEPS) return NOT_REFUTED;
    let shortest = -1;
    let fewest = MOST_INPUTS + 1;
    for (let i = 0; i < this.candidates.size && fewest > 0; i++) {
      if (((positives[i] & ones) | (negatives[i] & zeros)) !== 0) continue;
      const count = popcount((positives[i] | negatives[i]) & ~(ones | zeros));
      if (count >= fewest) continue;
      shortest = i;
      fewest = count;
    }
    if (shortest < 0) return NOT_REFUTED;
    const inputs = positives[shortest] | negatives[shortest];
    if (fewest === 0) {
      gate.push(this.candidates.items[shortest]);
      return inputs;
    }
    const open = inputs & ~(ones | zeros);
    const bit = open & -open;
    const one = positives[shortest] & bit;
    const first = this.refute(ones | one, zeros | (bit ^ one));
    if (first === NOT_REFUTED || (first & bit) === 0) return first;
    const second = this.refute(ones | (bit ^ one), zeros | one);
    return second === NOT_REFUTED ? second : (first | second) & ~bit;
  }
}

/** Marks the hidden variables that gates compute from the branchable ones, from the inputs upward. */
export function* defineByGates(workspace: Workspace, workLimit: number): Steps {
  const { roles, context } = workspace;
  const finder = new GateFinder(workspace);
  const queue = new IntList();
  const queued = new Uint8Array(roles.length);
  const enqueueHiddenOf = (clause: number): void => {
    const literals = workspace.literals.items;
    let only = 0;
    for (let k = workspace.starts.items[clause], end = k + workspace.sizes.items[clause]; k < end; k++) {
      if (roles[literals[k] >> 1] !== HIDDEN) continue;
      if (only !== 0) return;
      only = literals[k] >> 1;
    }
    if (only !== 0 && queued[only] === 0) queue.push(only);
    queued[only] = 1;
  };
  for (let clause = 0; clause < workspace.clauseCount; clause++) enqueueHiddenOf(clause);
  for (let head = 0; head < queue.size && context.budget.work < workLimit; head++) {
    const variable = queue.items[head];
    queued[variable] = 0;
    if (finder.find(variable, true)) {
      roles[variable] = DEFINED;
      context.statistics.gateDefinitions++;
      workspace.clausesWith(2 * variable).forEach(enqueueHiddenOf);
      workspace.clausesWith(2 * variable + 1).forEach(enqueueHiddenOf);
    }
    if (context.budget.spend(20)) yield;
  }
}
