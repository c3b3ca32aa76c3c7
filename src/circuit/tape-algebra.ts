import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { isTarget, SHOWN, type Problem } from '../formula/problem.js';
import { asReal } from '../numbers/gaussian.js';
import type { Algebra } from '../values/algebra.js';
import type { ValueType } from '../values/value-types.js';
import { FALSE_NODE, TRUE_NODE } from './graph.js';
import type { SentNode, Tape } from './tape.js';

/** Whatever any engine on any thread adds and multiplies goes on this tape. With `float`, blocks may be rounded. */
export function recordedOn(tape: Tape, float: boolean): ValueType<number> {
  return {
    algebraFor: (problem, budget) => TapeAlgebra.of(tape, problem, { float }, budget),
    transfer: {
      name: float ? 'float-tape' : 'tape',
      revive: (sent: SentNode | number) => (typeof sent === 'number' ? sent : tape.receive(sent)),
    },
  };
}

interface TapeSettings {
  readonly float: boolean;
  /** On a worker: the number by which the main thread knows this tape. */
  readonly sender?: number;
}

/** Values are nodes of a tape. Rewrites change weights, so each problem has leaves of its own. The weights must be real. */
export class TapeAlgebra implements Algebra<number> {
  readonly zero = FALSE_NODE;
  readonly one = TRUE_NODE;
  readonly bytesPerVariable = 0;
  readonly ofRounded?: (value: number, roundings: number) => number;
  readonly pack?: (node: number) => SentNode;
  /** By literal. One that is no target and weighs 1 has no leaf. */
  private readonly leaves: Int32Array;
  /** By variable: the sum of its two leaves. */
  private readonly totals: Int32Array;
  /** By variable, once a block has needed it: the weight of false, without the flow of that literal. */
  private readonly units: Int32Array;
  private readonly parts = new IntList();

  private constructor(
    private readonly tape: Tape,
    private readonly problem: Problem,
    { float, sender }: TapeSettings,
  ) {
    this.leaves = new Int32Array(2 * problem.variables + 2).fill(TRUE_NODE);
    this.totals = new Int32Array(problem.variables + 1);
    this.units = new Int32Array(problem.variables + 1);
    if (float) this.ofRounded = (value, roundings) => tape.block(value, roundings);
    if (sender !== undefined) this.pack = (node) => tape.send(node, sender);
  }

  static *of(tape: Tape, problem: Problem, settings: TapeSettings, budget: Budget): Steps<TapeAlgebra> {
    const algebra = new TapeAlgebra(tape, problem, settings);
    const { leaves, totals } = algebra;
    for (let v = 1; v <= problem.variables; v++) {
      if (budget.spend(30)) yield;
      if (problem.roles[v] !== SHOWN) continue;
      const target = isTarget(problem, v) ? problem.origin[v] : 0;
      for (const sign of [0, 1]) {
        const weight = asReal(problem.weights?.[2 * v + sign] ?? 1n);
        if (target !== 0 || weight !== 1n) leaves[2 * v + sign] = tape.weight(weight, sign === 0 ? target : -target);
      }
      totals[v] = algebra.sum(v, leaves[2 * v], leaves[2 * v + 1]);
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): number {
    const { leaves, totals, parts } = this;
    parts.size = 0;
    for (let i = 0; i < literals.size; i++) parts.push(leaves[literals.items[i]]);
    for (let i = 0; i < free.size; i++) parts.push(totals[free.items[i]]);
    return this.tape.builder.and(parts.view());
  }

  product(factors: number[], from: number, to: number): number {
    if (to - from === 1) return factors[from];
    this.parts.size = 0;
    this.parts.append(factors, from, to);
    return this.tape.builder.and(this.parts.view());
  }

  sum(_variable: number, first: number, second: number): number {
    return this.tape.builder.or(0, [first, second]);
  }

  ofCount(models: number): number {
    return models === 1 ? TRUE_NODE : this.tape.block(models, 0);
  }

  ofFlows(total: number, roundings: number, variables: Int32Array, flows: Float64Array): number {
    const { tape, problem, parts, units } = this;
    parts.size = 0;
    for (let i = 0; i < variables.length; i++)
      parts.push(isTarget(problem, variables[i]) ? problem.origin[variables[i]] : 0);
    const block = tape.block(total, roundings, parts.view(), flows);
    if (problem.weights === undefined) return block;
    parts.size = 0;
    parts.push(block);
    for (const variable of variables) {
      const unit = asReal(problem.weights[2 * variable + 1]);
      if (unit !== 1n) parts.push((units[variable] ||= tape.weight(unit)));
    }
    return tape.builder.and(parts.view());
  }
}
