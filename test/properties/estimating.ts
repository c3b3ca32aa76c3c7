import assert from 'node:assert/strict';
import { Budget, type Steps } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { advance, drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import type { Techniques } from '../../src/base/techniques.js';
import { anneal } from '../../src/engines/annealing/engine.js';
import { Evidence } from '../../src/engines/evidence.js';
import { sampleByTours } from '../../src/engines/sampling/engine.js';
import { taskOf } from '../../src/formula/formula.js';
import { isExact } from '../../src/formula/result.js';
import type { Formula } from '../../src/index.js';
import { SamplingPool } from '../../src/parallel/samplers.js';
import { unreduced } from '../../src/schedule/prepare.js';
import { counterFor } from '../../src/schedule/sampling.js';
import { runPass } from '../../src/schedule/subjects.js';
import { encodeForCounting } from '../../src/tasks/count.js';
import { DEFAULT_TOLERANCE, estimateInput } from '../../src/tasks/estimate/estimate.js';
import { Estimation } from '../../src/tasks/estimate/estimation.js';
import { logOfScaling } from '../../src/values/certainty.js';
import { range, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { checkKnown, log10Of, truthOf, type Truth } from './bounding.js';

const POSITIVE = { negative: false };
const NO_SAMPLERS = { sampling: false, annealing: false };

/** Gives the answer, or else the best that there is after this work. What is certain is checked at each pause. */
function estimateWithin(formula: Formula, truth: Truth, work: number, context: Context, random: Random, more = {}) {
  const [cnf, { budget }] = [checked(formula), context];
  const estimation = new Estimation(taskOf(cnf), random.below(2 ** 30), context.statistics);
  const steps = estimateInput(cnf, { ...DEFAULT_TOLERANCE, onWarning() {}, ...more }, estimation, context);
  while (budget.work < work) {
    budget.pauseAt = Math.min(budget.pauseAt, work);
    const step = advance(steps, budget);
    checkKnown(step.done ? step.value : estimation.certainty.known, truth, {});
    if (step.done) return step.value;
  }
  return estimation.best;
}

const contextWith = (random: Random, changes: Partial<Techniques>, scale: number) =>
  new Context(new Budget({ memory: 200 }), { ...make.anySwitches(random), ...changes }, scale);

/** With enough models that they are not simply listed. */
function looseFormula(random: Random, variables = make.between(random, 11, 14)): SmallFormula {
  const shape = make.chance(random, 0.7)
    ? make.threeSat(random, variables, 2 * random.fraction())
    : make.linear(random);
  return make.withTask(random, shape, POSITIVE);
}

/** Whatever runs and wherever it is stopped: the bounds hold, and what is called exact is the count. */
export function estimatesKeepTheirWord(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.5) ? make.anyFormula(random, POSITIVE) : looseFormula(random);
  const changes = { exactEngines: make.chance(random, 0.3), hashing: make.chance(random, 0.6), sampling: true };
  const [context, truth] = [contextWith(random, changes, make.pick(random, [1e-2, 1e-3, 1e-4])), truthOf(formula)];
  const samplers = make.chance(random, 0.1) ? new SamplingPool(simulatedPool(2, random, context), context) : undefined;
  const estimate = estimateWithin(formula, truth, 3e5 * random.fraction(), context, random, { samplers });
  addUp(tally, { ...context.statistics, [estimate?.guarantee ?? 'nothing']: 1 });
  if (estimate === undefined) return;
  const { guarantee, value, hasModel, log10, log10Interval } = estimate;
  assert.equal(value !== undefined, guarantee === 'exact');
  assert.equal(hasModel, truth.satisfiable);
  if (value !== undefined && isExact(value)) assert.equal(value.toString(), truth.value.toString());
  if (log10 !== null) assert.ok((log10Interval[0] ?? -Infinity) <= log10 && log10 <= (log10Interval[1] ?? Infinity));
}

function noteGuarantee(formula: Formula, truth: Truth, changes: Partial<Techniques>, random: Random, tally: Tally) {
  const tolerance = { epsilon: make.pick(random, [0.4, 0.8, 0.8, 2, 4, 6]), delta: make.pick(random, [0.05, 0.2]) };
  const context = contextWith(random, { ...changes, exactEngines: false, learning: true }, 0.02);
  const estimate = estimateWithin(formula, truth, 2e7, context, random, tolerance);
  if (estimate?.guarantee !== 'epsilon-delta') return;
  if (estimate.log10 === null) return assert.equal(truth.value.numerator, 0n);
  const error = estimate.log10 - log10Of(truth.value);
  const isBroken = Math.abs(error) > Math.log10(1 + tolerance.epsilon);
  addUp(tally, { promised: 1, allowed: tolerance.delta, broken: +isBroken, [estimate.task]: 1 });
  addUp(tally, { [context.statistics.engines[0]]: 1 });
}

/** One case cannot fail, since a guarantee may. The test compares `broken` with `allowed`. */
export function hashingKeepsItsGuarantee(random: Random, tally: Tally) {
  const formula = looseFormula(random);
  noteGuarantee(
    formula,
    truthOf(formula),
    { ...NO_SAMPLERS, hashing: true, simplify: make.chance(random, 0.3) },
    random,
    tally,
  );
}

export function karpLubyKeepsItsGuarantee(random: Random, tally: Tally) {
  const all = range(make.between(random, 6, 9));
  const terms = range(make.between(random, 2, 6)).map(() => make.clauseOver(random, all, make.between(random, 2, 5)));
  const outputs = terms.map((_, index) => all.length + 1 + index);
  const clauses = [outputs, ...make.clauseOver(random, all, random.below(2)).map((unit) => [unit])];
  const formula = make.withTask(random, { variables: all.length, clauses }, POSITIVE);
  const definitions = terms.flatMap((term, i) => [
    ...term.map((own) => [-outputs[i], own]),
    [outputs[i], ...term.map((own) => -own)],
  ]);
  const asClauses = { variables: all.length + terms.length, clauses: [...clauses, ...definitions] };
  const truth = truthOf({ ...formula, ...asClauses, projection: formula.projection ?? all });
  const gates = terms.map((term) => ['and', ...term] as const);
  noteGuarantee({ ...formula, gates }, truth, { hashing: false, sampling: true, karpLuby: true }, random, tally);
}

/** The samplers alone, stopped early enough to be unsure. The test counts the intervals that miss. */
export function intervalsHold(random: Random, tally: Tally) {
  const shape = make.threeSat(random, make.between(random, 30, 45), 2 + 2 * random.fraction());
  const formula = make.withTask(random, shape, POSITIVE);
  const changes = {
    exactEngines: false,
    hashing: false,
    endings: false,
    sampling: true,
    simplify: false,
    learning: true,
  };
  const truth = truthOf(formula);
  const work = 2e5 * 10 ** random.fraction();
  const estimate = estimateWithin(formula, truth, work, contextWith(random, changes, 0.01), random);
  if (estimate === undefined) return;
  const [[lower, upper], log10] = [estimate.log10Interval, log10Of(truth.value)];
  const isMissed = (lower ?? -Infinity) > log10 + 1e-9 || (upper ?? Infinity) < log10 - 1e-9;
  addUp(tally, { intervals: 1, missed: +isMissed, narrow: +((upper ?? Infinity) - (lower ?? -Infinity) < 0.3) });
}

/** Each design alone comes within its own error of the count. The test also checks the mean over all cases. */
export function samplersAreUnbiased(random: Random, tally: Tally) {
  const formula = make.anyFormula(random, POSITIVE);
  const context = contextWith(random, { simplify: make.chance(random, 0.2) }, make.pick(random, [1, 1e-2, 1e-3]));
  const { budget } = context;
  const encoding = drive(encodeForCounting(checked(formula), context), budget);
  const { subject, factor } = drive(runPass(unreduced(encoding.problem), 0, context), budget);
  const shift = logOfScaling({ ...encoding, factor: [...encoding.factor, ...factor] });
  const design = {
    order: make.pick(random, ['near', 'busy', 'inputs'] as const),
    trust: make.pick(random, [undefined, 0, 0.5, 1]),
    sharpness: make.pick(random, [0.25, 1]),
    followsRisk: make.chance(random, 0.3),
    isChecked: make.chance(random, 0.3),
  };
  const counter = make.chance(random, 0.3) ? drive(counterFor(subject.problem, context), budget) : undefined;
  const [evidence, isAnnealing] = [new Evidence(), make.chance(random, 0.25)];
  const steps: Steps<undefined> = isAnnealing
    ? anneal(subject.problem, random, evidence, context)
    : sampleByTours(subject, design, counter, random, evidence, context);
  const sampleFor = (work: number) => {
    for (const end = budget.work + work; budget.work < end && !advance(steps, budget).done;);
  };
  const truth = Math.LN10 * log10Of(truthOf(formula).value);
  const ratioOf = ({ log }: { log: number }) => Math.exp(log + shift - truth);
  const isClose = (own: { log: number; error: number }) => Math.abs(ratioOf(own) - 1) <= 6 * own.error + 0.05;
  sampleFor(1e6);
  // A sharp guess may leave some of the mass to rare samples. More work finds those, and would leave a bias as it is.
  const early = evidence.findings.at(-1);
  if (early !== undefined && truth > -Infinity && !isClose(early)) sampleFor(1e7);
  assert.ok(evidence.lower + shift <= truth + 1e-9, 'the lower bound is too high');
  const finding = evidence.findings.at(-1);
  if (finding === undefined || finding.samples < 100 || truth === -Infinity) return;
  const ratio = ratioOf(finding);
  assert.ok(isClose(finding), `the mean is ${ratio} times the count`);
  addUp(tally, isAnnealing ? { annealed: 1, annealedRatios: ratio } : { toured: 1, touredRatios: ratio });
}

export const PROPERTIES = [
  estimatesKeepTheirWord,
  hashingKeepsItsGuarantee,
  karpLubyKeepsItsGuarantee,
  intervalsHold,
  samplersAreUnbiased,
];
