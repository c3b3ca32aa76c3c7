// The constants of ApproxMC 6: Yang and Meel, "Rounding Meets Approximate Model Counting" (2023), Algorithms 4 to 6.
import { addLogs } from '../../numbers/logs.js';
import type { Tolerance } from '../evidence.js';

export interface Plan {
  /** The most models of a cell that counts as small. */
  readonly threshold: number;
  /** An odd number. The answer is their median. */
  readonly rounds: number;
  /** What a small cell of so many models counts as. */
  rounded(models: number): number;
}

export function planFor({ epsilon, delta }: Tolerance): Plan {
  const pivot = 9.84 * (1 + 1 / epsilon) ** 2;
  // By the ε below which each row holds: the rounding, and the chances that one round is too low and too high.
  const rows = [
    { below: Math.SQRT2 - 1, least: (pivot * Math.sqrt(1 + 2 * epsilon)) / 2, isFixed: false, low: 0.262, high: 0.169 },
    { below: 1, least: pivot / Math.SQRT2, isFixed: false, low: 0.157, high: 0.169 },
    { below: 3, least: pivot, isFixed: false, low: 0.085, high: 0.169 },
    { below: 4 * Math.SQRT2 - 1, least: pivot, isFixed: true, low: 0.055, high: 0.044 },
    { below: Infinity, least: Math.SQRT2 * pivot, isFixed: true, low: 0.023, high: 0.044 },
  ];
  const { least, isFixed, low, high } = rows.find(({ below }) => epsilon < below) ?? rows[rows.length - 1];
  let rounds = 1;
  while (addLogs(logOfMajority(rounds, low), logOfMajority(rounds, high)) > Math.log(delta)) rounds += 2;
  return {
    threshold: Math.floor(1 + pivot * (1 + epsilon / (1 + epsilon))),
    rounds,
    rounded: (models) => (isFixed ? least : Math.max(models, least)),
  };
}

/** Of the chance that more than half of the rounds fail, each with this chance. */
function logOfMajority(rounds: number, chance: number): number {
  let [term, sum] = [rounds * Math.log(chance), -Infinity];
  for (let failed = rounds; 2 * failed > rounds; failed--) {
    sum = addLogs(sum, term);
    term += Math.log((failed / (rounds - failed + 1)) * ((1 - chance) / chance));
  }
  return sum;
}
