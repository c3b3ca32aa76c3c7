import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { clauseEnd, HIDDEN, SHOWN } from '../formula/problem.js';
import { FillIn } from './fill-in.js';
import { GateFinder } from './gates.js';
import type { Workspace } from './workspace.js';

/** A variable that cannot be decided constrains the branching order, so its resolvents may be this many more. */
const EXTRA_CLAUSES_IF_HIDDEN = 8;
const MOST_PAIRS = 2500;
const LONGEST_RESOLVENT = 24;

/**
 * Bounded variable elimination (Eén and Biere, 2005). Resolving a variable away projects it out, which keeps the count
 * if it is not shown, or if its weights are equal and the others define it (Lagniez, Lonca and Marquis, 2016).
 */
export class Elimination {
  private readonly finder: GateFinder;
  private readonly resolvents = new IntList();
  /** By literal. */
  private readonly marks: Uint8Array;
  private readonly fillIn: FillIn;
  private readonly inGate = new Set<number>();

  constructor(private readonly workspace: Workspace) {
    this.finder = new GateFinder(workspace);
    this.marks = new Uint8Array(2 * workspace.variables + 2);
    this.fillIn = new FillIn(workspace);
  }

  /**
   * Drops the gates whose outputs nothing uses, from the outputs inward. They leave no resolvents, so they go before any
   * other rewrite can blur them. `onDrop` hears of each, with its clauses.
   */
  *dropUnusedGates(workLimit: number, onDrop?: (variable: number, clauses: readonly Int32Array[]) => void): Steps {
    const { workspace, inGate } = this;
    const { counts, context } = workspace;
    const stack = new IntList();
    const stacked = new Uint8Array(workspace.variables + 1).fill(1);
    for (let variable = 1; variable <= workspace.variables; variable++) stack.push(variable);
    while (stack.size > 0 && context.budget.work < workLimit) {
      const variable = stack.pop();
      stacked[variable] = 0;
      if (context.budget.spend(4)) yield;
      const pairs = counts[2 * variable] * counts[2 * variable + 1];
      if (pairs === 0 || pairs > MOST_PAIRS || !this.mayGo(variable)) continue;
      const sides = [workspace.clausesWith(2 * variable), workspace.clausesWith(2 * variable + 1)];
      inGate.clear();
      if (!this.resolveAll(variable, sides[0], sides[1], 0)) continue;
      const neighbours = sides.flatMap((side) => Array.from(side, (clause) => workspace.literalsOf(clause)));
      if (!this.eliminate(variable)) continue;
      context.statistics.eliminatedVariables++;
      onDrop?.(variable, neighbours);
      for (const literals of neighbours) {
        for (let i = 0; i < literals.length; i++) {
          if (stacked[literals[i] >> 1] === 0) stack.push(literals[i] >> 1);
          stacked[literals[i] >> 1] = 1;
        }
      }
    }
  }

  /** One pass over the touched variables, the cheapest first. Returns how many went. */
  *run(workLimit: number): Steps<number> {
    const { workspace } = this;
    const { counts, touched, roles, context } = workspace;
    const keys: number[] = [];
    const span = workspace.variables + 1;
    for (let variable = 1; variable < span; variable++) {
      const pairs = counts[2 * variable] * counts[2 * variable + 1];
      if (touched[variable] === 0 || pairs > MOST_PAIRS || !workspace.occurs(variable)) continue;
      // Shown variables go last, and among equals the later ones first: those are mostly the outputs of gates.
      keys.push(((roles[variable] === SHOWN ? MOST_PAIRS : 0) + pairs + 1) * span - variable);
    }
    let eliminated = 0;
    for (const key of Float64Array.from(keys).sort()) {
      if (context.budget.work >= workLimit || workspace.refuted) break;
      const variable = span - (key % span);
      if (this.eliminate(variable)) eliminated++;
      touched[variable] = 0;
      if (workspace.hasUnits) yield* workspace.propagate();
      if (context.budget.spend(20)) yield;
    }
    context.statistics.eliminatedVariables += eliminated;
    return eliminated;
  }

