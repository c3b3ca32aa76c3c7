import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { compile, parseCnf, Rational, solve } from '../../src/index.js';
import { readCircuit, readCnf, writeCircuit } from '../../src/node/index.js';
import { JobFolder, writeJobFolder } from '../../src/node/job-folder.js';
import { parseWeight } from '../../src/numbers/weight.js';
import { combine, splitCnf, type JobResult } from '../../src/parallel/split.js';
import { simplifyCnf } from '../../src/tasks/simplify.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, textOfCnf } from '../support/steps.js';

const NUMBERS = [
  '1e6000',
  '1e-6000',
  '-1e10000',
  `0.${'7'.repeat(10_000)}e-10000`,
  `1/${'3'.repeat(10_500)}`,
  '0',
  '2/3',
  '5',
];
const NAMES = [
  '$x',
  '$$',
  'a b',
  '-1',
  '12',
  '"\\',
  'p show 1 0',
  'a\nb',
  '\ufffd é',
  '\ud800',
  '__proto__',
  '😀',
  'x::y#1',
  '',
];

function extremeFormula(random: Random) {
  const formula = make.withTask(random, make.pick(random, [make.uniform(random, 5, 1.5), make.circuit(random, 3, 6)]));
  const number = () => finish(parseWeight, make.pick(random, NUMBERS), {});
  const some = range(formula.variables).filter(() => make.chance(random, 0.4));
  const weights = formula.weights && new Map(some.flatMap((v) => [[v, number()] as const, [-v, number()] as const]));
  return {
    ...formula,
    weights,
    multiplier: weights === undefined ? new Rational(7n ** BigInt(random.below(15_000))) : number(),
    names: new Map(some.map((variable) => [variable, make.pick(random, NAMES)])),
    aliases: some.map((variable) => [make.pick(random, NAMES), [make.signed(random, variable)]] as const),
  };
}

/** Every CNF, circuit, sidecar and job folder that is written reads back, without a warning, to the same value. */
export async function ownFilesReadBack(random: Random, tally: Tally) {
  const formula = extremeFormula(random);
  const expected = solve(formula).value;
  const context = new Context(new Budget(), {}, make.pick(random, [1, 1e-4]));
  const { budget } = context;
  const simplified = drive(simplifyCnf(checked(formula), context), budget);
  const reread = parseCnf(textOfCnf(simplified), { strict: true });
  assert.deepEqual(solve(reread).value, expected);
  for (const [variable, name] of simplified.names)
    if (/^[ -~]+$/.test(name)) assert.equal(checked(reread).names.get(variable), name);

  const folder = mkdtempSync(join(tmpdir(), 'chronocount-'));
  try {
    await writeCircuit(compile(formula), join(folder, 'out.nnf'), make.pick(random, ['c2d', 'd4'] as const));
    const circuit = await readCircuit(join(folder, 'out.nnf'), { strict: true });
    assert.deepEqual(
      [solve(circuit).value, circuit.vocabulary.names, circuit.vocabulary.aliases],
      [expected, formula.names, formula.aliases],
    );

    await writeJobFolder(join(folder, 'run'), drive(splitCnf(checked(formula), 3, context), budget), [], budget, {});
    const jobs = new JobFolder(join(folder, 'run'), budget);
    for (const job of range(jobs.jobs, 0)) {
      const { satisfiable, value } = solve(await readCnf(await jobs.jobPath(job), { strict: true }));
      await jobs.store({ job, satisfiable, value: `${value}`, seconds: 0 });
    }
    const [recipe, results] = [drive(jobs.recipe(), budget), drive(jobs.results(), budget) as JobResult[]];
    assert.deepEqual(drive(combine(recipe, results, budget), budget).value, expected);
    addUp(tally, { jobs: jobs.jobs, longFraction: +(expected.denominator > 10n ** 10_000n) });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const PROPERTIES = [ownFilesReadBack];
