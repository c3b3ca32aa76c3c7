// The reference for every property: it tries all assignments, and shares no logic with the product.
import { Rational } from '../../src/index.js';

export interface SmallFormula {
  variables: number;
  clauses: number[][];
  xors?: number[][];
  projection?: number[];
  weights?: Map<number, Rational>;
  multiplier?: bigint;
}

export const holds = (model: number, literal: number) => ((model >> (Math.abs(literal) - 1)) & 1) === +(literal > 0);

export const maskOf = (variables: Iterable<number>) => [...variables].reduce((mask, v) => mask | (1 << (v - 1)), 0);

export const range = (count: number, from = 1) => Array.from({ length: count }, (_, index) => from + index);

export const shownOf = (formula: SmallFormula) => formula.projection ?? range(formula.variables);

/** The projected models as bit masks, ascending. Hidden variables are 0. */
export function modelsOf(formula: SmallFormula): number[] {
  const positive = formula.clauses.map((clause) => maskOf(clause.filter((literal) => literal > 0)));
  const negative = formula.clauses.map((clause) => maskOf(clause.filter((l) => l < 0).map((literal) => -literal)));
  const shown = maskOf(shownOf(formula));
  const models = new Set<number>();
  for (let model = 0; model < 1 << formula.variables; model++) {
    let i = 0;
    while (i < positive.length && ((model & positive[i]) | (~model & negative[i])) !== 0) i++;
    if (i < positive.length) continue;
    if ((formula.xors ?? []).every((xor) => xor.filter((l) => holds(model, l)).length % 2)) models.add(model & shown);
  }
  return [...models].sort((a, b) => a - b);
}

export function weigh(formula: SmallFormula, models: number[]): Rational {
  const one = new Rational(1n);
  const pairs = shownOf(formula).map(
    (v) => [v, formula.weights?.get(v) ?? one, formula.weights?.get(-v) ?? one] as const,
  );
  const bottom = pairs.reduce((product, [, p, n]) => product * p.denominator * n.denominator, 1n);
  const scaled = pairs.map(([v, p, n]) => [v, p.numerator * n.denominator, n.numerator * p.denominator] as const);
  let top = BigInt(models.length);
  if (formula.weights !== undefined) {
    top = 0n;
    for (const model of models) top += scaled.reduce((product, [v, p, n]) => product * (holds(model, v) ? p : n), 1n);
  }
  return new Rational(top * (formula.multiplier ?? 1n), bottom);
}

export function bruteForce(formula: SmallFormula) {
  const models = modelsOf(formula);
  return { satisfiable: models.length > 0, value: weigh(formula, models).toString() };
}
