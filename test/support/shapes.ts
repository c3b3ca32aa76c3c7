// Formulas of 60 to 400 variables that are easy only through their structure. They reach the thresholds that small ones never do.
import type { Random } from '../../src/base/random.js';
import { range, type SmallFormula } from './brute-force.js';
import * as make from './generators.js';

type Shape = (random: Random, variables: number) => number[][];

/** Some variables from the few that begin at `first`. */
const near = (first: number, reach: number, variables: number) => range(Math.min(reach, variables - first + 1), first);

const band: Shape = (random, variables) => {
  const [reach, density] = [make.between(random, 3, 9), 0.7 + 1.3 * random.fraction()];
  return range(Math.floor(density * variables)).map(() =>
    make.clauseOver(
      random,
      near(make.between(random, 1, variables - 2), reach, variables),
      make.pick(random, [2, 3, 3, 3, 3, 4]),
    ),
  );
};

const strip: Shape = (random, variables) => {
  const width = make.between(random, 2, 6);
  const edges = range(variables - 1).flatMap((v) => [
    ...(v % width > 0 ? [[v, v + 1]] : []),
    ...(v + width <= variables ? [[v, v + width]] : []),
  ]);
  return edges.filter(() => make.chance(random, 0.9)).map((edge) => edge.map((v) => -v));
};

/** Each variable hangs on an earlier one and on that one's parent. */
const tree: Shape = (random, variables) => {
  const parents = [
    0,
    0,
    ...range(variables - 1, 2).map((v) => make.between(random, Math.max(1, v - make.pick(random, [2, 50])), v - 1)),
  ];
  return range(variables - 1, 2).map((v) =>
    [v, parents[v], parents[parents[v]]].filter(Boolean).map((own) => make.signed(random, own)),
  );
};

const gates: Shape = (random, variables) =>
  make.circuit(random, 8, variables).clauses.filter((clause) => spread(clause) <= 8);

/** At most one of the odd variables, by a sequential counter. */
const ladder: Shape = (_, variables) =>
  range(variables >> 1).flatMap((i) => [[1 - 2 * i, 2 * i], ...(i > 1 ? [[2 - 2 * i, 2 * i], [2 - 2 * i, 1 - 2 * i]] : [])]); // prettier-ignore

const parities: Shape = (random, variables) =>
  range(Math.floor(variables * 0.7 * random.fraction())).flatMap(() =>
    make.parityClauses(
      make.clauseOver(random, near(make.between(random, 1, variables - 4), 8, variables), make.between(random, 3, 4)),
    ),
  );

function spread(clause: number[]) {
  return Math.max(...clause.map(Math.abs)) - Math.min(...clause.map(Math.abs));
}

/** One to three shapes side by side, perhaps under a hub or a long clause, and numbered at random. */
export function structured(random: Random): SmallFormula {
  const variables = make.between(random, 60, make.pick(random, [100, 400]));
  const count = make.between(random, 1, 3);
  const size = Math.floor(variables / count);
  const clauses = range(count, 0).flatMap((index) =>
    make
      .pick(random, [band, band, strip, tree, gates, ladder, parities])(random, size)
      .map((clause) => clause.map((literal) => literal + Math.sign(literal) * index * size)),
  );
  const all = range(variables);
  if (make.chance(random, 0.3))
    for (const clause of clauses) if (make.chance(random, 0.1)) clause.push(make.signed(random, variables));
  if (make.chance(random, 0.3)) clauses.push(make.clauseOver(random, all, make.between(random, 5, 40)));
  // Hidden variables come in short runs, since long ones tie all their neighbours together.
  const [period, hidden] = [make.between(random, 12, 30), make.between(random, 1, 6)];
  const { projection, weights } = make.withTask(random, { variables, clauses });
  const shown = projection && all.filter((v) => v % period >= hidden);
  return make.renamed(random, { variables, clauses, ...(shown && { projection: shown }), ...(weights && { weights }) });
}
