/** What the ledger knows of one run of an engine. */
export interface Holder {
  readonly bytes: number;
  /** The work that it has had, by which it deserves memory. */
  readonly work: number;
  /** Frees what it can compute again. */
  shrink(): void;
  /** Ends the run, unless the answer depends on it. Says whether it did. */
  evict(): boolean;
}

/** Of the memory limit: what all caches of a thread may hold together. The rest is for garbage, stacks and preprocessing. */
const CACHE_SHARE = 0.7;
/** Of the memory that is left: what an engine may plan to fill with data that it cannot drop. */
const ROOM_SHARE = 0.5;
/** Less is not worth an engine's giving up. */
const LEAST_ROOM = 2 ** 20;

/** Divides the memory among the engines that run on one thread. */
export class Ledger {
  /** In bytes, for all caches. */
  capacity: number;
  /** The holder whose turn it is. */
  running: Holder | undefined = undefined;
  readonly holders = new Set<Holder>();

  constructor(
    private readonly limit: number,
    /** The bytes that the process is below its limit, where the platform can tell. */
    private readonly measuredRoom: () => number,
  ) {
    this.capacity = CACHE_SHARE * limit;
  }

  get held(): number {
    return this.sumOf('bytes');
  }

  /** What the running holder's cache may take: all that the others leave, and at least its share by work. */
  get allowance(): number {
    const { capacity, running } = this;
    if (running === undefined) return capacity;
    return Math.max(capacity - this.held + running.bytes, (capacity * running.work) / (this.sumOf('work') || 1));
  }

  /** What an engine may plan to fill. One that needs more gives up. */
  room(): number {
    return Math.max(LEAST_ROOM, ROOM_SHARE * Math.min(this.measuredRoom(), this.limit - this.held));
  }

  /** Empties the caches. Says whether that freed enough to be worth a collection, which cannot be paused. */
  shrink(): boolean {
    const before = this.held;
    for (const holder of this.holders) holder.shrink();
    return before - this.held >= LEAST_ROOM;
  }

  /** Ends all runs that can be done without. Says whether there was any. */
  evict(): boolean {
    return [...this.holders].filter((holder) => holder.evict()).length > 0;
  }

  private sumOf(figure: 'bytes' | 'work'): number {
    let sum = 0;
    for (const holder of this.holders) sum += holder[figure];
    return sum;
  }
}
