import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { openRecovered } from '../../src/engines/gates/engine.js';
import type { Source } from '../../src/engines/instance.js';
import { race } from '../../src/schedule/scheduler.js';
import { recoverCircuit } from '../../src/simplify/recover-circuit.js';
import { range } from '../support/brute-force.js';
import { checkEngine, instanceOf } from '../support/engines.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';

/** The engine on gates alone, on clauses. Under a projection on a circuit's inputs all its hidden variables are outputs. */
export function recoveredGatesMatchBruteForce(random: Random, tally: Tally) {
  const inputs = make.between(random, 2, 6);
  const formula = make.pick(random, [
    () => make.anyFormula(random),
    () => make.withTask(random, make.renamed(random, make.circuit(random))),
    () => ({ ...make.circuit(random, inputs), projection: range(inputs + random.below(2)) }),
  ])();
  const context = make.anyContext(random);
  checkEngine(formula, context, (problem, _, type) => {
    const instance = {
      ...instanceOf(problem, type, context),
      ...{ source: { cnf: checked(formula) } as Source, isForced: true, decideDefined: true },
      race: (runs, most) => race(runs, most, context),
    };
    const run = drive(openRecovered(instance, recoverCircuit), context.budget);
    const turn = run && drive(run.step(Infinity), context.budget);
    if (turn === undefined || typeof turn === 'string') return undefined;
    addUp(tally, { [formula.projection ? 'projected' : 'whole']: context.statistics.recoveredGates });
    return turn;
  });
  addUp(tally, context.statistics);
}

export const PROPERTIES = [recoveredGatesMatchBruteForce];
