import { MEGABYTE, type Steps } from '../../base/budget.js';
import { DOMAINS } from '../../base/compiled.js';
import type { Context } from '../../base/context.js';
import { copyInto, instantiate, Spare, type ArrayExports, type Global } from '../../base/wasm.js';
import type { Classes } from './classes.js';
import { indexCovers } from './covers.js';
import type { Network } from './network.js';

/** `wasm/domains/main.ts` says what each of these is. A number that is true or false is 1 or 0. */
interface DomainExports extends ArrayExports, Record<Variables, Global> {
  peakBytes(): number;
  prepare(): void;
  openRoot(): number;
  openBranch(state: number, component: number, group: number, excluded: number, top: number): number;
  domainOf(state: number, group: number): number;
  makeKey(state: number, component: number): void;
  choose(state: number, component: number, byClass: number): number;
  viablePlanes(): number;
  attempt(state: number, component: number, top: number, work: number): number;
  limitMemo(bytes: number): void;
  memoBytes(): number;
}
type Variables = 'states' | 'records' | 'keys' | 'settled' | 'branches' | 'hits' | `${'state' | 'record' | 'key'}Words`;

/** In bytes from the start of a record, as `wasm/domains/layout.ts` has them. */
const IS_PENDING = 8;
const GROUPS = 16;
const spare = new Spare<DomainExports>(4 * MEGABYTE);

export function hasMachine(): boolean {
  const code = takeCode();
  if (code !== undefined) spare.offer(code);
  return code !== undefined;
}

function takeCode(): DomainExports | undefined {
  return spare.take() ?? instantiate<DomainExports>(DOMAINS);
}

/** The WebAssembly that propagates, splits and chooses, with one network in its memory. Addresses and sizes are in bytes. */
export class Machine {
  readonly states: number;
  readonly records: number;
  readonly stateBytes: number;
  readonly recordBytes: number;
  /** In words of 32 bits. */
  readonly keyLength: number;
  readonly key: number;
  readonly settled: number;
  private readonly networkBytes: number;
  private view: Int32Array;

  private constructor(
    readonly code: DomainExports,
    private readonly context: Context,
  ) {
    [this.states, this.records] = [code.states.value, code.records.value];
    [this.stateBytes, this.recordBytes] = [8 * code.stateWords.value, 8 * code.recordWords.value];
    [this.key, this.keyLength, this.settled] = [code.keys.value, 2 * code.keyWords.value, code.settled.value];
    this.view = new Int32Array(code.memory.buffer);
    this.networkBytes = this.key;
  }

  /** Its first record is that of the whole network. */
  static *of(network: Network, classes: Classes<unknown>, context: Context): Steps<Machine> {
    const { budget, techniques } = context;
    const { tangled, ...covers } = yield* indexCovers(network, budget);
    const code = takeCode();
    if (code === undefined) throw budget.outOfMemory();
    const { groups, words, planes, initial, conflictRanges, conflicts, neighbours, irregular } = network;
    const settings = {
      ...{ groups, words: words / 2, planes, covers: network.covers.length, tangledCovers: tangled },
      ...{ isSymmetric: +techniques.symmetry, hasMemo: +techniques.cache },
      ...{ initial, conflictRanges, conflicts: conflicts.view(), neighbours, irregular },
      ...{ ...covers, classes: classes.planes, weighted: classes.weighted, mixed: classes.mixed },
    };
    code.reset();
    try {
      for (const [name, value] of Object.entries(settings))
        Reflect.set(code[name as Variables], 'value', typeof value === 'number' ? value : copyInto(code, value));
      code.prepare();
    } catch {
      throw budget.outOfMemory();
    }
    const machine = new Machine(code, context);
    const firstOf = (count: number): number[] =>
      Array.from(
        { length: 2 * Math.ceil(count / 64) },
        (_, word) => ~-(2 ** Math.min(32, Math.max(0, count - 32 * word))),
      );
    machine.words.set([...firstOf(groups), ...classes.shown, ...firstOf(tangled)], (machine.records + GROUPS) >> 2);
    return machine;
  }

  /** All its memory. The memo may move that when it grows. */
  get words(): Int32Array {
    return this.view.length > 0 ? this.view : (this.view = new Int32Array(this.code.memory.buffer));
  }

  get bytes(): number {
    return this.networkBytes + this.code.memoBytes();
  }

  isPending(component: number): boolean {
    return this.words[(component + IS_PENDING) >> 2] !== 0;
  }

  copyOf(address: number, bytes: number): Int32Array {
    return this.words.slice(address >> 2, (address + bytes) >> 2);
  }

  /** Hands the counters of the inner search to the statistics. */
  report(): void {
    const [{ statistics }, { branches, hits }] = [this.context, this.code];
    statistics.innerBranches += branches.value;
    statistics.cacheHits += hits.value;
    branches.value = hits.value = 0;
  }

  /** It must not be used afterwards. */
  release(): void {
    spare.offer(this.code);
  }
}
