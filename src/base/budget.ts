import { LimitError, type Known } from './errors.js';
import { Ledger } from './ledger.js';

/** A long computation. It yields whenever its budget is due, so that whoever drives it can stop or pause. */
export type Steps<T = void> = Generator<void, T, void>;

/** Text that comes piece by piece. In between it yields nothing, as `Steps` do. */
export type Pieces = Generator<string | void, void, void>;

/** Runs short steps to their end, with no look at any limit. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** All the items of a stream that yields nothing between them, as `Steps` do. */
export function* gather<T>(items: Iterable<T | void>, budget: Budget): Steps<T[]> {
  const all: T[] = [];
  for (const item of items) {
    if (item === undefined) yield;
    else budget.reserveGrowth(all.push(item), 12);
  }
  return all;
}

export type Phase = 'reading' | 'simplifying' | 'decomposing' | 'searching' | 'enumerating' | 'evaluating' | 'writing';

export interface Limits {
  /** In seconds. */
  readonly timeout?: number;
  /** In megabytes of 2^20 bytes. */
  readonly memory?: number;
}

export interface RoughValue {
  readonly log10: number | null;
  readonly log10Interval: readonly [lower: number | null, upper: number | null];
}

/** What only the platform knows. */
export interface Host {
  /** The bytes that the process holds now. */
  usedMemory?(): number;
  /** The bytes that the JavaScript heap can still take, in a process that holds this many. */
  heapRoom?(usedMemory: number): number;
  /** The bytes of address space that the process may still reserve. */
  addressSpace?(): number;
  /** Frees the memory that is no longer in use. */
  collect?(): void;
  /** Resolves once the event loop has had a turn. */
  pause?(): Promise<void>;
  /** Runs `work`, and cuts it off wherever it stands once this time is up. Gives nothing if it did. */
  cutOff?<T>(milliseconds: number, work: () => T): T | undefined;
}

export const MEGABYTE = 2 ** 20;
const DEFAULT_MEGABYTES = 2048;
/** The work between two looks at the clock. A unit is about one clause or literal visited. */
const SLICE = 400_000;
/** About a quarter of a second. */
const STRIDE = 2 ** 25;
/** Asking the system is slow enough to show in a profile, so it is asked less often while the limit is far away. */
const MEMORY_CHECK_MILLISECONDS = { least: 25, most: 200 };
/** For each millisecond: more than a process can fill. */
const FASTEST_GROWTH = 20 * MEGABYTE;
/** With less than this share of the limit left, caches are asked to shrink. */
const TIGHT_SHARE = 0.1;
const SLOW_BYTES = 32 * MEGABYTE;
const GROWTH_STEP = 2 ** 17;
const HEAP_RESERVE = 128 * MEGABYTE;

/** In milliseconds. Node takes longer to load `performance` than to count a small formula. */
export const now = Date.now;

/** The budget whose steps are running on this thread. */
let running: Budget | undefined;

/** `Budget.reserve`, for containers that grow wherever they are used, and know no budget. */
export function reserveMemory(bytes: number): void {
  running?.reserve(bytes);
}

/** The address space that can be reserved without taking any from the memory that the running budget may still fill. */
export function spareAddressSpace(): number {
  const space = running?.host.addressSpace?.() ?? Infinity;
  return running === undefined || space === Infinity ? space : space - running.room();
}

/** Meters work and holds the limits. The schedule goes by work and never by the clock, so a run repeats unless memory is short. */
export class Budget {
  work = 0.5;
  /** The work at which the running computation should yield. */
  pauseAt = SLICE + 0.5;
  /** The most work that one operation on long integers may take. */
  stride = STRIDE;
  /** When the event loop last had a turn. */
  turnedAt = now();
  phase: Phase = 'reading';
  /** The share of the search that is done. */
  estimateShare = (): number => 0;
  countDecisions = (): number => 0;
  /** What a limit has to say about the count, if one is under way. */
  readKnown = (): Known | undefined => undefined;
  /** For the watchers: the best estimate so far, if one is being made. */
  readEstimate = (): RoughValue | undefined => undefined;
  /** Whether memory is nearly used up. Whoever frees some resets it. */
  tight = false;
  /** Whether a step is under way, or has ended in an error or been cut off. Its data may then be half changed. */
  isMidStep = false;
  /** While this is set, no limit is checked. A count must be saved even after it has met one. */
  isLifted = false;
  /** How many milliseconds past the time limit a step is cut off. */
  grace = 100;
  readonly memoryBytes: number;
  readonly ledger: Ledger;
  /** What must be done before the running computation goes on, the next last. */
  private backlog: Steps[] = [];
  private deferred: Steps[] = [];
  private memoryCheckAt = 0;
  private tightBelow = 0;
  private heapTightBelow = 0;

