// Models of any size, as text.
import { Random } from '../src/base/random.js';

const random = new Random(1);
const times = (count: number, piece: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');

/** Feature f has the children 5f + 1 to 5f + 5. */
export function featureModel(size: number): string {
  const feature = (f: number, indent: string): string =>
    `${indent}F${f}\n` +
    (5 * f + 5 >= size
      ? ''
      : `${indent}\t${['optional', 'mandatory', 'or', 'alternative'][f % 4]}\n${times(5, (k) => feature(5 * f + k + 1, `${indent}\t\t`))}`);
  const some = (): string => `F${random.below(size - 5)}`;
  return `features\n${feature(0, '\t')}constraints\n${times(size / 2, () => `\t${some()} => ${some()} | ${some()} & !${some()}\n`)}`;
}

export function faultTree(size: number): string {
  const gate = (g: number): string => {
    const below = [2 * g + 1, 2 * g + 2, 2 * g + 3 + random.below(size)].filter((other) => other < size);
    const inputs = `${below.map((other) => `<gate name="g${other}"/>`).join('')}${times(2, () => `<basic-event name="e${random.below(size)}"/>`)}`;
    const [open, close] = [['and', 'and'], ['or', 'or'], ['atleast min="2"', 'atleast']][g % 3]; // prettier-ignore
    return `<define-gate name="g${g}"><${open}>${inputs}</${close}></define-gate>\n`;
  };
  const event = (e: number): string => `<define-basic-event name="e${e}"><float value="0.01"/></define-basic-event>\n`;
  return `<opsa-mef><define-fault-tree name="t">${times(size, gate)}${times(size, event)}</define-fault-tree></opsa-mef>`;
}

/** A voting gate on every three, in layers. Each gate is a module. */
export function votingTree(layers: number): string {
  const gates = (3 ** layers - 1) / 2;
  const define = (g: number): string =>
    g < gates
      ? `<define-gate name="n${g}"><atleast min="2">${times(3, (k) => `<event name="n${3 * g + k + 1}"/>`)}</atleast></define-gate>\n`
      : `<define-basic-event name="n${g}"><float value="0.${1 + random.below(9)}"/></define-basic-event>\n`;
  return `<opsa-mef><define-fault-tree name="t">${times(3 * gates + 1, define)}</define-fault-tree></opsa-mef>`;
}

/** A Markov network with a table for each pair of neighbours. */
export function gridNetwork(width: number, length: number): string {
  const size = width * length;
  const scopes = times(size, (v) => `2 ${v} ${(v + 1) % size}\n2 ${v} ${(v + width) % size}\n`);
  const table = (): string => `4${times(4, () => ` 0.${1 + random.below(9999)}`)}\n`;
  return `MARKOV ${size}\n${'2 '.repeat(size)}\n${2 * size}\n${scopes}${times(2 * size, table)}`;
}
