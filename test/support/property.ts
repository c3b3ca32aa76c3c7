import { Random } from '../../src/base/random.js';

/** Counters, added up over all runs, that show which paths were reached. */
export type Tally = Record<string, number>;

/** Throws if it does not hold for the case that the random source gives. */
export type Property = (random: Random, tally: Tally) => void | Promise<void>;

export function addUp(tally: Tally, counters: object) {
  for (const [name, count] of Object.entries(counters))
    if (typeof count === 'number') tally[name] = (tally[name] ?? 0) + count;
}

/** Runs the seeds from `first` on. A failure names its seed, which `npm run fuzz` can replay. */
export async function check(property: Property, runs: number, first = 1, tally: Tally = {}): Promise<Tally> {
  for (let seed = first; seed < first + runs; seed++) {
    try {
      await property(new Random(seed), tally);
    } catch (cause) {
      throw new Error(`${property.name} fails for seed ${seed}: ${(cause as Error).message}`, { cause });
    }
  }
  return tally;
}

export const unreached = (tally: Tally, names: string[]) => names.filter((name) => !(tally[name] > 0));
