import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import type { PseudoTree } from '../order/pseudo-tree.js';
import type { Ascent, Rung, Values } from './ascent.js';
import { DEAD, type Field, type Fields, type Move } from './fields.js';
import { Forecast } from './forecast.js';
import { START, Stepper, type Edges, type States } from './states.js';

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
    private readonly context: Meters,
  ) {
    this.forecast = new Forecast(tree.widths);
    this.stepper = new Stepper(context.budget);
  }

  /**
   * The values of a subtree, by the state in which it is entered, or nothing if it was told to stop. It follows the
   * largest child, and recurses only into the others, so never deeper than the logarithm of the size.
   */
  *valuesOf(top: number, entered: States): Steps<Values<T> | undefined> {
    const { stepper, forecast } = this;
    const { budget, statistics } = this.context;
    const rungs: Rung<T>[] = [];
    let edgeWords = 0;
    for (let level: number | undefined = top, states = entered; level !== undefined;) {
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
      const subtrees = this.subtreesOf(level, states, moves);
      const main = subtrees.pop();
      const sides: Rung<T>['sides'][number][] = [];
      for (const { child, staying, moved } of subtrees) {
        const own = stepper.edgesFor(states, edges);
        const values = yield* this.valuesOf(child, yield* stepper.step(states, staying, moved, own));
        if (values === undefined) return undefined;
        killEmpty(edges, own, values, count);
        sides.push({ edges: own, values });
        edgeWords += 2 * count + 10 * values.length;
      }
      rungs.push({ variable: this.order[level], states: count, edges, sides: sides.length > 0 ? sides : NO_SIDES });
      const next: States = main === undefined ? START : yield* stepper.step(states, main.staying, main.moved, edges);
      stepper.release(states);
      states = next;
      level = main?.child;
      if (budget.spend(150 + 4 * states.fields.length)) yield;
    }
    return yield* this.ascent.climb(rungs);
  }

  /** Deals the fields that have bits to the children in whose subtrees they go on. The largest child comes last. */
  private subtreesOf(level: number, { fields }: States, moves: readonly Move[]): Subtree[] {
    const { entries, sizes } = this.tree;
    const subtrees = this.tree.childrenOf(level).map((child): Subtree => ({ child, staying: [], moved: [] }));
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
    return subtrees.length < 2 ? subtrees : subtrees.sort((a, b) => sizes[a.child] - sizes[b.child]);
  }
}

interface Subtree {
  readonly child: number;
  readonly staying: Field[];
  readonly moved: Move[];
}

const NO_SIDES: readonly never[] = [];

/** Where a side has no model, the states that would follow on the main path are never made. */
function killEmpty<T>(edges: Edges, side: Edges, values: Values<T>, states: number): void {
  for (let edge = 0; edge < 2 * states; edge++) {
    const state = side.items[side.at + edge];
    if (state !== DEAD && values[state] === undefined) edges.items[edges.at + edge] = DEAD;
  }
}
