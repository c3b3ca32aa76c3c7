// How much work a round has for each of its parts.
import type { Context } from '../base/context.js';
import type { Random } from '../base/random.js';
import type { Allowance } from '../engines/instance.js';
import { LONG_COMPONENTS, PARAMETERS, PER_LITERAL, ROUNDS } from './parameters.js';

/** A row of `ROUNDS`, for one round and one size of problem. */
export type RoundWork = (typeof ROUNDS)[number] & { readonly sweeps: boolean; readonly isFull: boolean };

export function workOfRound(index: number, literals: number, context: Context): RoundWork {
  const row = ROUNDS[Math.min(index, ROUNDS.length - 1)];
  const growth = 2 ** Math.max(0, index + 1 - ROUNDS.length);
  const grown = (name: keyof typeof PER_LITERAL): number =>
    row[name] === 0 ? 0 : context.scaled((row[name] + PER_LITERAL[name] * literals) * growth);
  return {
    simplify: grown('simplify'),
    repeats: row.repeats,
    sweeps: index >= PARAMETERS.firstSweepingRound,
    decompose: context.scaled(row.decompose * growth),
    attempt: grown('attempt'),
    slack: row.slack * growth,
    search: grown('search'),
    overtime: grown('overtime'),
    isFull: index >= PARAMETERS.firstFullRound,
  };
}

/** An attempt may take what the search would get in this round, but not more than the search seems to need. */
export function allowanceOfRound(
  work: RoundWork,
  searchRemaining: number,
  isForced: boolean,
  random: Random,
): Allowance {
  const { search, overtime, isFull, slack } = work;
  const unconditional = work.attempt + (isForced ? PARAMETERS.forcedShare * search : 0);
  const more = Math.min(isFull ? search + overtime : search / 2, searchRemaining / PARAMETERS.speedUp);
  return {
    unconditional,
    limit: unconditional + more,
    slack,
    findsOrders: isFull || isForced,
    leastVariables: 0,
    random,
  };
}

export function allowanceForLong(literals: number, random: Random, context: Context): Allowance {
  const { attemptPerLiteral, limitPerLiteral, slack, leastVariables } = LONG_COMPONENTS;
  const [unconditional, limit] = [attemptPerLiteral * literals, limitPerLiteral * literals];
  return { unconditional, limit, slack, findsOrders: true, leastVariables: context.scaled(leastVariables), random };
}
