import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import { UnionFind } from '../../base/union-find.js';
import { decidedAt, leafCounts, type Vtree } from '../../circuit/vtree.js';
import { clauseEnd, SHOWN, type Problem } from '../../formula/problem.js';

/**
 * A decision vtree as a search walks it. Its nodes keep their numbers, and a root follows them. Only shown variables are
 * decided. The others form blocks, connected by clauses, and each block is one more node below its deepest neighbour.
 */
export class Plan {
  readonly root: number;
  /** By node: the variable of the problem that it decides, or 0. */
  readonly variables: Int32Array;
  /** By node. The blocks come first, since they can only fail. */
  readonly children: IntLists;
  /** By node: the variables of a block. */
  readonly blocks: IntLists;
  /** By node of the vtree. */
  readonly leafCounts: Int32Array;
  /**
   * By node: the items that settle what is left of the formula below it, once it is known which of them hold. They are
   * the clauses that reach into it from above (its cutset), or else those clauses' variables above it (its separator).
   */
  readonly contexts: IntLists;
  /** By literal: the items that it makes hold. */
  holders: IntLists;
  items = 0;
  private readonly parents: Int32Array;
  private readonly depths: Int32Array;
  /** By shown variable. */
  private readonly nodeOf: Int32Array;
  /** By clause: the lowest and the highest of its nodes. */
  private readonly bottoms = new IntList();
  private readonly tops = new IntList();

  private constructor(
    private readonly problem: Problem,
    private readonly vtree: Vtree,
    private readonly budget: Budget,
  ) {
    this.root = vtree.variables.length;
    const size = this.root + problem.variables + 1;
    budget.reserve(80 * size + 12 * problem.clauses.length);
    [this.variables, this.parents, this.depths] = [0, 1, 2].map(() => new Int32Array(size));
    [this.children, this.blocks, this.contexts] = [0, 1, 2].map(() => new IntLists(new Int32Array(size)));
    this.holders = new IntLists(new Int32Array(2 * problem.variables + 2));
    this.nodeOf = new Int32Array(problem.variables + 1);
    this.leafCounts = leafCounts(vtree);
  }

  /** Refuses a vtree in which the neighbours of a clause or a block do not lie on one path of Shannon nodes. */
  static *of(problem: Problem, vtree: Vtree, { budget, techniques }: Context): Steps<Plan> {
    const plan = new Plan(problem, vtree, budget);
    yield* plan.placeVariables();
    yield* plan.placeClauses();
    yield* plan.link();
    yield* plan.findSeparators(techniques.cache && !techniques.cutsets);
    if (techniques.cache && techniques.cutsets) yield* plan.findCutsets();
    return plan;
  }

  private *placeVariables(): Steps {
    const { vtree, root, parents, depths, budget } = this;
    const { origin, roles } = this.problem;
    const numbers = new Int32Array(vtree.variables.reduce((a, b) => Math.max(a, b)) + 1);
    origin.forEach((own, variable) => roles[variable] === SHOWN && (numbers[own] = variable));
    parents.fill(root);
    for (let node = 0; node < root; node++) {
      // A Shannon node comes after its left leaf, and takes the variable over.
      this.nodeOf[(this.variables[node] = numbers[decidedAt(vtree, node)])] = node;
      if (vtree.variables[node] === 0) parents[vtree.left[node]] = parents[vtree.right[node]] = node;
      if (budget.spend(10)) yield;
    }
    for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  }

  private *placeClauses(): Steps {
    const { root, parents, depths, budget } = this;
    const { variables, clauses, roles } = this.problem;
    const sets = new UnionFind(variables + 1);
    let previous = 0;
    yield* budget.each(clauses, 5, (literal) => {
      if (roles[literal >> 1] === SHOWN) return;
      if (literal !== 0 && previous !== 0) sets.attach(sets.find(literal >> 1), sets.find(previous >> 1));
      previous = literal;
    });
    for (let v = 1; v <= variables; v++) if (roles[v] !== SHOWN) this.blocks.push(root + sets.find(v), v);
    for (let from = 0, to; from < clauses.length; from = to + 1, this.items++) {
      let [block, bottom, top] = [0, root, -1];
      for (const literal of clauses.subarray(from, (to = clauseEnd(clauses, from)))) {
        const node = this.nodeOf[literal >> 1];
        if (roles[literal >> 1] !== SHOWN) block = root + sets.find(literal >> 1);
        else {
          if (depths[node] > depths[bottom]) bottom = node;
          if (top < 0 || depths[node] < depths[top]) top = node;
          this.holders.push(literal, this.items);
        }
      }
      if (block !== 0 && depths[bottom] > depths[parents[block]]) parents[block] = bottom;
      this.bottoms.push(block || bottom);
      this.tops.push(top < 0 ? block || bottom : top);
      if (budget.spend(20 * (to + 1 - from))) yield;
    }
  }

  private *link(): Steps {
    const { vtree, root, parents, children } = this;
    for (let block = root + 1; block < parents.length; block++)
      if (this.blocks.size(block) > 0) children.push(parents[block], block);
    for (let node = 0; node < root; node++) {
      if (decidedAt(vtree, node) === 0) children.push(node, vtree.left[node]);
      if (vtree.variables[node] === 0) children.push(node, vtree.right[node]);
      if (this.budget.spend(10)) yield;
    }
    children.push(root, root - 1);
  }

  /** Walks from each clause up to each of its variables, which also shows that the vtree is a decision vtree. */
  private *findSeparators(areItems: boolean): Steps {
    const { root, parents, holders, bottoms, budget } = this;
    const { variables } = this.problem;
    const visitors = new Int32Array(parents.length);
    for (let v = 1; v <= variables; v++) {
      visitors[this.nodeOf[v]] = v;
      for (const clause of [...holders.view(2 * v), ...holders.view(2 * v + 1)]) {
        for (let node = bottoms.items[clause]; visitors[node] !== v; node = parents[node]) {
          if (node === root) this.refuse(v, bottoms.items[clause]);
          visitors[node] = v;
          if (areItems) this.addToContext(node, v);
          if (budget.spend(5)) yield;
        }
      }
    }
    if (!areItems) return;
    this.holders = new IntLists(new Int32Array(2 * variables + 2));
    for (let v = 1; v <= variables; v++) this.holders.push(2 * v, v);
    this.items = variables + 1;
  }

  private *findCutsets(): Steps {
    for (let clause = 0; clause < this.items; clause++) {
      for (let node = this.bottoms.items[clause]; node !== this.tops.items[clause]; node = this.parents[node]) {
        this.addToContext(node, clause);
        if (this.budget.spend(5)) yield;
      }
    }
  }

  private addToContext(node: number, item: number): void {
    if (this.variables[node] !== 0 || node > this.root) this.contexts.push(node, item);
  }

  private refuse(variable: number, bottom: number): never {
    const { vtree } = this;
    const own = this.problem.origin[variable];
    const [other, link] =
      bottom > this.root ? [this.parents[bottom], 'hidden variables or auxiliary variables'] : [bottom, 'a clause'];
    const pair = `variables ${own} and ${decidedAt(vtree, other)} are linked by ${link}`;
    throw new InputError(
      `this is no decision vtree for the formula: ${pair}, but neither is the left child of a node above the other`,
      { file: vtree.file, line: vtree.lines?.[vtree.variables.indexOf(own)] },
    );
  }
}
