import { hashOf } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { HIDDEN, type Problem } from '../../formula/problem.js';
import { NO_CONFLICT } from '../../sat/arena.js';
import { Cdcl, SATISFIABLE, UNKNOWN, UNSATISFIABLE } from '../../sat/cdcl.js';
import type { Equation } from '../../sat/parity.js';
import { Propagator } from '../../sat/propagator.js';
import { usefulClauses } from '../../sat/reduce.js';
import { FALSE, NO_REASON, UNASSIGNED, type Trail } from '../../sat/trail.js';
import { isNumeric, type Algebra } from '../../values/algebra.js';
import { UNBOUNDED, type Bounds } from '../../values/bounds.js';
import type { Outcome } from '../../values/outcome.js';
import { Cache, type SavedCache } from '../cache.js';
import { divisionOf, type Blueprint, type Divisible, type Division, type Job } from '../jobs.js';
import { Refuter } from '../refuter.js';
import type { Learned } from '../run.js';
import { BlockedClauses } from './blocked.js';
import { Bounder } from './bounds.js';
import { Branching } from './branching.js';
import { indexClauses, type ClauseIndex } from './clause-index.js';
import { BODY, componentEnd, Components, SHOWN_COUNT, VARIABLE_COUNT, wholeComponent } from './components.js';
import { Frame, shareDone, type OpenFrames } from './frame.js';
import { canFlip, cubeOf, Divider } from './jobs.js';
import { Kernel, UNSUITED } from './kernel.js';
import { Keys } from './keys.js';
import { LookAheadBranching } from './look-ahead-branching.js';
import type { SearchObserver } from './observer.js';
import { TruthTable } from './truth-table.js';
import { Witness } from './witness.js';

export interface SearchSettings {
  /** By variable: added to its branching score. */
  readonly priority: Float64Array;
  readonly cacheBytes: number;
  /** Whether small, narrow components are counted by variable elimination. */
  readonly kernel?: boolean;
  /** Whether decisions are chosen by look-ahead, and not by priority. */
  readonly thinning?: boolean;
  /** XORs among the clauses, for a parity matrix. What it implies is as good as learned. */
  readonly equations?: readonly Equation[];
}

// What the frame on top does next.
const ENTER_BRANCH = 0;
const CHECK_BRANCH = 1;
const NEXT_CHILD = 2;
const SOLVE_CHILD = 3;
const FILL_TABLE = 4;
const FAIL_BRANCH = 5;
const DONE = 6;

/** The SAT solver checks a branch for a model while more than this share of the doubtful branches fail. */
const DOUBT_THRESHOLD = 0.3;
const DOUBT_MEMORY = 200;
/** How hard the solver tries to show that a job's cube has a model. */
const SETTLE_CONFLICTS = 500;
/** And the branches around the cache entries that are to be saved. */
const WITNESS_WORK = 30e6;
/** Each job carries its whole cube. Frames beyond this size of a remainder are left to be searched again. */
const MOST_CUBE_WORDS = 2 ** 24;
/** The heap bytes of a value, apart from its digits. */
const VALUE_BYTES = 32;

/**
 * Chronological CDCL over components. After a model or a conflict exactly one level is undone and its decision is
 * flipped. A flipped decision keeps its level and has no reason, so learned clauses follow from the formula alone.
 */
export class Search<T> implements Divisible<T> {
  /** Set when the search is done. */
  outcome: Outcome<T> | undefined = undefined;
  observer: SearchObserver<T> | undefined = undefined;
  private readonly index: ClauseIndex;
  private readonly trail: Trail;
  private readonly cdcl: Cdcl;
  private readonly components: Components;
  private readonly branching: Branching;
  private readonly cache: Cache<T>;
  private readonly refuter: Refuter;
  private readonly table: TruthTable;
  private readonly lookAhead: LookAheadBranching | undefined;
  private readonly kernel: Kernel<T> | undefined;
  private bounder: Bounder<T> | undefined;
  private readonly keys = new Keys();
  private readonly frames: Frame<T>[] = [];
  private readonly factors: T[] = [];
  private factorCount = 0;
  /** The levels of the cube. The frame at depth d has the level `base + d + 1`. */
  private base = 0;
  private depth = -1;
  /** The frames below this depth have been given away. */
  private floor = 0;
  private state = DONE;
  /** The recent share of doubtful branches that had no model. */
  private doubt = 0.5;

