import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { CheckedFormula } from '../formula/formula.js';
import { clauseEnd, countClauses } from '../formula/problem.js';
import { plus, productOf, type Gaussian } from '../numbers/gaussian.js';
import { Flaw } from './line.js';
import { append, membersOf, setOf, Sets, type BitSet } from './sets.js';
import type { ScaledWeights } from './weights.js';

/** What holds of a node or a literal. */
interface Summary {
  /** All below it, the hidden ones too. */
  readonly variables: BitSet;
  /** The numbers of the formula's clauses that have a true literal on every way down from it. */
  readonly satisfied: BitSet;
  /** The weight of its models, on the shown ones among its variables. */
  readonly value: Gaussian;
}

// A node is this header, then its arguments.
const IS_SUM = 0;
const LINE = 1;
const ARITY = 2;
const ARGUMENTS = 3;

/** The nodes of a proof, numbered on from the formula's variables. A Skolem node is here a product of literals that weigh 1. */
export class Graph {
  private readonly nodes = new IntList();
  /** By node, from 0: how many later ones have it as an argument. */
  private readonly uses = new IntList();

  constructor(
    private readonly cnf: CheckedFormula,
    private readonly weights: ScaledWeights,
    private readonly budget: Budget,
  ) {}

  /** The number of the last node or variable. */
  get last(): number {
    return this.cnf.variables + this.uses.size;
  }

  add(isSum: boolean, args: readonly number[], line: number): void {
    this.nodes.append([+isSum, line, args.length]);
    this.nodes.append(args);
    for (const argument of args) if (this.placeOf(argument) >= 0) this.uses.items[this.placeOf(argument)]++;
    this.uses.push(0);
  }

  /**
   * Checks that no product has a variable twice, and that the root satisfies every clause. Gives the root's value on all
   * variables. The root 0 has no model. It can be called only once.
   */
  *evaluate(root: number, rootLine: number): Steps<Gaussian> {
    const { cnf, budget } = this;
    const clauses = countClauses(cnf.clauses);
    const [sets, occurrences] = [new Sets(Math.max(cnf.variables, clauses)), yield* this.occurrences()];
    // By node, from 0. Each is dropped after its last use.
    const summaries: (Summary | undefined)[] = [];
    const take = (argument: number): Summary => {
      const place = this.placeOf(argument);
      const summary = summaries[place];
      if (summary !== undefined && --this.uses.items[place] === 0 && argument !== root) summaries[place] = undefined;
      if (summary !== undefined) return summary;
      const satisfied = occurrences.get(argument) ?? [];
      return { variables: setOf(Math.abs(argument)), satisfied, value: this.weights.ofLiteral(argument) };
    };
    const { items, size } = this.nodes;
    for (let at = 0; at < size; at += ARGUMENTS + items[at + ARITY]) {
      const parts = Array.from(items.subarray(at + ARGUMENTS, at + ARGUMENTS + items[at + ARITY]), take);
      const summary = yield* items[at + IS_SUM] ? this.sum(parts, sets) : this.product(parts, sets, items[at + LINE]);
      summaries.push(summary);
      if (budget.spend(50 + 20 * parts.length + 2 * (summary.variables.length + summary.satisfied.length))) yield;
    }
    if (root === 0) return 0n;
    const { variables, satisfied, value } = take(root);
    const [left] = missingFrom(satisfied, clauses);
    if (left !== undefined)
      throw new Flaw(`the graph has a path without a literal of clause ${left} of the formula`, rootLine);
    return yield* this.weights.withFree(value, missingFrom(variables, cnf.variables));
  }

  private *product(parts: readonly Summary[], sets: Sets, line: number): Steps<Summary> {
    const variables = sets.union(
      parts.map((part) => part.variables),
      (shared) => {
        throw new Flaw(`two arguments of the node have the variable ${shared}`, line);
      },
    );
    const factors = parts.map((part) => part.value).filter((value) => value !== 1n);
    const value = factors.length > 1 ? yield* productOf(factors, this.budget) : (factors[0] ?? 1n);
    return { variables, satisfied: sets.union(parts.map((part) => part.satisfied)), value };
  }

  /** The hints of its line have shown that the two share no model. A variable that only one has is free in the other. */
  private *sum([a, b]: readonly Summary[], sets: Sets): Steps<Summary> {
    const first = yield* this.weights.withFree(a.value, membersOf(sets.difference(b.variables, a.variables)));
    const second = yield* this.weights.withFree(b.value, membersOf(sets.difference(a.variables, b.variables)));
    const variables = sets.union([a.variables, b.variables]);
    return { variables, satisfied: sets.intersection(a.satisfied, b.satisfied), value: plus(first, second) };
  }

  /** By literal: the numbers of the clauses that have it. */
  private *occurrences(): Steps<Map<number, number[]>> {
    const [{ clauses }, occurrences] = [this.cnf, new Map<number, number[]>()];
    for (let from = 0, id = 1; from < clauses.length; from = clauseEnd(clauses, from) + 1, id++) {
      for (let i = from; clauses[i] !== 0; i++) {
        if (!occurrences.has(clauses[i])) occurrences.set(clauses[i], []);
        append(occurrences.get(clauses[i]) as number[], id);
        if (this.budget.spend(30)) yield;
      }
    }
    return occurrences;
  }

  /** Negative for a literal of the formula. */
  private placeOf(argument: number): number {
    return Math.max(-1, argument - this.cnf.variables - 1);
  }
}

/** The numbers from 1 to `largest` that are not in the set. */
function* missingFrom(set: BitSet, largest: number): Generator<number, undefined> {
  const isMember = new Uint8Array(largest + 1);
  for (const member of membersOf(set)) isMember[member] = 1;
  for (let number = 1; number <= largest; number++) if (!isMember[number]) yield number;
}
