import assert from 'node:assert/strict';
import { gather, type Steps } from '../../src/base/budget.js';
import type { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { withUnits } from '../../src/formula/formula.js';
import { backbone, compile, count, InputError, marginals, parseCnf, parseFormula, Rational } from '../../src/index.js';
import { backboneOf } from '../../src/tasks/backbone.js';
import { coverCombinations } from '../../src/tasks/covering/cover.js';
import { findCutSets } from '../../src/tasks/cut-sets.js';
import { explainInput } from '../../src/tasks/explain.js';
import { findImportance } from '../../src/tasks/importance.js';
import type { Input } from '../../src/tasks/input.js';
import { holds, maskOf, modelsOf, range, shownOf, weigh, type SmallFormula } from '../support/brute-force.js';
import { anyContext, anyFormula, between, chance, pick, signed, threeSat } from '../support/generators.js';
import { MODELS, ONE, plus, times } from '../support/models.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';

function run<T>(random: Random, tally: Tally, steps: (context: Context) => Steps<T>): T {
  const context = anyContext(random);
  const result = drive(steps(context), context.budget);
  addUp(tally, context.statistics);
  return result;
}

const someLiterals = (random: Random, pool: number[], most: number) =>
  pool.length === 0 ? [] : range(between(random, 0, most)).map(() => signed(random, pick(random, pool)));
const assuming = (formula: SmallFormula, literals: number[]) => ({
  ...formula,
  clauses: [...formula.clauses, ...literals.map((literal) => [literal])],
});
const without = <T>(items: readonly T[], item: T) => items.filter((other) => other !== item);
const subsets = (items: number[], size: number): number[][] =>
  size === 0 ? [[]] : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));

/** A formula under a few assumptions, or now and then its circuit. */
function anyInput(random: Random, tally: Tally): [SmallFormula, Input] {
  const formula = { ...anyFormula(random, { negative: false }), multiplier: undefined };
  const assumptions = someLiterals(random, shownOf(formula), 1);
  if (chance(random, 0.8)) return [assuming(formula, assumptions), withUnits(checked(formula), assumptions)];
  addUp(tally, { circuit: 1 });
  const circuit = compile(formula);
  return [assuming(formula, assumptions), { circuit, assumptions, weights: circuit.vocabulary.weights }];
}

export function explanationsAreMinimal(random: Random, tally: Tally) {
  const {
    variables,
    clauses,
    xors = [],
  } = chance(random, 0.3) ? (threeSat(random, 11, 5) as SmallFormula) : anyFormula(random);
  const lines = [...clauses.map((own) => [...own, 0].join(' ')), ...xors.map((own) => ['x', ...own, 0].join(' '))];
  const read = parseCnf([`p cnf ${variables} ${lines.length}`, ...lines].join('\n'), { origins: true });
  const assume = someLiterals(random, range(variables), 5);
  const { satisfiable, assumptions, constraints } = run(random, tally, (context) =>
    explainInput(withUnits(checked(read), assume), context),
  );
  const hasModel = (literals: number[], indices: number[]) => {
    const kept = {
      clauses: clauses.filter((_, i) => indices.includes(i)),
      xors: xors.filter((_, i) => indices.includes(clauses.length + i)),
    };
    return modelsOf(assuming({ variables, ...kept }, literals)).length > 0;
  };
  const [all, listed] = [range(lines.length, 0), constraints.map(({ line }) => line! - 2)];
  assert.equal(satisfiable, hasModel(assume, all));
  if (satisfiable) return assert.deepEqual([assumptions, constraints], [[], []]);
  assert.ok(assumptions.every((literal) => assume.includes(literal)) && !hasModel(assumptions, listed));
  for (const literal of assumptions) assert.ok(hasModel(without(assumptions, literal), all));
  for (const index of listed) assert.ok(hasModel(assumptions, without(listed, index)));
  assert.throws(
    () => marginals(read, { assume }),
    (error: InputError) => !hasModel([...error.conflict!], all),
  );
  addUp(tally, {
    [assumptions.length > 0 ? 'assumed' : 'void']: 1,
    xors: listed.filter((i) => i >= clauses.length).length,
  });
}