  private constructor(
    readonly problem: Problem,
    readonly propagator: Propagator,
    private readonly blocked: BlockedClauses | undefined,
    readonly algebra: Algebra<T>,
    private readonly context: Context,
    { index, inactive }: { index: ClauseIndex; inactive: Uint8Array },
    readonly settings: SearchSettings,
  ) {
    this.index = index;
    const { roles } = problem;
    const { priority, cacheBytes } = settings;
    const { values } = (this.trail = propagator.trail);
    this.components = new Components(index, roles, values, inactive, context);
    this.branching = new Branching(priority, this.components.frequency, roles, values);
    this.cdcl = new Cdcl(propagator, this.branching);
    this.table = new TruthTable(this.cdcl, index, problem);
    if (settings.kernel && isNumeric(algebra))
      this.kernel = new Kernel(problem, index, propagator.binaries, algebra, context);
    if (settings.thinning)
      this.lookAhead = new LookAheadBranching(index, propagator.binaries, roles, values, context.budget);
    this.cache = new Cache(cacheBytes, context);
    this.refuter = new Refuter(this.cdcl, this.cache, (depth) =>
      this.closeBranch(this.frames[(this.depth = depth)], undefined),
    );
  }

  static *of<T>(problem: Problem, algebra: Algebra<T>, settings: SearchSettings, context: Context): Steps<Search<T>> {
    const [{ roles }, { equations = [] }] = [problem, settings];
    const propagator = yield* Propagator.of(problem.variables, problem.clauses, context, { equations });
    yield* propagator.addAll(problem.redundant, true);
    const blocking = context.techniques.bce && roles.includes(HIDDEN, 1);
    const index = yield* indexClauses(problem, blocking, context.budget);
    const inactive = new Uint8Array(index.count);
    const { values } = propagator.trail;
    const blocked = blocking ? yield* BlockedClauses.of(index, roles, values, inactive, context) : undefined;
    const search = new Search(problem, propagator, blocked, algebra, context, { index, inactive }, settings);
    search.assume(new Int32Array(0));
    return search;
  }

  get blueprint(): Blueprint<SearchSettings> {
    return { engine: 'search', problem: this.problem, settings: this.settings };
  }

  get fixedBytes(): number {
    return 250 * this.problem.variables + 50 * this.problem.clauses.length;
  }

  get bytes(): number {
    return this.fixedBytes + this.cache.bytes;
  }

  get share(): number {
    return this.outcome === undefined ? shareDone(this.frames, this.floor, this.depth) : 1;
  }

  learned(): Learned {
    const units = new IntList();
    for (const literal of cubeOf(this.trail, 0)) units.append([literal, 0]);
    return { units: units.view(), redundant: usefulClauses(this.propagator) };
  }

  /** Of the job in hand. */
  *bounds(work: number): Steps<Bounds> {
    const { context } = this;
    if (this.bounder === undefined && this.fixedBytes > context.budget.ledger.room()) return UNBOUNDED;
    this.bounder ??= yield* Bounder.of(this.problem, this.trail, this.algebra, context);
    yield* this.bounder.witness.find(work);
    return this.state === DONE ? UNBOUNDED : this.bounder.boundsOf(this.openFrames());
  }

  /** An entry holds in any job once all branches around it have a model. The bounds' solver may be paused, so this has its own. */
  *saveCache(bytes: number): Steps<SavedCache> {
    const witness = yield* Witness.of(this.problem, this.trail, this.context);
    if (this.state !== DONE) yield* witness.find(this.context.scaled(WITNESS_WORK));
    return yield* this.cache.save(Math.max(0, Math.min(this.depth, witness.level - this.base)), bytes);
  }

  loadCache(saved: SavedCache, revive: (value: unknown) => T): Steps {
    return this.cache.load(saved, revive);
  }

  limitCache(bytes: number): void {
    this.cache.limitTo(bytes);
  }

  shrink(): void {
    this.cache.clear();
  }

  *step(work: number): Steps<Outcome<T> | 'paused'> {
    const { budget } = this.context;
    const limit = budget.work + work;
    for (;;) {
      budget.phase = 'searching';
      budget.pauseAt = Math.min(budget.pauseAt, limit);
      this.advance();
      if (this.outcome !== undefined) return this.outcome;
      if (!this.cache.full) yield;
      yield* this.cache.maintain();
      if (budget.work >= limit) return 'paused';
    }
  }

  /** Takes up the whole problem under a cube. Where the one before had a model, that vouches for its cache entries. */
  assume(cube: Int32Array): void {
    if (this.outcome?.satisfiable === false) this.cache.purge(0);
    this.start({ cube, component: wholeComponent(this.problem.variables, this.index) });
  }

