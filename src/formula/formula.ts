import { reserveMemory, type Budget, type Steps } from '../base/budget.js';
import { InputError, type Place, type Warn } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { Complex } from '../numbers/complex.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { toScalar } from '../numbers/scalar-text.js';
import { toRational, type Weight } from '../numbers/weight.js';
import { MAX_VARIABLES } from './bounds.js';
import { checkFeatures, type Feature } from './features.js';
import { checkGates, type Gate } from './gates.js';
import { Glossary, type Aliases, type Names, type Scope } from './names.js';
import { checkOrigins, type Origins } from './origins.js';
import { checkTable, type Table } from './tables.js';
import { weightMap, type Weights } from './weights.js';

type ByLiteral<T, Key extends number | string> =
  ReadonlyMap<Key, T> | Readonly<Record<number, T>> | ([Key] extends [number] ? never : Readonly<Record<string, T>>);

/**
 * A CNF as plain data. Variables are 1..`variables`, and a literal is a variable or its negative. A `Formula<string>`,
 * which every function takes, may also have names in `projection` and `weights`.
 */
export interface Formula<Name extends string = never> {
  readonly variables: number;
  /** Lists of literals or, for large formulas, one Int32Array in which a 0 closes each clause. */
  readonly clauses: readonly (readonly number[])[] | Int32Array;
  /** Lists of literals of which an odd number must be true. */
  readonly xors?: readonly (readonly number[])[];
  /** Auxiliary variables, numbered on from `variables`. Clauses, tables and later gates use them, and no result shows them. */
  readonly gates?: readonly Gate[];
  /** Weights that depend on several variables. They make the formula a distribution. */
  readonly tables?: readonly Table<Weight>[];
  /** Marks a joint distribution, on which a projection only chooses what marginals and samples report. */
  readonly distribution?: boolean;
  /** The events of a fault tree that have no probability. Whatever uses weights is refused until they have one. */
  readonly missingProbabilities?: readonly MissingProbability[];
  /** The shown variables: models that agree on them count once. Without it, all are shown. */
  readonly projection?: readonly (number | Name)[];
  /** Makes it a Max#SAT problem on these variables, as `c max` lines do. Only `best` and `prepare` take that. */
  readonly maximize?: readonly (number | Name)[];
  /** By literal. A literal that is not listed weighs 1. */
  readonly weights?: ByLiteral<Weight | Complex, number | Name>;
  /** A factor on every count, as preprocessors leave it. */
  readonly multiplier?: Weight;
  /** By variable. */
  readonly names?: ReadonlyMap<number, string> | Readonly<Record<number, string>>;
  /** Further names, each for a literal or a list of them. They are understood, but never printed. */
  readonly aliases?: Aliases;
  /** The tree of a feature model, each feature after its parent. */
  readonly features?: readonly Feature[];
  /** For `sequences`. The readers give them under the option of that name. */
  readonly sequences?: readonly SequenceDefinition<Weight>[];
  /** For `explain`. The readers give it under the option `origins`, and it holds while clauses are only appended. */
  readonly origins?: Origins;
}

export interface MissingProbability extends Place {
  readonly variable: number;
}

/** An end state of an event tree. Its value is the factor times the weight of the models in which the literal is true. */
export interface SequenceDefinition<Factor = Rational> {
  readonly name: string;
  /** Of a variable or a gate. */
  readonly literal: number;
  readonly factor: Factor;
}

export interface Distribution {
  /** So many of the last variables carry the entries of tables that have become clauses. No result shows them. */
  readonly parameters: number;
  /** A distribution has no projection. This is what the user gave as one. */
  readonly reported?: readonly number[];
  readonly missing?: readonly MissingProbability[];
}

/** A formula that has been checked, with one spelling for each part. */
export interface CheckedFormula {
  readonly variables: number;
  readonly clauses: Int32Array;
  readonly xors: readonly (readonly number[])[];
  readonly gates?: readonly Gate[];
  /** Without `weights`, only their zeros matter. */
  readonly tables?: readonly Table[];
  readonly distribution?: Distribution;
  /** Ascending, without repeats. */
  readonly projection?: readonly number[];
  /** The same. */
  readonly maximize?: readonly number[];
  readonly weights?: Weights;
  readonly multiplier: Rational;
  readonly names: Names;
  readonly aliases: Aliases;
  /** Whether the user knows the variables by their names rather than by their numbers. */
  readonly isNamed?: boolean;
  readonly features?: readonly Feature[];
  readonly sequences?: readonly SequenceDefinition[];
  readonly origins?: Origins;
  /** The literals of the last clauses, which are the user's assumptions. */
  readonly assumed?: readonly number[];
}

