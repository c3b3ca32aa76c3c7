import assert from 'node:assert/strict';
import type { Random } from '../../src/base/random.js';
import { InputError, solve } from '../../src/index.js';
import { bruteForce, range, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { certified, verified } from '../support/proofs.js';
import { addUp, type Tally } from '../support/property.js';
import { largerFormula } from './counting.js';

/** The numbers of the clauses must survive what the encoding drops. */
function untidy(random: Random, formula: SmallFormula): SmallFormula {
  const clauses = formula.clauses.map((clause) =>
    clause.length > 0 && make.chance(random, 0.05) ? [...clause, make.signed(random, clause[0])] : clause,
  );
  return {
    ...formula,
    clauses: make.shuffled(random, [...clauses, ...clauses.filter(() => make.chance(random, 0.05))]),
  };
}

export function certificatesVerify(random: Random, tally: Tally) {
  const isSmall = make.chance(random, 0.8);
  const formula = untidy(random, isSmall ? make.anyFormula(random) : largerFormula(random));
  const switches = { ...make.anySwitches(random), ...(!isSmall && { components: true, cache: true }) };
  const context = make.anyContext(random, switches);
  const { proof, ...counted } = certified(formula, context);
  const { satisfiable, value } = isSmall ? bruteForce(formula) : solve(formula);
  assert.deepEqual(counted, { satisfiable, value: `${value}` });
  assert.deepEqual(verified(formula, proof, make.pick(random, [7, 1e4, 1e6])), counted);
  addUp(tally, {
    ...context.statistics,
    refuted: +!satisfiable,
    skolem: +/ t /.test(proof),
    deleted: +/^D/m.test(proof),
  });
}

function withLineChanged(random: Random, proof: string) {
  const lines = proof.trimEnd().split('\n');
  const at = random.below(lines.length);
  const words = lines[at].split(' ');
  const [place, other] = [random.below(words.length), make.pick(random, make.pick(random, lines).split(' '))];
  const changed = make.pick(random, [
    () => [],
    () => words.toSpliced(place, 1),
    () => words.toSpliced(place, 0, other),
    () => words.with(place, other),
    () => words.with(place, `${-Number(words[place])}`),
    () => words.with(place, `${Number(words[place]) + make.signed(random, 1)}`),
    () => words.with(Math.min(1, words.length - 1), make.pick(random, ['a', 'as', 'p', 's', 't'])),
  ])();
  return lines.with(at, changed.join(' ')).join('\n');
}

function anotherFormula(random: Random, formula: SmallFormula): SmallFormula {
  const { variables, clauses } = formula;
  const [at, clause] = [
    random.below(clauses.length),
    make.clauseOver(random, range(variables), make.between(random, 1, 3)),
  ];
  return make.pick(random, [
    () => ({ ...formula, clauses: clauses.toSpliced(at, 1) }),
    () => ({ ...formula, clauses: clauses.toSpliced(at, 1, clause) }),
    () => ({ ...formula, clauses: [...clauses, clause] }),
    () => ({ ...formula, clauses: clauses.map((own, index) => (index === at ? own.slice(1) : own)) }),
    () => ({ ...formula, projection: range(variables).filter(() => make.chance(random, 0.7)) }),
    () => ({ ...formula, variables: variables + 1 }),
  ])();
}

export function falseProofsAreRefused(random: Random, tally: Tally) {
  const formula = make.anyFormula(random);
  const { proof } = certified(formula, make.anyContext(random));
  const expected = bruteForce(formula);
  for (let trial = 0; trial < 20; trial++) {
    const isOfAnother = trial < 4;
    const [own, text] = isOfAnother
      ? [anotherFormula(random, formula), proof]
      : [formula, withLineChanged(random, proof)];
    try {
      assert.deepEqual(verified(own, text), isOfAnother ? bruteForce(own) : expected);
      addUp(tally, { harmless: 1 });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      assert.ok(error.line !== undefined);
      addUp(tally, { [/two arguments|has a path|no conflict|graph alone/.exec(error.message)?.[0] ?? 'other']: 1 });
    }
  }
}

export const PROPERTIES = [certificatesVerify, falseProofsAreRefused];