  /** Takes up a job. The one before must have been settled, or else is abandoned, and its cache entries with it. */
  start({ cube, component }: Job): void {
    const { trail, components, blocked } = this;
    if (this.frames.length > 0 && this.outcome === undefined) this.cache.purge(0);
    this.outcome = undefined;
    this.cache.mark(0);
    trail.backtrack(0);
    blocked?.undo(0);
    this.keys.size = this.factorCount = this.floor = components.stack.size = 0;
    this.depth = -1;
    if (this.propagator.refuted) return this.finish(undefined);
    for (const literal of cube) {
      this.base = trail.level;
      if (!this.propagate()) return;
      if (trail.values[literal] === FALSE) return this.finish(undefined);
      if (trail.values[literal] === UNASSIGNED) trail.decide(literal);
    }
    this.base = trail.level;
    blocked?.update(
      cube.map((literal) => literal >> 1),
      0,
      cube.length,
    );
    components.stack.append(component);
    this.pushFrame(0, 0, 0, 0);
  }

  /**
   * Gives away the lowest frames, up to the first that has a branch or a component waiting, and goes on with the rest
   * as its job. Nothing that was counted is lost. Returns nothing if no frame has anything waiting just now.
   */
  divide(): Division<T> | undefined {
    const { frames } = this;
    let last = this.floor;
    while (last < this.depth && !canFlip(frames[last]) && frames[last].nextChild === frames[last].childEnd) last++;
    if (last >= this.depth || this.state === DONE) {
      this.leaveSolver(frames[this.depth]);
      return undefined;
    }
    const division = this.divider().around(last + 1 - this.floor, { kind: 'kept' });
    this.floor = last + 1;
    return division;
  }

  remainder(): Division<T> {
    if (this.outcome !== undefined) return divisionOf(this.outcome);
    const depth = Math.min(this.depth, this.floor + this.context.scaled(MOST_CUBE_WORDS / (this.trail.size + 1)));
    const [divider, top, state] = [
      this.divider(),
      depth - this.floor,
      depth === this.depth ? this.state : ENTER_BRANCH,
    ];
    if (state === FAIL_BRANCH) return divider.around(top, divider.frame(top, []));
    const open = state === NEXT_CHILD ? divider.branch(top, []) : divider.afresh(top, this.frames[depth].literal);
    return divider.around(top, divider.frame(top, [open]));
  }

  /**
   * Call after a job is done, if others will follow. A component in another job may be unsatisfiable, so cache entries
   * may stay only as far as the solver finds a model of the whole formula under the decisions around them.
   */
  *settle(): Steps {
    const { trail, cdcl, context } = this;
    const everything = new Int32Array(trail.variables).map((_, index) => index + 1);
    if (this.depth < 0) return;
    for (let depth = this.floor; depth >= 0 && !this.propagator.refuted; depth = depth === 0 ? -1 : (3 * depth) >> 2) {
      if (trail.level < this.base + depth) continue;
      trail.backtrack(this.base + depth);
      cdcl.focusOn(everything, 0, everything.length);
      const conflictLimit = context.statistics.conflicts + context.scaled(SETTLE_CONFLICTS);
      let verdict = cdcl.search(conflictLimit);
      for (; verdict === UNKNOWN && context.statistics.conflicts < conflictLimit; verdict = cdcl.search(conflictLimit))
        yield;
      if (verdict === UNSATISFIABLE) this.propagator.retreatFrom(cdcl.conflict);
      if (verdict !== SATISFIABLE) continue;
      return depth < this.floor || !this.outcome?.satisfiable ? this.cache.purge(depth) : undefined;
    }
    this.cache.purge(0);
  }

  private openFrames(): OpenFrames<T> {
    const { floor } = this;
    const [frames, factors] = [this.frames.slice(floor, this.depth + 1), this.factors.slice(0, this.factorCount)];
    return { frames, base: this.base + floor, stack: this.components.stack.items, factors };
  }

  private divider(): Divider<T> {
    return new Divider(this.openFrames(), this.trail, this.algebra);
  }

  private advance(): void {
    const { budget } = this.context;
    while (this.state !== DONE && budget.work < budget.pauseAt && !this.cache.full) {
      const frame = this.frames[this.depth];
      if (this.state === NEXT_CHILD) this.nextChild(frame);
      else if (this.state === ENTER_BRANCH) this.enterBranch(frame);
      else if (this.state === FAIL_BRANCH) this.refuter.fail(this.depth);
      else this.solve(frame);
    }
  }

