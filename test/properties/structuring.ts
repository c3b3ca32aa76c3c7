import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { parseVtree, vtreeLines } from '../../src/formats/sdd/vtree-text.js';
import { sddLines } from '../../src/formats/sdd/write-sdd.js';
import { compileSdd, count, InputError } from '../../src/index.js';
import { solveInput } from '../../src/tasks/count.js';
import { compileToSdd } from '../../src/tasks/sdd.js';
import { bruteForce, maskOf, modelsOf, range, shownOf } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { modelsOfSdd } from '../support/sdd-checker.js';
import { checked, finish } from '../support/steps.js';

const anyContext = (random: Random) => make.anyContext(random, { ...make.anySwitches(random), engine: 'auto' });

/** Mostly Shannon nodes, with ids in any order. */
function anyVtree(random: Random, variables: number): string {
  const [ids, lines] = [make.shuffled(random, range(2 * variables - 1, 0)), [] as string[]];
  const linearity = make.pick(random, [1, 0.8, 0.3]);
  const add = (kind: string, rest: string) => ids[lines.push(`${kind} ${ids[lines.length]} ${rest}`) - 1];
  const over = (own: number[]): number => {
    if (own.length === 1) return add('L', `${own[0]}`);
    const cut = make.chance(random, linearity) ? 1 : make.between(random, 1, own.length - 1);
    return add('I', `${over(own.slice(0, cut))} ${over(own.slice(cut))}`);
  };
  over(make.shuffled(random, range(variables)));
  return `c a comment\nvtree ${lines.length}\n${lines.join('\n')}\n`;
}

/** Along a vtree of its own or a random one: the SDD has just the models, and the count is right. */
export function vtreesMatchBruteForce(random: Random, tally: Tally) {
  const formula = { ...make.anyFormula(random), multiplier: undefined };
  const cnf = checked(formula);
  const given = make.chance(random, 0.5) ? anyVtree(random, formula.variables) : undefined;
  const read = (content: string) => finish(parseVtree, { content, file: 'v' });
  const compiling = anyContext(random);
  let sdd;
  try {
    sdd = drive(compileToSdd(cnf, given === undefined ? undefined : read(given), compiling), compiling.budget);
  } catch (error) {
    if (given === undefined || !(error instanceof InputError)) throw error;
    assert.match(error.message, /^v, line \d+: this is no decision vtree .* variables [1-9]\d* and [1-9]/);
    return addUp(tally, { refused: 1 });
  }
  const files = { sdd: [...sddLines(sdd, compiling.budget)].join(''), vtree: [...vtreeLines(sdd.vtree)].join('') };
  if (formula.variables <= 11) {
    const [models, shown] = [new Set(modelsOf(formula)), maskOf(shownOf(formula))];
    const expected = range(2 ** formula.variables, 0).filter((model) => models.has(model & shown));
    assert.deepEqual(modelsOfSdd(files, formula.variables), expected);
  }
  const counting = anyContext(random);
  const { satisfiable, value } = drive(solveInput(cnf, { vtree: read(files.vtree) }, counting), counting.budget);
  assert.deepEqual({ satisfiable, value: `${value}` }, bruteForce(formula));
  addUp(tally, { ...counting.statistics, [given === undefined ? 'own' : 'given']: 1 });
}

/** Beyond brute force, where clauses are learned across components. */
export function vtreesAgreeWithTheSearch(random: Random, tally: Tally) {
  const parts = range(make.between(random, 2, 4)).map(() => make.threeSat(random, 9, 3 + 2 * random.fraction()));
  const guard = () => (make.chance(random, 0.5) ? [make.signed(random, make.between(random, 1, 3))] : []);
  const clauses = parts.flatMap((part, i) =>
    part.clauses.map((clause) => [...guard(), ...clause.map((own) => own + Math.sign(own) * (3 + 9 * i))]),
  );
  const formula = { ...make.withTask(random, { variables: 3 + 9 * parts.length, clauses }), weights: undefined };
  const vtree = finish(parseVtree, { content: compileSdd(formula).vtree, file: 'v' });
  const context = make.anyContext(random, { ...make.anySwitches(random), engine: 'auto', cache: true });
  assert.equal(drive(solveInput(checked(formula), { vtree }, context), context.budget).value.numerator, count(formula));
  addUp(tally, context.statistics);
}

export function damagedVtreesAreFollowedOrRefused(random: Random, tally: Tally) {
  const formula = make.uniform(random, make.between(random, 1, 5), 0.5);
  const words = anyVtree(random, formula.variables).split(/(?<=\s)/);
  const splinter = make.pick(random, ['', '0 ', '1 ', '3\n', '-1 ', '99999999 ', 'I ', 'L ', 'c ', '1e0 ']);
  words.splice(random.below(words.length), random.below(2), splinter);
  try {
    assert.equal(count(formula, { vtree: words.join('') }), BigInt(modelsOf(formula).length));
    addUp(tally, { followed: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.match(error.message, /^vtree(, line \d+)?: [^\n]+$/);
    addUp(tally, { refused: 1 });
  }
}

export const PROPERTIES = [vtreesMatchBruteForce, vtreesAgreeWithTheSearch, damagedVtreesAreFollowedOrRefused];
