import { MAX_VARIABLES } from './bounds.js';
import { InputError } from './errors.js';
import { IntList } from './int-list.js';
import { resolveLiteral, type Names } from './names.js';
import { ONE, type Rational } from './rational.js';
import { toRational, type Weight } from './weight.js';

/** A CNF as plain data. Variables are 1..`variables`, and a literal is a variable or its negative. */
export interface Formula {
  readonly variables: number;
  /** Lists of literals or, for large formulas, one Int32Array in which a 0 closes each clause. */
  readonly clauses: readonly (readonly number[])[] | Int32Array;
  /** Lists of literals of which an odd number must be true. */
  readonly xors?: readonly (readonly number[])[];
  /** The shown variables: models that agree on them count once. Without it, all are shown. */
  readonly projection?: readonly number[];
  /** By literal. A literal that is not listed weighs 1. */
  readonly weights?: ReadonlyMap<number, Weight> | Readonly<Record<number, Weight>>;
  /** A factor on every count, as preprocessors leave it. */
  readonly multiplier?: Weight;
  /** By variable. */
  readonly names?: ReadonlyMap<number, string> | Readonly<Record<number, string>>;
}

/** A formula that has been checked, with one spelling for each part. */
export interface Cnf extends Formula {
  readonly clauses: Int32Array;
  readonly xors: readonly (readonly number[])[];
  /** Ascending, without repeats. */
  readonly projection?: readonly number[];
  readonly weights?: ReadonlyMap<number, Rational>;
  readonly multiplier: Rational;
  readonly names: Names;
}

/** What a formula says about its variables, apart from constraining them. */
export type Vocabulary = Omit<Cnf, 'clauses' | 'xors'>;

export type Task = 'mc' | 'wmc' | 'pmc' | 'pwmc';
export const TASKS: readonly Task[] = ['mc', 'wmc', 'pmc', 'pwmc'];

export function taskOf({ projection, weights }: Pick<Formula, 'projection' | 'weights'>): Task {
  return `${projection === undefined ? '' : 'p'}${weights === undefined ? '' : 'w'}mc`;
}

export function shownVariables({ variables, projection }: Pick<Cnf, 'variables' | 'projection'>): readonly number[] {
  return projection ?? Array.from({ length: variables }, (_, index) => index + 1);
}

export function ascendingSet(variables: ArrayLike<number>): number[] {
  return Array.from(Int32Array.from(variables).sort()).filter((variable, i, all) => variable !== all[i - 1]);
}

/** Checks everything that a caller without a type checker can get wrong. The argument is left as it is. */
export function checkFormula(formula: Formula): Cnf {
  if (typeof formula !== 'object' || formula === null) {
    throw new InputError('a formula is an object such as { variables: 2, clauses: [[1, -2]] }');
  }
  const { variables, projection, xors = [], weights, multiplier, names } = formula;
  if (!Number.isInteger(variables) || variables < 0 || variables > MAX_VARIABLES) {
    throw new InputError(`variables must be a whole number from 0 to ${MAX_VARIABLES}`);
  }
  checkList(xors, 'xors').forEach((xor, index) => checkLiterals(xor, variables, `xors[${index}]`));
  if (projection !== undefined && checkLiterals(projection, variables, 'projection').some((variable) => variable < 0)) {
    throw new InputError('projection lists variables, not negative literals');
  }
  return {
    variables,
    clauses: packClauses(formula.clauses, variables),
    xors,
    projection: projection && ascendingSet(projection),
    weights: weights === undefined ? undefined : checkWeights(weights, variables),
    multiplier: multiplier === undefined ? ONE : toRational(multiplier, 'multiplier'),
    names: new Map(names === undefined ? [] : entriesOf(names, 'names').map(([key, name]) => [key, String(name)])),
  };
}

export function checkWeights(weights: NonNullable<Formula['weights']>, variables: number): Map<number, Rational> {
  const checked = new Map<number, Rational>();
  for (const [literal, weight] of entriesOf(weights, 'weights')) {
    checkLiteral(literal, variables, 'weights');
    checked.set(literal, toRational(weight, `the weight of ${literal}`));
  }
  return checked;
}

/** Literals given by number or by name. */
export function checkAssumptions(assume: unknown, { variables, names }: Pick<Cnf, 'variables' | 'names'>): number[] {
  const literals = checkList(assume ?? [], 'assume').map((item) =>
    typeof item === 'string' ? resolveLiteral(item, names, { file: 'assume' }) : item,
  );
  return checkLiterals(literals, variables, 'assume');
}

export function withUnits(cnf: Cnf, literals: readonly number[]): Cnf {
  if (literals.length === 0) return cnf;
  const clauses = new Int32Array(cnf.clauses.length + 2 * literals.length);
  clauses.set(cnf.clauses);
  literals.forEach((literal, index) => (clauses[cnf.clauses.length + 2 * index] = literal));
  return { ...cnf, clauses };
}

export function unpackClauses(packed: Int32Array): number[][] {
  const clauses: number[][] = [];
  let clause: number[] = [];
  for (const literal of packed) {
    if (literal !== 0) clause.push(literal);
    else {
      clauses.push(clause);
      clause = [];
    }
  }
  return clauses;
}

function packClauses(clauses: Formula['clauses'], variables: number): Int32Array {
  if (clauses instanceof Int32Array) {
    for (let i = 0; i < clauses.length; i++) {
      if (clauses[i] > variables || clauses[i] < -variables) checkLiteral(clauses[i], variables, 'clauses');
    }
    if (clauses.length > 0 && clauses.at(-1) !== 0) throw new InputError('clauses: the last clause has no closing 0');
    return clauses;
  }
  const packed = new IntList();
  let index = 0;
  for (const clause of checkList(clauses, 'clauses')) {
    packed.append(checkLiterals(clause, variables, `clauses[${index++}]`));
    packed.push(0);
  }
  return packed.view();
}

function checkList(list: unknown, what: string): unknown[] {
  if (!Array.isArray(list)) throw new InputError(`${what} must be an array`);
  return list;
}

function checkLiterals(list: unknown, variables: number, what: string): number[] {
  for (const literal of checkList(list, what)) checkLiteral(literal, variables, what);
  return list as number[];
}

function checkLiteral(literal: unknown, variables: number, what: string): void {
  if (!Number.isInteger(literal) || literal === 0 || Math.abs(literal as number) > variables) {
    throw new InputError(`${what}: ${String(literal)} is not a literal of the variables 1..${variables}`);
  }
}

function entriesOf(table: unknown, what: string): [number, unknown][] {
  if (table instanceof Map) return [...(table as Map<number, unknown>)];
  if (typeof table !== 'object' || table === null || Array.isArray(table)) {
    throw new InputError(`${what} must be a Map or an object with numbers as its keys`);
  }
  return Object.entries(table).map(([key, value]) => [Number(key), value]);
}
