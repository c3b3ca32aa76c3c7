import { runCount } from './run-count.js';
import { runSession } from './session.js';

/** `chronocount FILE`. */
export function countFile(file: string): Promise<void> {
  return runSession({ file }, runCount);
}
