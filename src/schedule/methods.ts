// The ways to count that run only when they are asked for, each alone and on one thread.
import type { Steps } from '../base/budget.js';
import { answering, type Context } from '../base/context.js';
import type { Vtree } from '../circuit/vtree.js';
import { CubeCounter } from '../engines/cubes/controlled.js';
import { DualSearch, encodeDually } from '../engines/dual/dual.js';
import { encode, type Encoding } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import type { Outcome } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import { countAlong } from '../engines/vtree/traces.js';
import { countOf } from './evaluate.js';
import { simplifyThoroughly, unreduced } from './prepare.js';
import type { Count } from './rounds.js';

/** An encoding of a formula, and the way to the value of its problem, but for a factor that rewrites took out. */
export interface Method<E extends Encoding = Encoding> {
  readonly encoding: E;
  readonly evaluate: <T>(problem: Problem, type: ValueType<T>) => Steps<Count<T>>;
}

/** Gives nothing where the rounds are to run. */
export function* chosenMethod(
  cnf: CheckedFormula,
  { vtree, keepModels }: { readonly vtree?: Vtree; readonly keepModels?: boolean },
  context: Context,
): Steps<Method | undefined> {
  const { budget, techniques } = context;
  if (vtree !== undefined) {
    return {
      encoding: yield* encode(cnf, budget),
      *evaluate(problem, type) {
        const algebra = yield* type.algebraFor(problem, budget);
        return countOf(
          yield* answering('vtree', countAlong(problem, vtree, algebra, context), context),
          unreduced(problem),
        );
      },
    };
  }
  if (techniques.engine === 'dual') {
    const encoding = yield* encodeDually(cnf, budget);
    return {
      encoding,
      *evaluate(problem, type) {
        const algebra = yield* type.algebraFor(problem, budget);
        return countOf(
          yield* answering('dual', DualSearch.count(encoding, algebra, context), context),
          unreduced(problem),
        );
      },
    };
  }
  if (techniques.engine !== 'cubes') return undefined;
  return {
    encoding: yield* encode(cnf, budget),
    *evaluate<T>(given: Problem, type: ValueType<T>) {
      const reduction = yield* simplifyThoroughly(given, context, keepModels);
      const { problem } = reduction;
      const counter = yield* CubeCounter.of(problem, yield* type.algebraFor(problem, budget), context);
      budget.estimateShare = () => counter.share;
      return countOf((yield* answering('cubes', counter.run(Infinity), context)) as Outcome<T>, reduction);
    },
  };
}
