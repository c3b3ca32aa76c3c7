import { Heap } from '../base/heap.js';
import { IntList } from '../base/int-list.js';
import { Analyzer, type ConflictListener } from './analyze.js';
import { NO_CONFLICT } from './arena.js';
import type { Chunks } from './chunks.js';
import type { Propagator } from './propagator.js';
import { Reducer } from './reduce.js';
import { SavedTrail } from './saved-trail.js';
import { FALSE, UNASSIGNED } from './trail.js';

export const SATISFIABLE = 1;
export const UNSATISFIABLE = -1;
export const UNKNOWN = 0;
export type Verdict = typeof SATISFIABLE | typeof UNSATISFIABLE | typeof UNKNOWN;

const ACTIVITY_DECAY = 0.97;
const RESCALE_ABOVE = 1e100;
/** Longer jumps are replaced by one step back (Nadel and Ryvchin, 2018). */
const CHRONO_THRESHOLD = 100;
const RESTART_INTERVAL = 30;
/** A restart is due when the recent glue exceeds the long-run glue by this factor. */
const RESTART_MARGIN = 1.1;

/**
 * Conflict-driven search for one model. It decides only the variables in focus and never undoes the levels up to
 * `base`, so it can run on top of the counter's trail.
 */
export class Cdcl {
  readonly analyzer: Analyzer;
  readonly reducer: Reducer;
  /** Decided in order on the levels above the base. Change it only after backtracking below the change. */
  readonly assumptions = new IntList();
  /** After UNSATISFIABLE: the conflict at or below the base, or NO_CONFLICT if an assumption failed. */
  conflict = NO_CONFLICT;
  base = 0;
  private readonly saved: SavedTrail | undefined;
  private readonly activity: Float64Array;
  private increment = 1.5;
  private readonly heap: Heap;
  private focus: Int32Array = new Int32Array(0);
  private focusFrom = 0;
  private focusTo = 0;
  /** Until the first conflict the focus is decided in order, from here; most calls end before they need the heap. */
  private cursor = 0;
  private ordered = true;
  /** By variable: equal to `epoch` while it is in focus. */
  private readonly stamps: Float64Array;
  private epoch = 0;
  private recentGlue = 0.5;
  private longRunGlue = 0.5;
  private learned = 0;
  private sinceRestart = 0;

  constructor(
    readonly propagator: Propagator,
    listener?: ConflictListener,
    /** For graph backtracking, which renumbers the levels, so no frames may stand on them. */
    private readonly chunks?: Chunks,
  ) {
    const size = propagator.trail.variables + 1;
    this.analyzer = new Analyzer(propagator, listener);
    this.reducer = new Reducer(propagator);
    this.saved = propagator.context.techniques.trailSaving ? new SavedTrail(propagator) : undefined;
    this.activity = new Float64Array(size);
    this.stamps = new Float64Array(size);
    this.heap = new Heap(this.activity);
  }

  /** Starts a search for values of `variables[from..to)` above the current level. */
  focusOn(variables: Int32Array, from: number, to: number): void {
    this.base = this.propagator.trail.level;
    this.focus = variables;
    this.cursor = this.focusFrom = from;
    this.focusTo = to;
    this.ordered = true;
    this.sinceRestart = this.assumptions.size = 0;
    this.saved?.forget();
  }

  /** Searches until there is a verdict, the budget is due, or the run's conflicts reach `conflictLimit`. */
  search(conflictLimit: number): Verdict {
    const { propagator, assumptions } = this;
    const { trail } = propagator;
    const { budget, statistics } = propagator.context;
    for (;;) {
      this.saved?.replay();
      const conflict = propagator.propagate();
      if (conflict !== NO_CONFLICT) {
        const level = propagator.levelWithout(conflict, 0);
        if (level <= this.base) {
          this.conflict = conflict;
          return UNSATISFIABLE;
        }
        this.resolveConflict(conflict, level);
      } else if (trail.level - this.base < assumptions.size) {
        const literal = assumptions.items[trail.level - this.base];
        if (trail.values[literal] === FALSE) {
          this.conflict = NO_CONFLICT;
          return UNSATISFIABLE;
        }
        if (trail.values[literal] === UNASSIGNED) trail.decide(literal);
        else trail.openLevel();
      } else {
        if (budget.work >= budget.pauseAt || statistics.conflicts >= conflictLimit) return UNKNOWN;
        const variable = this.nextVariable();
        if (variable === 0) return SATISFIABLE;
        this.saved?.onDecision();
        trail.decide(2 * variable + trail.phases[variable]);
      }
    }
  }