/** A reader's constraints are judged by counting on their clauses and tables alone. */
export function modelsAreExplained(random: Random, tally: Tally) {
  const [kind, make] = pick(random, Object.entries(MODELS));
  const { text, options } = make(random);
  const [plain, formula] = [false, true].map((origins) => parseFormula(text, { ...options, origins }));
  const assume = someLiterals(random, range(formula.variables), 4);
  const models = count(plain, { assume });
  assert.equal(count(formula, { assume }), models);
  const { satisfiable, assumptions, constraints } = run(random, tally, (context) =>
    explainInput(withUnits(checked(formula), assume), context),
  );
  assert.equal(satisfiable, models > 0n);
  if (satisfiable) return;
  const { clauseLines = [], encoded = [], tables = [] } = formula.origins!;
  const keyOf = ({ line, text: own }: { line?: number; text: string }) => `${line} ${own}`;
  const owners = [
    ...Array.from(clauseLines, (line) => `${line}`),
    ...encoded.flatMap((own) => range(own.clauses).map(() => keyOf(own))),
  ];
  const listed = constraints.map((own) => (Array.from(clauseLines).includes(own.line!) ? `${own.line}` : keyOf(own)));
  const hasModel = (keys: string[]) => {
    const kept = formula.tables?.map((own, i) =>
      keys.includes(keyOf(tables[i])) ? own : { ...own, entries: own.entries.map(() => 1) },
    );
    const clauses = formula.clauses.filter((_, i) => keys.includes(owners[i]));
    return count({ ...formula, clauses, tables: kept }, { assume: assumptions }) > 0n;
  };
  assert.ok(!hasModel(listed));
  // Two constraints with one line and one text cannot be told apart here.
  const keys = [...encoded, ...tables].map(keyOf);
  if (new Set(keys).size === keys.length) for (const key of listed) assert.ok(hasModel(without(listed, key)));
  for (const literal of assumptions) assert.ok(count(plain, { assume: without(assumptions, literal) }) > 0n);
  addUp(tally, { [kind]: constraints.length });
}

export function backbonesMatchBruteForce(random: Random, tally: Tally) {
  const [formula, input] = anyInput(random, tally);
  const models = modelsOf(formula);
  const fixed = (sign: number) =>
    shownOf(formula).filter((v) => models.length > 0 && models.every((model) => holds(model, sign * v)));
  const expected = {
    satisfiable: models.length > 0,
    core: fixed(1).sort((a, b) => a - b),
    dead: fixed(-1).sort((a, b) => a - b),
  };
  assert.deepEqual(
    run(random, tally, (context) => backboneOf(input, {}, context)),
    expected,
  );

  const { text, weightOf } = pick(random, [MODELS.uvl, MODELS.featureIde])(random);
  const tree = parseFormula(text);
  const numbers = new Map(Array.from(tree.names as Map<number, string>, ([variable, name]) => [name, variable]));
  const products = range(1 << tree.variables, 0).filter((model) =>
    weightOf((name) => holds(model, numbers.get(name)!)),
  );
  const falseOptional = tree
    .features!.filter(
      ({ variable, group }) => group !== 'mandatory' && products.some((model) => holds(model, variable)),
    )
    .filter(({ variable, parent }) => products.every((model) => holds(model, variable) || holds(model, -parent)))
    .map(({ variable }) => variable);
  assert.deepEqual(backbone(tree).falseOptional, falseOptional);
  addUp(tally, { falseOptional: falseOptional.length });
}

export function samplesCoverAllCombinations(random: Random, tally: Tally) {
  const [formula, input] = anyInput(random, tally);
  const [models, t, seed] = [modelsOf(formula), between(random, 1, 3), random.below(1000)];
  const cover = () => run(random, tally, (context) => coverCombinations(input, t, { seed }, context));
  if (models.length === 0) return assert.throws(cover, InputError);
  const shown = shownOf(formula);
  const masks = subsets(shown, Math.min(t, shown.length)).map(maskOf);
  const combinationsOf = (some: number[]) =>
    masks.reduce((sum, mask) => sum + new Set(some.map((model) => model & mask)).size, 0);
  const sample = cover();
  const rows = sample.models.map((literals) => maskOf(literals.filter((literal) => literal > 0)));
  assert.ok(rows.every((row) => models.includes(row)) && new Set(rows).size === rows.length);
  assert.deepEqual([combinationsOf(rows), Number(sample.combinations)], [0, 0].fill(combinationsOf(models)));
  addUp(tally, { [`t${t}`]: rows.length });
}

