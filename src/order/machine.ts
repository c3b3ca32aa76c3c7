import { MEGABYTE, type Budget, type Steps } from '../base/budget.js';
import { ORDER, orderInJavaScript } from '../base/compiled.js';
import { instantiateOr, Overflow, Spare, type ArrayExports, type Global } from '../base/wasm.js';

/** `wasm/order/main.ts` says what each of these is. A number that is true or false is 1 or 0, and an array is its address. */
interface OrderExports extends ArrayExports, Record<Variables, Global> {
  peakBytes(): number;
  seed(word: number): void;
  takeClauses(variables: number, clauses: number, length: number): void;
  takeGraph(size: number, starts: number, neighbours: number): void;
  beginOrder(stages: number, minFill: number, breaksTies: number, largestBag: number): void;
  beginDissection(largest: number, balance: number, leafSize: number): void;
  nextPart(): number;
  beginCut(): number;
  cutPart(): void;
  readonly linkLiterals: Step;
  readonly listNeighbours: Step;
  readonly extendOrder: Step;
  readonly extendCut: Step;
}
type Variables =
  `primal${'Size' | 'Starts'}` | `${'piece' | 'order'}${'' | 'Length'}` | 'bags' | 'bagStarts' | 'depths';
/** It works for about so many ticks, and says whether it is done. */
type Step = (mostTicks: number) => number;

const TICKS_PER_WORK = 8;
/** A call that stays short lets V8 go over to its optimised code. */
const MOST_TICKS = 2 ** 20;
const spare = new Spare<OrderExports>(16 * MEGABYTE);

/** The code that makes graphs, orders and separators. It is WebAssembly, since an easy formula cannot wait for JavaScript to warm up. */
export class Machine {
  private constructor(
    readonly code: OrderExports,
    private readonly budget: Budget,
  ) {}

  /** Lends one whose memory is empty. Gives nothing if the task needs more than the 2 GB that this can have. */
  static *lend<T>(budget: Budget, task: (machine: Machine) => Steps<T>): Steps<T | undefined> {
    const code = spare.take() ?? instantiateOr<OrderExports>(ORDER, orderInJavaScript);
    try {
      code.reset();
      return yield* task(new Machine(code, budget));
    } catch (error) {
      if (error instanceof Overflow) return undefined;
      throw error;
    } finally {
      budget.work += code.takeWork();
      spare.offer(code);
    }
  }

  copyOut({ value: address }: Global, length: number): Int32Array {
    this.budget.reserve(4 * length);
    return new Int32Array(this.code.memory.buffer, address, length).slice();
  }

  /** Calls a step until it is done, or until the work meter reads `workLimit`. */
  *repeat(step: Step, workLimit = Infinity): Steps {
    const { code, budget } = this;
    for (let isDone = 0; ;) {
      if (budget.spend(code.takeWork())) yield;
      if (isDone || budget.work >= workLimit) return;
      isDone = step(Math.min(MOST_TICKS, TICKS_PER_WORK * (Math.min(workLimit, budget.pauseAt) - budget.work + 2)));
    }
  }
}
