import type { Budget, Steps } from '../base/budget.js';
import { circuitAsFormula } from '../circuit/as-formula.js';
import { Circuit } from '../circuit/circuit.js';
import type { Query } from '../circuit/query.js';
import { restrictCubes, type Cubes } from '../formula/cubes.js';
import { reportedVariables } from '../formula/distribution.js';
import { withUnits, type CheckedFormula, type Vocabulary } from '../formula/formula.js';

/** What a question is about: a formula, with any assumptions among its clauses, or a circuit. */
export type Input = CheckedFormula | Query;

/** For marginals and samples. */
export interface ReportSettings {
  readonly float?: boolean;
  /** The variables that the answer speaks of, ascending. It changes no value. */
  readonly report?: readonly number[];
}

export function isQuery(input: Input): input is Query {
  return 'circuit' in input && input.circuit instanceof Circuit;
}

export function vocabularyOf(input: Input): Vocabulary {
  return isQuery(input) ? { ...input.circuit.vocabulary, weights: input.weights } : input;
}

/** The assumptions add to those that it has. */
export function assuming(input: Input, assumptions: readonly number[]): Input {
  return isQuery(input)
    ? { ...input, assumptions: input.assumptions.concat(assumptions) }
    : withUnits(input, assumptions);
}

export function* asFormula(input: Input, budget: Budget): Steps<CheckedFormula> {
  return isQuery(input) ? yield* circuitAsFormula(input, budget) : input;
}

/** The other variables fix the parameters, so cubes stay disjoint without them. */
export function onReported(cubes: Cubes, vocabulary: Vocabulary, report?: readonly number[]): Cubes {
  if (vocabulary.distribution === undefined && report === undefined) return cubes;
  return restrictCubes(cubes, new Set(reportedVariables(vocabulary, report)));
}
