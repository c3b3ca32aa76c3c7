import type { Steps } from '../../base/budget.js';
import { LimitError } from '../../base/errors.js';
import { Random } from '../../base/random.js';
import { SHOWN } from '../../formula/problem.js';
import { Wavefront } from '../../order/wavefront.js';
import { isNumeric, type Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { decline, type Instance } from '../instance.js';
import { runOf, type Gauge, type Run } from '../run.js';
import { automatonOf, DEAD, type Automaton } from './automaton.js';
import { findLayering, type Layering } from './layering.js';
import { Multisets } from './multisets.js';
import { Step, type States } from './step.js';

/** A step recurses over the layers. */
const MOST_LAYERS = 1000;
const MOST_VARIABLES = 2 ** 20;
const MOST_ORDERS = 30;
const ORDERING_WORK = 10e6;
/** In bits. The clauses rule out most multisets, but hardly ever enough of more than this. */
const MOST_COST = 50;
/** Growing a table beyond this would keep a signal waiting, and so would one state with more successors. */
const MOST_STATES = 2 ** 22;
const MOST_SUCCESSORS = 2 ** 16;
const BYTES_PER_VALUE = 40;

/** Counts choice by choice. Layers that are alike, such as colours, may change places, so a state says only how many demand what. */
export function* openLayers<T>(instance: Instance<T>): Steps<Run<Outcome<T>> | undefined> {
  const { problem, type, isForced, context } = instance;
  const isPlain = problem.targets === undefined && problem.roles.every((role, v) => v === 0 || role === SHOWN);
  const layering =
    isPlain && problem.variables <= MOST_VARIABLES ? yield* findLayering(problem, context.budget) : undefined;
  if (layering === undefined || layering.layers.length > MOST_LAYERS)
    return decline(
      isForced,
      'layers',
      'takes only a count of choices among layers, such as colours, with nothing hidden',
    );
  const kinds = yield* kindsOf(layering, instance);
  if (!isForced && kinds.every((kind, layer) => kind === layer)) return undefined;
  const algebra = yield* type.algebraFor(problem, context.budget);
  if (!isNumeric(algebra)) return decline(isForced, 'layers', 'only counts: it makes no circuit, and names no model');
  return runOf(function* (gauge) {
    const automaton = yield* narrowestAutomaton(layering, kinds, instance);
    const isHopeful = automaton !== undefined && (automaton.cost <= MOST_COST || isForced);
    const outcome = isHopeful ? yield* countAlong(automaton, layering, algebra, gauge, instance) : undefined;
    if (outcome === undefined && isForced) throw new LimitError('memory', 'the layers have too many states');
    return outcome;
  }, context.budget);
}

/** By layer: the first one that has the same weights. */
function* kindsOf({ choices, layers }: Layering, { problem, context }: Instance<unknown>): Steps<number[]> {
  const { weights } = problem;
  const areAlike = (a: number, b: number): boolean =>
    weights === undefined ||
    choices.every((own) => weights[own[a]] === weights[own[b]] && weights[own[a] ^ 1] === weights[own[b] ^ 1]);
  const kinds: number[] = [];
  yield* context.budget.each(layers.keys(), choices.length + layers.length, (layer) =>
    kinds.push(kinds.find((kind) => areAlike(kind, layer)) ?? layer),
  );
  return kinds;
}

/** Along the order of the file, or a wavefront. */
function* narrowestAutomaton(
  layering: Layering,
  kinds: readonly number[],
  { context }: Instance<unknown>,
): Steps<Automaton | undefined> {
  const [{ budget }, { choices, layers }, random] = [context, layering, new Random(1)];
  const start = budget.work;
  budget.phase = 'decomposing';
  let best = yield* automatonOf(layering, kinds, [...choices.keys()], budget);
  const wavefront = yield* Wavefront.of({ variables: choices.length, clauses: layers[0] }, budget);
  // Looking for a better order should not cost more than following this one.
  const isEnough = (): boolean => budget.work - start > Math.min(ORDERING_WORK, 10 * 2 ** (best?.cost ?? Infinity));
  for (let i = 0; i < MOST_ORDERS && !isEnough(); i++) {
    if (i % 2 === 1) wavefront.startAt(random);
    const order = Array.from(yield* wavefront.cross(random.fraction()), (variable) => variable - 1);
    const automaton = yield* automatonOf(layering, kinds, order, budget);
    if (automaton !== undefined && automaton.cost < (best?.cost ?? Infinity)) best = automaton;
  }
  return best;
}

/** Gives nothing if the states are too many. */
function* countAlong<T>(
  { levels, start }: Automaton,
  { choices, isExclusive }: Layering,
  algebra: Algebra<T>,
  gauge: Gauge,
  { problem, context }: Instance<T>,
): Steps<Outcome<T> | undefined> {
  const { budget, statistics } = context;
  const valueBytes = BYTES_PER_VALUE + algebra.bytesPerVariable * problem.variables;
  const bytesOf = ({ multisets }: States<T>): number => multisets.bytes + valueBytes * multisets.count;
  let states: States<T> = { multisets: new Multisets(start.length), values: [] };
  if (!start.includes(DEAD)) states.values[states.multisets.numberOf(Int32Array.from(start))] = algebra.one;
  for (const level of levels) {
    const step = new Step(level, choices[level.choice], isExclusive[level.choice], algebra, budget);
    for (let index = 0; index < states.values.length; index++) {
      if (!step.take(states, index, MOST_SUCCESSORS) || step.values.length > MOST_STATES) return undefined;
      if (!budget.spend(0)) continue;
      gauge.bytes = bytesOf(states) + bytesOf(step);
      budget.phase = 'searching';
      yield;
    }
    states = { multisets: step.multisets, values: step.values };
    statistics.layerStates += states.values.length;
  }
  // After the last choice each layer demands nothing, so at most one state is left.
  return { satisfiable: states.values.length > 0, value: states.values[0] ?? algebra.zero };
}
