import { hashOf, popcount } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Cache } from '../cache.js';
import type { Numeric } from '../../values/algebra.js';
import type { Engine, Outcome } from '../../values/engine.js';
import { Chooser } from './chooser.js';
import { Classes } from './classes.js';
import { ForwardChecker } from './forward-check.js';
import { PlaneKeys } from './keys.js';
import type { Network } from './network.js';
import { HAS_PENDING, SETS, Splitter } from './splitter.js';

export interface DomainSettings {
  /** Only for values whose sum is a union: hidden groups may be decided before shown ones. */
  readonly anyOrder: boolean;
  readonly isWeighted: (literal: number) => boolean;
}

/** The most that the cache may take of the memory, beside that of the search on clauses. */
const CACHE_SHARE = 0.25;
const VALUE_BYTES = 32;
const BETWEEN_BRANCHES = -1;
/** A product of plain counts becomes a value before another factor could make it unsafe. */
const LARGEST_PLAIN = 2 ** 47;

/** One decision on a group. Its value is the sum of its branches. */
class Frame<T> {
  component = 0;
  hash = 0;
  /** The run's work when the frame was opened. */
  openedAt = 0.5;
  group = 0;
  /** Whether a branch is a class of the group's values, or else one value. */
  byClass = false;
  /** The planes of the group, and those that have had no branch yet. */
  domain = 0;
  untried = 0;
  /** The planes of the open branch. */
  tried = 0;
  /** Nothing while no branch has had a model. */
  sum: T | undefined = undefined;
  // The open branch. Its children are on the stack from `childStart`, and those from `nextChild` are waiting.
  childStart = 0;
  nextChild = BETWEEN_BRANCHES;
  factorStart = 0;
}

/**
 * Counts a network by branching on groups, with components and a cache. It learns nothing, so a component's value
 * depends on nothing around it, and one without a model is cached like any other. Frame d has the state d.
 */
export class DomainSearch<T> implements Engine<T> {
  private outcome: Outcome<T> | undefined = undefined;
  private readonly stateSize: number;
  private readonly classes: Classes<T>;
  private readonly checker: ForwardChecker;
  private readonly splitter: Splitter;
  private readonly chooser: Chooser;
  private readonly keys: PlaneKeys;
  private readonly cache: Cache<T | null>;
  private readonly frames: Frame<T>[] = [new Frame()];
  private readonly factors: T[] = [];
  private factorCount = 0;
  private depth = 0;

  constructor(
    private readonly network: Network,
    private readonly algebra: Numeric<T>,
    private readonly settings: DomainSettings,
    private readonly context: Context,
  ) {
    const { budget, techniques } = context;
    this.stateSize = network.initial.length;
    this.classes = new Classes(network, algebra, settings.isWeighted);
    this.checker = new ForwardChecker(network, budget);
    this.splitter = new Splitter(network, this.classes, this.checker, budget);
    this.chooser = new Chooser(network, this.classes, this.checker, this.splitter);
    this.keys = new PlaneKeys(network, this.classes, this.checker.states, techniques.symmetry);
    this.cache = new Cache(CACHE_SHARE * budget.memoryBytes, context);
    this.splitter.pushWhole();
    this.frames[0].childStart = this.splitter.stack.size;
    if (!this.openBranch(this.frames[0])) this.finish(undefined);
  }

  /** Each value of a group counts the same, and so does each child. */
  get share(): number {
    const { frames, splitter } = this;
    let [done, weight] = [0, 1];
    for (let depth = 0; depth < this.depth; depth++) {
      const { childStart } = frames[depth];
      const { component, childStart: childEnd, domain, untried, tried } = frames[depth + 1];
      done += (weight * (component - childStart)) / (childEnd - childStart);
      weight *= splitter.recordSize / (childEnd - childStart) / popcount(domain);
      done += weight * popcount(domain ^ untried ^ tried);
      weight *= popcount(tried);
    }
    return this.outcome === undefined ? done : 1;
  }

  dropCache(): void {
    this.cache.clear();
  }

  *run(work: number): Steps<Outcome<T> | undefined> {
    const { cache } = this;
    const { budget } = this.context;
    for (const limit = budget.work + work; this.outcome === undefined && budget.work < limit;) {
      budget.phase = 'searching';
      budget.pauseAt = Math.min(budget.pauseAt, limit);
      this.advance();
      budget.cacheBytes = cache.bytes;
      if (!cache.full) yield;
      yield* cache.maintain();
    }
    return this.outcome;
  }

