import { lowestBit, popcount } from '../../base/bits.js';
import { IntList } from '../../base/int-list.js';
import { HIDDEN, isMaximized, SHOWN, type Problem } from '../../formula/problem.js';
import { NO_CONFLICT } from '../../sat/arena.js';
import { SATISFIABLE, UNKNOWN, UNSATISFIABLE, type Cdcl, type Verdict } from '../../sat/cdcl.js';
import { TRUE } from '../../sat/trail.js';
import type { Algebra } from '../../values/algebra.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, componentEnd, SHOWN_COUNT, VARIABLE_COUNT } from './components.js';

const MOST_TABLE_VARIABLES = 12;

/** By variable among the five lowest: the rows of a word in which it is true. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** By set of those: the rows in which one of them is true, or false. */
const ANY_TRUE = unionsOf(COLUMNS);
const ANY_FALSE = unionsOf(COLUMNS.map((column) => ~column));
/** In `bits`: one of the component's variables that is not shown. */
const NOT_SHOWN = -1;

function unionsOf(words: readonly number[]): Int32Array {
  const unions = new Int32Array(1 << words.length);
  for (let set = 1; set < unions.length; set++) unions[set] = unions[set & (set - 1)] | words[lowestBit(set)];
  return unions;
}

/**
 * The truth table of a component with few shown variables and many others. Deciding the shown ones would scan the rest
 * again and again, and solve it anew at every leaf. Here the solver is asked about one open row at a time, and the
 * hidden half of its model settles, 32 at once, all the rows that it satisfies as well.
 */
export class TruthTable {
  /** The first is the highest bit of a row's number, and the first assumption. */
  private readonly shown = new IntList();
  private readonly rows = new Int32Array(2 ** (MOST_TABLE_VARIABLES - 5));
  private readonly witnessed = new Int32Array(this.rows.length);
  /** The rows before this one are settled. */
  private row = 0;
  private base = 0;
  /** The clauses on shown variables: the bits of the true ones, of the false ones, the other literals, and a 0. */
  private readonly clauses = new IntList();
  /** By variable, while a table is set up: its bit in a row's number, or NOT_SHOWN. */
  private readonly bits: Int32Array;
  private readonly literals = new IntList();
  private readonly free = new IntList();

  constructor(
    private readonly cdcl: Cdcl,
    private readonly index: ClauseIndex,
    private readonly problem: Problem,
  ) {
    this.bits = new Int32Array(problem.roles.length);
  }

  /** A table knows no components and no cache, so the more rows it has, the more hidden variables it takes to pay. */
  suits(stack: Int32Array, component: number): boolean {
    const variables = stack[component + VARIABLE_COUNT];
    const shown = stack[component + SHOWN_COUNT];
    let wanted = Math.max(shown, (shown * shown) / 3);
    if (shown > MOST_TABLE_VARIABLES || variables - shown < wanted) return false;
    for (let i = component + BODY; i < component + BODY + variables && wanted > 0; i++)
      if (this.problem.roles[stack[i]] === HIDDEN) wanted--;
    return wanted <= 0;
  }

  /** The solver must already be focused on the component. */
  begin(stack: Int32Array, component: number): void {
    const { shown, bits, index, problem } = this;
    const { binaries, trail, context } = this.cdcl.propagator;
    const middle = component + BODY + stack[component + VARIABLE_COUNT];
    shown.size = this.clauses.size = this.row = 0;
    for (let i = component + BODY; i < middle; i++) {
      bits[stack[i]] = NOT_SHOWN;
      if (problem.roles[stack[i]] === SHOWN) shown.push(stack[i]);
    }
    // A maximum is right only above all sums.
    if (problem.targets?.areMaximized) shown.view().sort((a, b) => +isMaximized(problem, b) - +isMaximized(problem, a));
    for (let i = 0; i < shown.size; i++) bits[shown.items[i]] = 1 << (shown.size - 1 - i);
    for (let i = middle, end = componentEnd(stack, component); i < end; i++) {
      this.addClause(0, index.literals, index.starts[stack[i] >> 1], index.starts[(stack[i] >> 1) + 1]);
    }
    for (let i = 0; i < 2 * shown.size; i++) {
      const literal = 2 * shown.items[i >> 1] + (i & 1);
      for (let k = binaries.start[literal]; k < binaries.end[literal]; k++) {
        if (bits[binaries.items[k] >> 1] !== 0) this.addClause(literal, binaries.items, k, k + 1);
      }
    }
    for (let i = component + BODY; i < middle; i++) bits[stack[i]] = 0;
    context.budget.work += 5 * (componentEnd(stack, component) - component);
    context.statistics.tables++;
    for (let word = 0; 32 * word < 1 << shown.size; word++) this.rows[word] = 0;
    this.base = trail.level;
    this.assumeRow();
  }

