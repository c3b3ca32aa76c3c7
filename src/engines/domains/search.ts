import { hashOf, popcount } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { isTarget } from '../../formula/problem.js';
import type { Numeric } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { Cache } from '../cache.js';
import type { Blueprint, Divisible, Division, Job } from '../jobs.js';
import { Chooser } from './chooser.js';
import { Classes } from './classes.js';
import { ForwardChecker } from './forward-check.js';
import type { Grouping } from './groups.js';
import { PlaneKeys } from './keys.js';
import { Network } from './network.js';
import { HAS_PENDING, SETS, Splitter } from './splitter.js';

export type DomainBlueprint = Blueprint<Grouping>;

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
export class DomainSearch<T> implements Divisible<T> {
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
  /** The frames below this depth have been given away. */
  private floor = 0;

  private constructor(
    readonly blueprint: DomainBlueprint,
    private readonly network: Network,
    readonly algebra: Numeric<T>,
    private readonly anyOrder: boolean,
    private readonly context: Context,
  ) {
    const { budget, techniques } = context;
    const { problem } = blueprint;
    const isWeighted = (literal: number): boolean =>
      anyOrder || (problem.weights?.[literal] ?? 1n) !== 1n || isTarget(problem, literal >> 1);
    this.stateSize = network.initial.length;
    this.classes = new Classes(network, algebra, isWeighted);
    this.checker = new ForwardChecker(network, budget);
    this.splitter = new Splitter(network, this.classes, this.checker, budget);
    this.chooser = new Chooser(network, this.classes, this.checker, this.splitter);
    this.keys = new PlaneKeys(network, this.classes, this.checker.states, techniques.symmetry);
    this.cache = new Cache(budget.ledger.capacity, context);
    this.start({ cube: network.initial, component: this.splitter.whole() });
  }

  /**
   * Gives nothing if the problem has an empty clause. With `anyOrder`, hidden groups may be decided before shown ones,
   * which is sound only for values whose sum is a union.
   */
  static *of<T>(
    blueprint: DomainBlueprint,
    algebra: Numeric<T>,
    anyOrder: boolean,
    context: Context,
  ): Steps<DomainSearch<T> | undefined> {
    const network = yield* Network.of(blueprint.problem, blueprint.settings, context.budget);
    return network && new DomainSearch(blueprint, network, algebra, anyOrder, context);
  }

  /** Each value of a group counts the same, and so does each child. */
  get share(): number {
    const { frames, splitter } = this;
    let [done, weight] = [0, 1];
    for (let depth = this.floor; depth <= this.depth; depth++) {
      const { childStart, domain, untried, tried } = frames[depth];
      if (depth > 0) {
        done += (weight * popcount(domain ^ untried ^ tried)) / popcount(domain);
        weight *= popcount(tried) / popcount(domain);
      }
      if (depth === this.depth) break;
      const { component, childStart: childEnd } = frames[depth + 1];
      done += (weight * (component - childStart)) / (childEnd - childStart);
      weight *= splitter.recordSize / (childEnd - childStart);
    }
    return this.outcome === undefined ? done : 1;
  }

  get fixedBytes(): number {
    return 4 * (this.checker.states.length + this.network.conflicts.size + this.network.covers.size);
  }

  get bytes(): number {
    return this.fixedBytes + this.cache.bytes;
  }

  limitCache(bytes: number): void {
    this.cache.limitTo(bytes);
  }

  shrink(): void {
    this.cache.clear();
  }

  *step(work: number): Steps<Outcome<T> | 'paused'> {
    const { cache } = this;
    const { budget } = this.context;
    for (const limit = budget.work + work; this.outcome === undefined && budget.work < limit;) {
      budget.phase = 'searching';
      budget.pauseAt = Math.min(budget.pauseAt, limit);
      this.advance();
      if (!cache.full) yield;
      yield* cache.maintain();
    }
    return this.outcome ?? 'paused';
  }

  /** A job's cube is a state. The cache stays, since its entries hold in any job. */
  start({ cube, component }: Job): void {
    const [root, { stack }] = [this.frames[0], this.splitter];
    this.outcome = undefined;
    this.depth = this.floor = this.factorCount = this.keys.size = stack.size = 0;
    this.checker.states.set(cube);
    stack.append(component);
    root.childStart = stack.size;
    if (!this.openBranch(root)) this.finish(undefined);
  }

  divide(): Division<T> | undefined {
    const { frames, splitter } = this;
    const childEnd = (depth: number): number => frames[depth + 1].childStart;
    let last = this.floor;
    for (; last < this.depth && this.outcome === undefined; last++) {
      // With nothing shown left open, the branches are not added up, so they cannot be jobs.
      if (last > 0 && splitter.stack.items[frames[last].component + HAS_PENDING] === 0) return undefined;
      if (frames[last].untried !== 0 || frames[last].nextChild < childEnd(last)) break;
    }
    if (last >= this.depth || this.outcome !== undefined) return undefined;
    let division: Division<T> = { kind: 'kept' };
    for (let depth = last; depth >= this.floor; depth--) {
      const { factorStart, nextChild, sum, untried, component, group, domain } = frames[depth];
      const value = this.algebra.product(this.factors, factorStart, frames[depth + 1].factorStart);
      const factors: Division<T>[] = [{ kind: 'value', value }, division];
      for (let child = nextChild; child < childEnd(depth); child += splitter.recordSize)
        factors.push(this.jobAt(depth * this.stateSize, child));
      const branches: Division<T>[] = [{ kind: 'product', parts: factors }];
      if (sum !== undefined) branches.push({ kind: 'value', value: sum });
      if (untried !== 0) branches.push(this.jobAt(this.stateWithout(depth - 1, group, domain ^ untried), component));
      division = { kind: 'sum', parts: branches };
    }
    this.floor = last + 1;
    return division;
  }

  /** A frame's state with a group taken out of some planes. It is made above the top of the stack. */
  private stateWithout(depth: number, group: number, excluded: number): number {
    const { checker, stateSize } = this;
    const spare = (this.depth + 1) * stateSize;
    checker.states.copyWithin(spare, depth * stateSize, (depth + 1) * stateSize);
    return checker.branch(spare, group, excluded);
  }

  private jobAt(state: number, component: number): Division<T> {
    const { stack, recordSize } = this.splitter;
    const cube = this.checker.states.slice(state, state + this.stateSize);
    return { kind: 'job', job: { cube, component: stack.items.slice(component, component + recordSize) } };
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
    child.byClass = items[component + HAS_PENDING] !== 0 && !this.anyOrder;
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
    if (this.depth === this.floor) this.finish(sum);
    else this.takeChild(this.frames[--this.depth], sum);
  }

  private finish(value: T | undefined): void {
    this.outcome = { satisfiable: value !== undefined, value: value ?? this.algebra.zero };
  }
}
