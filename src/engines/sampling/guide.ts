import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { clauseEnd, HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import type { LogWeights } from '../../values/bounds.js';
import type { Beliefs } from './beliefs.js';

/** A clause that still has an open literal keeps at least this chance. */
const LEAST_CHANCE = 1e-12;

/** By literal: pairs of an integer and a number, in `starts[literal] .. starts[literal + 1]`. */
class Incidences {
  readonly starts: Int32Array;
  readonly items: Int32Array;
  readonly numbers: Float64Array;

  /** Takes the size of each list. */
  constructor(sizes: Int32Array) {
    let end = 0;
    this.starts = sizes.map((size) => (end += size));
    [this.items, this.numbers] = [new Int32Array(end), new Float64Array(end)];
  }

  add(literal: number, item: number, number: number): void {
    this.items[--this.starts[literal]] = item;
    this.numbers[this.starts[literal]] = number;
  }
}

/** A state of the guide, to which it can go back. */
export interface Mark {
  readonly literals: number;
  readonly changes: number;
  readonly score: number;
  readonly level: number;
  readonly openShown: number;
}

/**
 * Guesses the weight of the models below a partial assignment, up to a constant. That is the weight of its literals, times
 * the chance under fixed beliefs that each clause gets satisfied. Without beliefs, the clauses are left out.
 */
export class Guide {
  /** The logarithm of the guess. */
  score = 0;
  /** The number of branchable variables that are assigned. */
  level = 0;
  openShown: number;
  /** By clause of three or more literals: the chance that its open literals are all false, or 0 once it is satisfied. */
  readonly risks: Float64Array;
  /** By such a clause: its start among the problem's. */
  readonly starts: Int32Array;
  /** By literal: what it adds to the score by itself. */
  private readonly gains: Float64Array;
  /** The other literal of a binary clause, and what satisfying that clause adds to the score. */
  private readonly partners: Incidences;
  /** A longer clause, and the reciprocal of the literal's falsity in it. */
  private readonly occurrences: Incidences;
  private readonly isTrue: Uint8Array;
  private readonly literals = new IntList();
  /** For undoing: clauses, and the risks that they had. */
  private readonly changed: Int32Array;
  private readonly oldRisks: Float64Array;
  private changes = 0;

  private constructor(
    private readonly roles: Uint8Array,
    [binary, longer]: Int32Array[],
    longClauses: number,
    private readonly sharpness: number,
    private readonly budget: Budget,
  ) {
    this.openShown = roles.filter((role) => role === SHOWN).length;
    [this.risks, this.starts] = [new Float64Array(longClauses), new Int32Array(longClauses)];
    [this.gains, this.isTrue] = [new Float64Array(2 * roles.length), new Uint8Array(2 * roles.length)];
    [this.partners, this.occurrences] = [new Incidences(binary), new Incidences(longer)];
    const { length } = this.occurrences.items;
    [this.changed, this.oldRisks] = [new Int32Array(length), new Float64Array(length)];
  }

  static *of(
    problem: Problem,
    weights: LogWeights,
    beliefs: Beliefs | undefined,
    sharpness: number,
    budget: Budget,
  ): Steps<Guide> {
    const [clauses, { roles }] = [beliefs === undefined ? new Int32Array(0) : problem.clauses, problem];
    budget.reserve(24 * clauses.length + 40 * roles.length);
    const sizes = [new Int32Array(2 * roles.length + 1), new Int32Array(2 * roles.length + 1)];
    let longClauses = 0;
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      for (let k = from; k < to && to - from > 1; k++) sizes[to - from > 2 ? 1 : 0][clauses[k]]++;
      if (to - from > 2) longClauses++;
      if (budget.spend(to - from)) yield;
    }
    const guide = new Guide(roles, sizes, longClauses, sharpness, budget);
    const { falsities = new Float64Array(0), shares = weights.ofTotal } = beliefs ?? {};
    guide.gains.set(
      weights.ofLiteral.map(
        (log, literal) => log - sharpness * shares[literal >> 1] - (1 - sharpness) * weights.ofTotal[literal >> 1],
      ),
    );
    for (let from = 0, to, clause = 0; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      let risk = 1;
      for (let k = from; k < to; k++) risk *= falsities[k];
      for (let k = from; k < to && to - from > 1; k++) {
        if (to - from > 2) guide.occurrences.add(clauses[k], clause, 1 / falsities[k]);
        else guide.partners.add(clauses[k], clauses[from + to - 1 - k], -sharpness * Math.log1p(-risk));
      }
      if (to - from > 2) [guide.starts[clause], guide.risks[clause++]] = [from, risk];
      if (budget.spend(5 * (to - from))) yield;
    }
    return guide;
  }

  get mark(): Mark {
    const { literals, changes, score, level, openShown } = this;
    return { literals: literals.size, changes, score, level, openShown };
  }

  /** Takes in the true literals `trail[from..to)`. It must get each implied literal before its score is read. */
  apply(trail: Int32Array, from: number, to: number): void {
    const { roles, isTrue } = this;
    const { starts, items, numbers } = this.partners;
    let { score } = this;
    for (let i = from; i < to; i++) {
      const literal = trail[i];
      if (roles[literal >> 1] !== HIDDEN) this.level++;
      if (roles[literal >> 1] === SHOWN) this.openShown--;
      isTrue[literal] = 1;
      this.literals.push(literal);
      score += this.gains[literal] + this.sharpness * this.changeRisks(literal);
      for (let k = starts[literal]; k < starts[literal + 1]; k++) score += numbers[k] * (1 - isTrue[items[k]]);
      this.budget.work += 3 + ((starts[literal + 1] - starts[literal]) >> 2);
    }
    this.score = score;
  }

  undo(mark: Mark): void {
    const { literals, risks, changed, oldRisks } = this;
    while (literals.size > mark.literals) this.isTrue[literals.pop()] = 0;
    for (let i = this.changes - 1; i >= mark.changes; i--) risks[changed[i]] = oldRisks[i];
    this.changes = mark.changes;
    this.score = mark.score;
    this.level = mark.level;
    this.openShown = mark.openShown;
  }

  /** Gives the change of the score. */
  private changeRisks(literal: number): number {
    const { risks, changed, oldRisks } = this;
    const { starts, items, numbers } = this.occurrences;
    const first = literal & ~1;
    let { changes } = this;
    let log = 0;
    let before = 1;
    let after = 1;
    for (let k = starts[first]; k < starts[first + 2]; k++) {
      const risk = risks[items[k]];
      if (risk === 0) continue;
      const isSatisfied = k >= starts[literal] && k < starts[literal + 1];
      changed[changes] = items[k];
      oldRisks[changes++] = risk;
      before *= 1 - risk;
      after *= 1 - (risks[items[k]] = isSatisfied ? 0 : Math.min(risk * numbers[k], 1 - LEAST_CHANCE));
      if (before > 1e-200 && after > 1e-200) continue;
      log += Math.log(after / before);
      before = after = 1;
    }
    this.changes = changes;
    this.budget.work += (starts[first + 2] - starts[first]) >> 1;
    return after === before ? log : log + Math.log(after / before);
  }
}
