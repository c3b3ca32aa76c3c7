import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { parseCnf } from '../../src/index.js';
import { simplifyCnf } from '../../src/tasks/simplify.js';
import { bruteForce } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, textOfCnf } from '../support/steps.js';
import { countWith } from './counting.js';

/** The simplified formula, written and read back without a warning, has the same task and result. */
export function simplifiedFileCountsTheSame(random: Random, tally: Tally) {
  const formula = make.anyFormula(random);
  const context = make.anyContext(random);
  const simplified = drive(simplifyCnf(checked(formula), context), context.budget);
  const reread = parseCnf(textOfCnf(simplified), { strict: true });
  const { satisfiable, value } = countWith(reread, make.anyContext(random, { simplify: false }));
  assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(formula));
  assert.equal(reread.weights === undefined, formula.weights === undefined);
  addUp(tally, context.statistics);
}

export const PROPERTIES = [simplifiedFileCountsTheSame];
