// Formulas that can be made at any size, for the benchmark and for tests of closed forms.
import { Random } from '../src/base/random.js';

export interface Generated {
  variables: number;
  clauses: number[][];
  projection?: number[];
  weights?: Map<number, string>;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** (x1 ∨ x2)(x2 ∨ x3)…: a Fibonacci number of models. */
function chain(variables: number): Generated {
  return { variables, clauses: upTo(variables - 1).map((i) => [i + 1, i + 2]) };
}

/** Disjoint binary clauses: 3^count models. */
function pairs(count: number): Generated {
  return { variables: 2 * count, clauses: upTo(count).map((i) => [2 * i + 1, 2 * i + 2]) };
}

function queens(size: number): Generated {
  const clauses = upTo(size).map((row) => upTo(size).map((column) => row * size + column + 1));
  for (const a of upTo(size * size)) {
    for (const b of upTo(a)) {
      const [rows, columns] = [Math.floor(a / size) - Math.floor(b / size), Math.abs((a % size) - (b % size))];
      if (rows === 0 || columns === 0 || rows === columns) clauses.push([-b - 1, -a - 1]);
    }
  }
  return { variables: size * size, clauses };
}

/** The independent sets of a square grid. */
function grid(size: number): Generated {
  const clauses = upTo(size * size).flatMap((cell) => [
    ...(cell % size > 0 ? [[-cell, -cell - 1]] : []),
    ...(cell >= size ? [[size - cell - 1, -cell - 1]] : []),
  ]);
  return { variables: size * size, clauses };
}

function random3Sat(variables: number, density: number, seed: number): Generated {
  const random = new Random(seed);
  const clauses = upTo(Math.floor(density * variables)).map(() => {
    const chosen = new Set<number>();
    while (chosen.size < 3) chosen.add(1 + random.below(variables));
    return [...chosen].map((variable) => (random.below(2) ? variable : -variable));
  });
  return { variables, clauses };
}

/** The proper colourings of a random graph, with a variable for each vertex and colour. */
function colouring(vertices: number, edges: number, colours: number, seed: number): Generated {
  const random = new Random(seed);
  const own = (vertex: number): number[] => upTo(colours).map((colour) => vertex * colours + colour + 1);
  const clauses = upTo(vertices).flatMap((vertex) => [
    own(vertex),
    ...own(vertex).flatMap((a, index) =>
      own(vertex)
        .slice(0, index)
        .map((b) => [-a, -b]),
    ),
  ]);
  for (let edge = 0; edge < edges; edge++) {
    const a = random.below(vertices);
    const b = (a + 1 + random.below(vertices - 1)) % vertices;
    clauses.push(...own(a).map((variable, colour) => [-variable, -own(b)[colour]]));
  }
  return { variables: vertices * colours, clauses };
}

/** The same where a vertex may have several colours: "at least one", without "at most one". */
function multicolouring(vertices: number, edges: number, colours: number, seed: number): Generated {
  const { variables, clauses } = colouring(vertices, edges, colours, seed);
  const vertexOf = (literal: number): number => Math.ceil(Math.abs(literal) / colours);
  return { variables, clauses: clauses.filter(([a, b]) => a > 0 || vertexOf(a) !== vertexOf(b)) };
}

/** Shows the first variables, by default half of them. */
function projected(formula: Generated, shown = formula.variables >> 1): Generated {
  return { ...formula, projection: upTo(shown).map((i) => i + 1) };
}

/** Gives each shown variable a probability of three digits. */
function weighted(formula: Generated): Generated {
  const random = new Random(formula.variables);
  const weights = new Map<number, string>();
  for (const variable of formula.projection ?? upTo(formula.variables).map((i) => i + 1)) {
    const share = 1 + random.below(999);
    weights.set(variable, `${share}/1000`).set(-variable, `${1000 - share}/1000`);
  }
  return { ...formula, weights };
}

export const families = { chain, pairs, queens, grid, random3Sat, colouring, multicolouring, projected, weighted };
