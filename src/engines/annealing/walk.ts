import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import type { Random } from '../../base/random.js';
import { clauseEnd, type Problem } from '../../formula/problem.js';
import type { LogWeights } from '../../values/bounds.js';

/** A flip that is always accepted would make variables swing in step, and never mix. */
const MOST_ACCEPTED = 0.9;
/** The changes of energy whose acceptance is looked up, either way. */
const TABLE_REACH = 16;

/** A total assignment that moves by single flips. Its energy is the number of clauses that it violates. */
export class Walk {
  energy = 0;
  /** By variable: its true literal. */
  private readonly literals: Int32Array;
  /** By literal: the clauses in which all others are false. A flip changes the energy by the difference of two of them. */
  private readonly pressures: Int32Array;
  /** By literal: its weight over that of its negation. */
  private readonly odds: Float64Array;
  /** By literal: the other literal of each binary clause that holds it, and the number of each other clause. */
  private readonly partners: IntLists;
  private readonly occurrences: IntLists;
  /** By clause: its start among the problem's. */
  private readonly starts = new IntList();
  /** By clause: the number of its true literals, and then their sum, which names the literal if there is only one. */
  private tallies = new Int32Array(0);
  private readonly boltzmann = new Float64Array(2 * TABLE_REACH + 1);

  private constructor(
    private readonly problem: Problem,
    private readonly weights: LogWeights,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    const size = 2 * problem.variables + 2;
    this.literals = new Int32Array(problem.variables + 1);
    this.pressures = new Int32Array(size);
    this.odds = weights.ofLiteral.map((log, literal) => Math.exp(log - weights.ofLiteral[literal ^ 1]));
    [this.partners, this.occurrences] = [new IntLists(new Int32Array(size)), new IntLists(new Int32Array(size))];
  }

  static *of(problem: Problem, weights: LogWeights, random: Random, budget: Budget): Steps<Walk> {
    const { clauses } = problem;
    budget.reserve(20 * clauses.length + 80 * problem.variables);
    const walk = new Walk(problem, weights, random, budget);
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      for (let k = from; k < to; k++) {
        if (to - from === 2) walk.partners.push(clauses[k], clauses[from + to - 1 - k]);
        else walk.occurrences.push(clauses[k], 2 * walk.starts.size);
      }
      if (to - from !== 2) walk.starts.push(from);
      if (budget.spend(5 * (to - from))) yield;
    }
    walk.tallies = new Int32Array(2 * walk.starts.size);
    return walk;
  }

  get logWeight(): number {
    return this.literals.reduce((sum, literal) => sum + this.weights.ofLiteral[literal], 0);
  }

  /** Draws each variable by its weights alone. */
  *restart(): Steps {
    const { literals, pressures, tallies, odds, budget } = this;
    const { clauses } = this.problem;
    for (let v = 1; v < literals.length; v++)
      literals[v] = 2 * v + (this.random.fineFraction() * (1 + odds[2 * v]) < 1 ? 1 : 0);
    pressures.fill(0);
    this.energy = 0;
    for (let from = 0, to, slot = 0; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      let [count, sum] = [0, 0];
      for (let k = from; k < to; k++)
        if (literals[clauses[k] >> 1] === clauses[k]) [count, sum] = [count + 1, sum ^ clauses[k]];
      if (count === 1) pressures[sum]++;
      for (let k = from; count === 0 && k < to; k++) pressures[clauses[k]]++;
      if (count === 0) this.energy++;
      if (to - from !== 2) [tallies[slot++], tallies[slot++]] = [count, sum];
      if (budget.spend(3 * (to - from) + 3)) yield;
    }
  }

  /** Offers each variable a flip, by Metropolis's rule. That keeps the distribution of weight times exp(-beta × energy). */
  sweep(beta: number): void {
    const { literals, pressures, odds, boltzmann } = this;
    const step = Math.exp(-beta);
    boltzmann[TABLE_REACH] = 1;
    for (let i = 1; i <= TABLE_REACH; i++) {
      boltzmann[TABLE_REACH + i] = boltzmann[TABLE_REACH + i - 1] * step;
      boltzmann[TABLE_REACH - i] = boltzmann[TABLE_REACH - i + 1] / step;
    }
    // Marsaglia's xorshift, in a local variable, takes a third of the time of a call. Each sweep seeds it anew.
    let state = this.random.word() || 1;
    for (let v = 1; v < literals.length; v++) {
      const literal = literals[v] ^ 1;
      const change = pressures[literal ^ 1] - pressures[literal];
      const factor = Math.abs(change) <= TABLE_REACH ? boltzmann[TABLE_REACH + change] : Math.exp(-beta * change);
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      const draw = (state >>> 0) / (MOST_ACCEPTED * 2 ** 32);
      if (draw >= odds[literal] * factor || draw >= 1) continue;
      this.energy += change;
      this.flipTo(literal);
    }
    this.budget.work += 10 + (literals.length >> 1);
  }

  private flipTo(literal: number): void {
    this.literals[literal >> 1] = literal;
    this.turn(literal ^ 1, -1);
    this.turn(literal, 1);
  }

  /** The literal becomes true for a `sign` of 1, and false for -1. */
  private turn(literal: number, sign: number): void {
    const { pressures, tallies, partners, occurrences } = this;
    const { clauses } = this.problem;
    for (let i = partners.start[literal], { items } = partners, end = partners.end[literal]; i < end; i++)
      pressures[items[i]] -= sign;
    for (let i = occurrences.start[literal], { items } = occurrences, end = occurrences.end[literal]; i < end; i++) {
      const slot = items[i];
      const others = (tallies[slot] += sign) - ((sign + 1) >> 1);
      const sum = (tallies[slot + 1] ^= literal);
      if (others === 1) pressures[sign > 0 ? sum ^ literal : sum] -= sign;
      else if (others === 0) {
        for (let k = this.starts.items[slot >> 1]; clauses[k] !== 0; k++) pressures[clauses[k]] -= sign;
        pressures[literal] += sign;
      }
    }
    this.budget.work += 2 + (partners.size(literal) >> 3) + (occurrences.size(literal) >> 1);
  }
}
