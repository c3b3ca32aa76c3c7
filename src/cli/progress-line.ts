import { MEGABYTE } from '../base/budget.js';
import type { Progress } from '../base/drive.js';
import { spellPower } from '../formats/results/estimate-lines.js';
import { tryPrint } from './print.js';

const FIRST_SECONDS = 1;
const REFRESH_SECONDS = 0.2;
const ERASE = '\r\x1b[K';

/** One live line on standard error, on a terminal only. */
export class ProgressLine {
  private dueAt = FIRST_SECONDS;
  private shown = false;

  update({ phase, seconds, decisions, cacheBytes, share, estimate }: Progress): void {
    if (seconds < this.dueAt) return;
    this.dueAt = process.stderr.isTTY ? seconds + REFRESH_SECONDS : Infinity;
    if (!process.stderr.isTTY) return;
    const parts = [estimate === undefined ? phase : 'estimating', `${seconds.toFixed(0)} s`];
    if (estimate === undefined) {
      parts.push(`${decisions.toLocaleString('en')} decisions`, `cache ${Math.round(cacheBytes / MEGABYTE)} MB`);
      parts.push(`about ${Math.floor(1000 * share) / 10}% done`);
    } else {
      const [lower, upper] = estimate.log10Interval;
      parts.push(`about ${spellPower(estimate.log10, 3)}`);
      parts.push(`likely ${spellPower(lower, 2)} ${upper === null ? 'or more' : `to ${spellPower(upper, 2)}`}`);
    }
    tryPrint(2, ERASE + parts.join(', ').slice(0, (process.stderr.columns || 80) - 1));
    this.shown = true;
  }

  clear(): void {
    if (this.shown) tryPrint(2, ERASE);
    this.shown = false;
  }
}
