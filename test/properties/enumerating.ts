import assert from 'node:assert/strict';
import type { Context } from '../../src/base/context.js';
import type { Random } from '../../src/base/random.js';
import type { Step } from '../../src/tasks/enumerate/calculus.js';
import { ENTAILMENTS } from '../../src/tasks/enumerate/entailment.js';
import { enumerateCubes, type Enumeration } from '../../src/tasks/enumerate/enumerate.js';
import { holds, modelsOf, range, shownOf, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';

function* cubesOf(formula: SmallFormula, settings: Enumeration, context: Context) {
  for (const cube of enumerateCubes(checked(formula), settings, context)) {
    if (cube === undefined) context.budget.renew();
    else yield cube;
  }
}

/** All extensions of the cubes to the shown variables, ascending and with any repeats. */
export function covered(cubes: Iterable<number[]>, shown: number[]): number[] {
  const masks = [...cubes].flatMap((cube) => {
    assert.equal(new Set(cube.map(Math.abs).filter((variable) => shown.includes(variable))).size, cube.length);
    const choices = (variable: number) =>
      [0, 1 << (variable - 1)].filter((bit) => !cube.includes(bit ? -variable : variable));
    return shown.reduce(
      (partial, variable) => choices(variable).flatMap((bit) => partial.map((mask) => mask | bit)),
      [0],
    );
  });
  return masks.sort((a, b) => a - b);
}

export const anyEnumeration = (random: Random) =>
  make.pick<Enumeration>(random, [
    {},
    {},
    { shrink: false },
    { via: 'circuit' },
    { via: 'blocking', shrink: make.chance(random, 0.8) },
    { via: 'bdd' },
    { entailment: make.pick(random, ENTAILMENTS) },
  ]);

export function cubesCoverEachModelOnce(random: Random, tally: Tally) {
  const formula = make.anyFormula(random);
  const context = make.anyContext(random);
  const settings = anyEnumeration(random);
  const total = make.chance(random, 0.2);
  const cubes = [...cubesOf(formula, { ...settings, total }, context)];
  assert.deepEqual(covered(cubes, shownOf(formula)), modelsOf(formula));
  if (total) assert.ok(cubes.every((cube) => cube.length === shownOf(formula).length));
  if (settings.via === undefined) addUp(tally, context.statistics);
}

/** With the exact test, no decision is made on a trail whose every extension is a model. */
export function entailedCubesCannotGrow(random: Random, tally: Tally) {
  const formula = make.withTask(random, make.pick(random, [make.uniform, make.circuit])(random));
  const [models, shown] = [new Set(modelsOf(formula)), shownOf(formula)];
  const onStep = ({ rule, trail }: Step) => {
    if (rule !== 'Decide') return;
    const before = trail
      .slice(0, -1)
      .map(({ literal }) => literal)
      .filter((literal) => shown.includes(Math.abs(literal)));
    assert.ok(covered([before], shown).some((model) => !models.has(model)));
  };
  const context = make.anyContext(random);
  assert.deepEqual(covered(cubesOf(formula, { entailment: 'qbf', onStep }, context), shown), [...models]);
  addUp(tally, context.statistics);
}

/** The five invariants of Möhle and Biere's Figure 5, after every step. */
export function invariantsHold(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.5)
    ? make.uniform(random, make.between(random, 2, 7))
    : make.threeSat(random, 8, 3.5);
  const all = range(formula.variables);
  const models = modelsOf(formula);
  const found: number[][] = [];
  const onStep = ({ rule, trail }: Step) => {
    addUp(tally, { [rule]: 1 });
    const counted = covered(found, all);
    if (rule === 'EndTrue' || rule === 'EndFalse') return assert.deepEqual(counted, models);
    const decisions = trail.filter(({ decision }) => decision);
    const upTo = (level: number) => trail.filter((own) => own.level <= level).map(({ literal }) => literal);
    // (1) and (2): the decisions stand in order, one on each level.
    assert.deepEqual(
      decisions.map(({ level }) => level),
      range(Math.max(0, ...trail.map(({ level }) => level))),
    );
    // (3): the decisions up to a level imply the trail up to it, in every model that is not yet counted.
    for (const model of models.filter((own) => !counted.includes(own))) {
      const level = [...decisions, undefined].findIndex((own) => own === undefined || !holds(model, own.literal));
      assert.ok(upTo(level).every((literal) => holds(model, literal)));
    }
    // (4) and (5): what is counted and what is pending are disjoint, and hold all models between them.
    const pending = covered(
      [upTo(Infinity), ...decisions.map(({ literal, level }) => [-literal, ...upTo(level - 1)])],
      all,
    );
    assert.equal(new Set([...counted, ...pending]).size, counted.length + pending.length);
    assert.deepEqual(
      [...counted, ...pending.filter((model) => models.includes(model))].sort((a, b) => a - b),
      models,
    );
  };
  for (const cube of cubesOf(formula, { shrink: make.chance(random, 0.5), onStep }, make.anyContext(random)))
    found.push(cube);
}

export const PROPERTIES = [cubesCoverEachModelOnce, entailedCubesCannotGrow, invariantsHold];
