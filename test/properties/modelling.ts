import assert from 'node:assert/strict';
import { Logic, type Term } from '../../src/api/logic.js';
import type { Steps } from '../../src/base/budget.js';
import type { Context } from '../../src/base/context.js';
import { advance, drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { COUNTING_ENGINES } from '../../src/base/techniques.js';
import type { Cubes } from '../../src/formula/cubes.js';
import { withUnits } from '../../src/formula/formula.js';
import {
  count,
  formatCircuit,
  InputError,
  parseCircuit,
  parseCnf,
  parseFormula,
  Rational,
  weightedCount,
  type Formula,
} from '../../src/index.js';
import { toPlainCnf } from '../../src/logic/plain-cnf.js';
import { compileCnf } from '../../src/tasks/compile.js';
import { solveInput } from '../../src/tasks/count.js';
import { enumerateCubes } from '../../src/tasks/enumerate/enumerate.js';
import type { Input } from '../../src/tasks/input.js';
import { findMarginals } from '../../src/tasks/marginals.js';
import { drawSamples } from '../../src/tasks/sample.js';
import { simplifyCnf } from '../../src/tasks/simplify.js';
import { holds, maskOf, range } from '../support/brute-force.js';
import { anyContext, between, chance, pick, signed } from '../support/generators.js';
import { MODELS, ONE, plus, times, type Assignment, type Model } from '../support/models.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, rounded, textOfCnf } from '../support/steps.js';
import { anyEnumeration } from './enumerating.js';
import { assertMarginals } from './floating.js';
import { checkMaximum } from './maximizing.js';
import { checkQueries } from './querying.js';
import { checkBest } from './ranking.js';

const sum = (weights: Iterable<Rational>) => [...weights].reduce(plus, new Rational(0n));

function listed(cubes: Cubes, { budget }: Context): number[][] {
  const all = [];
  for (let step = advance(cubes, budget); !step.done; step = advance(cubes, budget))
    if (step.value) all.push(step.value);
  return all;
}

/** Every command, under an assumption and a projection now and then, each with switches of its own. */
function checkCommands(random: Random, tally: Tally, formula: Formula, weightOf: Model['weightOf']) {
  const numbers = new Map(
    [...((formula.names as Map<number, string> | undefined) ?? [])].map(([variable, name]) => [name, variable]),
  );
  const variables = range(formula.variables);
  const assumed = variables.length > 0 && chance(random, 0.3) ? [signed(random, pick(random, variables))] : [];
  const isProjected = formula.weights === undefined && chance(random, 0.3);
  const shown = variables.filter(() => !isProjected || chance(random, 0.6));
  const all: [number, Rational][] = [];
  for (let model = 0; model < 1 << formula.variables; model++) {
    const weight = weightOf((name) => holds(model, numbers.get(name) ?? assert.fail(`no variable ${name}`)));
    if (weight && assumed.every((literal) => holds(model, literal))) all.push([model, weight]);
  }
  const models = new Map(all.map(([model, weight]) => [model & maskOf(shown), weight]));
  const total = sum(models.values());
  const cnf = withUnits(checked({ ...formula, projection: isProjected ? shown : undefined }), assumed);
  const run = <T>(steps: (context: Context) => Steps<T>) => {
    const context = anyContext(random);
    const result = drive(steps(context), context.budget);
    addUp(tally, context.statistics);
    return result;
  };

  const { satisfiable, value } = run((context) => solveInput(cnf, {}, context));
  assert.deepEqual([satisfiable, `${value}`], [models.size > 0, `${total}`]);
  const forced = run((context) => solveInput(cnf, {}, context.with({ engine: pick(random, COUNTING_ENGINES) })));
  assert.deepEqual([forced.satisfiable, forced.value], [satisfiable, value]);
  const float = run((context) => solveInput(cnf, { float: true }, context));
  if (float.digits === undefined) assert.equal(`${float.value}`, `${total}`);
  else assert.deepEqual(rounded(float.value, float.digits), rounded(total, float.digits));
  if (formula.multiplier === undefined)
    assert.equal(count({ ...formula, projection: cnf.projection }, { assume: assumed }), BigInt(models.size));

  const plain = parseCnf(textOfCnf(finish(toPlainCnf, cnf)), { strict: true });
  assert.equal(`${weightedCount(plain)}`, `${total}`);
  assert.equal(`${weightedCount(parseCnf(textOfCnf(run((context) => simplifyCnf(cnf, context)))))}`, `${total}`);

  let input: Input = cnf;
  if (chance(random, 0.3)) {
    const { text, sidecar } = formatCircuit(
      run((context) => compileCnf(cnf, context)),
      pick(random, ['c2d', 'd4']),
    );
    const circuit = parseCircuit(text, { sidecar, strict: true });
    assert.equal(`${weightedCount(circuit)}`, `${total}`);
    input = { circuit, assumptions: [], weights: circuit.vocabulary.weights };
  }
  const context = anyContext(random);
  const settings = input === cnf ? anyEnumeration(random) : {};
  const maskOfCube = (cube: number[]) => {
    assert.deepEqual(cube.map(Math.abs), shown);
    return maskOf(cube.filter((literal) => literal > 0));
  };
  const enumerated = listed(enumerateCubes(input, { ...settings, total: true }, context), context);
  assert.deepEqual(enumerated.map(maskOfCube).sort(), [...models.keys()].sort());
  checkBest(random, tally, input, shown, models);
  const targetShare = pick(random, [0.3, 0.8]);
  checkMaximum(
    random,
    tally,
    input,
    shown.filter(() => chance(random, targetShare)),
    models,
  );
  checkQueries(random, tally, cnf, (query) => {
    const agreeing = new Map(
      all
        .filter(([model]) => query.every((literal) => holds(model, literal)))
        .map(([model, weight]) => [model & maskOf(shown), weight]),
    );
    return { satisfiable: agreeing.size > 0, value: sum(agreeing.values()) };
  });
  if (total.numerator === 0n) return assert.throws(() => run((own) => findMarginals(input, {}, own)), InputError);

  const report = chance(random, 0.5) ? shown.filter(() => chance(random, 0.3)) : undefined;
  const expected = (report ?? shown).map((v): [number, Rational] => [
    v,
    sum([...models].filter(([model]) => holds(model, v)).map(([, weight]) => weight)),
  ]);
  assert.deepEqual(
    run((own) => findMarginals(input, { report }, own)).variables.map(({ variable, value }) => [variable, value]),
    expected,
  );
  assertMarginals(
    run((own) => findMarginals(input, { report, float: true }, own)),
    total,
    expected,
  );
  const sampling = anyContext(random);
  for (const model of listed(drawSamples(input, 5, { seed: 1, float: chance(random, 0.5) }, sampling), sampling))
    assert.ok(models.get(maskOfCube(model))!.numerator > 0n);
}

/** Each kind of model, written as text and read back, against its direct evaluation. */
export function modelsMatchTheirMeaning(random: Random, tally: Tally) {
  const [kind, generate] = pick(random, Object.entries(MODELS));
  const { text, options, weightOf } = generate(random);
  checkCommands(random, tally, parseFormula(text, { ...options, strict: true }), weightOf);
  addUp(tally, { [kind]: 1 });
}

/** Terms that share their parts, with domains, tables on any terms, and weights. */
export function builtFormulasMatchTheirMeaning(random: Random, tally: Tally) {
  type Node = [term: Term, holds: (isTrue: Assignment) => boolean];
  const logic = new Logic();
  const named = (name: string): Node => [logic.variable(name), (isTrue) => isTrue(name)];
  const nodes = range(between(random, 1, 6)).map((index) => named(`v${index}`));
  const values = range(between(random, 1, 3));
  const domain = chance(random, 0.5) ? logic.domain('d', values) : undefined;
  const states = domain ? values.map((value) => named(`d=${value}`)) : [];
  const [[variable, isSet]] = nodes;
  nodes.push(...states);
  for (let i = between(random, 0, 12); i > 0; i--) {
    const some = range(between(random, 0, 6)).map(() => pick(random, nodes));
    const [[a, A], [b, B], [c, C]] = range(3).map(() => pick(random, nodes));
    const [terms, k] = [some.map(([term]) => term), between(random, -1, 4)];
    const coefficients = some.map(() => between(random, -4, 9));
    const weigh = (isTrue: Assignment, by = some.map(() => 1)) =>
      some.reduce((all, [, own], at) => all + (own(isTrue) ? by[at] : 0), 0);
    const makers: (() => Node)[] = [
      () => [logic.not(a), (t) => !A(t)],
      () => [logic.and(terms.slice(0, 3)), (t) => some.slice(0, 3).every(([, own]) => own(t))],
      () => [logic.or(terms), (t) => weigh(t) > 0],
      () => [logic.xor(terms), (t) => weigh(t) % 2 === 1],
      () => [logic.implies(a, b), (t) => !A(t) || B(t)],
      () => [logic.iff(a, b), (t) => A(t) === B(t)],
      () => [logic.ifThenElse(a, b, c), (t) => (A(t) ? B(t) : C(t))],
      () => [logic.atMost(k, terms), (t) => weigh(t) <= k],
      () => [logic.atLeast(k, terms), (t) => weigh(t) >= k],
      () => [logic.exactly(k, terms), (t) => weigh(t) === k],
      () => [
        logic.linear(
          terms.map((term, at) => [coefficients[at], term]),
          '>=',
          3 * k,
        ),
        (t) => weigh(t, coefficients) >= 3 * k,
      ],
    ];
    nodes.push(pick(random, makers)());
  }
  const required = range(between(random, 0, 2)).map(() => pick(random, nodes.slice(-3)));
  for (const [term] of required) logic.require(term);
  const factors: ((isTrue: Assignment) => Rational | undefined)[] = [];
  if (chance(random, 0.3)) {
    const weight = pick(random, [0n, 2n, 3n]);
    logic.weigh(variable, weight, '1/3');
    factors.push((isTrue) => (isSet(isTrue) ? new Rational(weight) : new Rational(1n, 3n)));
  }
  for (let i = pick(random, [0, 0, 1, 3]); i > 0; i--) {
    const [[a, A], [b, B]] = range(2).map(() => pick(random, chance(random, 0.7) ? nodes.slice(0, 3) : nodes));
    const entries = range(4 * (domain?.length ?? 1)).map(() => pick(random, [0n, 1n, 1n, 2n, 2n, 5n]));
    logic.table(domain ? [domain, a, b] : [a, b], entries);
    factors.push((t) => {
      const entry =
        entries[
          4 *
            Math.max(
              0,
              states.findIndex(([, own]) => own(t)),
            ) +
            2 * +A(t) +
            +B(t)
        ];
      return entry === 0n ? undefined : new Rational(entry);
    });
  }
  checkCommands(random, tally, logic.formula(), (isTrue) => {
    if (domain && states.filter(([, own]) => own(isTrue)).length !== 1) return undefined;
    const weights = factors.map((factor) => factor(isTrue));
    if (weights.includes(undefined) || !required.every(([, own]) => own(isTrue))) return undefined;
    return (weights as Rational[]).reduce(times, ONE);
  });
}

const SPLINTERS = ['(', ')', '{', '}', '<', '>', '"', '\n', '\t', ' ', '-', '0', '99999999999999999999', '/*', ';', '&', '\0', '\xff', '[', '..', '1e999999', '__proto__']; // prettier-ignore

/** A damaged file gives a count or one clear message. */
export function damagedModelsAreCountedOrRefused(random: Random, tally: Tally) {
  const { text, options } = pick(random, Object.values(MODELS))(random);
  const damage = (content: string | Uint8Array) => {
    let bytes = Buffer.from(content).toString('latin1');
    for (let i = between(random, 1, 3); i > 0; i--) {
      const [at, from] = [random.below(bytes.length + 1), random.below(bytes.length + 1)];
      const inserted = pick(random, ['', pick(random, SPLINTERS), bytes.slice(from, from + random.below(60))]);
      bytes = bytes.slice(0, at) + inserted + bytes.slice(at + pick(random, [0, 0, 1, 1, 5, 40, Infinity]));
    }
    return Buffer.from(bytes, 'latin1');
  };
  const evidence = options?.evidence !== undefined && chance(random, 0.3) ? damage(options.evidence) : undefined;
  let formula;
  try {
    formula = parseFormula(evidence ? text : damage(text), { ...options, ...(evidence && { evidence }), file: 'f' });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.match(error.message, /^(f|evidence)(, line \d+)?: [^\n]{5,300}$/);
    assert.doesNotMatch(error.message, /undefined(?! entity)|NaN|\[object/);
    return addUp(tally, { refused: 1 });
  }
  if (formula.missingProbabilities) assert.throws(() => weightedCount(formula), /has no probability/);
  else if (formula.variables < 100) assert.ok(weightedCount(formula).numerator >= 0n);
  addUp(tally, { counted: 1 });
}

export const PROPERTIES = [modelsMatchTheirMeaning, builtFormulasMatchTheirMeaning, damagedModelsAreCountedOrRefused];
