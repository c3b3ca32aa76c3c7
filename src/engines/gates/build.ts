import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { fold } from '../../base/fold.js';
import { AND, Bdd, OR } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD, UNFINISHED } from '../../diagrams/nodes.js';
import { inputsOf } from '../../formula/gates.js';
import { runOf, type Gauge, type Run } from '../run.js';
import { HEATS, type Cone } from './orders.js';

/** The function of a cone. Its diagram has no other node. */
export interface Diagram {
  readonly bdd: Bdd;
  readonly root: number;
  /** By level. */
  readonly leaves: readonly number[];
}

const STEPS_PER_PAUSE = 10_000;
/** Garbage is collected once the nodes have grown by this factor, and are this many. */
const COLLECTING = { growth: 3, least: 2 ** 19 };

/** The diagram of the order that ends first. Those of one heat share the room. Gives nothing if all outgrow it. */
export function* raceOrders(
  cone: Cone,
  constants: ReadonlyMap<number, boolean>,
  room: number,
  race: (runs: Run<Diagram>[]) => Steps<Diagram | undefined>,
  context: Context,
): Steps<Diagram | undefined> {
  const { budget } = context;
  for (const orders of HEATS) {
    const runs = orders.map((order) =>
      runOf(function* (gauge) {
        return yield* buildDiagram(cone, yield* order(cone, budget), constants, room / orders.length, gauge, context);
      }, budget),
    );
    const diagram = yield* race(runs);
    if (diagram !== undefined) return diagram;
  }
  return undefined;
}

/**
 * Builds the diagram of each gate from those of its inputs. There is no negation: a gate is built for each sign in
 * which it is needed. `constants` has the leaves whose value is known. Gives nothing if there is no room.
 */
function* buildDiagram(
  cone: Cone,
  leaves: readonly number[],
  constants: ReadonlyMap<number, boolean>,
  room: number,
  gauge: Gauge,
  context: Context,
): Steps<Diagram | undefined> {
  const { budget, statistics } = context;
  const bdd = new Bdd(new Int32Array(leaves.length), budget);
  const roots = new Map<number, number>();
  leaves.forEach((leaf, level) => {
    for (const literal of [leaf, -leaf]) {
      const holds = (value: boolean): number => ((constants.get(leaf) ?? value) === literal > 0 ? TRUE_BDD : FALSE_BDD);
      roots.set(literal, bdd.node(level, holds(false), holds(true)));
    }
  });

  const uses = new Map<number, number>();
  const sequence: number[] = [];
  const childrenOf = (literal: number): number[] => operandsOf(literal, cone);
  const enlist = (literal: number): number => {
    for (const operand of childrenOf(literal)) uses.set(operand, (uses.get(operand) ?? 0) + 1);
    return roots.has(literal) ? 0 : sequence.push(literal);
  };
  yield* fold(cone.root, { childrenOf, combine: enlist }, budget);

  /** Those that begin deepest come first, so that the result grows at its top. */
  function* join(operation: number, operands: number[]): Steps<number> {
    let result = operation === AND ? TRUE_BDD : FALSE_BDD;
    for (const operand of operands.sort((a, b) => bdd.levelOf(b) - bdd.levelOf(a))) {
      result = bdd.apply(operation, result, operand, STEPS_PER_PAUSE);
      for (; result === UNFINISHED && bdd.fitsIn(room); result = bdd.resume(STEPS_PER_PAUSE))
        if (budget.spend(0)) yield;
      if (result === UNFINISHED) break;
      if (budget.spend(30)) yield;
    }
    return result;
  }

  let collectAt = 0;
  for (const literal of sequence) {
    const operands = childrenOf(literal);
    const own = operands.map((operand) => roots.get(operand) as number);
    const before = bdd.size;
    let root: number;
    if (cone.gateOf(Math.abs(literal))?.[0] === 'and') root = yield* join(literal > 0 ? AND : OR, own);
    else {
      const halves = [yield* join(AND, own.slice(0, 2)), yield* join(AND, own.slice(2))];
      root = halves.includes(UNFINISHED) ? UNFINISHED : yield* join(OR, halves);
    }
    statistics.gateNodes += bdd.size - before;
    gauge.bytes = bdd.bytes;
    if (root === UNFINISHED || !bdd.fitsIn(room)) return undefined;
    roots.set(literal, root);
    for (const operand of operands)
      if (uses.set(operand, (uses.get(operand) ?? 0) - 1).get(operand) === 0) roots.delete(operand);
    if (bdd.size < Math.max(collectAt, context.scaled(COLLECTING.least))) continue;
    const numbers = bdd.collect(roots.values());
    for (const [key, node] of roots) roots.set(key, numbers[node]);
    collectAt = COLLECTING.growth * bdd.size;
  }
  const root = roots.get(cone.root) as number;
  return { bdd, root: bdd.collect([root])[root], leaves };
}

/** For an and-gate, its inputs with the literal's sign. Any other is the disjunction of two conjunctions of two. */
function operandsOf(literal: number, cone: Cone): number[] {
  const gate = cone.gateOf(Math.abs(literal));
  if (gate === undefined) return [];
  const [inputs, sign] = [inputsOf(gate), Math.sign(literal)];
  if (gate[0] === 'and') return inputs.map((input) => sign * input);
  const [condition, then, otherwise] = gate[0] === 'ite' ? inputs : [inputs[0], -inputs[1], inputs[1]];
  return [condition, sign * then, -condition, sign * otherwise];
}