  private advance(): void {
    const { splitter, cache } = this;
    const { budget } = this.context;
    do {
      const frame = this.frames[this.depth];
      if (frame.nextChild === BETWEEN_BRANCHES) this.nextBranch(frame);
      else if (frame.nextChild < splitter.stack.size) this.nextChild(frame);
      else this.closeBranch(frame, this.algebra.product(this.factors, frame.factorStart, this.factorCount));
    } while (this.outcome === undefined && budget.work < budget.pauseAt && !cache.full);
  }

  private nextBranch(frame: Frame<T>): void {
    if (frame.untried === 0) return this.popFrame(frame);
    const { group, byClass } = frame;
    frame.tried = byClass ? this.classes.firstIn(group, frame.untried) : frame.untried & -frame.untried;
    frame.untried ^= frame.tried;
    this.checker.branch((this.depth - 1) * this.stateSize, group, frame.domain ^ frame.tried);
    this.context.statistics.domainBranches++;
    this.openBranch(frame);
  }

  /** Says whether it survives propagation. */
  private openBranch(frame: Frame<T>): boolean {
    const { splitter, classes, algebra, factors } = this;
    const state = this.depth * this.stateSize;
    if (!this.checker.propagate(state, splitter.stack.items, frame.component + SETS)) return false;
    splitter.split(state, frame.component);
    frame.nextChild = frame.childStart;
    const { settled, domains } = splitter;
    let plain = 1;
    for (let i = 0; i < settled.size; i++) {
      const group = settled.items[i];
      if ((classes.weighted[group >> 5] & (1 << group)) !== 0)
        factors[this.factorCount++] = classes.weigh(group, domains[group]);
      else if ((plain *= classes.countIn(group, domains[group])) > LARGEST_PLAIN) {
        factors[this.factorCount++] = algebra.ofCount(plain);
        plain = 1;
      }
    }
    factors[this.factorCount++] = plain === 1 ? algebra.one : algebra.ofCount(plain);
    return true;
  }

  private nextChild(frame: Frame<T>): void {
    const { splitter, keys, context } = this;
    const { items, size } = splitter.stack;
    const component = frame.nextChild;
    const state = this.depth * this.stateSize;
    frame.nextChild += splitter.recordSize;
    let hash = 0;
    if (context.techniques.cache) {
      const start = keys.size;
      keys.pushKeyOf(state, items, component + SETS);
      hash = hashOf(keys.items, start, keys.size);
      context.budget.work += 20 + keys.length;
      const known = this.cache.find(keys.items, start, keys.size, hash);
      if (known !== undefined) {
        context.statistics.cacheHits++;
        keys.size = start;
        return this.takeChild(frame, known ?? undefined);
      }
    }
    if (++this.depth === this.frames.length) this.frames.push(new Frame());
    const child = this.frames[this.depth];
    child.component = component;
    child.hash = hash;
    child.openedAt = context.budget.work;
    child.byClass = items[component + HAS_PENDING] !== 0 && !this.settings.anyOrder;
    child.group = this.chooser.choose(state, component, child.byClass);
    child.domain = child.untried = splitter.domains[child.group];
    child.tried = 0;
    child.sum = undefined;
    child.childStart = size;
    child.nextChild = BETWEEN_BRANCHES;
    child.factorStart = this.factorCount;
  }

  private takeChild(frame: Frame<T>, value: T | undefined): void {
    if (value === undefined) this.closeBranch(frame, undefined);
    else this.factors[this.factorCount++] = value;
  }

  /** A branch without a model has no value. */
  private closeBranch(frame: Frame<T>, value: T | undefined): void {
    const { stack } = this.splitter;
    stack.size = frame.childStart;
    this.factorCount = frame.factorStart;
    frame.nextChild = BETWEEN_BRANCHES;
    if (this.depth === 0) return this.finish(value);
    if (value === undefined) return;
    frame.sum = frame.sum === undefined ? value : this.algebra.sum(0, frame.sum, value);
    // With nothing shown left open, one model is enough.
    if (stack.items[frame.component + HAS_PENDING] === 0) frame.untried = 0;
  }

  private popFrame({ sum, hash, openedAt }: Frame<T>): void {
    const { keys } = this;
    if (this.context.techniques.cache) {
      keys.size -= keys.length;
      const bytes = VALUE_BYTES + this.algebra.bytesPerVariable * this.network.groups;
      const work = this.context.budget.work - openedAt;
      this.cache.store(keys.items, keys.size, keys.size + keys.length, hash, sum ?? null, bytes, work);
    }
    this.takeChild(this.frames[--this.depth], sum);
  }

  private finish(value: T | undefined): void {
    this.outcome = { satisfiable: value !== undefined, value: value ?? this.algebra.zero };
  }
}
