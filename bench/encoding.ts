// How the time to read and encode a model grows with its size. The smaller of each is as large as the largest public ones.
import { Budget } from '../src/base/budget.js';
import { drive } from '../src/base/drive.js';
import { Random } from '../src/base/random.js';
import { interpret } from '../src/formats/cnf/interpret.js';
import { readModel } from '../src/formats/readers.js';
import { encode } from '../src/formula/encode.js';

const GROWTH = 10;
const RUNS = 3;
const random = new Random(1);
const times = (count: number, piece: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');

/** Feature f has the children 5f + 1 to 5f + 5. */
function featureModel(size: number): string {
  const feature = (f: number, indent: string): string =>
    `${indent}F${f}\n` +
    (5 * f + 5 >= size
      ? ''
      : `${indent}\t${['optional', 'mandatory', 'or', 'alternative'][f % 4]}\n${times(5, (k) => feature(5 * f + k + 1, `${indent}\t\t`))}`);
  const some = (): string => `F${random.below(size - 5)}`;
  return `features\n${feature(0, '\t')}constraints\n${times(size / 2, () => `\t${some()} => ${some()} | ${some()} & !${some()}\n`)}`;
}

function faultTree(size: number): string {
  const gate = (g: number): string => {
    const below = [2 * g + 1, 2 * g + 2, 2 * g + 3 + random.below(size)].filter((other) => other < size);
    const inputs = `${below.map((other) => `<gate name="g${other}"/>`).join('')}${times(2, () => `<basic-event name="e${random.below(size)}"/>`)}`;
    const [open, close] = [['and', 'and'], ['or', 'or'], ['atleast min="2"', 'atleast']][g % 3]; // prettier-ignore
    return `<define-gate name="g${g}"><${open}>${inputs}</${close}></define-gate>\n`;
  };
  const event = (e: number): string => `<define-basic-event name="e${e}"><float value="0.01"/></define-basic-event>\n`;
  return `<opsa-mef><define-fault-tree name="t">${times(size, gate)}${times(size, event)}</define-fault-tree></opsa-mef>`;
}

function seconds(format: 'uvl' | 'open-psa', content: string): number {
  const runs = Array.from({ length: RUNS }, () => {
    const [budget, start] = [new Budget(), performance.now()];
    const read = drive(readModel(format, { content, load: () => undefined }, {}, budget), budget);
    drive(encode(drive(interpret(read, {}, {}, budget), budget), budget), budget);
    return (performance.now() - start) / 1000;
  });
  return runs.sort((a, b) => a - b)[RUNS >> 1];
}

for (const [format, generate, size, unit] of [
  ['uvl', featureModel, 20_000, 'features'],
  ['open-psa', faultTree, 2500, 'gates'],
] as const) {
  const [small, large] = [size, GROWTH * size].map((own) => seconds(format, generate(own)));
  console.log(
    `${size} ${unit}: ${small.toFixed(2)} s; ${GROWTH * size}: ${large.toFixed(2)} s, ${(large / small).toFixed(1)} times as long`,
  );
}
