import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import { clauseEnd, type Problem } from '../../formula/problem.js';
import { Exclusions } from './exclusions.js';

/** A set of values is one word. */
export const MOST_VALUES = 32;
const MOST_DIGITS = 5;
/** By digit: the numbers below 32 in which it is 1. */
const VALUES_WITH_DIGIT = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const UNGROUPED = -1;

/** The part of `Groups` that is plain data. */
export type Grouping = Pick<Groups, 'variables' | 'domains' | 'groupOf' | 'valuesWhere'>;

/**
 * The variables of a problem in groups, each of which takes one of a few values. What a model assigns to
 * a group is one of its values, so any grouping keeps the count.
 */
export class Groups {
  /** By group: its variables, and the set of all its values. */
  readonly variables: number[][] = [];
  readonly domains: number[] = [];
  /** By variable. */
  readonly groupOf: Int32Array;
  /** By literal: the values of its group under which it is true. */
  readonly valuesWhere: Int32Array;
  /** The variables that are alone in their group, apart from those that are only in units. */
  loners = 0;

  private constructor(private readonly problem: Problem) {
    this.groupOf = new Int32Array(problem.variables + 1).fill(UNGROUPED);
    this.valuesWhere = new Int32Array(2 * problem.variables + 2);
  }

  static *of(problem: Problem, context: Context): Steps<Groups> {
    const { budget } = context;
    const { variables, clauses } = problem;
    budget.reserve(16 * clauses.length + 150 * variables);
    const groups = new Groups(problem);
    const occurrences = new IntLists(new Int32Array(variables + 1));
    const excluded = new IntLists(new Int32Array(2 * variables + 2));
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      for (let i = from; i < to && to - from > 1; i++) occurrences.push(clauses[i] >> 1, from);
      for (let i = 0; i < 2 && to - from === 2; i++) excluded.push(clauses[from + i] ^ 1, clauses[to - 1 - i] ^ 1);
      if (budget.spend(4 * (to - from))) yield;
    }
    yield* groups.findOneHot(excluded, context);
    yield* groups.findDigits(occurrences, budget);
    groups.loners = groups.variables.filter(
      (members) => members.length === 1 && occurrences.size(members[0]) > 0,
    ).length;
    return groups;
  }

  /** Clauses whose literals exclude each other. Each literal is a value. */
  private *findOneHot(excluded: IntLists, context: Context): Steps {
    const { clauses } = this.problem;
    const exclusions = new Exclusions(this.problem, excluded, context);
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      if (context.budget.spend(to - from)) yield;
      if (to - from < 3 || to - from > MOST_VALUES) continue;
      let i = from;
      while (i < to && this.groupOf[clauses[i] >> 1] === UNGROUPED) i++;
      if (i === to && (yield* exclusions.holdAmong(clauses.subarray(from, to))))
        this.add(Array.from(clauses.subarray(from, to)), (-1 >>> (32 - (to - from))) | 0, (index) => 1 << index);
    }
  }

  /** Variables that share most of their clauses, as the digits of a number do. Each assignment to them is a value. */
  private *findDigits(occurrences: IntLists, budget: Budget): Steps {
    const { clauses, variables } = this.problem;
    const shared = new Int32Array(variables + 1);
    const met = new IntList();
    for (let variable = 1; variable <= variables; variable++) {
      if (this.groupOf[variable] !== UNGROUPED) continue;
      for (let k = occurrences.start[variable]; k < occurrences.end[variable]; k++) {
        const from = occurrences.items[k];
        for (let i = from; clauses[i] !== 0 && i < from + 2 * MOST_DIGITS; i++)
          if (shared[clauses[i] >> 1]++ === 0) met.push(clauses[i] >> 1);
      }
      const digits = [variable];
      for (let i = 0; i < met.size; i++) {
        const other = met.items[i];
        const isClose = 2 * shared[other] > Math.max(occurrences.size(variable), occurrences.size(other));
        if (isClose && other > variable && this.groupOf[other] === UNGROUPED) digits.push(other);
        shared[other] = 0;
      }
      met.size = 0;
      const literals = digits
        .sort((a, b) => a - b)
        .slice(0, MOST_DIGITS)
        .map((digit) => 2 * digit);
      const all = (-1 >>> (32 - 2 ** literals.length)) | 0;
      this.add(literals, all, (index) => all & VALUES_WITH_DIGIT[index]);
      if (budget.spend(40 + 5 * occurrences.size(variable))) yield;
    }
  }

  private add(literals: readonly number[], all: number, valuesOf: (index: number) => number): void {
    literals.forEach((literal, index) => {
      this.groupOf[literal >> 1] = this.domains.length;
      this.valuesWhere[literal ^ 1] = all & ~(this.valuesWhere[literal] = valuesOf(index));
    });
    this.variables.push(literals.map((literal) => literal >> 1));
    this.domains.push(all);
  }
}
