// The pass back through a tape.
import type { Budget, Steps } from '../base/budget.js';
import { filled } from '../base/int-list.js';
import { fromDimacs } from '../formula/problem.js';
import type { Reals } from '../values/reals.js';
import { LITERAL } from './graph.js';
import { DOUBLES_PER_TARGET, FIRST_TARGET, isBlock, placeOf, ROUNDINGS, TARGETS, TOTAL, type Tape } from './tape.js';
import { descend, type LeafValues, type Valuation } from './valuation.js';

export function leafValuesOf<N>({ weights, blocks }: Tape, reals: Reals<N>): LeafValues<N> {
  return {
    weightOf(label) {
      const place = placeOf(label);
      if (!isBlock(label)) return reals.ofInteger(weights[place]);
      return reals.ofDouble(blocks[place + TOTAL], blocks[place + ROUNDINGS]);
    },
  };
}

/** By the user's literal, numbered as in a problem: the weight of the models that have it. Call after the pass up. */
export function* flowsOn<N>(
  { literals, blocks }: Tape,
  valuation: Valuation<N>,
  reals: Reals<N>,
  variables: number,
  budget: Budget,
): Steps<N[]> {
  const { kinds, labels } = valuation.graph;
  const flows = filled(2 * variables + 2, reals.zero);
  const add = (literal: number, flow: N): unknown => (flows[literal] = reals.plus(flows[literal], flow));
  yield* descend(valuation, budget);
  for (let node = 0; node < kinds.length; node++) {
    if (kinds[node] !== LITERAL) continue;
    const place = placeOf(labels[node]);
    if (!isBlock(labels[node])) {
      if (literals.items[place] !== 0) add(fromDimacs(literals.items[place]), yield* valuation.flowAt(node));
    } else if (blocks[place + TARGETS] > 0) {
      const [slope, roundings] = [yield* valuation.slopeAt(node), blocks[place + ROUNDINGS]];
      const end = place + FIRST_TARGET + DOUBLES_PER_TARGET * blocks[place + TARGETS];
      for (let at = place + FIRST_TARGET; at < end; at += DOUBLES_PER_TARGET) {
        add(2 * blocks[at], reals.times(slope, reals.ofDouble(blocks[at + 1], roundings)));
        add(2 * blocks[at] + 1, reals.times(slope, reals.ofDouble(blocks[at + 2], roundings)));
      }
      budget.work += valuation.cost * (end - place);
    }
    if (budget.spend(10 * valuation.cost)) yield;
  }
  return flows;
}
