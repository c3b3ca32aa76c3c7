import assert from 'node:assert/strict';
import { printable } from '../../src/base/errors.js';
import type { Random } from '../../src/base/random.js';
import {
  parseLiterals,
  parseProjectionFile,
  parseQuery,
  parseVariables,
} from '../../src/formats/names/literal-list.js';
import { Speller } from '../../src/formats/names/speller.js';
import { cubeLine } from '../../src/formats/results/cube-lines.js';
import { parseWeightFile } from '../../src/formats/weights/weight-file.js';
import { Glossary } from '../../src/formula/names.js';
import { count, enumerate, parseFormula, weightedCount } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish } from '../support/steps.js';

const PIECES = [
  ...'abvcw0123',
  ...' ,;|-+=*#"\'\\.()@',
  ...['\t', '\n', '\x1b', '\u009b', '\u202e', '\u2212', '\ud800', 'é', '😀', 'Child seat', '1-2', ' bool', 'c o '],
];
const quiet = () => {};

const oddName = (random: Random) =>
  range(1 + random.below(3))
    .map(() => make.pick(random, PIECES))
    .join('');

function oddFormula(random: Random) {
  const variables = 1 + random.below(8);
  const named = range(variables).filter(() => make.chance(random, 0.9));
  return { variables, clauses: [], names: new Map(named.map((variable) => [variable, oddName(random)])) };
}

/** Whatever is printed for a literal is read as that literal, in every place that takes one. */
export function namesReadBack(random: Random, tally: Tally) {
  const formula = oddFormula(random);
  const scope = checked(formula);
  const [speller, glossary] = [finish(Speller.of, scope), finish(Glossary.of, scope)];
  const model = range(scope.variables).map((variable) => make.signed(random, variable));
  const line = [...cubeLine(model, speller)].join('').trim();
  assert.equal(printable(line), line);
  // Nothing tells the `v` that begins a line from variables that share this name.
  if (glossary.isShared('v')) return;
  for (const parse of [parseQuery, parseLiterals]) assert.deepEqual(finish(parse, line, scope, {}, quiet), model, line);
  const words = model.map(speller.word);
  assert.deepEqual(finish(parseLiterals, words.join(','), scope, {}, quiet), model, words.join(','));
  assert.deepEqual([...enumerate(formula, { assume: words, total: true, onWarning: quiet })], [model]);

  for (const literal of model) {
    const variable = Math.abs(literal);
    const name = scope.names.get(variable);
    const cells = name === undefined || glossary.isShared(name) ? [] : [speller.cell(name), speller.csvCell(name)];
    const spellings = [speller.word(variable), ...cells];
    for (const [own, word] of [
      [literal, speller.word(literal)] as const,
      ...spellings.map((word) => [variable, word] as const),
    ]) {
      assert.equal(printable(word), word);
      assert.deepEqual(finish(parseQuery, word, scope, {}, quiet), [own], word);
      const row = `${word}${make.pick(random, [' ', ',', ';', '\t'])}0.25\n`;
      assert.deepEqual([...finish(parseWeightFile, row, 'w', scope, quiet).literals.view()], [own], row);
      const options = { weights: { [word]: 3 }, assume: [own], onWarning: quiet };
      assert.equal(weightedCount(formula, options).numerator, 3n << BigInt(scope.variables - 1));
    }
    for (const word of spellings) {
      assert.deepEqual(finish(parseVariables, word, scope, {}, quiet), [variable], word);
      assert.deepEqual(finish(parseProjectionFile, `${word}\n`, 'p', scope, quiet), [variable], word);
      assert.equal(count({ ...formula, clauses: [[variable]], projection: [word] }, { onWarning: quiet }), 1n);
    }
    addUp(tally, { quoted: +speller.word(literal).includes('"'), shared: +(name !== undefined && cells.length === 0) });
  }
}

/** The same for the states of a network, as evidence. */
export function statesReadBack(random: Random) {
  const odd = (prefix: string) => `${oddName(random).replace(/["\n\ud800=]/g, '')}${prefix}`;
  const variables = range(1 + random.below(3)).map((index) => ({
    name: odd(`n${index}`),
    states: [odd('x'), odd('y')],
  }));
  const text = variables
    .map(({ name, states }) => {
      const list = states.map((state) => `"${state}"`).join(', ');
      return `variable "${name}" { type discrete [ 2 ] { ${list} }; }\nprobability ( "${name}" ) { table 0.5, 0.5; }\n`;
    })
    .join('');
  const speller = finish(Speller.of, checked(parseFormula(text, { inputFormat: 'bif' })));
  const model = variables.flatMap((_, index) => {
    const first = make.signed(random, 2 * index + 1);
    return [first, -first - Math.sign(first)];
  });
  const words = model.map(speller.word);
  for (const evidence of [[...cubeLine(model, speller)].join(''), words.join('\n'), words.join(', ')])
    assert.deepEqual(
      [...enumerate(parseFormula(text, { inputFormat: 'bif', evidence }), { total: true })],
      [model],
      evidence,
    );
}

export const PROPERTIES = [namesReadBack, statesReadBack];
