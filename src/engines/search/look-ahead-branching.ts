import type { Budget } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import type { IntLists } from '../../base/int-lists.js';
import { HIDDEN } from '../../formula/problem.js';
import { UNASSIGNED } from '../../sat/trail.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, componentEnd, VARIABLE_COUNT } from './components.js';

/** A hidden variable cannot be decided, and is eliminated first whatever its degree, so its clauses weigh more. */
const HIDDEN_WEIGHT = 2;
/** An implied literal adds this share of its own gain, since the gains of several overlap. */
const IMPLIED_SHARE = 0.7;

/** About what a clause adds to the width. */
function weightOf(size: number): number {
  return size < 2 ? 0 : 1.5 * (size - 1);
}

/**
 * Chooses decisions in a dense formula, where no decomposition helps: the variable that takes most out of the clauses in
 * both branches. As in look-ahead solvers a literal also gains from those that it implies, here two steps deep.
 */
export class LookAheadBranching {
  /** By literal: its gain alone, with one step of implications, and with two. */
  private readonly gains: Float64Array[];
  /** The literals of the clauses that have two left. */
  private readonly pairs = new IntList();
  private readonly open: Int32Array;

  constructor(
    private readonly index: ClauseIndex,
    private readonly binaries: IntLists,
    private readonly roles: Uint8Array,
    private readonly values: Int8Array,
    private readonly budget: Budget,
  ) {
    this.gains = [0, 1, 2].map(() => new Float64Array(2 * roles.length));
    this.open = new Int32Array(roles.length + 1);
  }

  /** The best unassigned, branchable variable of the component, or 0. */
  choose(stack: Int32Array, component: number): number {
    const { values, roles } = this;
    const own = this.gains[0];
    const near = this.gains[1];
    const far = this.gains[2];
    const from = component + BODY;
    const to = from + stack[component + VARIABLE_COUNT];
    this.pairs.size = 0;
    for (let i = from; i < to; i++) own[2 * stack[i]] = own[2 * stack[i] + 1] = 0;
    this.weighBinaries(stack, from, to);
    this.weighClauses(stack, to, componentEnd(stack, component));
    this.followPairs(stack, from, to, own, near);
    this.followPairs(stack, from, to, near, far);
    let best = 0;
    let bestScore = -Infinity;
    for (let i = from; i < to; i++) {
      const variable = stack[i];
      const score = far[2 * variable] * far[2 * variable + 1];
      if (score <= bestScore || roles[variable] === HIDDEN || values[2 * variable] !== UNASSIGNED) continue;
      best = variable;
      bestScore = score;
    }
    return best;
  }

  private weighBinaries(stack: Int32Array, from: number, to: number): void {
    const { binaries, values, open } = this;
    for (let i = 2 * from; i < 2 * to; i++) {
      const literal = (open[0] = 2 * stack[i >> 1] + (i & 1));
      for (let k = binaries.start[literal]; k < binaries.end[literal]; k++) {
        if ((open[1] = binaries.items[k]) > literal && values[open[1]] === UNASSIGNED) this.weigh(2);
      }
      this.budget.work += 4 + 2 * binaries.size(literal);
    }
  }

  private weighClauses(stack: Int32Array, from: number, to: number): void {
    const { values, open } = this;
    const { starts, literals } = this.index;
    for (let i = from; i < to; i++) {
      const clause = stack[i] >> 1;
      let size = 0;
      for (let k = starts[clause]; k < starts[clause + 1]; k++)
        if (values[literals[k]] === UNASSIGNED) open[size++] = literals[k];
      this.weigh(size);
      this.budget.work += 2 * size;
    }
  }

  /** Of the clause in `open`. A literal takes all of it out, and its negation a part. */
  private weigh(size: number): void {
    const { open, roles, pairs } = this;
    const own = this.gains[0];
    let scale = 1;
    for (let k = 0; k < size; k++) if (roles[open[k] >> 1] === HIDDEN) scale = HIDDEN_WEIGHT;
    const whole = scale * weightOf(size);
    const part = whole - scale * weightOf(size - 1);
    for (let k = 0; k < size; k++) {
      own[open[k]] += whole;
      own[open[k] ^ 1] += part;
    }
    if (size === 2) pairs.append(open, 0, 2);
  }

  private followPairs(stack: Int32Array, from: number, to: number, before: Float64Array, after: Float64Array): void {
    const own = this.gains[0];
    const { items, size } = this.pairs;
    for (let i = from; i < to; i++) {
      after[2 * stack[i]] = own[2 * stack[i]];
      after[2 * stack[i] + 1] = own[2 * stack[i] + 1];
    }
    for (let k = 0; k < size; k++) after[items[k] ^ 1] += IMPLIED_SHARE * before[items[k ^ 1]];
  }
}
