import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import { reportedVariables } from '../../formula/distribution.js';
import { unpackClauses, withUnits } from '../../formula/formula.js';
import { countClauses } from '../../formula/problem.js';
import { isNatural } from '../../numbers/rational.js';
import type { Step } from '../../tasks/enumerate/calculus.js';
import { enumerateCubes } from '../../tasks/enumerate/enumerate.js';
import type { Input } from '../../tasks/input.js';
import type { Run } from '../protocol.js';

/** Beyond these, nobody could follow. */
const MOST = { variables: 100, clauses: 1000, steps: 5000 };

/** The calculus as published: a cube is taken as soon as it satisfies every clause. Weights play no part. */
export function* traceRun(input: Input, choices: readonly number[], context: Context): Steps<Run> {
  if (!('clauses' in input)) throw new InputError('the calculus needs a formula, but this is a circuit');
  if (input.variables > MOST.variables)
    throw new InputError(`stepping is for up to ${MOST.variables} variables, but this has ${input.variables}`);
  const cnf = withUnits(input, choices);
  const shown = reportedVariables(cnf).length;
  const multiplier = cnf.weights === undefined && isNatural(cnf.multiplier) ? cnf.multiplier.numerator : 1n;
  const steps: Run['steps'][number][] = [];
  let [added, count, isWhole] = [0n, 0n, true];
  const onStep = (step: Step): void => {
    steps.push({ ...step, added, count: (count += added) });
    added = 0n;
  };
  for (const cube of enumerateCubes(cnf, { shrink: false, onStep }, context)) {
    if (cube === undefined) yield;
    else added = multiplier << BigInt(shown - cube.length);
    if (!(isWhole = steps.length < MOST.steps)) break;
  }
  const isPlain =
    !cnf.gates?.length && !cnf.tables && cnf.xors.length === 0 && countClauses(cnf.clauses) <= MOST.clauses;
  const names = Array.from({ length: cnf.variables + 1 }, (_, variable) => cnf.names.get(variable) ?? `${variable}`);
  return { clauses: isPlain ? unpackClauses(cnf.clauses) : undefined, names, steps, isWhole };
}
