import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { isTarget, type Problem } from '../formula/problem.js';
import { Elimination } from './eliminate.js';
import { Workspace } from './workspace.js';

const WORK_PER_LITERAL = 300;

/**
 * The targets that a count would drop as unused gates, in the user's numbering. They come in disjoint groups: an output,
 * with the gates below it that are in no earlier group.
 */
export function* unusedCones(problem: Problem, context: Context): Steps<number[][]> {
  const { budget } = context;
  const workspace = yield* Workspace.of({ ...problem, targets: undefined }, context, false);
  const inputs = new Map<number, number[]>();
  if (workspace.refuted) return [];
  yield* new Elimination(workspace).dropUnusedGates(
    budget.work + WORK_PER_LITERAL * problem.clauses.length,
    (gate, clauses) =>
      inputs.set(
        gate,
        clauses.flatMap((clause) => Array.from(clause, (literal) => literal >> 1)),
      ),
  );
  const cones: number[][] = [];
  for (const output of inputs.keys()) {
    const cone: number[] = [];
    for (const pending = [output]; pending.length > 0;) {
      const gate = pending.pop() as number;
      for (const input of inputs.get(gate) ?? []) pending.push(input);
      if (inputs.delete(gate) && isTarget(problem, gate)) cone.push(problem.origin[gate]);
      if (budget.spend(10)) yield;
    }
    if (cone.length > 0) cones.push(cone);
  }
  return cones;
}
