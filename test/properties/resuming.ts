import assert from 'node:assert/strict';
import { atOnce, Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { advance, drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { archivePieces, parseArchive } from '../../src/formats/checkpoint/archive.js';
import { solve } from '../../src/index.js';
import { emptyPool } from '../../src/parallel/pool.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { solveInput } from '../../src/tasks/count.js';
import { Resumption, type SavedCount } from '../../src/tasks/resume.js';
import * as make from '../support/generators.js';
import { network } from '../support/networks.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, rounded } from '../support/steps.js';
import { largerFormula } from './counting.js';

const MOST_STOPS = 12;

function throughBytes(saved: SavedCount) {
  return atOnce(parseArchive(Buffer.concat([...archivePieces(saved)]), new Budget())) as SavedCount;
}

/** Each run has its own number of threads and its own memory. It may also be saved and go on, as it is every few minutes. */
export function resumedCountsAgreeWithOneRun(random: Random, tally: Tally) {
  const engine = make.pick(random, ['search', 'search', 'domains', 'auto', 'auto', 'bottom-up'] as const);
  const hasGroups = engine === 'domains' || (engine === 'auto' && make.chance(random, 0.5));
  const formula = hasGroups
    ? make.withTask(random, network(random, make.between(random, 14, 40)))
    : make.pick(random, [largerFormula, largerFormula, make.anyFormula])(random);
  const switches = {
    ...make.anySwitches(random),
    ...{ engine, components: true, simplify: make.chance(random, 0.3) },
    ...(hasGroups && { cache: true }),
  };
  const [scale, float, isLong] = [make.pick(random, [1e-5, 1e-4]), make.chance(random, 0.25), make.chance(random, 0.2)];
  const [cnf, expected, pauses] = [checked(formula), solve(formula), make.pick(random, [10, 40, 150])];
  let saved: SavedCount | undefined;
  for (let stops = 0; ; stops++) {
    const memory = engine !== 'bottom-up' && make.chance(random, 0.3) ? 0.01 : 256;
    const context = new Context(new Budget({ memory }), switches, scale);
    const { budget, statistics } = context;
    if (isLong) budget.stride = 600;
    const threads = make.pick(random, [0, 0, 1, 3]);
    const workers = workersFrom(threads === 0 ? emptyPool() : simulatedPool(threads, random, context), context);
    const resumption = new Resumption(saved);
    const counting = solveInput(cnf, { workers, float, resumption }, context);
    let step = advance(counting, budget);
    for (; !step.done; step = advance(counting, budget)) {
      budget.pauseAt = budget.work + make.between(random, 1, 2000);
      if (random.below(pauses) > 0) continue;
      budget.isLifted = true;
      saved = throughBytes(drive(resumption.save(), budget));
      budget.isLifted = false;
      if (stops < MOST_STOPS && make.chance(random, 0.7)) break;
    }
    const { restoredRuns, restoredEntries } = statistics;
    addUp(tally, { restoredEntries, [engine]: restoredRuns, [threads > 0 ? 'shared' : 'alone']: restoredRuns });
    addUp(tally, { laterPass: saved?.passes.length ?? 0, settled: saved?.rounds?.settled.length ?? 0 });
    if (!step.done) continue;
    const { satisfiable, value, digits, task } = step.value;
    assert.equal(satisfiable, expected.satisfiable);
    if (digits === undefined) assert.equal(value.toString(), expected.value.toString());
    else assert.deepEqual(rounded(value, digits), rounded(expected.value, digits));
    return addUp(tally, { [digits === undefined ? task : 'float']: restoredRuns });
  }
}

export const PROPERTIES = [resumedCountsAgreeWithOneRun];
