import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Statistics } from '../base/statistics.js';
import { prioritiesFor } from '../engines/search/priority.js';
import { refuseReported } from '../formula/distribution.js';
import { taskOf, type CheckedFormula, type Task } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { expandTables } from '../logic/expand-tables.js';
import { unscaled } from '../numbers/complex.js';
import { asReal, plus, productOf, type Gaussian } from '../numbers/gaussian.js';
import { expand } from '../numbers/powers.js';
import { decomposeThoroughly, simplifyThoroughly } from '../schedule/prepare.js';
import { encodeForCounting } from '../tasks/count.js';
import { toCnf } from '../tasks/simplify.js';
import { numberTypes } from '../values/value-types.js';
import { Cutter, type Part } from './cut.js';

/** A job's number, or a sum of products. A product is a factor times the values of some earlier nodes. */
export type RecipeNode<N = Gaussian> = number | readonly { readonly factor: N; readonly nodes: readonly number[] }[];

/** How a count follows from those of its jobs. */
export interface Recipe<N = Gaussian> {
  readonly task: Task;
  /** Whether the weights are. */
  readonly complex?: true;
  readonly jobs: number;
  /** The last one is the whole count, once it is divided by the denominator. */
  readonly nodes: readonly RecipeNode<N>[];
  readonly denominator: readonly (readonly [base: N, exponent: number])[];
  /** A job that only says whether the formula has a model of weight 0, should it have no other. */
  readonly witness?: number;
}

export interface JobResult {
  readonly satisfiable: boolean;
  readonly value: Gaussian;
}

export interface Split {
  readonly recipe: Recipe;
  /** A job is a formula of its own, with whole numbers as weights. */
  readonly job: (index: number) => Steps<CheckedFormula>;
}

/** Simplifies once, then cuts the problem into at most `most` jobs. */
export function* splitCnf(given: CheckedFormula, most: number, context: Context): Steps<Split> {
  const { budget } = context;
  refuseReported(given);
  const cnf = yield* expandTables(given, budget);
  const encoding = yield* encodeForCounting(cnf, context);
  const { unrestricted } = encoding;
  const witnessed = unrestricted !== undefined && most > 1;
  // A single job leaves no room for a witness, so it keeps the models of weight 0.
  const clauses = witnessed ? encoding.problem.clauses : (unrestricted ?? encoding.problem).clauses;
  const { problem, factor } = yield* simplifyThoroughly({ ...encoding.problem, clauses }, context);
  const decomposition = yield* decomposeThoroughly(problem, context);
  const priority = yield* prioritiesFor(problem, { decomposition, guidance: 'weighed' }, budget);
  const cutter = yield* Cutter.of(problem, priority, numberTypes(isComplex(cnf)).exact, context);
  const root = yield* cutter.cut(witnessed ? most - 1 : most);

  const jobs: Part[] = [];
  const nodes: RecipeNode[] = [];
  const numbers = new Map<Part, number>();
  for (const path = [root]; path.length > 0;) {
    const part = path[path.length - 1];
    const next = part.branches?.flatMap(({ parts }) => parts).find((inner) => !numbers.has(inner));
    if (next !== undefined) path.push(next);
    else {
      const sum = part.branches?.map(({ factor, parts }) => ({
        factor,
        nodes: parts.map((own) => numbers.get(own) ?? 0),
      }));
      numbers.set(part, nodes.push(sum ?? jobs.push(part) - 1) - 1);
      path.pop();
    }
  }
  nodes.push([{ factor: yield* expand(encoding.factor.concat(factor), budget), nodes: [nodes.length - 1] }]);
  const witness = witnessed ? jobs.length : undefined;
  return {
    recipe: {
      task: taskOf(cnf),
      ...(isComplex(cnf) && { complex: true }),
      jobs: jobs.length + (witnessed ? 1 : 0),
      nodes,
      denominator: encoding.denominator,
      witness,
    },
    job(index) {
      if (index === witness && unrestricted !== undefined) return toCnf(unrestricted, true, undefined, budget);
      return toCnf(cutter.residual(jobs[index]), false, problem.weights && cnf.weights, budget);
    },
  };
}

export function* combine(
  { task, complex, nodes, denominator, witness }: Recipe,
  results: readonly JobResult[],
  budget: Budget,
): Steps<Answer> {
  const values: JobResult[] = [];
  for (const node of nodes) {
    if (typeof node === 'number') values.push(results[node]);
    else {
      const live = node.filter((term) => term.nodes.every((inner) => values[inner].satisfiable));
      let value: Gaussian = 0n;
      for (const term of live) {
        value = plus(value, yield* productOf([term.factor, ...term.nodes.map((inner) => values[inner].value)], budget));
      }
      values.push({ satisfiable: live.length > 0, value });
    }
  }
  const whole = values[values.length - 1];
  const satisfiable = whole.satisfiable || (witness !== undefined && results[witness].satisfiable);
  const powers = denominator.map(([base, exponent]) => [asReal(base), exponent] as const);
  return {
    task,
    satisfiable,
    value: yield* unscaled(whole.value, powers, complex ?? false, budget),
    statistics: new Statistics(),
  };
}

/** The same recipe with its long numbers in another form. */
export function* convertRecipe<A, B>(recipe: Recipe<A>, map: (value: A) => Steps<B>): Steps<Recipe<B>> {
  const nodes: RecipeNode<B>[] = [];
  for (const node of recipe.nodes) {
    const terms = [];
    for (const term of typeof node === 'number' ? [] : node) terms.push({ ...term, factor: yield* map(term.factor) });
    nodes.push(typeof node === 'number' ? node : terms);
  }
  const denominator: [B, number][] = [];
  for (const [base, exponent] of recipe.denominator) denominator.push([yield* map(base), exponent]);
  return { ...recipe, nodes, denominator };
}
