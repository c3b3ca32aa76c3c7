export { formatCircuit, parseCircuit } from './formats/nnf/parse-circuit.js';
export { formatOf, parseCnf, parseFormula } from './formats/parse-formula.js';
export { unpack } from './formats/unpack.js';
export { InputError, LimitError } from './base/errors.js';
export { Complex } from './numbers/complex.js';
export { Rational } from './numbers/rational.js';
export {
  best,
  compile,
  compileSdd,
  count,
  enumerate,
  marginals,
  sample,
  simplify,
  solve,
  solveAsync,
  weightedCount,
} from './api/library.js';
export { backbone, coveringSample, cutSets, explain, importance, sequences } from './api/analyses.js';
export { estimate, estimateAsync } from './api/estimate.js';
export { prepare } from './api/prepare.js';
export { formatAnswer, outline } from './api/presenting.js';

export type { Prepared } from './api/prepare.js';
export type { Circuit } from './circuit/circuit.js';
export type { Evaluator } from './circuit/evaluator.js';
export type { Gradient } from './circuit/gradient.js';
export type { Joint } from './values/joint.js';
export type { Marginal, Marginals } from './values/marginals.js';
export type { Step } from './tasks/enumerate/calculus.js';
export type { ParseOptions } from './formats/cnf/interpret.js';
export type { ParseCircuitOptions } from './formats/nnf/parse-circuit.js';
export type { ParseFormulaOptions } from './formats/parse-formula.js';
export type { CircuitFormat } from './formats/nnf/write-circuit.js';
export type { Known } from './base/errors.js';
export type { Progress } from './base/drive.js';
export type { AsyncEstimateOptions, EstimateOptions } from './api/estimate.js';
export type { Backbone, CoveringSample, CutSets, Explanation, Importance, SequenceValue } from './formula/analyses.js';
export type { Feature } from './formula/features.js';
export type { Estimate, Guarantee } from './formula/estimate.js';
export type { Formula, Task } from './formula/formula.js';
export type { Result, WeighedModel } from './formula/result.js';
export type { Statistics } from './base/statistics.js';
export type { Weight } from './numbers/weight.js';
export type {
  AsyncCountOptions,
  BestOptions,
  CountOptions,
  EnumerateOptions,
  MarginalsOptions,
  Options,
  SampleOptions,
  VtreeOptions,
  WeightedOptions,
} from './api/options.js';
