import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { PseudoTree } from '../../order/pseudo-tree.js';
import type { Ascent, Rung, Values } from './ascent.js';
import { bundleOf, equalMoves, partIn, type Bundle } from './bundles.js';
import { DEAD, type Field, type Fields, type Move } from './fields.js';
import { Forecast } from './forecast.js';
import { START, Stepper, type Edges, type States } from './states.js';

/** Where a level moves more fields than this into one subtree, those with equal codes are bundled. */
const MOST_SINGLE_MOVES = 256;

/** How a subtree is entered: its states, and what has bits in their keys. */
interface Entry {
  readonly states: States;
  readonly fields: readonly Field[];
  readonly bundles: readonly Bundle[];
}

const UNCONDITIONAL: Entry = { states: START, fields: [], bundles: [] };

/**
 * Dynamic programming along a pseudo-tree. On the way down, each level lists the states in which it can be entered: what
 * is left of each diagram. Assignments that leave the same are one state. On the way up, each state gets its value.
 */
export class Descent<T> {
  readonly forecast: Forecast;
  private readonly stepper: Stepper;

  constructor(
    private readonly order: Int32Array,
    private readonly tree: PseudoTree,
    private readonly fields: Fields,
    private readonly ascent: Ascent<T>,
    /** Is asked before each level, with its states and the bytes that it would then hold. */
    private readonly mayGoOn: (states: number, bytes: number) => boolean,
    private readonly context: Context,
  ) {
    this.forecast = new Forecast(tree.widths);
    this.stepper = new Stepper(context.budget);
  }

  /**
   * The values of a subtree, by the state in which it is entered, or nothing if it was told to stop. It follows the
   * largest child, and recurses only into the others, so never deeper than the logarithm of the size.
   */
  *valuesOf(top: number, entered = UNCONDITIONAL): Steps<Values<T> | undefined> {
    const { stepper, forecast } = this;
    const { budget, statistics } = this.context;
    const rungs: Rung<T>[] = [];
    let edgeWords = 0;
    for (let level: number | undefined = top, entry = entered; level !== undefined;) {
      const { states } = entry;
      const { count, words } = states;
      if (count === 0) break;
      forecast.note(level, count);
      if (!this.mayGoOn(count, 4 * (edgeWords += 2 * count) + count * (100 + 12 * words))) return undefined;
      statistics.states += count;
      const moves = this.fields.advance(level);
      const edges = stepper.edgesFor(states);
      for (const move of moves) {
        stepper.kill(states, move, edges);
        if (budget.spend(20 + 2 * move.codes.length)) yield;
      }
      const subtrees = this.subtreesOf(level, entry, moves);
      const main = subtrees.pop();
      const sides: Rung<T>['sides'][number][] = [];
      for (const subtree of subtrees) {
        const own = stepper.edgesFor(states, edges);
        const values = yield* this.valuesOf(subtree.child, yield* this.enter(subtree, states, own));
        if (values === undefined) return undefined;
        killEmpty(edges, own, values, count);
        sides.push({ edges: own, values });
        edgeWords += 2 * count + 10 * values.length;
      }
      rungs.push({ variable: this.order[level], states: count, edges, sides: sides.length > 0 ? sides : NO_SIDES });
      entry = main === undefined ? UNCONDITIONAL : yield* this.enter(main, states, edges);
      stepper.release(states);
      level = main?.child;
      if (budget.spend(150 + 4 * entry.fields.length)) yield;
    }
    return yield* this.ascent.climb(rungs);
  }

  private *enter({ staying, moved, bundles }: Subtree, from: States, edges: Edges): Steps<Entry> {
    const groups = moved.length > this.context.scaled(MOST_SINGLE_MOVES) ? equalMoves(moved) : undefined;
    const kept = bundles.length === 0 ? staying : [...staying, ...bundles];
    const states = yield* this.stepper.step(from, kept, groups?.map(([first]) => first) ?? moved, edges);
    if (groups === undefined) for (const { field } of moved) staying.push(field);
    for (const group of groups ?? []) {
      if (group.length === 1) staying.push(group[0].field);
      else bundles.push(bundleOf(group, this.tree));
    }
    return { states, fields: staying, bundles };
  }

  /** Deals the fields that have bits to the children in whose subtrees they go on. The largest child comes last. */
  private subtreesOf(level: number, { fields, bundles }: Entry, moves: readonly Move[]): Subtree[] {
    const { entries, sizes } = this.tree;
    const subtrees = this.tree
      .childrenOf(level)
      .map((child): Subtree => ({ child, staying: [], moved: [], bundles: [] }));
    const subtreeOf = (field: Field): Subtree => {
      let [low, high] = [0, subtrees.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (entries[subtrees[middle].child] <= entries[field.level]) low = middle;
        else high = middle - 1;
      }
      return subtrees[low];
    };
    for (const move of moves) if (move.field.mask !== 0) subtreeOf(move.field).moved.push(move);
    for (const field of fields) if (field.passed !== level) subtreeOf(field).staying.push(field);
    for (const bundle of bundles) {
      for (const subtree of subtrees) {
        const part = partIn(bundle, subtree.child, this.tree);
        if (part !== undefined) subtree.bundles.push(part);
      }
    }
    return subtrees.length < 2 ? subtrees : subtrees.sort((a, b) => sizes[a.child] - sizes[b.child]);
  }
}

interface Subtree {
  readonly child: number;
  readonly staying: Field[];
  readonly moved: Move[];
  readonly bundles: Bundle[];
}

const NO_SIDES: readonly never[] = [];

/** Where a side has no model, the states that would follow on the main path are never made. */
function killEmpty<T>(edges: Edges, side: Edges, values: Values<T>, states: number): void {
  for (let edge = 0; edge < 2 * states; edge++) {
    const state = side.items[side.at + edge];
    if (state !== DEAD && values[state] === undefined) edges.items[edges.at + edge] = DEAD;
  }
}
