import type { Budget } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { MAX_GATES } from '../formula/bounds.js';
import { gateOn, type Gate } from '../formula/gates.js';

/** A function of the variables. A variable's term is its number, and `-term` is the negation. */
export type Term = number;

/** Above every variable. The gates follow it. */
export const TRUE: Term = 2 ** 26;
export const FALSE: Term = -TRUE;

/** Gates on terms, each stored once. No gate has a constant as an input, and the inputs of a gate are older than it. */
export class Terms {
  readonly gates: Gate[] = [];
  /** By term that means "at most one of these": the members. */
  readonly exclusive = new Map<Term, readonly Term[]>();
  private readonly known = new Map<string, Term>();

  constructor(readonly budget: Budget) {}

  /** Its place in `gates`, or below 0 for a variable or a constant. */
  indexOf(term: Term): number {
    return Math.abs(term) - TRUE - 1;
  }

  /** Whatever the term's sign. */
  gateOf(term: Term): Gate | undefined {
    return this.indexOf(term) < 0 ? undefined : this.gates[this.indexOf(term)];
  }

  and(terms: readonly Term[]): Term {
    const inputs: Term[] = [];
    for (const term of terms.toSorted((a, b) => Math.abs(a) - Math.abs(b))) {
      if (term === FALSE || -term === inputs.at(-1)) return FALSE;
      if (term !== TRUE && term !== inputs.at(-1)) inputs.push(term);
    }
    if (inputs.length < 2) return inputs[0] ?? TRUE;
    return this.asChoice(inputs) ?? this.store(gateOn('and', inputs));
  }

  or(terms: readonly Term[]): Term {
    return -this.and(terms.map((term) => -term));
  }

  implies(premise: Term, conclusion: Term): Term {
    return -this.and([premise, -conclusion]);
  }

  xor(one: Term, other: Term): Term {
    const sign = Math.sign(one) * Math.sign(other);
    const [a, b] = [Math.abs(one), Math.abs(other)];
    if (a === b) return sign * FALSE;
    if (a === TRUE || b === TRUE) return -sign * (a + b - TRUE);
    return sign * this.store(['xor', Math.min(a, b), Math.max(a, b)]);
  }

  /** Whether an odd number of them is true. */
  parity(terms: readonly Term[]): Term {
    return terms.reduce((sum, term) => this.xor(sum, term), FALSE);
  }

  iff(one: Term, other: Term): Term {
    return -this.xor(one, other);
  }

  ite(condition: Term, then: Term, otherwise: Term): Term {
    if (condition < 0) return this.ite(-condition, otherwise, then);
    if (condition === TRUE || then === otherwise) return then;
    if (Math.abs(then) === condition) return this.ite(condition, Math.sign(then) * TRUE, otherwise);
    if (Math.abs(otherwise) === condition) return this.ite(condition, then, Math.sign(otherwise) * FALSE);
    if (then < 0) return -this.ite(condition, -then, -otherwise);
    if (then === TRUE) return this.or([condition, otherwise]);
    if (otherwise === TRUE) return this.implies(condition, then);
    if (otherwise === FALSE) return this.and([condition, then]);
    if (then === -otherwise) return this.xor(condition, otherwise);
    return this.store(['ite', condition, then, otherwise]);
  }

  gate(kind: Gate[0], inputs: readonly Term[]): Term {
    if (kind === 'and') return this.and(inputs);
    return kind === 'xor' ? this.parity(inputs) : this.ite(inputs[0], inputs[1], inputs[2]);
  }

  /** Sees a choice or an XOR that is spelled with three and-gates. */
  private asChoice(inputs: readonly Term[]): Term | undefined {
    if (inputs.length !== 2 || inputs[0] > 0 || inputs[1] > 0) return undefined;
    const [one, other] = inputs.map((input) => this.gateOf(input));
    if (one?.[0] !== 'and' || other?.[0] !== 'and' || one.length !== 3 || other.length !== 3) return undefined;
    for (const i of [1, 2]) {
      const k = other.indexOf(-(one[i] as Term));
      if (k > 0) return -this.ite(one[i] as Term, one[3 - i] as Term, other[3 - k] as Term);
    }
    return undefined;
  }

  private store(gate: Gate): Term {
    const key = gate.join();
    this.budget.work += 50 + 10 * gate.length;
    let term = this.known.get(key);
    if (term !== undefined) return term;
    if (this.gates.length === MAX_GATES) throw new InputError(`past the limit of ${MAX_GATES} gates`);
    this.known.set(key, (term = TRUE + this.gates.push(gate)));
    return term;
  }
}
