import { IntList } from '../base/int-list.js';
import { SIZE } from '../sat/arena.js';
import type { ClauseObserver, Propagator } from '../sat/propagator.js';
import { NO_REASON, type Trail } from '../sat/trail.js';
import type { Proof } from './proof.js';

/** A clause of the proof. */
export interface Written {
  readonly literals: readonly number[];
  readonly id: number;
}

/** Whether a false literal goes into the clause, by its variable. Otherwise its reason is followed. */
type IsPremise = (variable: number) => boolean;

const NO_PREMISE: IsPremise = () => false;

/**
 * Proves clauses from a propagator's trail, one at a time. A checker takes the clause as false, and each hint must then be unit,
 * until one is false. So the hints are the reasons between the clause's literals and a conflict, each after those that it needs.
 */
export class Derivation implements ClauseObserver {
  /** Of the clause in hand. */
  literals: number[] = [];
  readonly hints = new IntList();
  /** The last conflict, or the clause that was learned from it. */
  falsified: Written = { literals: [], id: 0 };
  private readonly trail: Trail;
  /** By variable: equal to `epoch` once the checker will know its value. */
  private readonly known: Int32Array;
  private epoch = 0;
  /** By variable of level 0: the number of its unit clause, once that has been needed. */
  private readonly units: Int32Array;
  private readonly pending = new IntList();
  private readonly binary = new Int32Array(2);

  constructor(
    private readonly proof: Proof,
    private readonly propagator: Propagator,
  ) {
    this.trail = propagator.trail;
    this.known = new Int32Array(this.trail.variables + 1);
    this.units = new Int32Array(this.trail.variables + 1);
    propagator.observer = this;
  }

  onLearn(clause: IntList, conflict: number): void {
    const literals = Array.from(clause.view());
    const id = this.proof.ids.hold(literals, () => {
      this.begin(literals);
      this.useFalse(this.clauseAt(conflict), NO_PREMISE);
      return this.write();
    });
    this.falsified = { literals, id };
  }

  onForget(clause: number): void {
    const { items } = this.propagator.arena;
    const id = this.proof.ids.release(items, clause, clause + items[clause + SIZE]);
    if (id !== 0) this.proof.writer.forget(id);
  }

  clauseAt(position: number): Written {
    const { items } = this.propagator.arena;
    const literals = Array.from(items.subarray(position, position + items[position + SIZE]));
    return { literals, id: this.proof.ids.find(literals) };
  }

  /** Starts a clause with these literals. */
  begin(literals: readonly number[]): void {
    this.epoch++;
    this.hints.size = 0;
    this.literals = literals.slice();
    for (const literal of literals) this.assume(literal);
  }

  /** The checker will know this literal's value without its reason. */
  assume(literal: number): void {
    this.known[literal >> 1] = this.epoch;
  }

  /** Adds a hint whose literals are false on the trail, apart from any node, after all that makes them so. */
  useFalse({ literals, id }: Written, isPremise: IsPremise): void {
    for (const literal of literals) this.explain(literal, isPremise);
    this.hints.push(id);
  }

  /** For an assumed literal that is false on the trail: its reason is the conflict. */
  contradict(literal: number, isPremise: IsPremise): void {
    if (this.trail.levels[literal >> 1] === 0) return this.hints.push(this.unitOf(literal ^ 1));
    const reason = Array.from(this.reasonOf(literal ^ 1));
    this.useFalse({ literals: reason, id: this.proof.ids.find(reason) }, isPremise);
  }

  /** Makes sure that the checker knows the value of this literal's variable. */
  explain(root: number, isPremise: IsPremise): void {
    if (this.known[root >> 1] === this.epoch) return;
    const { pending, known, epoch, hints } = this;
    const { levels, reasons } = this.trail;
    const [{ ids }, { items }] = [this.proof, this.propagator.arena];
    // A false literal is still to be looked at. A negative entry is a hint, whose turn comes after all above it.
    for (pending.push(root); pending.size > 0;) {
      const literal = pending.pop();
      const variable = literal >> 1;
      if (literal < 0) hints.push(-literal);
      if (literal < 0 || known[variable] === epoch) continue;
      known[variable] = epoch;
      const reason = reasons[variable];
      if (levels[variable] === 0) hints.push(this.unitOf(literal ^ 1));
      else if (isPremise(variable)) this.literals.push(literal);
      else if (reason < 0) {
        pending.push(-ids.find(this.reasonOf(literal ^ 1)));
        pending.push(-reason);
      } else {
        pending.push(-ids.find(items, reason, reason + items[reason + SIZE]));
        pending.append(items, reason, reason + items[reason + SIZE]);
      }
    }
  }

  /** With the node as one more literal, unless that is 0. Gives the number of the clause. */
  write(node = 0): number {
    return this.proof.writer.derive(this.literals, node, this.hints.view());
  }

  /** Ends the proof of a formula without a model. Without a conflict at level 0, the clauses themselves must clash. */
  refute(conflict?: Written): void {
    const { ids } = this.proof;
    const clashing = this.trail.literals.subarray(0, this.trail.size).find((literal) => ids.find([literal ^ 1]) !== 0);
    const literals = ids.find([]) !== 0 || clashing === undefined ? [] : [clashing ^ 1];
    this.begin([]);
    this.useFalse(conflict ?? { literals, id: ids.find(literals) }, NO_PREMISE);
    this.proof.writer.root(0);
    this.write();
  }

  /** With the true literal itself. It holds only until the next call. */
  private reasonOf(literal: number): Int32Array {
    const [reason, { items }, { binary }] = [this.trail.reasons[literal >> 1], this.propagator.arena, this];
    if (reason > 0) return items.subarray(reason, reason + items[reason + SIZE]);
    [binary[0], binary[1]] = [literal, -reason];
    return reason === NO_REASON ? binary.subarray(0, 1) : binary;
  }

  /** For a literal that is true at level 0. It gets a clause of its own, since many hints may name it. */
  private unitOf(root: number): number {
    const { units } = this;
    const { ids, writer } = this.proof;
    for (const stack = [root]; units[root >> 1] === 0;) {
      const literal = stack[stack.length - 1];
      const reason = Array.from(this.reasonOf(literal));
      const others = reason.filter((other) => other !== literal);
      const isKnown = ids.find([literal]) !== 0;
      for (const other of isKnown ? [] : others) if (units[other >> 1] === 0) stack.push(other ^ 1);
      if (stack[stack.length - 1] !== literal) continue;
      const hints = (): number[] => [...others.map((other) => units[other >> 1]), ids.find(reason)];
      units[literal >> 1] = ids.hold([literal], () => writer.derive([literal], 0, hints()));
      stack.pop();
    }
    return units[root >> 1];
  }
}
