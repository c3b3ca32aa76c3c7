import { hashOf } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { Vtree } from '../../circuit/vtree.js';
import type { Problem } from '../../formula/problem.js';
import { NO_CONFLICT } from '../../sat/arena.js';
import { Cdcl, SATISFIABLE, UNSATISFIABLE } from '../../sat/cdcl.js';
import { Propagator } from '../../sat/propagator.js';
import { FALSE, NO_REASON, TRUE, UNASSIGNED, type Trail } from '../../sat/trail.js';
import { Cache } from '../cache.js';
import { Refuter } from '../refuter.js';
import type { Gauge } from '../run.js';
import { Plan } from './plan.js';

/** What the search makes of the nodes of the vtree. A branch without a model has no value. */
export interface Trace<T> {
  readonly one: T;
  readonly bytesPerVariable: number;
  decision(node: number, variable: number, whenFalse: T | undefined, whenTrue: T | undefined): T;
  conjunction(node: number, left: T, right: T): T;
}

/** A node that the search is in. */
interface Frame<T> {
  readonly node: number;
  /** Its key, if it has one, is on top of the key stack from here. */
  readonly keyStart: number;
  readonly openedAt: number;
  /** 0 if it has none: then its literal was implied, or is 0. */
  readonly level: number;
  literal: number;
  /** The value of the branch for false, once that is closed with a model. It comes first. */
  whenFalse: T | undefined;
  /** The open branch: the position of its next child, and the conjunction of those before. */
  nextChild: number;
  value: T;
}

// What the frame on top does next.
const ENTER_BRANCH = 0;
const NEXT_CHILD = 1;
const SOLVE_BLOCK = 2;
const FAIL_BRANCH = 3;
const DONE = 4;

/** The heap bytes of a value, apart from its digits. */
const VALUE_BYTES = 32;

/**
 * Exhaustive DPLL along a decision vtree (Oztok and Darwiche, 2018). Its components are known beforehand, so a key is a
 * few bits, and nothing is scanned. Conflicts, flips and purges are those of the main search: where the paper jumps back
 * and counts again, this one keeps what it has.
 */
export class VtreeSearch<T> {
  private readonly trail: Trail;
  private readonly cdcl: Cdcl;
  private readonly cache: Cache<T>;
  private readonly refuter: Refuter;
  private readonly frames: Frame<T>[] = [];
  private readonly keys = new IntList();
  /** By item: how many of the frames' literals make it hold. */
  private readonly holding: Int32Array;
  private state = NEXT_CHILD;
  private result: T | undefined = undefined;

  private constructor(
    private readonly plan: Plan,
    private readonly propagator: Propagator,
    private readonly trace: Trace<T>,
    private readonly context: Context,
  ) {
    this.trail = propagator.trail;
    this.cdcl = new Cdcl(propagator);
    this.cache = new Cache(context.budget.ledger.capacity, context);
    this.refuter = new Refuter(this.cdcl, this.cache, (level) => this.closeWithoutModel(level));
    this.holding = new Int32Array(plan.items);
  }

  /** Gives nothing if there is no model. */
  static *run<T>(
    problem: Problem,
    vtree: Vtree,
    trace: Trace<T>,
    gauge: Gauge,
    context: Context,
  ): Steps<T | undefined> {
    const { budget } = context;
    const plan = yield* Plan.of(problem, vtree, context);
    const propagator = yield* Propagator.of(problem.variables, problem.clauses, context);
    if (propagator.refuted) return undefined;
    const search = new VtreeSearch(plan, propagator, trace, context);
    const { cache } = search;
    budget.phase = 'searching';
    gauge.shrink = () => cache.clear();
    cache.mark(0);
    search.pushFrame(plan.root, 0, 0, 0);
    while (search.state !== DONE) {
      do search.step();
      while (search.state !== DONE && !cache.full && !budget.spend(20));
      [gauge.bytes, gauge.share] = [cache.bytes, search.share];
      if (!cache.full) yield;
      yield* cache.maintain();
    }
    return search.result;
  }

  private get share(): number {
    let [done, weight] = [0, 1];
    for (const { level, literal } of this.frames) {
      if (level === 0) continue;
      if ((weight /= 2) < Number.EPSILON) break;
      done += weight * (1 - (literal & 1));
    }
    return done;
  }

  private step(): void {
    const frame = this.frames[this.frames.length - 1];
    if (this.state === FAIL_BRANCH) return this.failBranch();
    if (this.state === SOLVE_BLOCK) return this.solveBlock(frame);
    const conflict = this.propagator.propagate();
    if (conflict !== NO_CONFLICT) this.backFalse(conflict);
    else if (this.state === ENTER_BRANCH) this.enterBranch(frame);
    else if (frame.nextChild === this.plan.children.end[frame.node]) this.closeBranch(frame, frame.value);
    else this.visit(frame, this.plan.children.items[frame.nextChild++]);
  }