  constructor(
    readonly limits: Limits = {},
    readonly host: Host = {},
    private startedAt = now(),
  ) {
    this.memoryBytes = (limits.memory ?? DEFAULT_MEGABYTES) * MEGABYTE;
    this.ledger = new Ledger(this.memoryBytes, () => this.room());
    this.relax();
  }

  get seconds(): number {
    return (now() - this.startedAt) / 1000;
  }

  /** For a time limit that holds for each of several calls. */
  restartClock(): void {
    this.startedAt = now();
  }

  /** Records work, and says whether it is time to yield. */
  spend(work: number): boolean {
    return (this.work += work) >= this.pauseAt;
  }

  /** Visits each item, at this much work apiece. */
  *each<T>(items: Iterable<T>, work: number, visit: (item: T) => unknown): Steps {
    for (const item of items) {
      visit(item);
      if (this.spend(work)) yield;
    }
  }

  /** For code that cannot yield: these steps run, in the order given, when the running computation next does. */
  defer(steps: Steps): void {
    this.deferred.push(steps);
  }

  /** Takes one step of the deferred work, or else of `steps`. */
  step<Y, T>(steps: Generator<Y | void, T, void>): IteratorResult<Y | void, T> {
    const outer = running;
    [running, this.isMidStep] = [this, true];
    try {
      const step = this.workOffBacklog() ? steps.next() : { done: false as const, value: undefined };
      this.isMidStep = false;
      return step;
    } finally {
      running = outer;
    }
  }

  /** Starts the next slice, or throws if a limit is reached. */
  renew(): void {
    this.pauseAt = this.work + SLICE;
    if (this.isLifted) return;
    if (this.seconds >= (this.limits.timeout ?? Infinity)) throw this.outOfTime();
    if (now() < this.memoryCheckAt) return;
    let [room, heapRoom] = [0, 0];
    this.makeRoom(() => {
      const used = this.host.usedMemory?.() ?? 0;
      room = this.memoryBytes - used;
      heapRoom = (this.host.heapRoom?.(used) ?? Infinity) - HEAP_RESERVE;
      return room >= 0 && heapRoom >= 0;
    });
    const { least, most } = MEMORY_CHECK_MILLISECONDS;
    this.memoryCheckAt = now() + Math.max(least, Math.min(most, Math.min(room, heapRoom) / FASTEST_GROWTH));
    if (room < 0) throw this.outOfMemory();
    if (heapRoom < 0) throw new LimitError('memory', 'the JavaScript heap is full; raise --max-old-space-size');
    if (room >= TIGHT_SHARE * this.memoryBytes && heapRoom >= 2 * HEAP_RESERVE) return this.relax();
    // Freed pages stay with the process, so only further growth is a reason to shrink again.
    if (room >= this.tightBelow && heapRoom >= this.heapTightBelow) return;
    this.tight = true;
    this.tightBelow = Math.min(this.tightBelow, 0.75 * room);
    this.heapTightBelow = Math.min(this.heapTightBelow, 0.75 * heapRoom);
  }

  /** Call before a large allocation, which could pass the limit between two checks. */
  reserve(bytes: number): void {
    // Filling fresh memory takes long too.
    if (bytes >= SLOW_BYTES) this.pauseAt = 0;
    if (bytes >= MEGABYTE && !this.isLifted && !this.makeRoom(() => bytes <= this.room())) throw this.outOfMemory();
  }

  /** Call for each item of a growing array or map, which now and then moves to a larger place at once. */
  reserveGrowth(length: number, bytesPerItem: number): void {
    if (length % GROWTH_STEP === 0) this.reserve(length * bytesPerItem);
  }

  room(): number {
    return this.memoryBytes - (this.host.usedMemory?.() ?? 0);
  }

  outOfTime(): LimitError {
    return new LimitError('time', `the time limit of ${this.limits.timeout} s was reached`);
  }

  outOfMemory(): LimitError {
    return new LimitError('memory', `the memory limit of ${Math.round(this.memoryBytes / MEGABYTE)} MB was reached`);
  }

  /** Goes on to the next pause of the deferred work, and says whether all is done. */
  private workOffBacklog(): boolean {
    if (this.backlog.length === 0 && this.deferred.length > 0)
      [this.backlog, this.deferred] = [this.deferred.reverse(), []];
    for (; this.backlog.length > 0; this.backlog.pop())
      if (!this.backlog[this.backlog.length - 1].next().done) return false;
    return true;
  }

  /** A peak that has passed leaves no trace. */
  private relax(): void {
    this.tight = false;
    this.tightBelow = TIGHT_SHARE * this.memoryBytes;
    this.heapTightBelow = 2 * HEAP_RESERVE;
  }

  /** Frees first the garbage, then the caches, and then the runs that can be done without. */
  private makeRoom(suffices: () => boolean): boolean {
    const sufficesNow = (): boolean => (this.host.collect?.(), suffices());
    const { ledger } = this;
    return suffices() || sufficesNow() || (ledger.shrink() && sufficesNow()) || (ledger.evict() && sufficesNow());
  }
}
