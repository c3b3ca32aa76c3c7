import { hashOf, lowestBit, popcount } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { isTarget } from '../../formula/problem.js';
import type { Numeric } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { Cache, type SavedCache } from '../cache.js';
import { divisionOf, type Blueprint, type Divisible, type Division, type Job } from '../jobs.js';
import { Classes } from './classes.js';
import type { Grouping } from './groups.js';
import { Machine } from './machine.js';
import { Network } from './network.js';

export type DomainBlueprint = Blueprint<Grouping>;

const VALUE_BYTES = 32;
const BETWEEN_BRANCHES = -1;
/** A product of plain counts becomes a value before another factor could make it unsafe. */
const LARGEST_PLAIN = 2 ** 47;
/** The work of one attempt of the inner search. Each begins with a way down that the one before has gone already. */
const ATTEMPT_WORK = 200_000;
/** Of what the cache may take: the share of the inner search's memo, and the most that is any use there. */
const MEMO_SHARE = 0.15;
const MOST_MEMO_BYTES = 2 ** 26;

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
  /** A stack of keys. */
  private readonly keys = new IntList();
  /** The top of the machine's records. */
  private top = 0;
  private isClosed = false;
  private readonly attemptWork: number;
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
    private readonly classes: Classes<T>,
    private readonly machine: Machine,
    readonly algebra: Numeric<T>,
    private readonly anyOrder: boolean,
    private readonly context: Context,
  ) {
    this.cache = new Cache(context.budget.ledger.capacity, context);
    this.attemptWork = context.scaled(ATTEMPT_WORK);
    this.limitCache(context.budget.ledger.capacity);
    this.start({ cube: network.initial, component: machine.copyOf(machine.records, machine.recordBytes) });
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
    const { problem, settings } = blueprint;
    const network = yield* Network.of(problem, settings, context.budget);
    if (network === undefined) return undefined;
    const isWeighted = (literal: number): boolean =>
      anyOrder || (problem.weights?.[literal] ?? 1n) !== 1n || isTarget(problem, literal >> 1);
    const classes = new Classes(network, algebra, isWeighted);
    const machine = yield* Machine.of(network, classes, context);
    return new DomainSearch(blueprint, network, classes, machine, algebra, anyOrder, context);
  }

  /** Each value of a group counts the same, and so does each child. */
  get share(): number {
    const { frames, machine } = this;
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
      weight *= machine.recordBytes / (childEnd - childStart);
    }
    return this.outcome === undefined ? done : 1;
  }

  get fixedBytes(): number {
    return this.machine.bytes;
  }

  get bytes(): number {
    return this.fixedBytes + this.cache.bytes;
  }

  limitCache(bytes: number): void {
    this.cache.limitTo((1 - MEMO_SHARE) * bytes);
    this.machine.code.limitMemo(Math.min(MOST_MEMO_BYTES, MEMO_SHARE * bytes));
  }

  shrink(): void {
    this.cache.clear();
    this.machine.code.limitMemo(0);
  }

  close(): void {
    if (!this.isClosed) this.machine.release();
    this.isClosed = true;
  }

  *step(work: number): Steps<Outcome<T> | 'paused'> {
    const { cache } = this;
    const { budget } = this.context;
    for (const limit = budget.work + work; this.outcome === undefined && budget.work < limit;) {
      budget.phase = 'searching';
      budget.pauseAt = Math.min(budget.pauseAt, limit);
      this.advance();
      this.machine.report();
      if (!cache.full) yield;
      yield* cache.maintain();
    }
    return this.outcome ?? 'paused';
  }

  /** A job's cube is the planes of a state. The cache stays, since its entries hold in any job. */
  start({ cube, component }: Job): void {
    const [root, { machine }] = [this.frames[0], this];
    this.outcome = undefined;
    this.depth = this.floor = this.factorCount = this.keys.size = 0;
    machine.words.set(cube, machine.states >> 2);
    machine.words.set(component, machine.records >> 2);
    root.childStart = machine.records + machine.recordBytes;
    if (!this.enterBranch(root, machine.code.openRoot())) this.finish(undefined);
  }

  divide(): Division<T> | undefined {
    const { frames, machine } = this;
    const childEnd = (depth: number): number => frames[depth + 1].childStart;
    let last = this.floor;
    for (; last < this.depth && this.outcome === undefined; last++) {
      // With nothing shown left open, the branches are not added up, so they cannot be jobs.
      if (last > 0 && !machine.isPending(frames[last].component)) return undefined;
      if (frames[last].untried !== 0 || frames[last].nextChild < childEnd(last)) break;
    }
    if (last >= this.depth || this.outcome !== undefined) return undefined;
    const division = this.around(last + 1, { kind: 'kept' });
    this.floor = last + 1;
    return division;
  }

  remainder(): Division<T> {
    if (this.outcome !== undefined) return divisionOf(this.outcome);
    const adds = (depth: number): boolean => depth === 0 || this.machine.isPending(this.frames[depth].component);
    let last = this.floor;
    while (last < this.depth && adds(last)) last++;
    const { nextChild, untried, tried } = this.frames[last];
    if (nextChild === BETWEEN_BRANCHES) return this.around(last, this.frameAt(last, [], untried));
    // Where one model is enough, the open branch and those to come must stay one job.
    if (!adds(last)) return this.around(last, this.frameAt(last, [], untried | tried));
    return this.around(last, this.frameAt(last, [this.branchAt(last, [])], untried));
  }

  saveCache(bytes: number): Steps<SavedCache> {
    return this.cache.save(0, bytes);
  }

  loadCache(saved: SavedCache, revive: (value: unknown) => T): Steps {
    return this.cache.load(saved, (value) => (value === null ? null : revive(value)));
  }

  /** The job in hand, given the frame at this depth. */
  private around(depth: number, inner: Division<T>): Division<T> {
    let division = inner;
    for (let below = depth - 1; below >= this.floor; below--)
      division = this.frameAt(below, [this.branchAt(below, [division])], this.frames[below].untried);
    return division;
  }

  /** Given its open branch, if any, and the planes that are left. */
  private frameAt(depth: number, open: readonly Division<T>[], left: number): Division<T> {
    const { sum, component, group, domain } = this.frames[depth];
    const parts = [...open];
    if (sum !== undefined) parts.push({ kind: 'value', value: sum });
    if (left !== 0) parts.push(this.jobAt(depth - 1, component, group, domain ^ left));
    return { kind: 'sum', parts };
  }

  /** An open branch, given its child in hand, if any. */
  private branchAt(depth: number, inHand: readonly Division<T>[]): Division<T> {
    const { factorStart, nextChild } = this.frames[depth];
    const above = depth < this.depth ? this.frames[depth + 1] : { factorStart: this.factorCount, childStart: this.top };
    const finished = this.factors.slice(factorStart, above.factorStart);
    const parts: Division<T>[] = [
      { kind: 'value', value: this.algebra.product(finished, 0, finished.length) },
      ...inHand,
    ];
    for (let child = nextChild; child < above.childStart; child += this.machine.recordBytes)
      parts.push(this.jobAt(depth, child));
    return { kind: 'product', parts };
  }

  private stateAt(depth: number): number {
    return this.machine.states + depth * this.machine.stateBytes;
  }

  /** In a frame's state, with a group taken out of some planes. */
  private jobAt(depth: number, component: number, group = 0, excluded = 0): Division<T> {
    const { machine, network } = this;
    const cube = machine.copyOf(this.stateAt(depth), network.initial.byteLength);
    for (let rest = excluded; rest !== 0; rest &= rest - 1)
      cube[network.valueAt(group, lowestBit(rest)) >> 5] &= ~(1 << group);
    return { kind: 'job', job: { cube, component: machine.copyOf(component, machine.recordBytes) } };
  }

  private advance(): void {
    const { cache } = this;
    const { code } = this.machine;
    const { budget } = this.context;
    do {
      const frame = this.frames[this.depth];
      if (frame.nextChild === BETWEEN_BRANCHES) this.nextBranch(frame);
      else if (frame.nextChild < this.top) this.nextChild(frame);
      else this.closeBranch(frame, this.algebra.product(this.factors, frame.factorStart, this.factorCount));
      budget.work += 5 + code.takeWork();
    } while (this.outcome === undefined && budget.work < budget.pauseAt && !cache.full);
  }

  private nextBranch(frame: Frame<T>): void {
    if (frame.untried === 0) return this.popFrame(frame);
    const { component, group, byClass, childStart } = frame;
    frame.tried = byClass ? this.classes.firstIn(group, frame.untried) : frame.untried & -frame.untried;
    frame.untried ^= frame.tried;
    this.context.statistics.domainBranches++;
    const [state, excluded] = [this.stateAt(this.depth - 1), frame.domain ^ frame.tried];
    this.enterBranch(frame, this.machine.code.openBranch(state, component, group, excluded, childStart));
  }

  /** Takes the end of the branch's children, or 0 if it has not survived propagation. Says whether it has. */
  private enterBranch(frame: Frame<T>, top: number): boolean {
    if (top === 0) return false;
    const { classes, algebra, factors } = this;
    const { words, settled } = this.machine;
    this.top = top;
    frame.nextChild = frame.childStart;
    let plain = 1;
    for (let at = (settled >> 2) + 1, end = at + 2 * words[settled >> 2]; at < end; at += 2) {
      const group = words[at];
      if ((classes.weighted[group >> 5] & (1 << group)) !== 0)
        factors[this.factorCount++] = classes.weigh(group, words[at + 1]);
      else if ((plain *= classes.countIn(group, words[at + 1])) > LARGEST_PLAIN) {
        factors[this.factorCount++] = algebra.ofCount(plain);
        plain = 1;
      }
    }
    factors[this.factorCount++] = plain === 1 ? algebra.one : algebra.ofCount(plain);
    return true;
  }

  private nextChild(frame: Frame<T>): void {
    const { machine, keys, context } = this;
    const { code, keyLength } = machine;
    const [state, component, start] = [this.stateAt(this.depth), frame.nextChild, keys.size];
    frame.nextChild += machine.recordBytes;
    let hash = 0;
    if (context.techniques.cache) {
      code.makeKey(state, component);
      keys.append(machine.words, machine.key >> 2, (machine.key >> 2) + keyLength);
      hash = hashOf(keys.items, start, keys.size);
      context.budget.work += 20 + keyLength;
      const known = this.cache.find(keys.items, start, keys.size, hash);
      if (known !== undefined) {
        context.statistics.cacheHits++;
        keys.size = start;
        return this.takeChild(frame, known ?? undefined);
      }
    }
    const openedAt = context.budget.work;
    const count = context.techniques.innerSearch ? code.attempt(state, component, this.top, this.attemptWork) : NaN;
    if (count >= 0) {
      keys.size = start;
      return this.takeChild(frame, count === 0 ? undefined : this.algebra.ofCount(count));
    }
    if (++this.depth === this.frames.length) this.frames.push(new Frame());
    const child = this.frames[this.depth];
    child.component = component;
    child.hash = hash;
    child.openedAt = openedAt;
    child.byClass = machine.isPending(component) && !this.anyOrder;
    child.group = code.choose(state, component, +child.byClass);
    child.domain = code.domainOf(state, child.group);
    child.untried = code.viablePlanes();
    child.tried = 0;
    child.sum = undefined;
    child.childStart = this.top;
    child.nextChild = BETWEEN_BRANCHES;
    child.factorStart = this.factorCount;
  }

  private takeChild(frame: Frame<T>, value: T | undefined): void {
    if (value === undefined) this.closeBranch(frame, undefined);
    else this.factors[this.factorCount++] = value;
  }

  /** A branch without a model has no value. */
  private closeBranch(frame: Frame<T>, value: T | undefined): void {
    this.top = frame.childStart;
    this.factorCount = frame.factorStart;
    frame.nextChild = BETWEEN_BRANCHES;
    if (this.depth === 0) return this.finish(value);
    if (value === undefined) return;
    frame.sum = frame.sum === undefined ? value : this.algebra.sum(0, frame.sum, value);
    // With nothing shown left open, one model is enough.
    if (!this.machine.isPending(frame.component)) frame.untried = 0;
  }

  private popFrame({ sum, hash, openedAt }: Frame<T>): void {
    const [{ keys }, { keyLength }] = [this, this.machine];
    if (this.context.techniques.cache) {
      keys.size -= keyLength;
      const bytes = VALUE_BYTES + this.algebra.bytesPerVariable * this.network.groups;
      const work = this.context.budget.work - openedAt;
      this.cache.store(keys.items, keys.size, keys.size + keyLength, hash, sum ?? null, bytes, work);
    }
    if (this.depth === this.floor) this.finish(sum);
    else this.takeChild(this.frames[--this.depth], sum);
  }

  private finish(value: T | undefined): void {
    this.outcome = { satisfiable: value !== undefined, value: value ?? this.algebra.zero };
  }
}
