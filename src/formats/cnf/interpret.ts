import type { Budget, Steps } from '../../base/budget.js';
import { InputError, locate, type Warn } from '../../base/errors.js';
import { hasEvents, ownScope, refuseMissing, replaceWeights } from '../../formula/distribution.js';
import { ascendingSet, shownVariables, taskOf, TASKS, type CheckedFormula, type Task } from '../../formula/formula.js';
import { describeLiteral } from '../../formula/names.js';
import { unweighted, type Table } from '../../formula/tables.js';
import { weightMap } from '../../formula/weights.js';
import { isNatural, ONE, Rational, times } from '../../numbers/rational.js';
import { WeightLines, type MissingWeight } from '../weights/weight-lines.js';
import type { CnfFile } from './annotations.js';

export interface ParseOptions {
  /** Names the input in messages. */
  readonly file?: string;
  /** Overrides the file's `c t` line and what its other lines suggest. */
  readonly task?: Task;
  /** What a literal weighs when only its negation has a weight w: 1 - w, or 1. By default the dialect decides. */
  readonly missingWeight?: MissingWeight;
  /** Makes every warning an error. */
  readonly strict?: boolean;
  readonly onWarning?: (message: string) => void;
  /** For a feature model: leaves the abstract features out of the projection. */
  readonly concrete?: boolean;
  /** Keeps the place and the text of each constraint, for `explain`. */
  readonly origins?: boolean;
  /**
   * For a question that is about the models alone, so that no probability is asked for.
   * @internal
   */
  readonly ignoresWeights?: boolean;
  /**
   * For a question that may be the one of a Max#SAT file.
   * @internal
   */
  readonly mayMaximize?: boolean;
  /**
   * For a question that uses the probabilities of events only if all are there.
   * @internal
   */
  readonly mayLackWeights?: boolean;
}

/** What the user gives beside the file, in place of its own lines. */
export interface Overrides {
  readonly projection?: readonly number[];
  readonly weights?: WeightLines;
  /** Whether weights may still come with the question, as in the library. */
  readonly isOpen?: boolean;
}

export function checkParseOptions({ task, missingWeight }: ParseOptions): void {
  if (task !== undefined && !TASKS.includes(task)) throw new InputError(`task must be one of ${TASKS.join(', ')}`);
  if (![undefined, 'complement', 'one'].includes(missingWeight)) {
    throw new InputError('missingWeight must be "complement" or "one"');
  }
}

export function warnerFor({ strict, onWarning }: ParseOptions): Warn {
  return (message, place) => {
    if (strict) throw new InputError(`${message} (an error under --strict)`, place);
    onWarning?.(locate(message, place));
  };
}

/** A formula as the content of a file, so that its task can be settled anew. */
export function* asFile(cnf: CheckedFormula, file: string | undefined, budget: Budget): Steps<CnfFile> {
  const { projection, weights, multiplier, distribution, ...parts } = cnf;
  return {
    ...parts,
    file,
    task: { name: taskOf(cnf) },
    shown: projection && { variables: projection },
    distribution: distribution && { parameters: distribution.parameters, weights },
    weights: yield* WeightLines.of((distribution === undefined && weights) || weightMap(), file, budget),
    multiplier: { value: multiplier },
  };
}

/** Settles the task, and gives the formula just the parts that it uses. */
export function* interpret(
  content: CnfFile,
  options: ParseOptions,
  overrides: Overrides,
  budget: Budget,
): Steps<CheckedFormula> {
  const { variables, clauses, xors, gates, names, aliases, isNamed, features, sequences, origins } = content;
  const settle = content.distribution === undefined ? settleTask : settleDistribution;
  if (content.maximized !== undefined && !options.mayMaximize) {
    const place = { file: content.file, line: content.maximized.line };
    throw new InputError('this is a Max#SAT file ("c max ..."), which "chronocount best" answers', place);
  }
  const maximize = content.maximized && (yield* ascendingSet(content.maximized.variables, variables, budget));
  if (options.concrete) overrides = { ...overrides, projection: concreteOf(content, overrides.projection) };
  const settled = { ...(yield* settle(content, options, overrides, budget)), ...(maximize && { maximize }) };
  const optional = {
    ...(gates && { gates }),
    ...(isNamed && { isNamed }),
    ...(features && { features }),
    ...(sequences && { sequences }),
    ...(origins && { origins }),
  };
  return { variables, clauses, xors, ...optional, ...settled, names, aliases };
}

/** Of the listed features, or of all. */
function concreteOf({ features, file }: CnfFile, listed: readonly number[] | undefined): number[] {
  if (features === undefined) throw new InputError('--concrete is for feature models, but this is none', { file });
  return (listed ?? features.map(({ variable }) => variable)).filter((variable) => !features[variable - 1].abstract);
}

type Settled = Pick<CheckedFormula, 'projection' | 'weights' | 'multiplier' | 'tables' | 'distribution'>;

