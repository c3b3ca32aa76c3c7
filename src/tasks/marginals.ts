import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { marginalsOf, type Marginals } from '../circuit/marginals.js';
import type { Scalar } from '../numbers/complex.js';
import { answerQuestion } from '../schedule/formula.js';
import { toQuery } from './compile.js';
import { isQuery, type Input } from './input.js';

export function findMarginals(input: Input, context: Context): Steps<Marginals<Scalar>> {
  function* onCircuit(own: Context): Steps<Marginals<Scalar>> {
    return yield* marginalsOf(yield* toQuery(input, own), own.budget);
  }
  return isQuery(input) ? onCircuit(context) : answerQuestion({ kind: 'marginals', cnf: input }, onCircuit, context);
}
