import type { Steps } from '../../base/budget.js';
import { Heap } from '../../base/heap.js';
import { SATISFIABLE, UNSATISFIABLE } from '../../sat/cdcl.js';
import { TRUE, UNASSIGNED } from '../../sat/trail.js';
import type { Space } from './possible.js';

/**
 * Finds a model with many of the wanted combinations, and at least the weightiest. It fixes one variable at a time, to the
 * value that most raises the weight that a random completion would cover (the density method of Bryce and Colbourn, 2007).
 * A value is judged with all that it propagates. The model is left on the solver's trail.
 */
export function* findCoveringModel(space: Space, wanted: Int32Array, size: number, weights: Float64Array): Steps {
  const { solver, literals } = space;
  const { trail, context } = solver.propagator;
  const density = new Density(space, wanted, size, weights);
  /** The gain of assuming the literal as well. */
  function* tryOut(literal: number): Steps<number> {
    const [{ depth }, from] = [solver, trail.size];
    solver.assume(literal);
    const gain = (yield* solver.solve(0)) === UNSATISFIABLE ? -Infinity : density.gainSince(from);
    solver.retract(depth);
    return gain;
  }

  solver.assumeOnly(Array.from(density.weightiest(), (literal) => literals[literal]));
  for (let noted = 0; ;) {
    // Propagation does not see every contradiction. The assumption that shows one goes, and with it all later ones.
    while ((yield* solver.solve(0)) === UNSATISFIABLE) solver.retract(trail.level);
    density.noteSince(Math.min(noted, trail.size));
    noted = trail.size;
    const literal = density.next();
    if (literal === undefined) break;
    solver.assume((yield* tryOut(literal)) >= (yield* tryOut(literal ^ 1)) ? literal : literal ^ 1);
    if (context.budget.spend(0)) yield;
  }
  while ((yield* solver.solve(Infinity)) !== SATISFIABLE) solver.retract(trail.level);
}

/** The weight that a random completion of the trail would cover, by the literals that it still depends on. */
class Density {
  /** By combination: its weight, doubled for each true literal, and 0 once one is false. */
  private readonly shares: Float64Array;
  /** By literal: the sum of the shares of its combinations. */
  private readonly scores: Float64Array;
  /** The combinations of literal l are `uses[starts[l] .. starts[l + 1])`. */
  private readonly starts: Int32Array;
  private readonly uses: Int32Array;
  /** By the solver's literal: that of the combinations, or -1 if there is none or it has been noted. */
  private readonly open: Int32Array;
  /** By variable, from 1: how much its value matters. */
  private readonly urgencies: Float64Array;
  private readonly heap: Heap;

  constructor(
    private readonly space: Space,
    private readonly wanted: Int32Array,
    private readonly size: number,
    /** By literal. A combination weighs their product. */
    weights: Float64Array,
  ) {
    const { literals, solver } = space;
    const shares = (this.shares = new Float64Array(wanted.length / size).fill(1));
    const scores = (this.scores = new Float64Array(literals.length));
    const starts = (this.starts = new Int32Array(literals.length + 1));
    const uses = (this.uses = new Int32Array(wanted.length));
    for (let i = 0; i < wanted.length; i++) {
      shares[(i / size) | 0] *= weights[wanted[i]];
      starts[wanted[i]]++;
    }
    for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
    for (let i = 0; i < wanted.length; i++) scores[wanted[i]] += shares[(uses[--starts[wanted[i]]] = (i / size) | 0)];
    this.open = new Int32Array(solver.values.length).fill(-1);
    literals.forEach((own, literal) => (this.open[own] = literal));
    this.urgencies = new Float64Array(literals.length / 2 + 1);
    this.heap = new Heap(this.urgencies);
    for (let variable = 1; variable < this.urgencies.length; variable++) this.heap.insert(variable);
    this.rank();
    solver.propagator.context.budget.work += 4 * wanted.length + 10 * literals.length;
  }

  weightiest(): Int32Array {
    const { shares, wanted, size, scores } = this;
    let [best, most] = [0, -1];
    for (let index = 0; index < shares.length; index++) {
      let score = 0;
      for (let i = size * index; i < size * (index + 1); i++) score += scores[wanted[i]];
      if (score * shares[index] > most) [best, most] = [index, score * shares[index]];
    }
    return wanted.subarray(size * best, size * (best + 1));
  }

  /** The solver's literal that promises most. */
  next(): number | undefined {
    const { heap, scores, space } = this;
    while (heap.size > 0) {
      const literal = 2 * heap.pop() - 2;
      if (space.solver.values[space.literals[literal]] === UNASSIGNED)
        return space.literals[
          scores[literal] === scores[literal + 1]
            ? literal + (space.random.word() & 1)
            : scores[literal] > scores[literal + 1]
              ? literal
              : literal + 1
        ];
    }
    return undefined;
  }

  gainSince(from: number): number {
    const { trail } = this.space.solver.propagator;
    let gain = 0;
    for (let i = from; i < trail.size; i++) {
      const literal = this.open[trail.literals[i]];
      if (literal >= 0) gain += this.scores[literal] - this.scores[literal ^ 1];
    }
    return gain;
  }

  noteSince(from: number): void {
    const { open } = this;
    const { trail } = this.space.solver.propagator;
    for (let i = from; i < trail.size; i++) {
      const own = trail.literals[i];
      if (open[own] < 0 || trail.values[own] !== TRUE) continue;
      this.rescale(open[own], 1);
      this.rescale(open[own] ^ 1, -1);
      open[own] = open[own ^ 1] = -1;
    }
    this.rank();
  }

  /** Doubles the shares of the literal's combinations, or ends them. */
  private rescale(literal: number, sign: number): void {
    const { shares, scores, starts, uses, wanted, size } = this;
    for (let k = starts[literal]; k < starts[literal + 1]; k++) {
      const index = uses[k];
      const change = sign * shares[index];
      if (change === 0) continue;
      shares[index] += change;
      for (let i = size * index; i < size * (index + 1); i++) scores[wanted[i]] += change;
    }
    this.space.solver.propagator.context.budget.work += 3 * (starts[literal + 1] - starts[literal]);
  }

  private rank(): void {
    const { urgencies, scores, heap } = this;
    for (let variable = 1; variable < urgencies.length; variable++) {
      const urgency = Math.abs(scores[2 * variable - 2] - scores[2 * variable - 1]);
      if (urgency === urgencies[variable]) continue;
      urgencies[variable] = urgency;
      heap.update(variable);
    }
    this.space.solver.propagator.context.budget.work += urgencies.length;
  }
}
