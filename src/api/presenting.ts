// For a program that shows inputs and answers to people, as the playground does.
import { atOnce, Budget, type Pieces, type Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import type { Circuit } from '../circuit/circuit.js';
import { Speller } from '../formats/names/speller.js';
import { bestLines } from '../formats/results/best-lines.js';
import { cubeLine } from '../formats/results/cube-lines.js';
import { formatEstimate } from '../formats/results/estimate-lines.js';
import { marginalsLines } from '../formats/results/marginals-text.js';
import { formatResult } from '../formats/results/result-lines.js';
import { cutSetLines, importanceLines } from '../formats/results/risk-text.js';
import type { CutSets, Importance } from '../formula/analyses.js';
import { ownScope, reportedVariables } from '../formula/distribution.js';
import type { Estimate } from '../formula/estimate.js';
import { taskOf, type Formula, type Task, type Vocabulary } from '../formula/formula.js';
import type { Result, Value, WeighedModel } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import type { Scalar } from '../numbers/complex.js';
import { round, roundComplex } from '../numbers/decimal.js';
import { Rational } from '../numbers/rational.js';
import { vocabularyOf } from '../tasks/input.js';
import type { Marginals } from '../values/marginals.js';
import { checkModels } from './options.js';

export interface Outline {
  readonly task: Task;
  readonly isComplex: boolean;
  /** Whether it is a fault tree or a network, on which a projection only chooses what is reported. */
  readonly isDistribution: boolean;
  /** Those that answers speak of, ascending. */
  readonly variables: readonly { readonly variable: number; readonly name?: string }[];
}

/** By the command whose output it becomes. */
export interface Answers {
  count: Result<Scalar>;
  estimate: Estimate;
  marginals: Marginals<Scalar>;
  sample: { readonly models: readonly (readonly number[])[]; readonly seed?: number };
  best: readonly WeighedModel[];
  importance: Importance;
  cutsets: CutSets;
}

/** What a formula or a circuit is about, without any search. */
export function outline(input: Formula<string> | Circuit): Outline {
  const vocabulary = vocabularyIn(input, unlimited());
  const variables = Array.from(reportedVariables(vocabulary), (variable) => ({
    variable,
    name: vocabulary.names.get(variable),
  }));
  return {
    task: taskOf(vocabulary),
    isComplex: isComplex(vocabulary),
    isDistribution: vocabulary.distribution !== undefined,
    variables,
  };
}

/** An answer about the input, as the command prints it with `--names`, and a table as with `--csv`. */
export function formatAnswer<K extends keyof Answers>(
  command: K,
  answer: Answers[K],
  input: Formula<string> | Circuit,
): string {
  if (!Object.hasOwn(WRITERS, command))
    throw new InputError(`the command is one of ${Object.keys(WRITERS).join(', ')}`);
  const budget = unlimited();
  const vocabulary = vocabularyIn(input, budget);
  const speller = atOnce(Speller.of(ownScope(vocabulary), budget));
  return [...WRITERS[command](answer, { speller, isWeighted: vocabulary.weights !== undefined, budget })].join('');
}

interface Writing {
  readonly speller: Speller;
  readonly isWeighted: boolean;
  readonly budget: Budget;
}

const WRITERS: { [K in keyof Answers]: (answer: Answers[K], writing: Writing) => Pieces } = {
  *count(result, { budget }) {
    yield yield* formatResult(
      { ...result, value: yield* valueOf(result.value, result.digits, budget) },
      'lines',
      budget,
    );
  },
  *estimate(estimate, { budget }) {
    const value = estimate.value && (yield* valueOf(estimate.value, estimate.digits, budget));
    yield yield* formatEstimate({ ...estimate, value }, 'lines', budget);
    if (value === undefined) yield `c o seed ${estimate.seed}\n`;
  },
  *marginals({ total, digits, variables }, { speller, isWeighted, budget }) {
    const rows: Marginals<Value>['variables'][number][] = [];
    for (const own of variables) rows.push({ ...own, value: yield* valueOf(own.value, own.digits, budget) });
    yield* marginalsLines(
      { total: yield* valueOf(total, digits, budget), variables: rows },
      'csv',
      isWeighted,
      speller,
      budget,
    );
  },
  *sample({ models, seed }, { speller }) {
    for (const model of models) yield* cubeLine(model, speller);
    if (seed !== undefined) yield `c o seed ${seed}\n`;
  },
  *best(models, { speller, budget }) {
    const weighed: WeighedModel<Value>[] = [];
    for (const own of models) weighed.push({ ...own, weight: yield* valueOf(own.weight, own.digits, budget) });
    yield* bestLines(weighed, speller, budget);
  },
  importance: (answer, { speller, budget }) => importanceLines(answer, true, speller, budget),
  cutsets: ({ sets }, { speller, isWeighted }) => cutSetLines(sets, isWeighted, true, speller),
};

/** The library gives a rounded value as a fraction, which must not be printed as an exact one. */
function* valueOf(value: Scalar, digits: number | undefined, budget: Budget): Steps<Value> {
  if (digits === undefined) return value;
  return yield* value instanceof Rational ? round(value, digits, budget) : roundComplex(value, digits, budget);
}

function vocabularyIn(input: Formula<string> | Circuit, budget: Budget): Vocabulary {
  return vocabularyOf(atOnce(checkModels(input, {}, budget, true)));
}

function unlimited(): Budget {
  return new Budget({ memory: Infinity });
}
