import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Problem } from '../../formula/problem.js';
import { TRUE, type Trail } from '../../sat/trail.js';
import type { Algebra } from '../../values/algebra.js';
import {
  addBounds,
  atMost,
  exactly,
  logWeightsOf,
  multiplyBounds,
  tighter,
  UNBOUNDED,
  type Bounds,
  type LogWeights,
} from '../../values/bounds.js';
import { BODY, componentEnd, VARIABLE_COUNT } from './components.js';
import type { OpenFrames } from './frame.js';
import { Witness } from './witness.js';

/**
 * Bounds on an unfinished search. What is finished counts as it is, and what is open at most as all its assignments.
 * A finished component can count too little only beside one without a model. Their product is 0 then, so both bounds hold.
 * A lower bound needs a model of each waiting component, which the witness gives.
 */
export class Bounder<T> {
  private constructor(
    readonly witness: Witness,
    private readonly weights: LogWeights,
    private readonly algebra: Algebra<T>,
  ) {}

  static *of<T>(problem: Problem, trail: Trail, algebra: Algebra<T>, context: Context): Steps<Bounder<T>> {
    const witness = yield* Witness.of(problem, trail, context);
    return new Bounder(witness, yield* logWeightsOf(problem, context.budget), algebra);
  }

  boundsOf({ frames, base, stack, factors }: OpenFrames<T>): Bounds {
    const witnessed = this.witness.level;
    const ofValue = (value: T | undefined): Bounds =>
      value === undefined ? exactly(-Infinity) : (this.algebra.boundsOf?.(value) ?? UNBOUNDED);
    let inner = UNBOUNDED;
    for (let depth = frames.length - 1; depth >= 0; depth--) {
      const { component, literal, flipped, first, factorStart, nextChild, childEnd } = frames[depth];
      const whole = this.ofComponents(stack, component, componentEnd(stack, component), witnessed >= base + depth);
      const branch = (own: number): Bounds =>
        atMost(whole.upper + this.weights.ofLiteral[own] - this.weights.ofTotal[own >> 1]);
      let open = branch(literal);
      if (depth < frames.length - 1) {
        let parts = multiplyBounds(inner, this.ofComponents(stack, nextChild, childEnd, witnessed > base + depth));
        for (let i = factorStart; i < frames[depth + 1].factorStart; i++)
          parts = multiplyBounds(parts, ofValue(factors[i]));
        open = tighter(open, parts);
      }
      inner = tighter(whole, addBounds(open, literal === 0 || flipped ? ofValue(first) : branch(literal ^ 1)));
    }
    return inner;
  }

  private ofComponents(stack: Int32Array, from: number, to: number, isWitnessed: boolean): Bounds {
    const { ofLiteral, ofTotal } = this.weights;
    const witness = isWitnessed ? this.witness.model : undefined;
    let [lower, upper] = [witness !== undefined || from === to ? 0 : -Infinity, 0];
    for (let component = from; component < to; component = componentEnd(stack, component)) {
      for (let i = component + BODY; i < component + BODY + stack[component + VARIABLE_COUNT]; i++) {
        upper += ofTotal[stack[i]];
        if (witness !== undefined) lower += ofLiteral[2 * stack[i] + (witness[2 * stack[i]] === TRUE ? 0 : 1)];
      }
    }
    return { lower, upper };
  }
}
