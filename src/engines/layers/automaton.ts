import type { Budget, Steps } from '../../base/budget.js';
import { AND, Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD, UNFINISHED } from '../../diagrams/nodes.js';
import { clauseEnd } from '../../formula/problem.js';
import type { Layering } from './layering.js';

export const DEAD = -1;
/** With a larger diagram of the layers, their states are far too many. */
const MOST_STEPS = 20_000;

/** One choice. An item is what a layer still demands of this choice and the later ones, together with the kind of its weights. */
export interface Level {
  readonly choice: number;
  /** By item. */
  readonly kinds: readonly number[];
  /** By twice an item, plus 1 if the layer is chosen: its item on the next level, or DEAD. */
  readonly moves: Int32Array;
  /** By item: bit i says whether the layer can still be chosen i levels on. Past the last level it is set. */
  readonly offers: Int32Array;
}

/** The layers along one order of the choices. */
export interface Automaton {
  readonly levels: readonly Level[];
  /** By layer: its first item, or DEAD. */
  readonly start: readonly number[];
  /** The logarithm of the multisets that the items of all levels can form, which bound the states. */
  readonly cost: number;
}

/** `kinds` is by layer. Gives nothing if the layers are too tangled for this order. */
export function* automatonOf(
  { layers }: Layering,
  kinds: readonly number[],
  order: readonly number[],
  budget: Budget,
): Steps<Automaton | undefined> {
  const bdd = new Bdd(new Int32Array(order.length), budget);
  const levelOf = new Int32Array(order.length + 1);
  order.forEach((choice, level) => (levelOf[choice + 1] = level));
  let items = new Items(layers.length);
  const start: number[] = [];
  for (const [layer, clauses] of layers.entries()) {
    const root = yield* diagramOf(clauses, levelOf, bdd);
    if (root === UNFINISHED) return undefined;
    start.push(items.numberOf(root, kinds[layer]));
  }
  const levels: Level[] = [];
  let cost = 0;
  for (const [level, choice] of order.entries()) {
    const { nodes, kinds: own } = items;
    items = new Items(layers.length);
    const moves = new Int32Array(2 * nodes.length).map((_, move) => {
      const node = nodes[move >> 1];
      return items.numberOf(bdd.levelOf(node) === level ? bdd.childOf(node, move & 1) : node, own[move >> 1]);
    });
    levels.push({ choice, kinds: own, moves, offers: new Int32Array(nodes.length) });
    cost += layers.reduce((multisets, _, i) => (multisets * (nodes.length + i)) / (i + 1), 1);
    if (budget.spend(50 + 30 * nodes.length)) yield;
  }
  for (let level = levels.length - 1; level >= 0; level--) fillOffers(levels[level], levels.at(level + 1));
  return { levels, start, cost: Math.log2(cost) };
}

/** Joins the clauses from the bottom up, so that each changes little. */
function* diagramOf(clauses: Int32Array, levelOf: Int32Array, bdd: Bdd): Steps<number> {
  const factors: number[] = [];
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const literals = clauses.slice(from, to).map((literal) => 2 * levelOf[literal >> 1] + (literal & 1));
    const withLiteral = (rest: number, literal: number): number =>
      literal & 1 ? bdd.node(literal >> 1, TRUE_BDD, rest) : bdd.node(literal >> 1, rest, TRUE_BDD);
    factors.push(literals.sort().reduceRight(withLiteral, FALSE_BDD));
    if (bdd.budget.spend(40 + 10 * (to - from))) yield;
  }
  let root = TRUE_BDD;
  for (const factor of factors.sort((a, b) => bdd.levelOf(b) - bdd.levelOf(a))) {
    root = bdd.apply(AND, root, factor, MOST_STEPS);
    if (root === UNFINISHED || bdd.size > 10 * MOST_STEPS) return UNFINISHED;
    if (bdd.budget.spend(5)) yield;
  }
  return root;
}

function fillOffers({ moves, offers }: Level, next: Level | undefined): void {
  moves.forEach((item, move) => {
    if (item !== DEAD) offers[move >> 1] |= ((next?.offers[item] ?? -1) << 1) | (move & 1);
  });
}

/** Numbers the items of one level. */
class Items {
  readonly nodes: number[] = [];
  readonly kinds: number[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(private readonly mostKinds: number) {}

  numberOf(node: number, kind: number): number {
    if (node === FALSE_BDD) return DEAD;
    const key = node * this.mostKinds + kind;
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.nodes.length);
    this.kinds.push(kind);
    return this.nodes.push(node) - 1;
  }
}