  /** Opens a frame for a component whose key, if any, is on top of the key stack. */
  private pushFrame(component: number, keyStart: number, hash: number, literal: number): Frame<T> {
    if (++this.depth === this.frames.length) this.frames.push(new Frame());
    const frame = this.frames[this.depth];
    frame.component = component;
    frame.keyStart = keyStart;
    frame.keyEnd = this.keys.size;
    frame.hash = hash;
    frame.openedAt = this.context.budget.work;
    frame.literal = literal;
    frame.flipped = frame.witnessed = false;
    frame.first = undefined;
    frame.childStart = this.components.stack.size;
    frame.factorStart = this.factorCount;
    frame.blockedMark = this.blocked?.mark ?? 0;
    this.cache.mark(this.depth);
    this.state = ENTER_BRANCH;
    return frame;
  }

  /** The calculus's rule Decide, and the flip that ends BackTrue and BackFalse. */
  private enterBranch(frame: Frame<T>): void {
    const { trail } = this;
    const { literal } = frame;
    // The survivors of a backtrack come first: they may already settle the literal.
    if (!this.propagate()) return;
    trail.openLevel();
    frame.doubtful = false;
    if (literal !== 0 && trail.values[literal] === FALSE) return this.refuter.fail(this.depth);
    if (literal !== 0 && trail.values[literal] === UNASSIGNED) trail.assign(literal, trail.level, NO_REASON);
    if (!this.propagate()) return;
    frame.doubtful = !frame.witnessed;
    const suspect = frame.doubtful && this.doubt > DOUBT_THRESHOLD && this.context.techniques.lookahead;
    if (suspect) this.startSolver(frame.component, CHECK_BRANCH);
    else this.splitBranch(frame);
  }

  /** Weights come from the frame's own variables, never from the trail, which may hold literals of siblings. */
  private splitBranch(frame: Frame<T>): void {
    const { components } = this;
    const { stack } = components;
    const from = frame.component + BODY;
    this.blocked?.update(stack.items, from, from + stack.items[frame.component + VARIABLE_COUNT]);
    components.split(frame.component);
    frame.nextChild = frame.childStart;
    frame.childEnd = stack.size;
    this.factors[this.factorCount++] = this.algebra.assignment(components.assigned, components.free);
    this.observer?.onSplit(frame, this.depth, stack.items);
    this.state = NEXT_CHILD;
  }

  private nextChild(frame: Frame<T>): void {
    const { keys, context } = this;
    if (frame.nextChild === frame.childEnd) {
      const value = this.algebra.product(this.factors, frame.factorStart, this.factorCount);
      return this.closeBranch(frame, value);
    }
    const stack = this.components.stack.items;
    const child = frame.nextChild;
    frame.nextChild = componentEnd(stack, child);
    const keyStart = keys.size;
    let hash = 0;
    if (context.techniques.cache) {
      keys.pushKeyOf(stack, child);
      hash = hashOf(keys.items, keyStart, keys.size);
      context.budget.work += 30 + frame.nextChild - child;
      const known = this.cache.find(keys.items, keyStart, keys.size, hash);
      this.kernel?.reach.onLookUp(stack[child + VARIABLE_COUNT], known !== undefined);
      if (known !== undefined && this.observer?.accepts(known) !== false) {
        context.statistics.cacheHits++;
        keys.size = keyStart;
        this.factors[this.factorCount++] = known;
        return;
      }
    }
    const { work } = context.budget;
    const value = this.kernel === undefined ? UNSUITED : this.kernel.evaluate(stack, child);
    if (value !== UNSUITED) {
      const counted = this.pushFrame(child, keyStart, hash, 0);
      counted.openedAt = work;
      return this.popFrame(counted, value);
    }
    const shown = stack[child + SHOWN_COUNT];
    if (shown === 0 || (context.techniques.tables && this.table.suits(stack, child))) {
      if (!this.propagate()) return;
      this.pushFrame(child, keyStart, hash, 0).doubtful = false;
      this.trail.openLevel();
      this.startSolver(child, shown === 0 ? SOLVE_CHILD : FILL_TABLE);
      return shown === 0 ? undefined : this.table.begin(stack, child);
    }
    this.pushFrame(child, keyStart, hash, this.decisionFor(child)).witnessed = frame.witnessed;
  }

  private startSolver(component: number, state: number): void {
    const stack = this.components.stack.items;
    this.cdcl.focusOn(stack, component + BODY, component + BODY + stack[component + VARIABLE_COUNT]);
    this.context.statistics.satCalls++;
    this.state = state;
  }

