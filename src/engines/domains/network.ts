import { lowestBit, popcount } from '../../base/bits.js';
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { clauseEnd, SHOWN, type Problem } from '../../formula/problem.js';
import type { Grouping } from './groups.js';

/** At most what a network of groups with these values takes while it is built. */
export function networkBytes(domains: readonly number[]): number {
  const planes = popcount(domains.reduce((a, b) => a | b, 1));
  return 12 * domains.length * planes ** 2 * Math.ceil(domains.length / 32);
}

/**
 * A problem as constraints among groups. A set of groups is `words` words. A state has one such set for each value, a
 * plane, with the groups that may still take that value. The value `plane` of a group has the number `group * planes + plane`.
 */
export class Network {
  readonly groups: number;
  readonly words: number;
  readonly planes: number;
  /** The state before any decision. */
  readonly initial: Int32Array;
  /** The clauses on two groups. Value `v` rules out `conflicts[conflictStarts[v] .. conflictStarts[v + 1])`: pairs of a word of the state and its bits. */
  readonly conflictStarts: Int32Array;
  readonly conflicts = new IntList();
  /** By group: the set of those with which it has a conflict. */
  readonly neighbours: Int32Array;
  /** The clauses on more groups. Each is the values that satisfy it: triples of a word of the state, that of a set, and their bits. */
  readonly coverStarts = new IntList();
  readonly covers = new IntList();
  /** The groups with a conflict beyond those of a colouring, in which neighbours only have to differ in value. */
  readonly irregular: Int32Array;
  /** By plane: its number among the values of `Groups`. Values that no group can take have no plane. */
  private readonly valueOf: number[];

  private constructor(
    private readonly problem: Problem,
    private readonly grouping: Grouping,
    private readonly domains: readonly number[],
  ) {
    const used = domains.reduce((a, b) => a | b, 1);
    this.valueOf = Array.from({ length: 32 }, (_, value) => value).filter((value) => (used & (1 << value)) !== 0);
    this.groups = domains.length;
    this.words = (this.groups + 31) >> 5;
    this.planes = this.valueOf.length;
    this.initial = new Int32Array(this.planes * this.words);
    this.conflictStarts = new Int32Array(this.groups * this.planes + 1);
    this.irregular = new Int32Array(this.words);
    this.neighbours = new Int32Array(this.groups * this.words);
    domains.forEach((_, group) => this.include(this.initial, 0, group, this.planesOf(group, -1)));
    this.coverStarts.push(0);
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
    budget.reserve(networkBytes(domains));
    const rows = new Int32Array(network.groups * network.planes * network.initial.length);
    yield* eachConstraint(problem, grouping, budget, (groups, satisfying) => {
      if (groups.length < 2 || groups.some((group) => (domains[group] & ~satisfying[group]) === 0)) return;
      if (groups.length > 2) return network.addCover(groups, satisfying);
      network.addConflicts(rows, groups[0], groups[1], satisfying);
      network.addConflicts(rows, groups[1], groups[0], satisfying);
    });
    yield* budget.each(domains.keys(), 2 * network.planes * network.initial.length, (group) =>
      network.takeRows(rows, group),
    );
    return network;
  }

  get coverCount(): number {
    return this.coverStarts.size - 1;
  }

  /** The planes in which a group has these values, as far as it can take them. */
  planesOf(group: number, values: number): number {
    const { valueOf } = this;
    const possible = values & this.domains[group];
    let planes = 0;
    for (let plane = 0; plane < valueOf.length; plane++) planes |= ((possible >>> valueOf[plane]) & 1) << plane;
    return planes;
  }

  /** The true literals of the shown variables of a group under one of its values. */
  shownLiterals(group: number, plane: number): number[] {
    const { variables, valuesWhere } = this.grouping;
    return variables[group]
      .filter((variable) => this.problem.roles[variable] === SHOWN)
      .map((variable) => 2 * variable + ((valuesWhere[2 * variable + 1] >>> this.valueOf[plane]) & 1));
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

  private addCover(groups: readonly number[], satisfying: Int32Array): void {
    const state = new Int32Array(this.initial.length);
    for (const group of groups) this.include(state, 0, group, this.planesOf(group, satisfying[group]));
    state.forEach((bits, word) => bits === 0 || this.covers.append([word, word % this.words, bits]));
    this.coverStarts.push(this.covers.size);
  }

  private takeRows(rows: Int32Array, group: number): void {
    const { words, planes, initial, conflicts, neighbours } = this;
    for (let plane = 0; plane < planes; plane++) {
      const value = group * planes + plane;
      const isPossible = (initial[plane * words + (group >> 5)] & (1 << group)) !== 0;
      for (let word = 0; word < initial.length && isPossible; word++) {
        const bits = rows[value * initial.length + word];
        const isOwnPlane = Math.floor(word / words) === plane;
        const inColouring = isOwnPlane ? initial[word] & neighbours[group * words + (word % words)] : 0;
        if (bits !== inColouring) this.irregular[group >> 5] |= 1 << group;
        if (bits !== 0) conflicts.append([word, bits]);
      }
      this.conflictStarts[value + 1] = conflicts.size;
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