/** What a formula says about its variables, apart from constraining them. */
export type Vocabulary = Omit<
  CheckedFormula,
  'clauses' | 'xors' | 'gates' | 'tables' | 'sequences' | 'origins' | 'assumed'
>;

export type Task = 'mc' | 'wmc' | 'pmc' | 'pwmc';
export const TASKS: readonly Task[] = ['mc', 'wmc', 'pmc', 'pwmc'];

/** What files call a weighted task, projected or not, whose weights are complex. */
export const COMPLEX_TASK = 'amc-complex';

export function taskOf({ projection, weights }: Pick<Formula | CheckedFormula, 'projection' | 'weights'>): Task {
  return `${projection === undefined ? '' : 'p'}${weights === undefined ? '' : 'w'}mc`;
}

type Projected = Pick<Formula, 'variables' | 'projection'>;

export function shownVariables({ variables, projection }: Projected): Iterable<number> & ArrayLike<number> {
  if (projection !== undefined) return projection;
  reserveMemory(4 * variables);
  const all = new Int32Array(variables);
  for (let i = 0; i < variables; i++) all[i] = i + 1;
  return all;
}

/** By variable: 1 if it is shown. */
export function shownMarks({ variables, projection }: Projected): Uint8Array {
  reserveMemory(variables);
  const marks = new Uint8Array(variables + 1);
  if (projection === undefined) marks.fill(1, 1);
  else for (let i = 0; i < projection.length; i++) marks[projection[i]] = 1;
  return marks;
}

/** Each of the listed variables once, which are at most `largest`. */
export function* ascendingSet(listed: ArrayLike<number>, largest: number, budget: Budget): Steps<number[]> {
  budget.reserve(largest + 20 * listed.length);
  const marks = new Uint8Array(largest + 1);
  for (let i = 0; i < listed.length; i++) marks[listed[i]] = 1;
  const set: number[] = [];
  for (let variable = marks.indexOf(1); variable > 0; variable = marks.indexOf(1, variable + 1)) {
    set.push(variable);
    if (budget.spend(4)) yield;
  }
  return set;
}

/** Checks everything that a caller without a type checker can get wrong. The argument is left as it is. */
export function* checkFormula(formula: Formula<string>, budget: Budget, warn: Warn = () => {}): Steps<CheckedFormula> {
  if (typeof formula !== 'object' || formula === null) {
    throw new InputError('a formula is an object such as { variables: 2, clauses: [[1, -2]] }');
  }
  const { variables, projection, xors = [], weights, multiplier, aliases = [] } = formula;
  if (!Number.isInteger(variables) || variables < 0 || variables > MAX_VARIABLES) {
    throw new InputError(`variables must be a whole number from 0 to ${MAX_VARIABLES}`);
  }
  checkList(xors, 'xors').forEach((xor, index) => checkLiterals(xor, variables, `xors[${index}]`));
  const gates = formula.gates === undefined ? undefined : yield* checkGates(formula.gates, variables, budget);
  const withGates = variables + (gates?.length ?? 0);
  const tables: Table[] = [];
  for (const [index, given] of checkList(formula.tables ?? [], 'tables').entries()) {
    tables.push(yield* checkTable(given as Table<unknown>, `tables[${index}]`, budget));
    for (const domain of tables[index].scope) checkLiterals(domain, withGates, `tables[${index}]`);
  }
  yield* budget.each(checkList(aliases, 'aliases'), 20, (alias) => {
    const [name, literals] = checkList(alias, 'an alias');
    if (typeof name !== 'string') throw new InputError('an alias is a name and an array of literals');
    checkLiterals(literals, variables, 'aliases');
  });
  const sequences: SequenceDefinition[] = [];
  for (const own of checkList(formula.sequences ?? [], 'sequences') as SequenceDefinition<Weight>[]) {
    checkLiteral(own?.literal, withGates, 'sequences');
    sequences.push({
      name: String(own.name),
      literal: own.literal,
      factor: yield* toRational(own.factor, 'a factor', budget),
    });
  }
  const names = new Map<number, string>();
  if (formula.names !== undefined)
    yield* budget.each(entriesOf(formula.names, 'names'), 50, ([key, name]) => names.set(Number(key), String(name)));
  const isDistribution = formula.distribution === true || tables.length > 0;
  const missing = checkList(formula.missingProbabilities ?? [], 'missingProbabilities') as MissingProbability[];
  for (const gap of missing) checkLiteral(gap?.variable, variables, 'missingProbabilities');
  const scope = { variables, names, aliases };
  const listed =
    projection === undefined ? undefined : yield* checkVariables(projection, 'projection', scope, warn, budget);
  return {
    variables,
    clauses: yield* packClauses(formula.clauses, withGates, budget),
    xors,
    ...(gates && { gates }),
    ...(tables.length > 0 && { tables }),
    ...(isDistribution
      ? { distribution: { parameters: 0, reported: listed, ...(missing.length > 0 && { missing }) } }
      : { projection: listed }),
    ...(formula.maximize !== undefined && {
      maximize: yield* checkVariables(formula.maximize, 'maximize', scope, warn, budget),
    }),
    weights:
      weights === undefined && tables.length === 0
        ? undefined
        : yield* checkWeights(weights ?? {}, scope, warn, budget),
    multiplier: multiplier === undefined ? ONE : yield* toRational(multiplier, 'multiplier', budget),
    names,
    aliases,
    ...(formula.features !== undefined && { features: checkFeatures(formula.features, variables) }),
    ...(sequences.length > 0 && { sequences }),
    ...(formula.origins !== undefined && { origins: checkOrigins(formula.origins) }),
  };
}

