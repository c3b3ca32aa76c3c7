import { LimitError } from './errors.js';

/** A long computation. It yields whenever its budget is due, so that whoever drives it can stop or pause. */
export type Steps<T = void> = Generator<void, T, void>;

/** Runs short steps to their end, with no look at any limit. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export type Phase = 'reading' | 'simplifying' | 'decomposing' | 'searching' | 'enumerating' | 'evaluating' | 'writing';

export interface Limits {
  /** In seconds. */
  readonly timeout?: number;
  /** In megabytes of 2^20 bytes. */
  readonly memory?: number;
}

/** What only the platform knows. */
export interface Host {
  /** The bytes that the process holds now. */
  usedMemory?(): number;
  /** The bytes that the JavaScript heap can still take. */
  heapRoom?(): number;
  /** Frees the memory that is no longer in use. */
  collect?(): void;
  /** Resolves once the event loop has had a turn. */
  pause?(): Promise<void>;
}

export const MEGABYTE = 2 ** 20;
const DEFAULT_MEGABYTES = 2048;
/** The work between two looks at the clock. A unit is about one clause or literal visited. */
const SLICE = 400_000;
const MEMORY_CHECK_MILLISECONDS = 25;
/** Above this share of the limit, caches are asked to shrink. */
const TIGHT_SHARE = 0.9;
const HEAP_RESERVE = 128 * MEGABYTE;

/** In milliseconds. Node takes longer to load `performance` than to count a small formula. */
export const now = Date.now;

/** Meters work and holds the limits. Strategy depends on work alone, never on the clock, so that runs repeat. */
export class Budget {
  work = 0.5;
  /** The work at which the running computation should yield. */
  pauseAt = SLICE + 0.5;
  phase: Phase = 'reading';
  /** The share of the search that is done. */
  estimateShare = (): number => 0;
  /** Of this thread's cache, and of those of the other threads. */
  cacheBytes = 0;
  crewCacheBytes = 0;
  /** Whether memory is nearly used up. Whoever frees some resets it. */
  tight = false;
  readonly memoryBytes: number;
  private memoryCheckedAt = 0;
  private tightBelow: number;
  private heapTightBelow = 2 * HEAP_RESERVE;

  constructor(
    readonly limits: Limits = {},
    readonly host: Host = {},
    private readonly startedAt = now(),
  ) {
    this.memoryBytes = (limits.memory ?? DEFAULT_MEGABYTES) * MEGABYTE;
    this.tightBelow = (1 - TIGHT_SHARE) * this.memoryBytes;
  }

  get seconds(): number {
    return (now() - this.startedAt) / 1000;
  }

  /** Records work, and says whether it is time to yield. */
  spend(work: number): boolean {
    return (this.work += work) >= this.pauseAt;
  }

  /** Starts the next slice, or throws if a limit is reached. */
  renew(): void {
    this.pauseAt = this.work + SLICE;
    if (this.seconds >= (this.limits.timeout ?? Infinity)) throw this.outOfTime();
    if (now() - this.memoryCheckedAt < MEMORY_CHECK_MILLISECONDS) return;
    this.memoryCheckedAt = now();
    if (this.room() < 0 || this.heapRoom() < 0) this.host.collect?.();
    const [room, heapRoom] = [this.room(), this.heapRoom()];
    if (room < 0) throw this.outOfMemory();
    if (heapRoom < 0) throw new LimitError('memory', 'the JavaScript heap is full; raise --max-old-space-size');
    // Freed pages stay with the process, so only further growth is a reason to shrink again.
    if (room >= this.tightBelow && heapRoom >= this.heapTightBelow) return;
    this.tight = true;
    this.tightBelow = Math.min(this.tightBelow, 0.75 * room);
    this.heapTightBelow = Math.min(this.heapTightBelow, 0.75 * heapRoom);
  }

  /** Call before a large allocation, which could pass the limit between two checks. */
  reserve(bytes: number): void {
    if (bytes < MEGABYTE || bytes <= this.room()) return;
    this.host.collect?.();
    if (bytes > this.room()) throw this.outOfMemory();
  }

  room(): number {
    return this.memoryBytes - (this.host.usedMemory?.() ?? 0);
  }

  heapRoom(): number {
    return (this.host.heapRoom?.() ?? Infinity) - HEAP_RESERVE;
  }

  outOfTime(): LimitError {
    return new LimitError('time', `the time limit of ${this.limits.timeout} s was reached`);
  }

  outOfMemory(): LimitError {
    return new LimitError('memory', `the memory limit of ${Math.round(this.memoryBytes / MEGABYTE)} MB was reached`);
  }
}