  /** SATISFIABLE once all rows are settled, even if none has a model; UNSATISFIABLE for a conflict below the table. */
  fill(): Verdict {
    const { cdcl, shown } = this;
    const { trail, context } = cdcl.propagator;
    for (;;) {
      const verdict = cdcl.search(Infinity);
      if (verdict === UNKNOWN || (verdict === UNSATISFIABLE && cdcl.conflict !== NO_CONFLICT)) return verdict;
      context.statistics.satCalls++;
      if (verdict === SATISFIABLE) this.takeWitness();
      // The assumption that failed rules out all rows that agree up to it.
      else this.row = (this.row | ((1 << (shown.size - 1 - (trail.level - this.base))) - 1)) + 1;
      while (this.row < 1 << shown.size && this.has(this.row)) this.row++;
      if (this.row === 1 << shown.size) return SATISFIABLE;
      this.assumeRow();
    }
  }

  /** Of the `2^(variables - depth)` rows from `first` on, or nothing if none of them has a model. */
  value<T>(algebra: Algebra<T>, depth = 0, first = 0, literal = 0): T | undefined {
    const { shown, literals, free } = this;
    const size = 1 << (shown.size - depth);
    let count = 0;
    if (size < 32) count = popcount((this.rows[first >> 5] >>> first) & ((1 << size) - 1));
    else for (let row = first; row < first + size; row += 32) count += popcount(this.rows[row >> 5]);
    if (count === 0) return undefined;
    let rest: T | undefined;
    if (count < size) {
      const variable = shown.items[depth];
      const low = this.value(algebra, depth + 1, first, 2 * variable + 1);
      const high = this.value(algebra, depth + 1, first + size / 2, 2 * variable);
      rest = low === undefined || high === undefined ? (low ?? high) : algebra.sum(variable, low, high);
    }
    literals.size = free.size = 0;
    if (literal !== 0) literals.push(literal);
    if (count === size) free.append(shown.items, depth, shown.size);
    const own = algebra.assignment(literals, free);
    return rest === undefined ? own : algebra.product([own, rest], 0, 2);
  }

  private has(row: number): boolean {
    return (this.rows[row >> 5] & (1 << row)) !== 0;
  }

  /** Of `extra`, unless it is 0, and `source[from..to)`. Literals outside the component are false. */
  private addClause(extra: number, source: Int32Array, from: number, to: number): void {
    const { bits, clauses } = this;
    const items = clauses.reserve(to - from + 4);
    const start = clauses.size;
    let end = start + 2;
    items[start] = items[start + 1] = 0;
    if (extra !== 0) items[start + (extra & 1)] = bits[extra >> 1];
    for (let k = from; k < to; k++) {
      const bit = bits[source[k] >> 1];
      if (bit === NOT_SHOWN) items[end++] = source[k];
      else items[start + (source[k] & 1)] |= bit;
    }
    items[end] = 0;
    if ((items[start] | items[start + 1]) !== 0) clauses.size = end + 1;
  }

  /** Keeps the assumptions that the row shares with the one before. */
  private assumeRow(): void {
    const { cdcl, shown, row } = this;
    const { assumptions } = cdcl;
    for (let i = 0; i < shown.size; i++) {
      const literal = 2 * shown.items[i] + (~(row >> (shown.size - 1 - i)) & 1);
      if (i < assumptions.size && assumptions.items[i] === literal) continue;
      cdcl.backtrack(this.base + i);
      assumptions.size = i;
      assumptions.push(literal);
    }
  }

  private takeWitness(): void {
    const { rows, witnessed } = this;
    const { items, size } = this.clauses;
    const { trail, context } = this.cdcl.propagator;
    const { values } = trail;
    const firstWord = this.row >> 5;
    const words = ((1 << this.shown.size) + 31) >> 5;
    for (let word = firstWord; word < words; word++) witnessed[word] = -1;
    for (let at = 0; at < size; at++) {
      const positive = items[at++];
      const negative = items[at++];
      let satisfied = false;
      for (; items[at] !== 0; at++) if (values[items[at]] === TRUE) satisfied = true;
      if (satisfied) continue;
      const low = ANY_TRUE[positive & 31] | ANY_FALSE[negative & 31];
      for (let word = firstWord; word < words; word++) {
        if (((word & (positive >> 5)) | (~word & (negative >> 5))) === 0) witnessed[word] &= low;
      }
    }
    for (let word = firstWord; word < words; word++) rows[word] |= witnessed[word];
    context.budget.work += 20 + size + ((size * (words - firstWord)) >> 5);
  }
}