  private visit(parent: Frame<T>, node: number): void {
    const { plan, keys, trace, context } = this;
    const variable = plan.variables[node];
    const value = this.trail.values[2 * variable];
    const keyStart = keys.size;
    if (value !== UNASSIGNED)
      return this.pushFrame(node, keyStart, value === TRUE ? 2 * variable : 2 * variable + 1, 0);
    if (variable === 0 && node < plan.root) return this.pushFrame(node, keyStart, 0, 0);
    // All other variables of its clauses have values, so propagation has left it free.
    if (variable !== 0 && plan.children.size(node) === 0)
      return this.conjoin(parent, trace.decision(node, variable, trace.one, trace.one));
    const known = context.techniques.cache ? this.lookUp(node) : undefined;
    if (known !== undefined) {
      context.statistics.cacheHits++;
      keys.size = keyStart;
      return this.conjoin(parent, known);
    }
    this.pushFrame(node, keyStart, variable && 2 * variable + 1, variable && this.trail.level + 1);
    this.state = variable === 0 ? SOLVE_BLOCK : ENTER_BRANCH;
    if (variable === 0) this.cdcl.focusOn(plan.blocks.items, plan.blocks.start[node], plan.blocks.end[node]);
    context.statistics[variable === 0 ? 'satCalls' : 'decisions']++;
  }

  /** Leaves the node's key on the stack. */
  private lookUp(node: number): T | undefined {
    const { keys, holding } = this;
    const { items, start, end } = this.plan.contexts;
    const from = keys.size;
    keys.push(node);
    for (let i = start[node]; i < end[node]; i += 32) {
      let word = 0;
      for (let k = Math.min(i + 32, end[node]) - 1; k >= i; k--) word = (word << 1) | Math.min(1, holding[items[k]]);
      keys.push(word);
    }
    this.context.budget.work += 30 + end[node] - start[node];
    return this.cache.find(keys.items, from, keys.size, hashOf(keys.items, from, keys.size));
  }

  private pushFrame(node: number, keyStart: number, literal: number, level: number): void {
    const [openedAt, nextChild] = [this.context.budget.work, this.plan.children.start[node]];
    this.frames.push({
      node,
      keyStart,
      openedAt,
      level,
      literal,
      whenFalse: undefined,
      nextChild,
      value: this.trace.one,
    });
    this.hold(literal, 1);
  }

  private hold(literal: number, change: number): void {
    const { items, start, end } = this.plan.holders;
    for (let i = start[literal]; i < end[literal]; i++) this.holding[items[i]] += change;
    this.context.budget.work += end[literal] - start[literal];
  }

  /** The survivors of a backtrack may already have settled the literal. */
  private enterBranch({ literal }: Frame<T>): void {
    const { trail } = this;
    trail.openLevel();
    this.cache.mark(trail.level);
    if (trail.values[literal] === UNASSIGNED) trail.assign(literal, trail.level, NO_REASON);
    this.state = trail.values[literal] === FALSE ? FAIL_BRANCH : NEXT_CHILD;
  }

  private solveBlock(frame: Frame<T>): void {
    const verdict = this.cdcl.search(Infinity);
    if (verdict === UNSATISFIABLE) this.backFalse(this.cdcl.conflict);
    if (verdict !== SATISFIABLE) return;
    this.trail.backtrack(this.cdcl.base);
    this.popFrame(frame, this.trace.one);
  }

  private backFalse(conflict: number): void {
    if (!this.refuter.refute(conflict, 0, 0)) this.state = DONE;
  }

  /** The branch that is open on the present level has no model. */
  private failBranch(): void {
    if (this.trail.level === 0) this.state = DONE;
    else this.refuter.fail(this.trail.level);
  }

  private closeWithoutModel(level: number): void {
    const { frames } = this;
    let frame = frames[frames.length - 1];
    for (; frame.level !== level; frame = frames[frames.length - 1]) this.dropFrame(frame);
    this.closeBranch(frame, undefined);
  }

  private closeBranch(frame: Frame<T>, value: T | undefined): void {
    const { node, literal, level } = frame;
    if (level > 0) this.trail.backtrack(level - 1);
    if (level > 0 && (literal & 1) === 1) {
      this.hold(literal, -1);
      this.hold((frame.literal ^= 1), 1);
      frame.whenFalse = value;
      frame.nextChild = this.plan.children.start[node];
      frame.value = this.trace.one;
      this.state = ENTER_BRANCH;
    } else if (literal === 0 || (value ?? frame.whenFalse) === undefined) this.popFrame(frame, value);
    else if ((literal & 1) === 1) this.popFrame(frame, this.trace.decision(node, literal >> 1, value, undefined));
    else this.popFrame(frame, this.trace.decision(node, literal >> 1, frame.whenFalse, value));
  }

  private popFrame(frame: Frame<T>, value: T | undefined): void {
    const { keys, frames, context } = this;
    const bytes = this.trace.bytesPerVariable * (this.plan.leafCounts.at(frame.node) ?? 0);
    context.budget.work += bytes / 4;
    if (value !== undefined && frame.keyStart < keys.size) {
      const [hash, work] = [hashOf(keys.items, frame.keyStart, keys.size), context.budget.work - frame.openedAt];
      this.cache.store(keys.items, frame.keyStart, keys.size, hash, value, VALUE_BYTES + bytes, work);
    }
    this.dropFrame(frame);
    this.state = frames.length === 0 ? DONE : value === undefined ? FAIL_BRANCH : NEXT_CHILD;
    if (frames.length === 0) this.result = value;
    else if (value !== undefined) this.conjoin(frames[frames.length - 1], value);
  }

  private dropFrame({ literal, keyStart }: Frame<T>): void {
    this.hold(literal, -1);
    this.keys.size = keyStart;
    this.frames.pop();
  }

  private conjoin(frame: Frame<T>, value: T): void {
    const { one } = this.trace;
    if (value !== one)
      frame.value = frame.value === one ? value : this.trace.conjunction(frame.node, frame.value, value);
  }
}
