import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Random } from '../../base/random.js';
import { HIDDEN, type Problem } from '../../formula/problem.js';
import { addLogs } from '../../numbers/logs.js';
import { SATISFIABLE, UNSATISFIABLE } from '../../sat/cdcl.js';
import { TRUE, UNASSIGNED } from '../../sat/trail.js';
import { exactly, type Bounds, type LogWeights } from '../../values/bounds.js';
import { Endings, type CubeCounter } from './endings.js';
import type { Path } from './path.js';
import { Thresholds } from './thresholds.js';

/** However low its score, a node survives with this chance, since the score may be wrong. */
const LEAST_CHANCE = 0.01;
/** A node that the solver has not refuted by then is taken to have a model. */
const CHECK_CONFLICTS = 3000;

export interface TourSettings {
  readonly order: Int32Array;
  /** Whether a variable of the clause at the greatest risk comes before the order's next. */
  readonly followsRisk: boolean;
  /** Whether the solver checks each node for a model, and not only the leaves. */
  readonly isChecked: boolean;
  readonly counter: CubeCounter | undefined;
}

/** A node that has survived, and waits to be expanded. */
interface Node {
  /** Of its parent. */
  readonly depth: number;
  /** Its decision, or 0 for the root. */
  readonly literal: number;
  /** The logarithm of the reciprocal of the chance that it got here. */
  readonly weight: number;
  /** The variables before this position of the order are assigned. */
  readonly position: number;
  /** One of its models, if the solver has found one. */
  model: Int8Array | undefined;
}

interface Child {
  readonly literal: number;
  readonly level: number;
  /** Its logarithm, which is -Infinity if propagation refutes the child. */
  readonly mass: number;
}

/**
 * Walks the search tree depth first, and drops light nodes at random (Grassberger's PERM, 1997, with the survival rule of
 * Fearnhead and Clifford, 2003). A survivor's weight is divided by its chance, so whatever the scores and the thresholds
 * are, the mean of a tour is the count.
 */
export class Tours {
  /** The greatest certain weight of an ending so far. */
  lower = -Infinity;
  private readonly endings: Endings;
  private readonly thresholds: Thresholds;
  private readonly pending: Node[] = [];
  /**
   * Each tour adds a node for each level. When they are used up, at most one child of a node survives. That ends the first
   * tours, which have no thresholds to hold them back.
   */
  private nodesLeft = 0;

  constructor(
    private readonly problem: Problem,
    private readonly weights: LogWeights,
    private readonly path: Path,
    private readonly settings: TourSettings,
    private readonly random: Random,
    private readonly context: Context,
  ) {
    const levels = problem.roles.filter((role) => role !== HIDDEN).length;
    this.endings = new Endings(settings.counter, levels, context.budget);
    this.thresholds = new Thresholds(levels);
  }

  /** Gives the logarithm of one sample. */
  *tour(): Steps<number> {
    const { path, pending, endings } = this;
    const { guide } = path;
    let total = -Infinity;
    this.thresholds.beginTour(endings.level);
    this.nodesLeft = Math.max(0, this.nodesLeft) + endings.level;
    this.context.budget.work += endings.level >> 2;
    pending.push({ depth: -1, literal: 0, weight: 0, position: 0, model: undefined });
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (this.context.budget.spend(40)) yield;
      if (!(node.literal === 0 ? path.enterRoot() : path.enter(node.depth, node.literal))) continue;
      const isLeaf = guide.openShown === 0;
      if ((isLeaf || this.settings.isChecked) && !(yield* this.mayHaveModel(node, isLeaf))) continue;
      let value: Bounds | undefined;
      if (isLeaf) value = this.weighLeaf();
      else if (guide.level >= endings.level) value = yield* endings.count(path.decisions.view());
      if (value === undefined) this.expand(node);
      else {
        total = addLogs(total, node.weight + value.upper);
        this.lower = Math.max(this.lower, value.lower);
      }
    }
    return total;
  }

  /** For a leaf the answer is certain. */
  private *mayHaveModel(node: Node, isLeaf: boolean): Steps<boolean> {
    const { path } = this;
    if (node.model !== undefined) return true;
    const verdict = yield* path.solve(isLeaf ? Infinity : this.context.scaled(CHECK_CONFLICTS));
    node.model = verdict === SATISFIABLE ? path.model : undefined;
    return verdict !== UNSATISFIABLE;
  }

  private weighLeaf(): Bounds {
    const { literals, size } = this.path.trail;
    let log = 0;
    for (let i = 0; i < size; i++) log += this.weights.ofLiteral[literals[i]];
    this.endings.noteLeaf();
    return exactly(log);
  }

  /** One draw serves both children, in opposite directions, so that as a rule just one of them survives. */
  private expand({ weight, position, model }: Node): void {
    const { path, settings } = this;
    const { values } = path.trail;
    const { order } = settings;
    const depth = path.decisions.size;
    const { level } = path.guide;
    while (position < order.length && values[2 * order[position]] !== UNASSIGNED) position++;
    // What the solver has learned may have assigned all that are left. Entering any true literal takes that in.
    const literal = (settings.followsRisk && this.riskiestLiteral()) || 2 * order[Math.min(position, order.length - 1)];
    const first = this.probe(depth, literal, level, weight);
    const second = this.probe(depth, literal ^ 1, level, weight);
    // The heavier child is pushed last. If the lighter one set the thresholds, the other would pass them all.
    const [light, heavy] = first.mass > second.mass ? [second, first] : [first, second];
    const chances = [this.chanceOf(light), this.chanceOf(heavy)];
    const scale = this.nodesLeft-- > 0 ? 1 : Math.max(1, chances[0] + chances[1]);
    const draw = scale * this.random.fraction();
    for (let index = 0; index < 2; index++) {
      if (index === 0 ? draw >= chances[0] : scale - draw > chances[1]) continue;
      const own = (index === 0 ? light : heavy).literal;
      const kept = model?.[own] === TRUE ? model : undefined;
      this.pending.push({
        depth,
        literal: own,
        weight: weight - Math.log(chances[index] / scale),
        position,
        model: kept,
      });
    }
  }

  private chanceOf({ level, mass }: Child): number {
    return mass === -Infinity ? 0 : Math.max(LEAST_CHANCE, this.thresholds.shareOf(level, mass));
  }

  private probe(depth: number, literal: number, parentLevel: number, weight: number): Child {
    if (!this.path.enter(depth, literal)) return { literal, level: 0, mass: -Infinity };
    const { guide } = this.path;
    const last = this.endings.level;
    const child = {
      literal,
      level: guide.openShown === 0 ? last : Math.min(guide.level, last),
      mass: weight + guide.score,
    };
    this.thresholds.note(parentLevel, child.level, child.mass);
    this.context.budget.work += 3 * Math.max(0, child.level - parentLevel);
    return child;
  }

  /** Or 0. In a one-hot encoding it is a value of the group that has the fewest left. */
  private riskiestLiteral(): number {
    const { clauses, roles } = this.problem;
    const { risks, starts } = this.path.guide;
    const { values } = this.path.trail;
    let riskiest = -1;
    let most = 0;
    for (let clause = 0; clause < risks.length; clause++) if (risks[clause] > most) most = risks[(riskiest = clause)];
    this.context.budget.work += risks.length >> 2;
    for (let k = starts[riskiest]; riskiest >= 0 && clauses[k] !== 0; k++)
      if (values[clauses[k]] === UNASSIGNED && roles[clauses[k] >> 1] !== HIDDEN) return clauses[k];
    return 0;
  }
}
