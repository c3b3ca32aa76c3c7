import type { Budget, Steps } from '../../base/budget.js';
import { InputError, locate, type Warn } from '../../base/errors.js';
import { ascendingSet, shownVariables, TASKS, type CheckedFormula, type Task } from '../../formula/formula.js';
import { describeLiteral } from '../../formula/names.js';
import { isNatural, ONE, times } from '../../numbers/rational.js';
import type { MissingWeight, WeightLines } from '../weights/weight-lines.js';
import type { CnfFile } from './cnf-reader.js';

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
}

/** What the user gives beside the file, in place of its own lines. */
export interface Overrides {
  readonly projection?: readonly number[];
  readonly weights?: WeightLines;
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

/** Settles the task, and gives the formula just the parts that it uses. */
export function* interpret(
  content: CnfFile,
  options: ParseOptions,
  overrides: Overrides,
  budget: Budget,
): Steps<CheckedFormula> {
  const { file, variables, clauses, xors, names, aliases, shown, globalWeight } = content;
  const warn = warnerFor(options);
  const hasWeights = content.weights.dialect !== undefined || globalWeight !== undefined;
  const declared = content.task?.name ?? `${shown ? 'p' : ''}${hasWeights ? 'w' : ''}mc`;
  const projected = options.task?.includes('p') ?? (overrides.projection !== undefined || declared.includes('p'));
  const weighted = options.task?.includes('w') ?? (overrides.weights !== undefined || declared.includes('w'));
  const task = `${projected ? 'p' : ''}${weighted ? 'w' : ''}mc`;

  let projection: readonly number[] | undefined;
  const listed = overrides.projection ?? shown?.variables;
  if (projected && listed !== undefined) projection = yield* ascendingSet(listed, variables, budget);
  else if (projected) {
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
  return { variables, clauses, xors, projection, weights, multiplier, names, aliases };
}
