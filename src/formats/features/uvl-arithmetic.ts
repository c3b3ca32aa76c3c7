// A comparison in UVL as a linear constraint. An attribute has its value where its feature is chosen, and is 0 elsewhere.
import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { fold } from '../../base/fold.js';
import { compare, type Summand } from '../../logic/linear.js';
import { TRUE, type Term } from '../../logic/terms.js';
import { parseWeight } from '../../numbers/weight.js';
import type { FeatureModel } from './feature-model.js';
import type { Comparison, Expression } from './uvl-constraints.js';

/** A product of sums multiplies out, so without a bound a short line could ask for any size. */
const MOST = { summands: 2 ** 18, denominator: 2n ** 4096n };

/** The coefficients of the true terms, added up, over a positive denominator. */
interface Sum {
  readonly summands: readonly Summand[];
  readonly denominator: bigint;
}

/** What the names in one file's constraints refer to. */
export interface AttributeScope {
  readonly model: FeatureModel;
  /** By feature: its numeric attributes. */
  readonly attributes: ReadonlyMap<Term, ReadonlyMap<string, string> | undefined>;
  readonly prefix: string;
  readonly root: Term;
}

export function* comparisonTerm({ relation, difference }: Comparison, scope: AttributeScope): Steps<Term> {
  const { terms, budget } = scope.model.builder;
  const { summands } = yield* fold<Expression, Sum>(
    difference,
    {
      childrenOf: (node) => ('operands' in node ? node.operands : []),
      combine: (node, sums) => sumOf(node, sums, scope),
    },
    budget,
  );
  return yield* compare(terms, summands, relation, 0n);
}

function* sumOf(expression: Expression, [a, b]: Sum[], scope: AttributeScope): Steps<Sum> {
  const { terms, budget } = scope.model.builder;
  const refuse = (message: string): never => {
    throw new InputError(message, expression.place);
  };
  const checked = (sum: Sum): Sum =>
    sum.denominator > MOST.denominator ? refuse('these numbers have too many digits') : sum;
  if (!('operator' in expression)) {
    const parts: Sum[] = [];
    for (const [numeral, term] of valuesOf(expression, scope)) {
      const { numerator, denominator } = yield* parseWeight(numeral, expression.place, budget);
      parts.push(checked({ summands: [[numerator, term]], denominator }));
    }
    return added(parts);
  }
  budget.work += 20 * (a.summands.length + b.summands.length);
  if (expression.operator === '+') return checked(added([a, b]));
  if (expression.operator === '-') return checked(added([a, scaled(b, -1n, 1n)]));
  if (expression.operator === '/') {
    if (b.summands.some(([, term]) => term !== TRUE))
      refuse('a division by an attribute is not supported, since that is 0 without its feature');
    const divisor = b.summands.reduce((total, [coefficient]) => total + coefficient, 0n);
    if (divisor === 0n) refuse('a division by zero');
    return checked(divisor < 0n ? scaled(a, -b.denominator, -divisor) : scaled(a, b.denominator, divisor));
  }
  if (a.summands.length * b.summands.length > MOST.summands)
    refuse(`this product is past the limit of ${MOST.summands} terms`);
  const summands: Summand[] = [];
  for (const [left, one] of a.summands)
    yield* budget.each(b.summands, 20, ([right, other]) => summands.push([left * right, terms.and([one, other])]));
  return checked({ summands, denominator: a.denominator * b.denominator });
}

/** The numbers that an expression without an operator adds up, each with the term under which it counts. */
function valuesOf(
  expression: Exclude<Expression, { operator: string }>,
  { model, attributes, prefix, root }: AttributeScope,
): [numeral: string, term: Term][] {
  const { place } = expression;
  if ('numeral' in expression) return [[expression.numeral, TRUE]];
  const valuesIn = (features: Term[], key: string): [string, Term][] =>
    features.flatMap((feature) => {
      const numeral = attributes.get(feature)?.get(key);
      return numeral === undefined ? [] : [[numeral, feature] as [string, Term]];
    });
  if ('name' in expression) {
    const { name } = expression;
    const dot = name.lastIndexOf('.');
    const found = dot < 0 ? [] : valuesIn([model.feature(prefix + name.slice(0, dot), place)], name.slice(dot + 1));
    if (found.length > 0) return found;
    throw new InputError(`${quote(name)} is no attribute whose value is a number`, place);
  }
  // Tools differ in whether the attribute or the feature comes first.
  const names = expression.summed.map(({ name }) => name);
  if (names.length === 2 && model.builder.find(prefix + names[1]) === undefined) names.reverse();
  const [key, below] = names;
  if (valuesIn(model.subtree(root), key).length === 0)
    throw new InputError(`no feature has an attribute ${quote(key)} whose value is a number`, place);
  return valuesIn(model.subtree(below === undefined ? root : model.feature(prefix + below, place)), key);
}

function added(sums: readonly Sum[]): Sum {
  const denominators = new Set(sums.map((sum) => sum.denominator));
  const denominator = [...denominators].reduce(
    (all, own) => (all % own === 0n ? all : own % all === 0n ? own : all * own),
    1n,
  );
  return { summands: sums.flatMap((sum) => scaled(sum, denominator / sum.denominator, 1n).summands), denominator };
}

function scaled({ summands, denominator }: Sum, factor: bigint, divisor: bigint): Sum {
  return {
    summands: summands.map(([coefficient, term]) => [coefficient * factor, term]),
    denominator: denominator * divisor,
  };
}
