import assert from 'node:assert/strict';
import type { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Instance } from '../../src/engines/instance.js';
import { encode } from '../../src/formula/encode.js';
import type { Problem } from '../../src/formula/problem.js';
import { exactValue } from '../../src/tasks/count.js';
import type { Algebra } from '../../src/values/algebra.js';
import { toBigint } from '../../src/values/integer-algebra.js';
import type { Outcome } from '../../src/values/outcome.js';
import { EXACT, FLOAT, type ValueType } from '../../src/values/value-types.js';
import { bruteForce, type SmallFormula } from './brute-force.js';
import { checked, finish } from './steps.js';

/** Gives nothing if the engine does not apply. */
type Run = <T>(problem: Problem, algebra: Algebra<T>, type: ValueType<T>) => Outcome<T> | undefined;

/** One engine with no rewrite before it: its exact value is that of brute force, and its floating one encloses that. */
export function checkEngine(formula: SmallFormula, context: Context, run: Run, expected = bruteForce(formula)) {
  const { budget } = context;
  const encoding = drive(encode(checked(formula), budget), budget);
  const { problem } = encoding;
  const exact = run(problem, drive(EXACT.algebraFor(problem, budget), budget), EXACT);
  if (exact === undefined) return;
  const count = drive(toBigint(exact.value), budget);
  const value = finish(exactValue, [[count, 1]], encoding).toString();
  assert.deepEqual({ satisfiable: exact.satisfiable, value }, expected);

  const float = run(problem, drive(FLOAT.algebraFor(problem, budget), budget), FLOAT);
  if (float === undefined) return;
  assert.equal(float.satisfiable, exact.satisfiable);
  if (float.value.mantissa === 0 && float.value.error === 0) return assert.equal(count, 0n);
  const { middle, radius, exponent } = float.value.toInterval();
  const [up, down] = [BigInt(Math.max(0, exponent)), BigInt(Math.max(0, -exponent))];
  assert.ok((middle - radius) << up <= count << down && count << down <= (middle + radius) << up);
}

/** For an engine that needs nothing but the problem. */
export function instanceOf<T>(problem: Problem, type: ValueType<T>, context: Context) {
  const parts: Partial<Instance<T>> = { problem, type, context, isForced: false, onAllThreads: (run) => run };
  return parts as Instance<T>;
}