  private mayGo(variable: number): boolean {
    const { workspace } = this;
    return workspace.roles[variable] !== SHOWN || workspace.mayHide(variable);
  }

  private eliminate(variable: number): boolean {
    const { workspace, finder, inGate, resolvents } = this;
    const { roles, counts } = workspace;
    const shown = roles[variable] === SHOWN;
    if (!workspace.occurs(variable) || counts[2 * variable] * counts[2 * variable + 1] > MOST_PAIRS) return false;
    if (!this.mayGo(variable)) return false;
    const defined = workspace.context.techniques.gates && finder.find(variable, shown);
    if (shown && !defined) return false;
    inGate.clear();
    if (defined) for (let i = 0; i < finder.gate.size; i++) inGate.add(finder.gate.items[i]);

    const positive = workspace.clausesWith(2 * variable);
    const negative = workspace.clausesWith(2 * variable + 1);
    const hidden = roles[variable] === HIDDEN;
    const extra = hidden ? EXTRA_CLAUSES_IF_HIDDEN : 0;
    if (!this.resolveAll(variable, positive, negative, positive.length + negative.length + extra)) return false;
    if (!hidden && resolvents.size > 0 && !this.fillIn.isSmall(resolvents)) return false;

    if (shown) {
      // The inputs may themselves have been defined through this variable, so now they have to count.
      for (const clause of inGate) for (const literal of workspace.literalsOf(clause)) roles[literal >> 1] = SHOWN;
      workspace.dropWeights(variable);
    }
    workspace.gone[variable] = 1;
    for (let i = 0; i < positive.length; i++) workspace.remove(positive[i]);
    for (let i = 0; i < negative.length; i++) workspace.remove(negative[i]);
    for (let from = 0, to; from < resolvents.size; from = to + 1) {
      to = clauseEnd(resolvents.items, from);
      workspace.add(resolvents.items, from, to);
    }
    return true;
  }

  /** Where there is a gate, the resolvents of two clauses outside it are implied by the rest. */
  private resolveAll(variable: number, positive: Int32Array, negative: Int32Array, most: number): boolean {
    const { workspace, marks, resolvents, inGate } = this;
    const literals = workspace.literals.items;
    const starts = workspace.starts.items;
    const sizes = workspace.sizes.items;
    resolvents.size = 0;
    for (let i = 0; i < positive.length && most >= 0; i++) {
      const from = starts[positive[i]];
      const to = from + sizes[positive[i]];
      const withAll = inGate.size === 0 || inGate.has(positive[i]);
      for (let k = from; k < to; k++) marks[literals[k]] = 1;
      marks[2 * variable] = 0;
      // Marking a long clause for each of its variables is quadratic, so it is charged. One below 32 literals is free.
      workspace.context.budget.work += ((to - from) >> 5) << 5;
      for (let j = 0; j < negative.length && most >= 0; j++) {
        if (!withAll && !inGate.has(negative[j])) continue;
        const start = resolvents.size;
        const end = starts[negative[j]] + sizes[negative[j]];
        let k = starts[negative[j]];
        for (; k < end && marks[literals[k] ^ 1] === 0; k++) {
          if (marks[literals[k]] === 0 && literals[k] >> 1 !== variable) resolvents.push(literals[k]);
        }
        workspace.context.budget.work += 4 + sizes[negative[j]];
        if (k < end) {
          resolvents.size = start;
          continue;
        }
        for (k = from; k < to; k++) if (literals[k] >> 1 !== variable) resolvents.push(literals[k]);
        const longest = Math.max(LONGEST_RESOLVENT, to - from, sizes[negative[j]]);
        most = resolvents.size - start > longest ? -1 : most - 1;
        resolvents.push(0);
      }
      for (let k = from; k < to; k++) marks[literals[k]] = 0;
    }
    return most >= 0;
  }
}
