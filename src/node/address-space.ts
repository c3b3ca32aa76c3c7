import { readOrNothing } from './control-groups.js';

/** The limits of `ulimit -v` and `ulimit -d`, each with the line that says how much of it is taken. */
const LIMITS = [
  [/^Max address space +(\d+)/m, /^VmSize:\s+(\d+) kB/m],
  [/^Max data size +(\d+)/m, /^VmData:\s+(\d+) kB/m],
];

/** The bytes that the process may still map. Node maps far more than it uses, and aborts where the system refuses. */
export function addressRoom(read = readOrNothing): number {
  const limits = read('/proc/self/limits');
  let room = Infinity;
  for (const [limit, taken] of LIMITS) {
    const bytes = limit.exec(limits)?.[1];
    if (bytes !== undefined)
      room = Math.min(room, Number(bytes) - 1024 * Number(taken.exec(read('/proc/self/status'))?.[1] ?? 0));
  }
  return Math.max(0, room);
}
