export { formatCircuit, parseCircuit } from './formats/parse-circuit.js';
export { parseCnf } from './formats/parse-cnf.js';
export { InputError, LimitError } from './formula/errors.js';
export { Rational } from './formula/rational.js';
export {
  compile,
  count,
  enumerate,
  marginals,
  sample,
  simplify,
  solve,
  solveAsync,
  weightedCount,
} from './plan/library.js';

export type { Circuit } from './circuit/circuit.js';
export type { Marginal, Marginals } from './circuit/marginals.js';
export type { Step } from './enumerate/calculus.js';
export type { ParseOptions } from './formats/interpret.js';
export type { ParseCircuitOptions } from './formats/parse-circuit.js';
export type { CircuitFormat } from './formats/write-circuit.js';
export type { Progress } from './formula/drive.js';
export type { Formula, Task } from './formula/formula.js';
export type { Result } from './formula/result.js';
export type { Statistics } from './formula/statistics.js';
export type { Weight } from './formula/weight.js';
export type {
  AsyncCountOptions,
  CountOptions,
  EnumerateOptions,
  Options,
  SampleOptions,
  WeightedOptions,
} from './plan/options.js';
