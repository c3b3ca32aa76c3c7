import type { Budget, Steps } from '../base/budget.js';
import { filled } from '../base/int-list.js';
import type { Random } from '../base/random.js';
import { fromDimacs, toDimacs } from './problem.js';

/** A stream of lists of literals. In between it yields nothing whenever its budget is due, as `Steps` do. */
export type Cubes = Generator<number[] | void, void, void>;

/** Draws one model, as its literals in the order of their variables. */
export type Sampler = (random: Random) => Steps<number[]>;

let sortKeys = new Int32Array(64);

/** In place. A typed array sorts without calling back, which is several times as fast. */
export function sortByVariable(cube: number[]): number[] {
  if (cube.length > sortKeys.length) sortKeys = new Int32Array(2 * cube.length);
  for (let i = 0; i < cube.length; i++) sortKeys[i] = fromDimacs(cube[i]);
  sortKeys.subarray(0, cube.length).sort();
  for (let i = 0; i < cube.length; i++) cube[i] = toDimacs(sortKeys[i]);
  return cube;
}

/** Every way to extend each cube to all of `shown`, which is ascending. */
export function* totalModels(cubes: Cubes, shown: ArrayLike<number>, budget: Budget): Cubes {
  for (const cube of cubes) {
    if (cube === undefined) {
      yield;
      continue;
    }
    sortByVariable(cube);
    const free: number[] = [];
    const model = filled(shown.length, 0);
    for (let position = 0; position < shown.length; position++) {
      const literal = cube[position - free.length];
      if (Math.abs(literal) !== shown[position]) free.push(position);
      model[position] = Math.abs(literal) === shown[position] ? literal : -shown[position];
      if (budget.spend(4)) yield;
    }
    for (let digit = 0; digit >= 0;) {
      yield model.slice();
      if (budget.spend(10 + model.length)) yield;
      // Counts up in binary on the free variables.
      for (digit = free.length - 1; digit >= 0 && (model[free[digit]] *= -1) < 0;) digit--;
    }
  }
}

export function* restrictCubes(cubes: Cubes, variables: ReadonlySet<number>): Cubes {
  for (const cube of cubes) yield cube && cube.filter((literal) => variables.has(Math.abs(literal)));
}

export function* firstCubes(cubes: Cubes, limit: number): Cubes {
  if (limit === 0) return;
  for (const cube of cubes) {
    yield cube;
    if (cube !== undefined && --limit === 0) return;
  }
}
