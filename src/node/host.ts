import { MEGABYTE, type Host } from '../formula/budget.js';

/** The default limit, as a share of the memory of the machine or container. */
const SAFE_SHARE = 0.6;
/** Below this the heap cannot be near its end, and loading the module that measures it would only slow the start. */
const SMALL_PROCESS = 128 * MEGABYTE;

let collectGarbage: (() => void) | undefined;

export const NODE_HOST: Host = {
  usedMemory: () => process.memoryUsage.rss(),
  heapRoom() {
    if (process.memoryUsage.rss() < SMALL_PROCESS) return Infinity;
    const { heap_size_limit: limit, used_heap_size: used } = process.getBuiltinModule('node:v8').getHeapStatistics();
    return limit - used;
  },
  collect() {
    if (collectGarbage === undefined) {
      process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
      collectGarbage = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    }
    // Array buffers are freed in the background, and only the second collection waits for that.
    collectGarbage();
    collectGarbage();
  },
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

export function defaultMegabytes(): number {
  const machine = process.getBuiltinModule('node:os').totalmem();
  return Math.floor((SAFE_SHARE * Math.min(machine, process.constrainedMemory() || machine)) / MEGABYTE);
}
