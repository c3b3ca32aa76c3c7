import type { Steps } from '../../base/budget.js';
import { TRUE, type Term } from '../../logic/terms.js';
import { complement, ONE, Rational, times, ZERO } from '../../numbers/rational.js';
import { itemsOf, type Chain, type Sequence } from './event-trees.js';
import type { Formulas } from './formulas.js';

/**
 * A sequence's value is `factor` times the probability of `term`. Paths that share their factors are joined by "or".
 * Others have parted at a fork that splits the frequency, so their values add up.
 */
export function* termOfSequence(
  { name, paths }: Sequence,
  formulas: Formulas,
): Steps<{ term: Term; factor: Rational }> {
  const { builder } = formulas;
  const { terms, budget } = builder;
  const byFactors = new Map<Chain<Rational>, Term[]>();
  for (const path of paths) {
    const conjuncts: Term[] = [];
    for (const [node, flavour] of [...itemsOf(path.formulas)].reverse())
      conjuncts.push(yield* formulas.termOf(node, flavour));
    const term = terms.and(conjuncts);
    if (byFactors.get(path.factors)?.push(term) === undefined) byFactors.set(path.factors, [term]);
    if (budget.spend(100)) yield;
  }
  const shares = new Map<Term, Rational>();
  for (const [factors, disjuncts] of byFactors) {
    let product = ONE;
    for (const factor of itemsOf(factors)) product = yield* times(product, factor, budget);
    const term = terms.or(disjuncts);
    shares.set(term, plus(shares.get(term) ?? ZERO, product));
    if (budget.spend(1000)) yield;
  }

  // A sum of different terms is one term, in which a further event chooses each in proportion to its share.
  let [term, factor, count] = [TRUE, ZERO, 0];
  for (const [own, share] of shares) {
    const earlier = factor;
    factor = plus(earlier, share);
    count++;
    if (earlier.numerator === 0n) term = own;
    else if (share.numerator !== 0n) {
      const chooser = builder.declare(`[${name} path ${count}]`);
      const chance = new Rational(share.numerator * factor.denominator, share.denominator * factor.numerator);
      builder.weigh(chooser, chance, complement(chance));
      term = terms.ite(chooser, own, term);
    }
    if (budget.spend(1000)) yield;
  }
  return { term, factor };
}

function plus(a: Rational, b: Rational): Rational {
  return new Rational(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}
