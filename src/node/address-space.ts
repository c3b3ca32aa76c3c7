import { readOrNothing } from './control-groups.js';

/** A limit, with the line that says how much of it is taken. */
type Limit = readonly [limit: RegExp, taken: RegExp];

/** Those of `ulimit -v` and `ulimit -d`. Only the first counts what is reserved but never used. */
const ADDRESSES: Limit = [/^Max address space +(\d+)/m, /^VmSize:\s+(\d+) kB/m];
const DATA: Limit = [/^Max data size +(\d+)/m, /^VmData:\s+(\d+) kB/m];

/** The bytes that the process may still map. Node maps far more than it uses, and aborts where the system refuses. */
export function addressRoom(read = readOrNothing): number {
  return Math.min(roomUnder(ADDRESSES, read), roomUnder(DATA, read));
}

export function reservableBytes(): number {
  return roomUnder(ADDRESSES, readOrNothing);
}

function roomUnder([limit, taken]: Limit, read: typeof readOrNothing): number {
  const bytes = limit.exec(read('/proc/self/limits'))?.[1];
  if (bytes === undefined) return Infinity;
  return Math.max(0, Number(bytes) - 1024 * Number(taken.exec(read('/proc/self/status'))?.[1] ?? 0));
}
