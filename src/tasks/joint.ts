import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { noTotalFor } from '../circuit/evaluate.js';
import { reportedVariables } from '../formula/distribution.js';
import { asRounded, isExact, type Answer, type Value } from '../formula/result.js';
import { equalScalars } from '../numbers/complex.js';
import type { Rounded } from '../numbers/decimal.js';
import { floatOfRounded } from '../numbers/float-digits.js';
import { Float } from '../numbers/float.js';
import { multiply } from '../numbers/long.js';
import { ZERO, type Rational } from '../numbers/rational.js';
import type { Joint, JointRow } from '../values/joint.js';
import { exactProbability, floatReadout, sumsOfOthers } from '../values/readout.js';
import { isQuery, vocabularyOf, type Input } from './input.js';

/** Each row is a count. */
const MOST_ROWS = 4096;

type Counter = (assumptions: readonly number[], float: boolean) => Steps<Answer>;

/** The weight of each combination of some variables, which are ascending. */
export function* findJoint(
  input: Input,
  variables: readonly number[],
  float: boolean,
  count: Counter,
  budget: Budget,
): Steps<Joint<Value>> {
  const columns = columnsFor(input, Array.from(reportedVariables(vocabularyOf(input), variables)));
  if (columns.reduce((product, { length }) => product * length, 1) > MOST_ROWS)
    throw new InputError(`a joint table has at most ${MOST_ROWS} rows, so choose fewer variables`);
  const cubes = columns.reduce<number[][]>(
    (all, column) => all.flatMap((cube) => column.map((own) => [...cube, own])),
    [[]],
  );
  const inWantedForm = function* (value: Value): Steps<Value> {
    return float ? yield* asRounded(value, budget) : value;
  };
  // Where the rounded counts leave a probability uncertain, they are done again exactly.
  for (let isRounded = float; ; isRounded = false) {
    const { satisfiable, value: total } = yield* count([], isRounded);
    if (isExact(total) && !('real' in total) && equalScalars(total, ZERO))
      throw noTotalFor('probabilities', satisfiable);
    const values: Value[] = [];
    for (const cube of cubes) values.push((yield* count(cube, isRounded)).value);
    const probabilities = yield* probabilitiesOf(values, total, budget);
    if (probabilities === undefined) continue;
    const rows: JointRow<Value>[] = [];
    for (const [index, literals] of cubes.entries())
      rows.push({ literals, value: yield* inWantedForm(values[index]), probability: probabilities[index] });
    return { total: yield* inWantedForm(total), columns, rows };
  }
}

/** The states of a network's variable are one column, if all of them are listed. Any other variable is true or false. */
function columnsFor(input: Input, variables: readonly number[]): (readonly number[])[] {
  const left = new Set(variables);
  const columns: (readonly number[])[] = [];
  for (const { scope } of isQuery(input) ? [] : (input.tables ?? [])) {
    for (const states of scope) {
      if (!states.every((literal) => left.has(literal)) || new Set(states).size < states.length) continue;
      for (const literal of states) left.delete(literal);
      columns.push(states);
    }
  }
  return [...columns, ...Array.from(left, (variable) => [variable, -variable])].sort((a, b) => a[0] - b[0]);
}

/** The values add up to the total. Either all are exact, or all but 0 are rounded. */
function* probabilitiesOf(values: readonly Value[], total: Value, budget: Budget): Steps<number[] | undefined> {
  if ('real' in total) return values.map(() => NaN);
  const probabilities: number[] = [];
  if (isExact(total)) {
    for (const { numerator, denominator } of values as Rational[]) {
      const part = yield* multiply(numerator, total.denominator, budget);
      probabilities.push(exactProbability(part, yield* multiply(total.numerator, denominator, budget)));
    }
    return probabilities;
  }
  const readout = yield* floatReadout({ factor: [], denominator: [] }, budget);
  const parts: Float[] = [];
  yield* budget.each(values, 100, (value) =>
    parts.push(isExact(value) ? new Float(0, 0, 0) : floatOfRounded(value as Rounded, budget)),
  );
  const [whole, rests] = [floatOfRounded(total, budget), yield* sumsOfOthers(parts, readout, budget)];
  const found = parts.map((part, index) => readout.probability(part, rests[index], whole));
  return found.includes(undefined) ? undefined : (found as number[]);
}
