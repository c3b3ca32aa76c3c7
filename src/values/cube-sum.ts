import type { Meters } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { SHOWN, type Problem } from '../formula/problem.js';
import type { Algebra } from './algebra.js';
import type { Outcome } from './outcome.js';

/** Adds up the values of disjoint cubes, each made from the one before. The algebra's values must be numbers. */
export class CubeSum<T> {
  outcome: Outcome<T>;
  private readonly literals = new IntList();
  private readonly free = new IntList();
  /** By variable that is free. */
  private readonly positions: Int32Array;
  private readonly workPerCube: number;

  constructor(
    { roles, weights }: Problem,
    private readonly algebra: Algebra<T>,
    private readonly meters: Meters,
  ) {
    this.outcome = { satisfiable: false, value: algebra.zero };
    this.positions = new Int32Array(roles.length);
    roles.forEach((role, variable) => role === SHOWN && this.release(variable));
    this.workPerCube = 30 + this.free.size * (algebra.bytesPerVariable + (weights === undefined ? 0 : 20));
  }

  /** Of the cube in hand. */
  get size(): number {
    return this.literals.size;
  }

  /** Its variable must be shown, and not yet in the cube. */
  push(literal: number): void {
    const last = this.free.pop();
    this.free.items[(this.positions[last] = this.positions[literal >> 1])] = last;
    this.literals.push(literal);
  }

  truncate(size: number): void {
    while (this.literals.size > size) this.release(this.literals.pop() >> 1);
  }

  /** Adds the cube in hand to the sum. */
  credit(): void {
    const { algebra, outcome, meters } = this;
    const value = algebra.assignment(this.literals, this.free);
    this.outcome = { satisfiable: true, value: outcome.satisfiable ? algebra.sum(0, outcome.value, value) : value };
    meters.budget.work += this.workPerCube;
    meters.statistics.cubes++;
  }

  private release(variable: number): void {
    this.positions[variable] = this.free.size;
    this.free.push(variable);
  }
}
