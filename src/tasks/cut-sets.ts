import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { affordable, cheapestFirst } from '../diagrams/costs.js';
import { TRUE_BDD, UNFINISHED } from '../diagrams/nodes.js';
import { NO_SET, Zdd } from '../diagrams/zdd.js';
import { raceOrders, type Diagram } from '../engines/gates/build.js';
import { netlistOf } from '../engines/gates/modules.js';
import type { Cone } from '../engines/gates/orders.js';
import type { CutSet } from '../formula/analyses.js';
import { refuseMissing, refuseReported } from '../formula/distribution.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import { log10, nearestDouble, type Fraction } from '../numbers/rational.js';
import { race } from '../schedule/scheduler.js';
import { eventProbabilities, refuseTables } from './events.js';
import { asFormula, type Input } from './input.js';

const WANTED = 'cut sets';
/** A probability costs its negated logarithm, in so many units for a factor of ten. That of 0 is above any sum of others. */
const COSTS = { perDigit: 2 ** 40, ofZero: 2 ** 70 };
const STEPS_PER_PAUSE = 10_000;

export interface CutSetSettings {
  /** Lists only so many, and still counts them all. */
  readonly limit?: number;
  /** Leaves out the sets of more events. */
  readonly maxOrder?: number;
  /** Leaves out the sets that are less likely. */
  readonly cutoff?: number;
}

export interface CutSetStream {
  readonly count: bigint;
  readonly hasProbabilities: boolean;
  /** In between it yields nothing, as `Steps` do. */
  readonly sets: Generator<CutSet | void, void, void>;
}

/** The minimal sets of shown variables that make a model if just they are true. */
export function* findCutSets(
  input: Input,
  { limit = Infinity, maxOrder, cutoff = 0 }: CutSetSettings,
  context: Context,
): Steps<CutSetStream> {
  const { budget } = context;
  refuseTables(input, WANTED);
  const cnf = yield* asFormula(input, budget);
  refuseReported(cnf);
  const { weights, distribution, multiplier } = cnf;
  const isWeighted =
    weights !== undefined && (distribution?.missing ?? []).every(({ variable }) => weights.get(variable));
  if (cutoff > 0) refuseMissing(cnf);
  if (cutoff > 0 && !isWeighted) throw new InputError('a cutoff needs probabilities, but there are no weights');
  const probabilities = isWeighted ? yield* eventProbabilities(input, WANTED, budget) : undefined;

  const { bdd, root, leaves } = yield* diagramOf(cnf, context);
  const zdd = new Zdd(new Int32Array(leaves.length), budget);
  const orders = new Float64Array(leaves.length).fill(1);
  // Each rounding is in a set's favour, so one that is exactly at the cutoff stays.
  const costs = orders.map((one, level) => {
    const own = probabilities?.get(leaves[level]);
    return own === undefined
      ? one
      : own.numerator === 0n
        ? COSTS.ofZero
        : Math.max(0, Math.floor(-log10(own) * COSTS.perDigit - 1));
  });
  let family = yield* zdd.minimalSolutions(bdd, root);
  if (maxOrder !== undefined) family = yield* affordable(zdd, family, orders, maxOrder);
  if (cutoff > 0 && multiplier.numerator <= 0n) family = NO_SET;
  else if (cutoff > 0)
    family = yield* affordable(
      zdd,
      family,
      costs,
      Math.ceil((log10(multiplier) - Math.log10(cutoff)) * COSTS.perDigit + 1),
    );

  function* sets(): CutSetStream['sets'] {
    budget.phase = 'enumerating';
    for (const levels of limit === 0 ? [] : cheapestFirst(zdd, family, costs)) {
      const variables = levels?.map((level) => leaves[level]).sort((a, b) => a - b);
      const factors = probabilities && variables?.map((variable) => probabilities.get(variable) as Fraction);
      yield (
        variables && { variables, ...(factors && { probability: nearestDouble(factors.reduce(product, multiplier)) }) }
      );
      if (variables !== undefined && --limit === 0) return;
    }
  }
  return { count: yield* zdd.count(family), hasProbabilities: isWeighted, sets: sets() };
}

function product(a: Fraction, b: Fraction): Fraction {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** Of the whole formula, with its hidden variables forgotten. */
function* diagramOf(cnf: CheckedFormula, context: Context): Steps<Diagram> {
  const { budget } = context;
  const { gates, root: top } = yield* netlistOf(cnf, false, budget);
  budget.phase = 'searching';
  const cone: Cone = { root: top, gateOf: (node) => gates[node] };
  const room = budget.ledger.room();
  const diagram = yield* raceOrders(cone, new Map(), room, (runs) => race(runs, undefined, context), context);
  if (diagram === undefined) throw budget.outOfMemory();
  const [{ bdd, leaves }, shown] = [diagram, shownMarks(cnf)];
  let { root } = diagram;
  for (let level = leaves.length - 1; level >= 0; level--) {
    if (shown[leaves[level]] === 1) continue;
    for (
      root = bdd.apply(level, root, TRUE_BDD, STEPS_PER_PAUSE);
      root === UNFINISHED;
      root = bdd.resume(STEPS_PER_PAUSE)
    ) {
      if (!bdd.fitsIn(Infinity)) throw budget.outOfMemory();
      if (budget.spend(0)) yield;
    }
    root = bdd.collect([root])[root];
    if (budget.spend(0)) yield;
  }
  return { bdd, root, leaves };
}
