import { spawn } from 'node:child_process';
import { atOnce, Budget } from '../src/base/budget.js';
import { log10 } from '../src/numbers/rational.js';
import { parseWeight } from '../src/numbers/weight.js';

export interface Answer {
  readonly seconds: number;
  /** As printed. */
  readonly value: string;
}

/** Runs a counter, on the given cores where `taskset` can pin it. Gives nothing after a time-out or a failure. */
export function runCounter(
  command: readonly string[],
  timeout: number,
  cores?: readonly number[],
): Promise<Answer | 'time-out' | 'failed'> {
  const [program, ...args] = cores === undefined ? command : ['taskset', '-c', cores.join(), ...command];
  const start = performance.now();
  // Where it is set, Node spends tens of milliseconds on this variable at every start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(program, args, {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 1000 * timeout,
    killSignal: 'SIGKILL',
  });
  let output = '';
  child.stdout.on('data', (data: Buffer) => (output += data.toString()));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', () => {
      const value = /^c s exact \S+ \S+ (\S+)/m.exec(output)?.[1];
      if (child.killed) resolve('time-out');
      else resolve(value === undefined ? 'failed' : { seconds: (performance.now() - start) / 1000, value });
    });
  });
}

/** Exact values must be equal. A rounded one must fit to about five digits. */
export function agree(a: string, b: string): boolean {
  if (a === b) return true;
  if (![a, b].some((value) => /[.e]/i.test(value))) return false;
  return a.startsWith('-') === b.startsWith('-') && (logOf(a) === logOf(b) || Math.abs(logOf(a) - logOf(b)) < 1e-5);
}

function logOf(value: string): number {
  const [digits, exponent = '0'] = value.split(/e/i);
  const [top, bottom = 0] = digits.split('/').map((part) => log10(atOnce(parseWeight(part, {}, new Budget()))));
  return top - bottom + Number(exponent);
}
