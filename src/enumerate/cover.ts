import { IntList } from '../formula/int-list.js';
import { IntLists } from '../formula/int-lists.js';
import { clauseEnd, SHOWN, type Problem } from '../formula/problem.js';
import { TRUE, type Trail } from '../sat/trail.js';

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

  constructor(
    { variables, clauses, roles }: Problem,
    private readonly trail: Trail,
  ) {
    this.roles = roles;
    this.cursors = new Int32Array(variables + 2);
    const rooms = new Int32Array(2 * variables + 2);
    for (let i = 0; i < clauses.length; i++) if (clauses[i] !== 0) rooms[clauses[i]]++;
    this.frequency = new Int32Array(variables + 1).map((_, v) => rooms[2 * v] + rooms[2 * v + 1]);
    this.usedVariables = this.frequency.filter((count) => count > 0).length;
    this.occurrences = new IntLists(rooms);

    const keys: number[] = [];
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      let most = 0;
      for (to = from; clauses[to] !== 0; to++) most = Math.max(most, this.frequency[clauses[to] >> 1]);
      keys.push(from - Math.min(most, 2 ** 20) * clauses.length);
    }
    const sorted = new IntList(clauses.length);
    for (const key of Float64Array.from(keys).sort()) {
      const from = key - Math.floor(key / clauses.length) * clauses.length;
      for (let k = from; clauses[k] !== 0; k++) this.occurrences.push(clauses[k], sorted.size);
      sorted.append(clauses, from, clauseEnd(clauses, from) + 1);
    }
    this.clauses = sorted.view();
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
