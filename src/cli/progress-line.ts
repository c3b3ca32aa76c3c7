import { MEGABYTE } from '../base/budget.js';
import type { Progress } from '../base/drive.js';
import { tryPrint } from './print.js';

const FIRST_SECONDS = 1;
const REFRESH_SECONDS = 0.2;
const ERASE = '\r\x1b[K';

/** One live line on standard error, on a terminal only. */
export class ProgressLine {
  private dueAt = FIRST_SECONDS;
  private shown = false;

  update({ phase, seconds, decisions, cacheBytes, share }: Progress): void {
    if (seconds < this.dueAt) return;
    this.dueAt = process.stderr.isTTY ? seconds + REFRESH_SECONDS : Infinity;
    if (!process.stderr.isTTY) return;
    const parts = [phase, `${seconds.toFixed(0)} s`, `${decisions.toLocaleString('en')} decisions`];
    parts.push(`cache ${Math.round(cacheBytes / MEGABYTE)} MB`, `about ${Math.floor(1000 * share) / 10}% done`);
    tryPrint(2, ERASE + parts.join(', ').slice(0, (process.stderr.columns || 80) - 1));
    this.shown = true;
  }

  clear(): void {
    if (this.shown) tryPrint(2, ERASE);
    this.shown = false;
  }
}
