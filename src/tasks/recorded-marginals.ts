// Marginals from a count that is recorded on a tape. It has the rewrites, the engines and the threads that a circuit has not.
import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { noTotalFor } from '../circuit/evaluate.js';
import { ExactValuation } from '../circuit/exact.js';
import { FloatValuation } from '../circuit/floating.js';
import type { Graph } from '../circuit/graph.js';
import { recordedOn } from '../circuit/tape-algebra.js';
import { flowsOn, leafValuesOf } from '../circuit/tape-flows.js';
import { Tape } from '../circuit/tape.js';
import { ascend, totalOf, type Valuation } from '../circuit/valuation.js';
import type { CheckedFormula } from '../formula/formula.js';
import { fromDimacs, targetsAmong, type Problem } from '../formula/problem.js';
import type { Value } from '../formula/result.js';
import { expandTables } from '../logic/expand-tables.js';
import { asReal, magnitude, type Gaussian } from '../numbers/gaussian.js';
import { bitLength } from '../numbers/integers.js';
import { countInRounds, type Count, type Workers } from '../schedule/rounds.js';
import { listMarginals, type Marginals } from '../values/marginals.js';
import { exactReadout, floatReadout, type Scale } from '../values/readout.js';
import { FLOAT_REALS, INTEGER_REALS, type Reals } from '../values/reals.js';
import { EXACT } from '../values/value-types.js';
import { encodeForCounting, sourceOf } from './count.js';

interface Recording {
  readonly tape: Tape;
  readonly graph: Graph;
  readonly count: Count<number>;
  readonly scale: Scale;
}

/** In floating point if that is wanted and gives enough digits, and else exactly. The weights must be real. */
export function* recordedMarginals(
  given: CheckedFormula,
  reported: Iterable<number> & ArrayLike<number>,
  { float, workers }: { readonly float: boolean; readonly workers?: Workers },
  context: Context,
): Steps<Marginals<Value>> {
  const { budget } = context;
  const cnf = yield* expandTables(given, budget);
  const encoding = yield* encodeForCounting(cnf, context, targetsAmong(cnf.variables, reported, false));
  const { problem, unrestricted } = encoding;

  function* record(mayRound: boolean): Steps<Recording> {
    const [tape, source] = [new Tape(budget), sourceOf(cnf, encoding)];
    const count = yield* countInRounds(problem, recordedOn(tape, mayRound), { source, workers }, context);
    if (!count.satisfiable) {
      const hasModel = unrestricted && (yield* countInRounds(unrestricted, EXACT, {}, context)).satisfiable;
      throw noTotalFor('probabilities', hasModel ?? false);
    }
    const scale = { factor: count.factor.concat(encoding.factor), denominator: encoding.denominator };
    return { tape, count, scale, graph: yield* withFreeTargets(tape, count, budget) };
  }

  function* read<N>(
    { tape, count }: Recording,
    valuation: Valuation<N>,
    reals: Reals<N>,
  ): Steps<Marginals<Value> | undefined> {
    const total = totalOf(yield* ascend(valuation, budget));
    if (valuation.readout.isZero(total)) throw noTotalFor('probabilities', true);
    const flows = yield* flowsOn(tape, valuation, reals, cnf.variables, budget);
    yield* restore(flows, total, count, budget);
    function* of(literal: number): Steps<N> {
      if (budget.spend(valuation.cost)) yield;
      return flows[fromDimacs(literal)];
    }
    return yield* listMarginals({ total, of }, reported, cnf.names, valuation.readout, budget);
  }

  let recording = yield* record(float);
  if (float) {
    const { tape, graph, scale } = recording;
    const valuation = new FloatValuation(
      graph,
      yield* floatReadout(scale, budget),
      leafValuesOf(tape, FLOAT_REALS),
      budget,
    );
    const found = yield* read(recording, valuation, FLOAT_REALS);
    if (found !== undefined) return found;
    if (tape.isRounded) recording = yield* record(false);
  }
  const { tape, graph, scale } = recording;
  const [readout, reals] = [exactReadout(scale, { isComplex: false, float }, budget), INTEGER_REALS as Reals<Gaussian>];
  const valuation = new ExactValuation(
    graph,
    readout,
    yield* bitsOf(problem, budget),
    leafValuesOf(tape, reals),
    budget,
  );
  return (yield* read(recording, valuation, reals)) as Marginals<Value>;
}

/** The count, times the targets that the rewrites have found to be in no clause. */
function* withFreeTargets(tape: Tape, { value, removals }: Count<number>, budget: Budget): Steps<Graph> {
  const factors = new IntList();
  factors.push(value);
  yield* budget.each(removals, 50, (removal) => {
    if (!('weights' in removal)) return;
    const [positive, negative] = removal.weights.map(asReal);
    factors.push(
      tape.builder.or(0, [tape.weight(positive, removal.variable), tape.weight(negative, -removal.variable)]),
    );
  });
  return yield* tape.builder.finish(tape.builder.and(factors.view()));
}

/** Gives their flows to the targets that were fixed or merged. */
function* restore<N>(flows: N[], total: N, { fixed, removals }: Count<unknown>, budget: Budget): Steps {
  yield* budget.each(fixed, 5, (literal) => (flows[fromDimacs(literal)] = total));
  yield* budget.each(removals.toReversed(), 10, (removal) => {
    if (!('equals' in removal)) return;
    flows[2 * removal.variable] = flows[fromDimacs(removal.equals)];
    flows[2 * removal.variable + 1] = flows[fromDimacs(-removal.equals)];
  });
}

/** About the length of the problem's count. */
function* bitsOf({ variables, weights = [] }: Problem, budget: Budget): Steps<number> {
  let bits = variables;
  yield* budget.each(weights, 20, (weight) => (bits += (bitLength(magnitude(weight)) - 1) / 2));
  return bits;
}
