import { lowestBit, popcount } from '../../base/bits.js';
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { clauseEnd, SHOWN, type Problem } from '../../formula/problem.js';
import type { Grouping } from './groups.js';

/** The words that one instruction takes. */
const VECTOR = 4;

/** A clause: its groups, and for each the values that satisfy it. */
export interface Cover {
  readonly groups: readonly number[];
  readonly values: readonly number[];
}

/** At most what a network of groups with these values takes while it is built. */
export function networkBytes(domains: readonly number[], literals: number): number {
  const planes = popcount(domains.reduce((a, b) => a | b, 1));
  return 24 * domains.length * planes ** 2 * Math.ceil(domains.length / 64) + 20 * literals;
}

/**
 * A problem as constraints among groups. A set of groups is `words` words, an even number. A state has one such set for
 * each value, a plane, with the groups that may still take that value. The number of a value is that of its bit in a state.
 */
export class Network {
  readonly groups: number;
  readonly words: number;
  readonly planes: number;
  /** The state before any decision. Its words are a multiple of four, as those of a vector are. */
  readonly initial: Int32Array;
  /** The clauses on two groups. By value, in bytes: where what it rules out begins in `conflicts`, where in a state, and its length. */
  readonly conflictRanges: Int32Array;
  readonly conflicts = new IntList();
  /** By group: the set of those with which it has a conflict. */
  readonly neighbours: Int32Array;
  /** The groups with a conflict beyond those of a colouring, in which neighbours only have to differ in value. */
  readonly irregular: Int32Array;
  /** The clauses on more groups. */
  readonly covers: Cover[] = [];
  /** By plane: its number among the values of `Groups`. Values that no group can take have no plane. */
  readonly valueOfPlane: number[];

  private constructor(
    private readonly problem: Problem,
    private readonly grouping: Grouping,
    private readonly domains: readonly number[],
  ) {
    const used = domains.reduce((a, b) => a | b, 1);
    this.valueOfPlane = Array.from({ length: 32 }, (_, value) => value).filter((value) => (used & (1 << value)) !== 0);
    this.groups = domains.length;
    this.words = 2 * Math.ceil(this.groups / 64);
    this.planes = this.valueOfPlane.length;
    this.initial = new Int32Array(VECTOR * Math.ceil((this.planes * this.words) / VECTOR));
    this.conflictRanges = new Int32Array(3 * 32 * this.initial.length);
    this.irregular = new Int32Array(this.words);
    this.neighbours = new Int32Array(this.groups * this.words);
    domains.forEach((_, group) => this.include(this.initial, 0, group, this.planesOf(group, -1)));
  }

  /** Gives nothing if the problem has an empty clause. */
  static *of(problem: Problem, grouping: Grouping, budget: Budget): Steps<Network | undefined> {
    const domains = [...grouping.domains];
    let refuted = false;
    yield* eachConstraint(problem, grouping, budget, (groups, satisfying) => {
      refuted ||= groups.length === 0;
      if (groups.length === 1) domains[groups[0]] &= satisfying[groups[0]];
    });
    if (refuted) return undefined;
    const network = new Network(problem, grouping, domains);
    budget.reserve(networkBytes(domains, problem.clauses.length));
    const rows = new Int32Array(network.groups * network.planes * network.initial.length);
    yield* eachConstraint(problem, grouping, budget, (groups, satisfying) => {
      if (groups.length > 2) network.covers.push({ groups, values: groups.map((group) => satisfying[group]) });
      if (groups.length !== 2 || groups.some((group) => (domains[group] & ~satisfying[group]) === 0)) return;
      network.addConflicts(rows, groups[0], groups[1], satisfying);
      network.addConflicts(rows, groups[1], groups[0], satisfying);
    });
    yield* budget.each(domains.keys(), 2 * network.planes * network.initial.length, (group) =>
      network.takeRows(rows, group),
    );
    return network;
  }

  valueAt(group: number, plane: number): number {
    return 32 * plane * this.words + group;
  }

  /** Whether two values, both of which can be taken, rule each other out. */
  clash(value: number, other: number): boolean {
    const { conflictRanges: ranges } = this;
    const offset = 4 * (other >> 5) - ranges[3 * value + 1];
    if (offset < 0 || offset >= ranges[3 * value + 2]) return false;
    return (this.conflicts.items[(ranges[3 * value] + offset) >> 2] & (1 << other)) !== 0;
  }

  /** The planes in which a group has these values, as far as it can take them. */
  planesOf(group: number, values: number): number {
    const { valueOfPlane } = this;
    const possible = values & this.domains[group];
    let planes = 0;
    for (let plane = 0; plane < valueOfPlane.length; plane++)
      planes |= ((possible >>> valueOfPlane[plane]) & 1) << plane;
    return planes;
  }

  /** The true literals of the shown variables of a group under one of its values. */
  shownLiterals(group: number, plane: number): number[] {
    const { variables, valuesWhere } = this.grouping;
    return variables[group]
      .filter((variable) => this.problem.roles[variable] === SHOWN)
      .map((variable) => 2 * variable + ((valuesWhere[2 * variable + 1] >>> this.valueOfPlane[plane]) & 1));
  }

  private include(state: Int32Array, start: number, group: number, planes: number): void {
    for (; planes !== 0; planes &= planes - 1)
      state[start + lowestBit(planes) * this.words + (group >> 5)] |= 1 << group;
  }

  private addConflicts(rows: Int32Array, group: number, other: number, satisfying: Int32Array): void {
    const excluded = this.planesOf(other, ~satisfying[other]);
    this.neighbours[group * this.words + (other >> 5)] |= 1 << other;
    for (let own = this.planesOf(group, ~satisfying[group]); own !== 0; own &= own - 1)
      this.include(rows, (group * this.planes + lowestBit(own)) * this.initial.length, other, excluded);
  }

  private takeRows(rows: Int32Array, group: number): void {
    const { words, planes, initial, conflicts, neighbours } = this;
    for (let rest = this.planesOf(group, -1); rest !== 0; rest &= rest - 1) {
      const plane = lowestBit(rest);
      const row = rows.subarray((group * planes + plane) * initial.length);
      let [first, end] = [0, 0];
      for (let word = 0; word < initial.length; word++) {
        const isOwnPlane = Math.floor(word / words) === plane;
        const inColouring = isOwnPlane ? initial[word] & neighbours[group * words + (word % words)] : 0;
        if (row[word] !== inColouring) this.irregular[group >> 5] |= 1 << group;
        if (row[word] === 0) continue;
        if (end === 0) first = word - (word % VECTOR);
        end = word - (word % VECTOR) + VECTOR;
      }
      this.conflictRanges.set([4 * conflicts.size, 4 * first, 4 * (end - first)], 3 * this.valueAt(group, plane));
      conflicts.append(row, first, end);
    }
  }
}

/** Visits the groups of each clause. `satisfying` is by group: its values that satisfy the clause. */
function* eachConstraint(
  { clauses }: Problem,
  { groupOf, valuesWhere, domains }: Grouping,
  budget: Budget,
  visit: (groups: readonly number[], satisfying: Int32Array) => void,
): Steps {
  const satisfying = new Int32Array(domains.length);
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const groups: number[] = [];
    for (let i = from; i < to; i++) {
      const group = groupOf[clauses[i] >> 1];
      if (satisfying[group] === 0) groups.push(group);
      satisfying[group] |= valuesWhere[clauses[i]];
    }
    visit(groups, satisfying);
    for (const group of groups) satisfying[group] = 0;
    if (budget.spend(20 * (to - from))) yield;
  }
}
