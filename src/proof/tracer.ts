import { BODY, componentEnd, VARIABLE_COUNT } from '../engines/search/components.js';
import type { Frame } from '../engines/search/frame.js';
import type { SearchObserver } from '../engines/search/observer.js';
import type { Search } from '../engines/search/search.js';
import { SHOWN } from '../formula/problem.js';
import { FALSE, TRUE, UNASSIGNED, type Trail } from '../sat/trail.js';
import { Derivation, type Written } from './derivation.js';
import type { Lemma } from './lemmas.js';
import type { Proof } from './proof.js';
import type { Definition } from './writer.js';

/** A clause of these literals and this node, which is 0 where there is no model. */
interface Claim extends Written {
  readonly node: number;
}

/** An open branch that has been split. */
interface Branch {
  /** Its true literals. The decision comes first. */
  readonly shown: number[];
  readonly hidden: number[];
  readonly children: Claim[];
}

/** A closed first branch. Its clause also has the negation of its decision. */
interface FirstBranch extends Written {
  readonly product: Definition | undefined;
}

/**
 * Writes the graph of a search, and proves that the formula implies it. Each component gets a lemma: its node is true, or some
 * literal of its guard is. The guard has the literals outside the component that the hints have needed, so that of the root is
 * empty. A learned clause may bring in literals that the cache's key does not fix, so a hit holds only where the guard is false.
 */
export class Tracer<T> implements SearchObserver<Lemma<T>> {
  private readonly derivation: Derivation;
  private readonly trail: Trail;
  /** By depth. */
  private readonly branches: (Branch | undefined)[] = [];
  private readonly firsts: (FirstBranch | undefined)[] = [];
  /** Of the last component that was closed. */
  private claim: Claim = { node: 0, id: 0, literals: [] };
  /** By shown variable: the sum of its two literals. */
  private readonly freeNodes = new Map<number, Claim>();
  /** By variable: equal to `epoch` if it is in the components that were last marked. */
  private readonly owned: Float64Array;
  private epoch = 0;
  private level = 0;
  private readonly isPremise = (variable: number): boolean =>
    this.owned[variable] !== this.epoch && this.trail.levels[variable] < this.level;

  constructor(
    private readonly proof: Proof,
    private readonly search: Search<Lemma<T>>,
  ) {
    const { propagator } = search;
    this.derivation = new Derivation(proof, propagator);
    this.trail = propagator.trail;
    this.owned = new Float64Array(this.trail.variables + 1);
    if (propagator.refuted) this.derivation.refute();
  }

  onSplit(frame: Frame<Lemma<T>>, depth: number, stack: Int32Array): void {
    const branch = (this.branches[depth] = this.branchOf(frame, stack));
    if (this.proof.neverOmitted.size > 0) this.mentionFree(frame, stack, branch);
  }

  accepts(known: Lemma<T>): boolean {
    const holds = known.literals.every((literal) => this.trail.values[literal] === FALSE);
    if (holds) this.branches.at(-1)?.children.push(known);
    else this.search.propagator.context.statistics.refusedEntries++;
    return holds;
  }

  onConflict(conflict: number): void {
    const { derivation } = this;
    derivation.falsified = derivation.clauseAt(conflict);
    if (this.search.propagator.levelWithout(conflict, 0) === 0) derivation.refute(derivation.falsified);
  }