  /** Real CDCL above the frame's level: to check a branch, or for a component without a shown variable. */
  private solve(frame: Frame<T>): void {
    const verdict = this.state === FILL_TABLE ? this.table.fill() : this.cdcl.search(Infinity);
    if (verdict === UNSATISFIABLE) return this.backFalse(this.cdcl.conflict);
    if (verdict !== SATISFIABLE) return;
    if (this.state === SOLVE_CHILD) return this.closeBranch(frame, this.algebra.one);
    if (this.state === FILL_TABLE) return this.closeBranch(frame, this.table.value(this.algebra));
    this.trail.backtrack(this.base + this.depth + 1);
    frame.witnessed = true;
    if (this.propagate()) this.splitBranch(frame);
  }

  /** A long stay in the solver cannot be shared, but the branches that take its place can. */
  private leaveSolver(frame: Frame<T>): void {
    if (this.state === CHECK_BRANCH) {
      this.trail.backtrack(this.base + this.depth + 1);
      if (this.propagate()) this.splitBranch(frame);
    } else if (this.state === FILL_TABLE) {
      this.trail.backtrack(this.base + this.depth);
      frame.literal = this.decisionFor(frame.component);
      this.state = ENTER_BRANCH;
    }
  }

  /** Learned clauses may have assigned some of a component's variables while it waited, or all that can be decided. */
  private decisionFor(component: number): number {
    const stack = this.components.stack.items;
    const from = component + BODY;
    const variable =
      this.lookAhead?.choose(stack, component) ??
      this.branching.choose(stack, from, from + stack[component + VARIABLE_COUNT]);
    this.context.statistics.decisions++;
    return variable === 0 ? 0 : 2 * variable + this.trail.phases[variable];
  }

  /** Says whether the search may go on where it was. */
  private propagate(): boolean {
    const conflict = this.propagator.propagate();
    if (conflict !== NO_CONFLICT) this.backFalse(conflict);
    return conflict === NO_CONFLICT;
  }

  /** The rules BackFalse and EndFalse. */
  private backFalse(conflict: number): void {
    this.observer?.onConflict(conflict);
    if (this.refuter.refute(conflict, this.base + 1, this.base + this.floor)) return;
    this.propagator.retreatFrom(conflict);
    this.finish(undefined);
  }

  /** The rules BackTrue and EndTrue. A branch without a model has no value. */
  private closeBranch(frame: Frame<T>, value: T | undefined): void {
    this.observer?.onBranch(frame, this.depth, this.components.stack.items, value !== undefined);
    this.trail.backtrack(this.base + this.depth);
    this.blocked?.undo(frame.blockedMark);
    this.components.stack.size = frame.childStart;
    this.keys.size = frame.keyEnd;
    this.factorCount = frame.factorStart;
    if (frame.doubtful) this.doubt += ((value === undefined ? 1 : 0) - this.doubt) / DOUBT_MEMORY;
    if (frame.literal !== 0 && !frame.flipped) {
      frame.first = value;
      frame.literal ^= 1;
      frame.flipped = true;
      frame.witnessed = false;
      this.cache.mark(this.depth);
      this.state = ENTER_BRANCH;
    } else if (frame.first === undefined) this.popFrame(frame, value);
    else if (value === undefined) this.popFrame(frame, frame.first);
    else this.popFrame(frame, this.algebra.sum(frame.literal >> 1, frame.first, value));
  }

  private popFrame(frame: Frame<T>, value: T | undefined): void {
    if (value !== undefined) this.observer?.onComponent(value);
    if (this.depth === this.floor) return this.finish(value);
    this.depth--;
    this.keys.size = frame.keyStart;
    this.state = value === undefined ? FAIL_BRANCH : NEXT_CHILD;
    if (value === undefined) return;
    this.factors[this.factorCount++] = value;
    const bytes = this.algebra.bytesPerVariable * this.components.stack.items[frame.component + SHOWN_COUNT];
    this.context.budget.work += 30 + (bytes >> 2);
    if (!this.context.techniques.cache) return;
    const work = this.context.budget.work - frame.openedAt;
    this.cache.store(this.keys.items, frame.keyStart, frame.keyEnd, frame.hash, value, VALUE_BYTES + bytes, work);
  }

  private finish(value: T | undefined): void {
    this.outcome = { satisfiable: value !== undefined, value: value ?? this.algebra.zero };
    this.state = DONE;
  }
}
