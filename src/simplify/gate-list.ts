import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { AndGates } from './and-gates.js';
import type { Workspace } from './workspace.js';

// A gate is a record in one list: this header, then its input literals.
export const KIND = 0;
export const OUTPUT = 1;
export const ARITY = 2;
export const INPUTS = 3;

export const AND = 0;
/** The inputs are the condition, the value if it is true, and the value if not. An xor is one of these. */
const IF_THEN_ELSE = 1;

/** A variable with more pairs of ternary clauses than this is taken for an input, and not for an output. */
const MOST_PAIRS = 400;

/** Every and-gate and if-then-else among the clauses, in whichever direction they can be read. */
export function* listGates(workspace: Workspace, workLimit: number): Steps<IntList> {
  const { budget } = workspace.context;
  const lister = new GateLister(workspace);
  for (let variable = 1; variable <= workspace.variables && budget.work < workLimit; variable++) {
    lister.listFor(variable);
    if (budget.spend(4)) yield;
  }
  return lister.gates;
}

class GateLister {
  readonly gates = new IntList();
  private readonly andGates: AndGates;
  /** By sign of the output: the other two literals of each ternary clause. */
  private readonly ternaries = [new IntList(), new IntList()];
  /** Pairs of a condition and the literal that the output then equals. */
  private readonly cases = new IntList();

  constructor(private readonly workspace: Workspace) {
    this.andGates = new AndGates(workspace);
  }

  listFor(variable: number): void {
    const { workspace } = this;
    const output = 2 * variable;
    if (workspace.counts[output] === 0 || workspace.counts[output + 1] === 0) return;
    const positive = workspace.clausesWith(output);
    const negative = workspace.clausesWith(output + 1);
    this.listAnds(output, positive, negative);
    this.listAnds(output + 1, negative, positive);
    this.noteTernaries(output, positive);
    this.noteTernaries(output + 1, negative);
    this.listChoices(output);
  }

  private listAnds(output: number, own: Int32Array, opposite: Int32Array): void {
    const { gates, andGates, workspace } = this;
    const literals = workspace.literals.items;
    if (andGates.begin(output, opposite, 0, opposite.length) < 2) return;
    for (let i = 0; i < own.length; i++) {
      const start = workspace.starts.items[own[i]];
      const size = andGates.fittingLiterals(own[i]);
      workspace.context.budget.work += size;
      if (size < workspace.sizes.items[own[i]]) continue;
      gates.append([AND, output, size - 1]);
      for (let k = start; k < start + size; k++) if (literals[k] !== output) gates.push(literals[k] ^ 1);
    }
  }

  private noteTernaries(literal: number, clauses: Int32Array): void {
    const { literals, starts, sizes } = this.workspace;
    const ternaries = this.ternaries[literal & 1];
    ternaries.size = 0;
    for (let i = 0; i < clauses.length; i++) {
      if (sizes.items[clauses[i]] !== 3) continue;
      for (let k = starts.items[clauses[i]], end = k + 3; k < end; k++)
        if (literals.items[k] !== literal) ternaries.push(literals.items[k]);
    }
  }

  /** The clauses (o ∨ ¬c ∨ ¬t) and (¬o ∨ ¬c ∨ t) say that o equals t if c holds. */
  private listChoices(output: number): void {
    const { cases, gates } = this;
    const positive = this.ternaries[0];
    const negative = this.ternaries[1];
    if (positive.size < 4 || negative.size < 4 || positive.size * negative.size > 4 * MOST_PAIRS) return;
    this.workspace.context.budget.work += positive.size * negative.size;
    cases.size = 0;
    for (let i = 0; i < positive.size; i++) {
      const condition = positive.items[i] ^ 1;
      const value = positive.items[i ^ 1] ^ 1;
      for (let k = 0; k < negative.size; k++) {
        if (negative.items[k] !== positive.items[i] || negative.items[k ^ 1] !== value) continue;
        for (let at = 0; at < cases.size; at += 2) {
          if (cases.items[at] === (condition ^ 1))
            gates.append([IF_THEN_ELSE, output, 3, condition, value, cases.items[at + 1]]);
        }
        cases.push(condition);
        cases.push(value);
        break;
      }
    }
  }
}