  onBranch(frame: Frame<Lemma<T>>, depth: number, stack: Int32Array, hasModel: boolean): void {
    const { derivation, branches } = this;
    const { writer } = this.proof;
    const branch = hasModel ? branches[depth] : undefined;
    branches.length = depth;
    if (hasModel && branch === undefined)
      return this.close({ ...writer.skolem(this.branchOf(frame, stack).hidden), literals: [] });

    const { literal, flipped } = frame;
    const first = flipped ? this.firsts[depth] : undefined;
    const skolem = branch?.hidden.length ? writer.skolem(branch.hidden) : undefined;
    if (skolem !== undefined) branch?.children.push({ ...skolem, literals: [] });
    const product =
      branch &&
      writer.product(
        branch.shown,
        branch.children.map(({ node }) => node),
      );
    const sum = product && first?.product && writer.sum(first.product, product);
    const node = (sum ?? product ?? first?.product)?.node ?? 0;

    // With the node false, the clause of the first branch flips its decision.
    derivation.begin(first?.literals ?? []);
    if (sum !== undefined) derivation.hints.append([sum.id + 1, sum.id + 2]);
    if (first !== undefined) derivation.hints.push(first.id);
    derivation.assume(literal);
    this.mark(stack, frame.component, componentEnd(stack, frame.component));
    this.level = depth + 1;
    if (branch !== undefined && product !== undefined) this.implyProduct(branch, product);
    else if (this.trail.values[literal] === FALSE) derivation.contradict(literal, this.isPremise);
    else derivation.useFalse(derivation.falsified, this.isPremise);

    const { literals } = derivation;
    if (literal !== 0 && !flipped) {
      derivation.literals = [literal ^ 1, ...literals];
      this.firsts[depth] = { product, literals, id: derivation.write(node) };
      return;
    }
    if (depth === 0) writer.root(node);
    this.close({ node, literals, id: derivation.write(node) });
    if (first !== undefined) writer.forget(first.id);
  }

  onComponent(value: Lemma<T>): void {
    ({ node: value.node, id: value.id, literals: value.literals } = this.claim);
  }

  /** A component without a model is a conflict for the branch around it. */
  private close(claim: Claim): void {
    this.claim = claim;
    if (claim.node === 0) this.derivation.falsified = claim;
    else this.branches.at(-1)?.children.push(claim);
  }

  /** A Skolem node counts as true, so the hidden literals need no proof. */
  private implyProduct({ shown, children }: Branch, product: Definition): void {
    const { derivation, isPremise } = this;
    for (const literal of shown) derivation.explain(literal ^ 1, isPremise);
    for (const child of children) derivation.useFalse(child, isPremise);
    derivation.hints.push(product.id);
  }

  private mentionFree({ component, childStart, childEnd }: Frame<Lemma<T>>, stack: Int32Array, branch: Branch): void {
    const { neverOmitted } = this.proof;
    this.mark(stack, childStart, childEnd);
    for (const variable of variablesOf(stack, component)) {
      const isFree = this.trail.values[2 * variable] === UNASSIGNED && this.owned[variable] !== this.epoch;
      if (!isFree || !neverOmitted.has(variable)) continue;
      if (this.search.problem.roles[variable] !== SHOWN) branch.hidden.push(2 * variable);
      else branch.children.push(this.freeNodes.get(variable) ?? this.writeFree(variable));
    }
  }

  private writeFree(variable: number): Claim {
    const { writer } = this.proof;
    const [high, low] = [writer.product([2 * variable], []), writer.product([2 * variable + 1], [])];
    const { node, id } = writer.sum(high, low);
    const claim = { node, id: writer.derive([], node, [id + 1, id + 2, high.id, low.id]), literals: [] };
    this.freeNodes.set(variable, claim);
    return claim;
  }

  /** The variables of the components in `stack[from..to)`. */
  private mark(stack: Int32Array, from: number, to: number): void {
    this.epoch++;
    for (let component = from; component < to; component = componentEnd(stack, component))
      for (const variable of variablesOf(stack, component)) this.owned[variable] = this.epoch;
  }

  private branchOf({ component, literal: decision }: Frame<Lemma<T>>, stack: Int32Array): Branch {
    const [{ values }, { roles }] = [this.trail, this.search.problem];
    const branch: Branch = { shown: decision === 0 ? [] : [decision], hidden: [], children: [] };
    for (const variable of variablesOf(stack, component)) {
      if (values[2 * variable] === UNASSIGNED || variable === decision >> 1) continue;
      (roles[variable] === SHOWN ? branch.shown : branch.hidden).push(
        2 * variable + (values[2 * variable] === TRUE ? 0 : 1),
      );
    }
    return branch;
  }
}

function variablesOf(stack: Int32Array, component: number): Int32Array {
  return stack.subarray(component + BODY, component + BODY + stack[component + VARIABLE_COUNT]);
}
