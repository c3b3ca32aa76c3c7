import { MEGABYTE, type Host } from '../base/budget.js';
import { addressRoom, reservableBytes } from './address-space.js';
import { controlGroupLimits } from './control-groups.js';
import { errorCode } from './files.js';

/** The default limit, as a share of the memory of the machine or container. */
const SAFE_SHARE = 0.6;
/** Below this the heap cannot be near its end, and loading the module that measures it would only slow the start. */
const SMALL_PROCESS = 128 * MEGABYTE;

/** The longest time that a timer or a script's watchdog takes, in milliseconds. */
export const LONGEST_TIMER = 2 ** 31 - 1;

let sandbox: { work?: () => unknown } | undefined;
let collectGarbage: ((options?: { type: 'minor' }) => void) | undefined;

export const NODE_HOST: Host = {
  usedMemory: () => process.memoryUsage.rss(),
  addressSpace: reservableBytes,
  heapRoom(usedMemory) {
    if (usedMemory < SMALL_PROCESS) return Infinity;
    const { heap_size_limit: limit, used_heap_size: used } = process.getBuiltinModule('node:v8').getHeapStatistics();
    return limit - used;
  },
  collect() {
    if (collectGarbage === undefined) {
      process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
      collectGarbage = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    }
    // Array buffers are freed in the background, and only the next collection waits for that.
    collectGarbage();
    collectGarbage({ type: 'minor' });
  },
  // V8 ends a script even within one operation on bigints or one regular expression.
  cutOff<T>(milliseconds: number, work: () => T) {
    if (milliseconds > LONGEST_TIMER) return work();
    const vm = process.getBuiltinModule('node:vm');
    (sandbox ??= vm.createContext({})).work = work;
    try {
      return vm.runInContext('work()', sandbox, { timeout: Math.ceil(milliseconds), displayErrors: false }) as T;
    } catch (error) {
      if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
      throw error;
    } finally {
      sandbox.work = undefined;
    }
  },
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

export function defaultMegabytes(): number {
  const machine = process.getBuiltinModule('node:os').totalmem();
  const physical = Math.min(machine, process.constrainedMemory() || machine, controlGroupLimits().bytes);
  const room = addressRoom();
  const mappable = room === Infinity ? room : SAFE_SHARE * room + process.memoryUsage.rss();
  return Math.floor(Math.min(SAFE_SHARE * physical, mappable) / MEGABYTE);
}

export function availableThreads(): number {
  return Math.min(process.getBuiltinModule('node:os').availableParallelism(), Math.ceil(controlGroupLimits().cores));
}
