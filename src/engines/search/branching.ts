import type { IntList } from '../../base/int-list.js';
import { HIDDEN } from '../../formula/problem.js';
import type { ConflictListener } from '../../sat/analyze.js';
import { UNASSIGNED } from '../../sat/trail.js';

/** What one recent conflict is worth, in live clauses. */
const ACTIVITY_WEIGHT = 10;
/** Activity halves after this many decisions. */
const HALF_LIFE = 128;
const RESCALE_ABOVE = 2 ** 500;

/** Chooses decisions by frequency plus conflict activity (VSADS: Sang, Beame and Kautz, 2005) plus a fixed priority. */
export class Branching implements ConflictListener {
  private readonly activity: Float64Array;
  /** What a conflict adds. Doubling it is the same as halving every activity. */
  private increment = 0.5;
  private untilDecay = HALF_LIFE;

  constructor(
    /** By variable. */
    private readonly priority: Float64Array,
    private readonly frequency: Int32Array,
    private readonly roles: Uint8Array,
    private readonly values: Int8Array,
  ) {
    this.activity = new Float64Array(roles.length);
  }

  onConflict({ items, size }: IntList): void {
    for (let i = 0; i < size; i++) this.activity[items[i]] += this.increment;
  }

  /** The best unassigned, branchable one among `variables[from..to)`, or 0. */
  choose(variables: Int32Array, from: number, to: number): number {
    if (--this.untilDecay === 0) this.decay();
    const { activity, priority, frequency, roles, values } = this;
    const weight = ACTIVITY_WEIGHT / this.increment;
    let best = 0;
    let bestScore = -Infinity;
    for (let i = from; i < to; i++) {
      const variable = variables[i];
      const score = priority[variable] + frequency[variable] + weight * activity[variable];
      if (score <= bestScore || roles[variable] === HIDDEN || values[2 * variable] !== UNASSIGNED) continue;
      best = variable;
      bestScore = score;
    }
    return best;
  }

  private decay(): void {
    this.untilDecay = HALF_LIFE;
    if ((this.increment *= 2) < RESCALE_ABOVE) return;
    // Old activity is dropped rather than scaled, since arithmetic on denormal numbers is slow.
    const { activity, increment } = this;
    for (let v = 1; v < activity.length; v++) activity[v] = activity[v] < 1 ? 0 : activity[v] / increment;
    this.increment = 1;
  }
}