function* settleTask(content: CnfFile, options: ParseOptions, overrides: Overrides, budget: Budget): Steps<Settled> {
  const { file, variables, names, shown, globalWeight } = content;
  const warn = warnerFor(options);
  const hasWeights = content.weights.dialect !== undefined || globalWeight !== undefined;
  const declared = content.task?.name ?? `${shown ? 'p' : ''}${hasWeights ? 'w' : ''}mc`;
  const projected = options.task?.includes('p') ?? (overrides.projection !== undefined || declared.includes('p'));
  const weighted = options.task?.includes('w') ?? (overrides.weights !== undefined || declared.includes('w'));
  const task = `${projected ? 'p' : ''}${weighted ? 'w' : ''}mc`;

  let projection: readonly number[] | undefined;
  const listed = overrides.projection ?? shown?.variables;
  if (projected && listed !== undefined) {
    const all = content.maximized ? Array.from(listed).concat(Array.from(content.maximized.variables)) : listed;
    projection = yield* ascendingSet(all, variables, budget);
  } else if (projected) {
    warn(`the task is ${task}, but no variables are listed, so all are shown`, { file, line: content.task?.line });
    projection = yield* ascendingSet(shownVariables({ variables }), variables, budget);
  } else if (listed !== undefined)
    warn(`the task is ${task}, so the projection is not used`, { file, line: shown?.line });

  for (const lines of [content.weights, overrides.weights]) {
    if (lines?.dialect === undefined || (weighted && lines === (overrides.weights ?? content.weights))) continue;
    const why = weighted ? 'the weight file takes their place' : `the task is ${task}`;
    warn(`these weights are not used: ${why}`, { file: lines.file, line: lines.firstLine });
  }
  if (!weighted && globalWeight !== undefined) {
    warn(`the global weight is not used: the task is ${task}`, { file, line: globalWeight.line });
  }
  const describe = (literal: number): string => `literal ${describeLiteral(literal, names)}`;
  const completion = { variables, projection, missingWeight: options.missingWeight, describe, warn };
  const weights = weighted ? yield* (overrides.weights ?? content.weights).complete(completion) : undefined;

  const multiplier = yield* times(
    content.multiplier?.value ?? ONE,
    (weighted ? globalWeight?.value : undefined) ?? ONE,
    budget,
  );
  if (!weighted && !isNatural(multiplier)) {
    const place = { file, line: content.multiplier?.line };
    throw new InputError(`the task is ${task}, so the multiplier must be a whole number, 0 or more`, place);
  }
  return { projection, weights, multiplier };
}

/** Here a projection only chooses what is reported, and a weight file changes only the variables that it lists. */
function* settleDistribution(
  content: CnfFile,
  options: ParseOptions,
  overrides: Overrides,
  budget: Budget,
): Steps<Settled> {
  const {
    file,
    names,
    tables,
    distribution: { parameters = 0, weights: old = undefined, missing = [] } = {},
  } = content;
  const { variables } = ownScope(content);
  const warn = warnerFor(options);
  if (options.task?.includes('p'))
    throw new InputError(`a fault tree or a network has no projected count (--task ${options.task})`, { file });
  const reported = overrides.projection && (yield* ascendingSet(overrides.projection, variables, budget));
  const common = { distribution: { parameters, reported }, multiplier: content.multiplier?.value ?? ONE };
  const lines = overrides.weights;
  if (options.task === 'mc') {
    if (lines) warn('these weights are not used: the task is mc', { file: lines.file, line: lines.firstLine });
    const plain: Table[] = [];
    yield* budget.each(tables ?? [], 20, (table) => plain.push(unweighted(table)));
    return { ...common, ...(tables && { tables: plain }) };
  }
  let weights = old;
  if (lines !== undefined) {
    const own = { distribution: { parameters, missing }, tables, weights };
    const missingWeight = options.missingWeight ?? (hasEvents(own) ? 'complement' : undefined);
    const describe = (literal: number): string => `literal ${describeLiteral(literal, names)}`;
    const given = yield* lines.complete({ variables, projection: undefined, missingWeight, describe, warn });
    yield* budget.each(given, 50, ([literal, weight]) => {
      if (weight instanceof Rational && weight.numerator < 0n)
        throw new InputError(`${describe(literal)} would have a negative weight`, { file: lines.file });
    });
    weights = yield* replaceWeights(own, given, budget);
  }
  const left = missing.filter(({ variable }) => weights?.get(variable) === undefined);
  const fault = left.find((gap) => gap.fault)?.fault;
  if (fault !== undefined) throw fault;
  if (!overrides.isOpen && !options.mayLackWeights)
    refuseMissing({ distribution: { parameters, missing: left }, weights, names });
  const distribution = { ...common.distribution, ...(left.length > 0 && { missing: left }) };
  return { ...common, distribution, ...(tables && { tables }), weights };
}
