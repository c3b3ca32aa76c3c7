import type { Budget, Steps } from '../base/budget.js';
import type { Scalar } from '../numbers/complex.js';
import { equal, ONE } from '../numbers/rational.js';
import { unpackClauses, type CheckedFormula, type Formula } from './formula.js';

type Packed = Formula & Omit<CheckedFormula, 'weights' | 'distribution' | 'isNamed' | 'assumed'>;

/** As the library hands a formula out, with its weights in a Map. */
export function* withWeightMap(cnf: CheckedFormula, budget: Budget): Steps<Packed> {
  const { distribution, isNamed, assumed, ...parts } = cnf; // eslint-disable-line @typescript-eslint/no-unused-vars
  const weights = cnf.weights && new Map<number, Scalar>();
  yield* budget.each(cnf.weights ?? [], 100, ([literal, weight]) => weights?.set(literal, weight));
  return {
    ...parts,
    weights,
    ...(distribution && { distribution: true, projection: distribution.reported }),
    ...(distribution?.missing && { missingProbabilities: distribution.missing }),
  };
}

/** The same with its clauses as arrays, and with only the parts that it has. */
export function* toFormula(cnf: CheckedFormula, budget: Budget): Steps<Formula & { clauses: number[][] }> {
  const { variables, clauses, xors, gates, tables, distribution, projection, weights, multiplier, names, aliases } =
    yield* withWeightMap(cnf, budget);
  return {
    variables,
    clauses: unpackClauses(clauses),
    ...(xors.length > 0 && { xors }),
    ...(gates && { gates }),
    ...(tables && { tables }),
    ...(distribution && { distribution }),
    ...(cnf.distribution?.missing && { missingProbabilities: cnf.distribution.missing }),
    ...(projection && { projection }),
    ...(cnf.maximize && { maximize: cnf.maximize }),
    ...(weights && { weights }),
    ...(!equal(multiplier, ONE) && { multiplier }),
    ...(names.size > 0 && { names }),
    ...(aliases.length > 0 && { aliases }),
    ...(cnf.features && { features: cnf.features }),
    ...(cnf.sequences && { sequences: cnf.sequences }),
    ...(cnf.origins && { origins: cnf.origins }),
  };
}
