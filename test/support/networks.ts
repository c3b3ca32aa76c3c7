import type { Random } from '../../src/base/random.js';
import { range, type SmallFormula } from './brute-force.js';
import * as make from './generators.js';

/** A colouring or any other constraint network, one-hot or in digits. Neighbours are near in number, which keeps it easy. */
export function network(random: Random, mostVariables: number): SmallFormula {
  const oneHot = make.chance(random, 0.5);
  const values = oneHot ? make.between(random, 3, 4) : make.between(random, 2, 6);
  const width = oneHot ? values : Math.ceil(Math.log2(values));
  const groups = range(Math.floor(mostVariables / width), 0);
  const variablesOf = (group: number) => range(width, group * width + 1);
  /** The clause that says that a group does not take a value. */
  const unless = (group: number, value: number) =>
    oneHot ? [-variablesOf(group)[value]] : variablesOf(group).map((v, digit) => ((value >> digit) & 1 ? -v : v));
  const anyValue = () => random.below(values);
  const near = (group: number) => Math.min(groups.length - 1, group + make.between(random, 1, 5));

  const clauses = groups.flatMap((group) => {
    if (!oneHot) return range(2 ** width - values, values).map((value) => unless(group, value));
    const own = variablesOf(group);
    const pairs = own.flatMap((a) => own.filter((b) => a < b).map((b) => [-a, -b]));
    // An exclusion may be missing, or follow only from two longer clauses.
    const other = variablesOf((group + 1) % groups.length)[0];
    const first = make.pick(random, [
      [],
      [
        [...pairs[0], other],
        [...pairs[0], -other],
      ],
      ...range(10).map(() => [pairs[0]]),
    ]);
    return [own, ...first, ...pairs.slice(1)];
  });
  const oddShare = make.pick(random, [0, 0, 0.03, 1]);
  const [density, coverShare] = [make.between(random, 1, values - 1), make.pick(random, [0, 0, 0.3])];
  for (const group of groups.slice(0, -1)) {
    for (const other of range(density).map(() => near(group))) {
      for (const value of range(values, 0))
        clauses.push([...unless(group, make.chance(random, oddShare) ? anyValue() : value), ...unless(other, value)]);
    }
    if (make.chance(random, 0.15)) clauses.push(unless(group, anyValue()));
    const covered = [group, near(group), near(near(group))];
    if (make.chance(random, coverShare))
      clauses.push(covered.map((own) => make.signed(random, make.pick(random, variablesOf(own)))));
  }
  return { variables: groups.length * width, clauses };
}

/** With each value in each row and each column, although that follows from the rest. */
export function latinSquare(size: number): SmallFormula {
  const at = (row: number, column: number, value: number) => (row * size + column) * size + value + 1;
  const all = range(size, 0);
  const lines = (of: (a: number, b: number, c: number) => number) =>
    all.flatMap((a) => all.map((b) => all.map((c) => of(a, b, c))));
  const choices = [...lines(at), ...lines((a, b, c) => at(a, c, b)), ...lines((a, b, c) => at(c, a, b))];
  const pairs = choices.flatMap((own) => own.flatMap((a) => own.filter((b) => a < b).map((b) => [-a, -b])));
  return { variables: size ** 3, clauses: [...choices, ...pairs] };
}