/** The literals are given by number or by name. */
export function* checkWeights(weights: unknown, scope: Scope, warn: Warn, budget: Budget): Steps<Weights> {
  const checked = weightMap();
  let glossary: Glossary | undefined;
  for (const [key, weight] of entriesOf(weights, 'weights')) {
    if (typeof key === 'string') glossary ??= yield* Glossary.of(scope, budget);
    const literal = (typeof key === 'string' ? glossary?.literal(key, { file: 'weights' }, warn) : key) as number;
    checkLiteral(literal, scope.variables, 'weights');
    if (checked.has(literal) && glossary?.isName(String(key)))
      throw new InputError(`weights: literal ${literal} is listed twice`);
    const scalar = yield* toScalar(weight, `the weight of ${literal}`, budget);
    checked.set(literal, scalar).isComplex ||= scalar instanceof Complex;
    if (budget.spend(50)) yield;
  }
  return checked;
}

/** Literals given by number or by name. */
export function* checkAssumptions(assume: unknown, scope: Scope, warn: Warn, budget: Budget): Steps<number[]> {
  const items = checkList(assume ?? [], 'assume');
  const glossary = items.some((item) => typeof item === 'string') ? yield* Glossary.of(scope, budget) : undefined;
  const literals = items.map((item) =>
    typeof item === 'string' ? glossary?.literal(item, { file: 'assume' }, warn) : item,
  );
  return checkLiterals(literals, scope.variables, 'assume');
}

/** Variables given by number, by name or by a pattern. They come back ascending. */
export function* checkVariables(
  list: unknown,
  what: string,
  scope: Scope,
  warn: Warn,
  budget: Budget,
): Steps<number[]> {
  const listed: unknown[] = [];
  for (const item of checkList(list, what)) {
    if (typeof item !== 'string') listed.push(item);
    else {
      const glossary = yield* Glossary.of(scope, budget);
      for (const variable of yield* glossary.variables(item, { file: what }, warn, budget)) listed.push(variable);
    }
  }
  const variables = checkLiterals(listed, scope.variables, what);
  if (variables.some((variable) => variable < 0))
    throw new InputError(`${what} lists variables, not negative literals`);
  return yield* ascendingSet(variables, scope.variables, budget);
}

export function withUnits<F extends Pick<CheckedFormula, 'clauses' | 'assumed'>>(
  cnf: F,
  literals: readonly number[],
): F {
  if (literals.length === 0) return cnf;
  reserveMemory(cnf.clauses.byteLength);
  const clauses = new Int32Array(cnf.clauses.length + 2 * literals.length);
  clauses.set(cnf.clauses);
  literals.forEach((literal, index) => (clauses[cnf.clauses.length + 2 * index] = literal));
  return { ...cnf, clauses, assumed: (cnf.assumed ?? []).concat(literals) };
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

function* packClauses(clauses: Formula['clauses'], variables: number, budget: Budget): Steps<Int32Array> {
  if (clauses instanceof Int32Array) {
    for (let i = 0; i < clauses.length; i++) {
      if (clauses[i] > variables || clauses[i] < -variables) checkLiteral(clauses[i], variables, 'clauses');
    }
    if (clauses.length > 0 && clauses.at(-1) !== 0) throw new InputError('clauses: the last clause has no closing 0');
    return clauses;
  }
  const packed = new IntList();
  let index = 0;
  yield* budget.each(checkList(clauses, 'clauses'), 20, (clause) => {
    packed.append(checkLiterals(clause, variables, `clauses[${index++}]`));
    packed.push(0);
  });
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

function entriesOf(table: unknown, what: string): Iterable<[key: unknown, value: unknown]> {
  if (table instanceof Map) return table as Map<unknown, unknown>;
  if (typeof table !== 'object' || table === null || Array.isArray(table))
    throw new InputError(`${what} must be a Map or an object`);
  return Object.entries(table);
}
