import type { Budget, Steps } from '../../base/budget.js';
import { IntLists } from '../../base/int-lists.js';
import { clauseEnd, SHOWN, type Problem } from '../../formula/problem.js';
import { TRUE, type Trail } from '../../sat/trail.js';

/** Says how much of the trail it takes to satisfy the original clauses. */
export class Cover {
  /** Each closed by 0. Those on frequent variables come first, as deciding there satisfies the most. */
  readonly clauses: Int32Array;
  /** By variable. */
  readonly frequency: Int32Array;
  readonly usedVariables: number;
  /** By literal: where its clauses start. */
  private readonly occurrences: IntLists;
  /** By level: the clauses before this position are satisfied. */
  private readonly cursors: Int32Array;
  private readonly roles: Uint8Array;

  private constructor(
    { variables, clauses, roles }: Problem,
    private readonly trail: Trail,
  ) {
    this.roles = roles;
    this.cursors = new Int32Array(variables + 2);
    const rooms = new Int32Array(2 * variables + 2);
    for (let i = 0; i < clauses.length; i++) if (clauses[i] !== 0) rooms[clauses[i]]++;
    this.frequency = new Int32Array(variables + 1);
    let used = 0;
    for (let v = 1; v <= variables; v++) if ((this.frequency[v] = rooms[2 * v] + rooms[2 * v + 1]) > 0) used++;
    this.usedVariables = used;
    this.occurrences = new IntLists(rooms);
    this.clauses = new Int32Array(clauses.length);
  }

  /** A counting sort puts the clauses in order. */
  static *of(problem: Problem, trail: Trail, budget: Budget): Steps<Cover> {
    const cover = new Cover(problem, trail);
    if (budget.spend(problem.variables)) yield;
    const { clauses } = problem;
    const { frequency } = cover;
    const rankOf = (from: number): number => {
      let most = 0;
      for (let k = from; clauses[k] !== 0; k++) most = Math.max(most, frequency[clauses[k] >> 1]);
      return most;
    };
    const positions = new Int32Array(frequency.reduce((a, b) => Math.max(a, b)) + 1);
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      positions[rankOf(from)] += to + 1 - from;
      if (budget.spend(to + 1 - from)) yield;
    }
    for (let rank = 0, end = clauses.length; rank < positions.length; rank++) positions[rank] = end -= positions[rank];
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      const rank = rankOf(from);
      for (let k = from; k <= to; k++) cover.clauses[positions[rank]++] = clauses[k];
      if (budget.spend(to + 1 - from)) yield;
    }
    for (let from = 0, k = 0; k < clauses.length; k++) {
      if (cover.clauses[k] === 0) from = k + 1;
      else cover.occurrences.push(cover.clauses[k], from);
      if (budget.spend(2)) yield;
    }
    return cover;
  }

  /** Whether the trail satisfies every clause. Call it before each decision. */
  isComplete(): boolean {
    const { clauses, cursors } = this;
    const { values, level } = this.trail;
    let from = cursors[level];
    for (let k = from; k < clauses.length && clauses[k] !== 0;) {
      if (values[clauses[k]] === TRUE) from = k = clauseEnd(clauses, k) + 1;
      else k++;
    }
    cursors[level] = cursors[level + 1] = from;
    return from === clauses.length;
  }

  /**
   * Implicant shrinking (Spallitta, Sebastiani and Biere, 2024): the lowest level, from `floor` up, whose shown literals
   * satisfy every clause that the model's hidden literals do not.
   */
  neededLevel(floor: number): number {
    const { trail, clauses, roles } = this;
    const { values, levels, literals } = trail;
    const { items, start, end } = this.occurrences;
    let needed = floor;
    for (let i = trail.size - 1; needed < trail.level && i >= trail.startOf(needed + 1); i--) {
      const literal = literals[i];
      if (roles[literal >> 1] !== SHOWN) continue;
      for (let j = start[literal]; j < end[literal] && levels[literal >> 1] > needed; j++) {
        let lowest = levels[literal >> 1];
        for (let k = items[j]; clauses[k] !== 0 && lowest > needed; k++) {
          if (values[clauses[k]] !== TRUE) continue;
          const level = roles[clauses[k] >> 1] === SHOWN ? levels[clauses[k] >> 1] : 0;
          if (level < lowest) lowest = level;
        }
        if (lowest > needed) needed = lowest;
      }
    }
    return needed;
  }
}