  /** Backtracks so that the search can go on afterwards. */
  backtrack(level: number): void {
    const { trail } = this.propagator;
    if (level >= trail.level) return;
    if (this.ordered) this.cursor = this.focusFrom;
    else {
      const { heap, stamps, epoch } = this;
      for (let i = trail.startOf(level + 1); i < trail.size; i++) {
        if (stamps[trail.literals[i] >> 1] === epoch) heap.insert(trail.literals[i] >> 1);
      }
    }
    trail.backtrack(level);
  }

  /** Makes the variable one of the next to be decided. */
  bump(variable: number): void {
    if ((this.activity[variable] += this.increment) > RESCALE_ABOVE) {
      for (let v = 1; v < this.activity.length; v++) this.activity[v] /= RESCALE_ABOVE;
      this.increment /= RESCALE_ABOVE;
    }
    this.heap.raise(variable);
  }

  /** From here on, decisions follow activity. */
  useHeap(): void {
    if (!this.ordered) return;
    this.ordered = false;
    this.epoch++;
    this.heap.clear();
    for (let i = this.focusFrom; i < this.focusTo; i++) {
      this.stamps[this.focus[i]] = this.epoch;
      this.heap.insert(this.focus[i]);
    }
    this.propagator.context.budget.work += 4 * (this.focusTo - this.focusFrom);
  }

  /** Call once for each clause that may be forgotten. */
  afterLearning(): void {
    if (this.reducer.afterConflict()) this.saved?.forget();
  }

  private resolveConflict(conflict: number, level: number): void {
    const { analyzer } = this;
    const { context } = this.propagator;
    const { involved } = analyzer;
    const floor = this.base + this.assumptions.size;
    const chunks = level > floor ? this.chunks : undefined;
    if (chunks !== undefined) level = chunks.liftLightest(conflict, level, floor);
    analyzer.analyze(conflict, level);
    this.useHeap();
    for (let i = 0; i < involved.size; i++) this.bump(involved.items[i]);
    this.increment /= ACTIVITY_DECAY;
    const far = context.techniques.chrono && level - analyzer.jumpLevel > context.scaled(CHRONO_THRESHOLD);
    const target = far || analyzer.missed || chunks !== undefined ? level - 1 : Math.max(analyzer.jumpLevel, this.base);
    this.saved?.save(target, level);
    this.backtrack(target);
    analyzer.learn();
    this.afterLearning();
    if (this.isRestartDue(analyzer.glue)) this.backtrack(floor);
  }

  /** Without learned clauses a restart would lose all progress. */
  private isRestartDue(glue: number): boolean {
    const { context } = this.propagator;
    this.learned++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.learned, 32);
    this.longRunGlue += (glue - this.longRunGlue) / Math.min(this.learned, 8192);
    if (++this.sinceRestart < context.scaled(RESTART_INTERVAL) || !context.techniques.learning) return false;
    if (this.recentGlue < RESTART_MARGIN * this.longRunGlue) return false;
    this.sinceRestart = 0;
    return true;
  }

  private nextVariable(): number {
    const { values } = this.propagator.trail;
    const { heap, focus } = this;
    if (this.ordered) {
      for (let i = this.cursor; i < this.focusTo; i++) {
        if (values[2 * focus[i]] !== UNASSIGNED) continue;
        this.cursor = i;
        return focus[i];
      }
      return 0;
    }
    const before = heap.size;
    let variable = 0;
    while (variable === 0 && heap.size > 0) {
      const top = heap.pop();
      if (values[2 * top] === UNASSIGNED) variable = top;
    }
    this.propagator.context.budget.work += 10 * (before - heap.size);
    return variable;
  }
}
