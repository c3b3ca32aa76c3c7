import { enumerate, InputError, Rational, type Step } from '../../index.js';
import type { Choices, Run } from '../protocol.js';
import type { Loaded } from './load.js';
import { formulaOf } from './outline.js';

/** Beyond these, nobody could follow. */
const MOST = { variables: 100, clauses: 1000, steps: 5000 };

/** Ends a run between two cubes. */
class EnoughSteps extends Error {}

/** The calculus as published: a cube is taken as soon as it satisfies every clause. Weights play no part. */
export function traceRun(loaded: Loaded, assume: Choices): Run {
  const formula = formulaOf(loaded);
  if (formula === undefined) throw new InputError('the calculus needs a formula, but this is a circuit');
  const { variables, projection, multiplier, gates, tables, xors } = formula;
  if (variables > MOST.variables)
    throw new InputError(`stepping is for up to ${MOST.variables} variables, but this has ${variables}`);
  const omitsWeights = loaded.outline.task.includes('w');
  const factor = !omitsWeights && multiplier instanceof Rational ? multiplier.numerator : 1n;
  const steps: Run['steps'][number][] = [];
  let [added, count, isWhole] = [0n, 0n, true];
  const onStep = (step: Step): void => {
    if (steps.length === MOST.steps) throw new EnoughSteps();
    steps.push({ ...step, added, count: (count += added) });
    added = 0n;
  };
  try {
    for (const cube of enumerate(formula, { assume, shrink: false, onStep }))
      added = factor << BigInt((projection?.length ?? variables) - cube.length);
  } catch (error) {
    if (!(error instanceof EnoughSteps)) throw error;
    isWhole = false;
  }
  const clauses = [...(formula.clauses as number[][]), ...assume.map((literal) => [literal])];
  const isPlain = !gates && !tables && !xors && clauses.length <= MOST.clauses;
  const own = formula.names as ReadonlyMap<number, string> | undefined;
  const names = Array.from({ length: variables + 1 }, (_, variable) => own?.get(variable) ?? `${variable}`);
  return { clauses: isPlain ? clauses : undefined, names, steps, isWhole, omitsWeights };
}
