import type { Steps } from '../../base/budget.js';
import { answering, type Context } from '../../base/context.js';
import { filled, IntList } from '../../base/int-list.js';
import { searchAlong } from '../../engines/search/engine.js';
import type { Search } from '../../engines/search/search.js';
import { encode, type Encoding } from '../../formula/encode.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { fromDimacs, HIDDEN, SHOWN, type Problem, type Reduction } from '../../formula/problem.js';
import type { Answer } from '../../formula/result.js';
import { expandTables } from '../../logic/expand-tables.js';
import type { Decomposition } from '../../order/decomposer.js';
import { decomposeThoroughly, simplifyThoroughly, unreduced } from '../../schedule/prepare.js';
import type { Count } from '../../schedule/rounds.js';
import type { Outcome } from '../../values/outcome.js';
import type { ValueType } from '../../values/value-types.js';
import { answerBy } from '../count.js';

/**
 * One search for query after query. Each is a cube, assumed and never asserted, so the learned clauses and the cache
 * serve the next. Whatever may be assumed keeps its number, and the rewrites keep its models.
 */
export class KeptSearch {
  private readonly searches = new Map<unknown, Search<unknown>>();

  private constructor(
    private readonly cnf: CheckedFormula,
    private readonly encoding: Encoding,
    private readonly decomposition: Decomposition | undefined,
    private readonly context: Context,
  ) {}

  /** If hidden variables may be assumed, none of them may be eliminated, merged or blocked on. */
  static *of(given: CheckedFormula, assumesHidden: boolean, outer: Context): Steps<KeptSearch> {
    const context = assumesHidden ? outer.with({ bce: false }) : outer;
    const cnf = yield* expandTables(given, context.budget);
    const encoding = yield* encode(cnf, context.budget, { asWritten: true });
    const whole = encoding.problem;
    const roles = assumesHidden ? whole.roles.slice().fill(SHOWN, 1, cnf.variables + 1) : whole.roles;
    const origin = whole.origin.map((_, variable) => variable);
    const reduction = yield* simplifyThoroughly({ ...whole, roles, origin, weights: undefined }, context, true);
    const problem = inPlace(reduction, whole, assumesHidden);
    return new KeptSearch(cnf, { ...encoding, problem }, yield* decomposeThoroughly(problem, context), context);
  }

  answer(assumptions: readonly number[], float: boolean): Steps<Answer> {
    const { cnf, encoding, context } = this;
    const cube = Int32Array.from(assumptions, fromDimacs);
    return answerBy(encoding, (_, type) => this.count(cube, type), cnf, float, context);
  }

  get bytes(): number {
    return [...this.searches.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  shrink(): void {
    for (const search of this.searches.values()) search.shrink();
  }

  private *count<T>(cube: Int32Array, type: ValueType<T>): Steps<Count<T>> {
    const { decomposition, context } = this;
    const { problem } = this.encoding;
    let search = this.searches.get(type) as Search<T> | undefined;
    if (search === undefined) {
      const algebra = yield* type.algebraFor(problem, context.budget);
      search = yield* searchAlong(problem, algebra, { decomposition, guidance: 'weighed' }, context);
      this.searches.set(type, search);
    }
    search.assume(cube);
    const outcome = (yield* answering('search', search.step(Infinity), context)) as Outcome<T>;
    return { ...outcome, ...unreduced(problem), covered: [problem.origin] };
  }
}

/** The rewritten clauses on the numbers of the whole problem, with its weights, and a unit for each fixed literal. */
function inPlace({ problem, fixed }: Reduction, whole: Problem, assumesHidden: boolean): Problem {
  let { variables } = whole;
  const numbers = problem.origin.map((own, variable) => (own !== 0 || variable === 0 ? own : ++variables));
  const roles = new Uint8Array(variables + 1);
  roles.set(whole.roles.map((role) => (role === SHOWN ? SHOWN : HIDDEN)));
  // What the hidden variables helped to define is not defined by the shown ones.
  numbers.forEach((own, variable) => {
    roles[own] = Math.min(problem.roles[variable], assumesHidden ? (whole.roles[own] ?? HIDDEN) : SHOWN);
  });
  const clauses = new IntList();
  clauses.append(problem.clauses.map((literal) => 2 * numbers[literal >> 1] + (literal & 1)));
  for (const literal of fixed) clauses.append([fromDimacs(literal), 0]);
  const origin = new Int32Array(variables + 1);
  origin.set(whole.origin);
  const weights = whole.weights?.concat(filled(2 * (variables - whole.variables), 1n));
  return { variables, clauses: clauses.view(), redundant: new Int32Array(0), roles, weights, origin };
}