function probabilityOf({ weights }: SmallFormula, literal: number): Rational {
  const own = weights?.get(literal) ?? ONE;
  const both = plus(own, weights?.get(-literal) ?? ONE);
  return times(own, new Rational(both.denominator, both.numerator));
}

const hasProbabilities = (formula: SmallFormula) =>
  shownOf(formula).every((v) => [v, -v].some((literal) => formula.weights?.get(literal)?.numerator !== 0n));

export function importanceMatchesBruteForce(random: Random, tally: Tally) {
  const [formula, input] = anyInput(random, tally);
  const measure = () => run(random, tally, (context) => findImportance(input, {}, context));
  if (!hasProbabilities(formula)) return assert.throws(measure, InputError);
  const weights = new Map(
    shownOf(formula).flatMap((v) => [v, -v].map((own) => [own, probabilityOf(formula, own)] as const)),
  );
  const models = modelsOf(formula);
  const total = weigh({ ...formula, weights }, models);
  if (total.numerator === 0n) return assert.throws(measure, InputError);
  const given = (literal: number) =>
    weigh({ ...formula, weights: new Map(weights).set(literal, ONE).set(-literal, new Rational(0n)) }, models);
  const minus = (a: Rational, b: Rational) => plus(a, new Rational(-b.numerator, b.denominator));
  const over = (a: Rational, b: Rational) =>
    b.numerator === 0n ? Infinity : times(a, new Rational(b.denominator, b.numerator)).toNumber();
  const result = measure();
  assert.deepEqual([result.total, result.events.length], [total, shownOf(formula).length]);
  result.events.forEach(({ variable, ...measures }, index) => {
    const [p, failed, working] = [weights.get(variable)!, given(variable), given(-variable)];
    assert.deepEqual(measures, {
      name: undefined,
      probability: p.toNumber(),
      birnbaum: minus(failed, working).toNumber(),
      criticality: over(minus(total, working), total),
      diagnosis: over(times(p, failed), total),
      achievement: over(failed, total),
      reduction: over(total, working),
    });
    assert.ok(index === 0 || measures.criticality <= result.events[index - 1].criticality);
  });
  addUp(tally, { measured: result.events.length });
}

export function cutSetsMatchBruteForce(random: Random, tally: Tally) {
  const [formula, input] = anyInput(random, tally);
  if (!hasProbabilities(formula)) return;
  const models = modelsOf(formula);
  const minimal: number[] = [];
  for (const model of models) if (minimal.every((other) => (other & model) !== other)) minimal.push(model);
  const all = minimal.map((model) => {
    const variables = range(formula.variables).filter((variable) => holds(model, variable));
    const probability = variables
      .map((variable) => probabilityOf(formula, variable))
      .reduce(times, ONE)
      .toNumber();
    return formula.weights ? { variables, probability } : { variables };
  });
  const maxOrder = chance(random, 0.4) ? between(random, 0, 5) : undefined;
  // A cutoff is often just the probability of some set.
  const cutoff =
    formula.weights && all.length > 0 && chance(random, 0.5)
      ? pick(random, all).probability! * pick(random, [1, 1, 1.01])
      : 0;
  const expected = all.filter(
    ({ variables, probability = 1 }) => variables.length <= (maxOrder ?? Infinity) && probability >= cutoff,
  );
  const limit = chance(random, 0.3) ? between(random, 0, 4) : undefined;
  const [found, sets] = run(random, tally, function* (context) {
    const stream = yield* findCutSets(input, { limit, maxOrder, cutoff }, context);
    return [stream.count, yield* gather(stream.sets, context.budget)] as const;
  });
  const rank = ({ variables, probability }: (typeof sets)[number]) =>
    probability === undefined ? variables.length : -probability;
  const texts = new Set(expected.map((own) => JSON.stringify(own)));
  assert.equal(found, BigInt(expected.length));
  assert.deepEqual(
    sets.map(rank),
    expected
      .map(rank)
      .sort((a, b) => a - b)
      .slice(0, limit),
  );
  assert.ok(sets.every((own) => texts.delete(JSON.stringify(own))));
  addUp(tally, { listed: sets.length, cutOff: cutoff > 0 ? all.length - expected.length : 0 });
}

export const PROPERTIES = [
  explanationsAreMinimal,
  modelsAreExplained,
  backbonesMatchBruteForce,
  samplesCoverAllCombinations,
  importanceMatchesBruteForce,
  cutSetsMatchBruteForce,
];
