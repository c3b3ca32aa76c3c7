import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { gateClauses, gateOn, inputsOf, type Gate } from '../formula/gates.js';
import type { Constraint, Origins } from '../formula/origins.js';
import { FALSE, TRUE, type Term, type Terms } from './terms.js';

/** A disjunction is multiplied into a conjunction only while the rest of it is this short, so the size stays linear. */
const LONGEST_PREFIX = 6;
/** Up to here, "at most one" is a clause for each pair, which needs no auxiliary variable. */
const MOST_PAIRWISE = 32;

/**
 * Clauses and gates that hold just if all the required terms do. A term that is used once is written into the clauses
 * where that is cheap, and every other becomes a gate. Each `wanted` term gets a literal in any case.
 * With `onRequired`, each required term gets clauses that say all of it, even where an earlier one has said a part.
 */
export function* clausify(
  terms: Terms,
  required: readonly Term[],
  variables: number,
  wanted: readonly Term[] = [],
  onRequired?: (index: number, clauses: number) => void,
): Steps<{ clauses: Int32Array; gates: Gate[]; literalOf: (wanted: Term) => number }> {
  const clausifier = new Clausifier(terms, variables, onRequired !== undefined);
  yield* clausifier.countUses([...new Set(required), ...wanted, ...wanted]);
  let index = 0;
  for (const term of onRequired ? required : new Set(required)) {
    const before = clausifier.clauseCount;
    yield* clausifier.require(term);
    onRequired?.(index++, clausifier.clauseCount - before);
  }
  for (const term of wanted) if (clausifier.literalOf(term) === 0) yield* clausifier.define(term);
  const { clauses, gates } = clausifier;
  // An and-gate without inputs is true.
  const truth = wanted.some((term) => Math.abs(term) === TRUE) ? variables + gates.push(['and']) : 0;
  const literalOf = (term: Term): number =>
    Math.abs(term) === TRUE ? Math.sign(term) * truth : clausifier.literalOf(term);
  return { clauses: clauses.view(), gates, literalOf };
}

/** Notes how many clauses each constraint has got. The constraints are those of the first required terms. */
export function originsOf(constraints: readonly Constraint[]): Required<Pick<Origins, 'encoded'>> & {
  onRequired: (index: number, clauses: number) => void;
} {
  const encoded: (Constraint & { clauses: number })[] = [];
  const onRequired = (index: number, clauses: number): void => {
    if (index >= constraints.length) return;
    const { file, line, text } = constraints[index];
    encoded.push({ file, line, text, clauses });
  };
  return { encoded, onRequired };
}

class Clausifier {
  readonly clauses = new IntList();
  readonly gates: Gate[] = [];
  clauseCount = 0;
  /** By gate of the terms: how many others that matter have it as an input, up to 2. */
  private readonly uses: Uint8Array;
  /** By gate of the terms: its variable in the result, or 0. */
  private readonly numbers: Int32Array;
  /** The shared gates that have been required in full. */
  private readonly asserted = new Set<Term>();

  constructor(
    private readonly terms: Terms,
    private readonly variables: number,
    private readonly repeats: boolean,
  ) {
    this.uses = new Uint8Array(terms.gates.length);
    this.numbers = new Int32Array(terms.gates.length);
  }

  *countUses(roots: readonly Term[]): Steps {
    const { terms, uses } = this;
    const use = (term: Term): void => {
      const index = terms.indexOf(term);
      if (index >= 0 && uses[index] < 2) uses[index]++;
    };
    roots.forEach(use);
    for (let index = uses.length - 1; index >= 0; index--) {
      if (uses[index] > 0) inputsOf(terms.gates[index]).forEach(use);
      if (terms.budget.spend(5 * terms.gates[index].length)) yield;
    }
  }

  /** Each task is a disjunction: some terms that stay as they are, and one that may be taken apart. */
  *require(root: Term): Steps {
    const { terms } = this;
    const tasks: [prefix: Term[], term: Term][] = [[[], root]];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      const [prefix, term] = task;
      const gate = terms.gateOf(term);
      const members = terms.exclusive.get(term);
      const isShared = gate !== undefined && !this.isUsedOnce(term);
      if (terms.budget.spend(30)) yield;
      const isAsserted = this.asserted.has(term);
      if (term === TRUE || (isAsserted && !this.repeats)) continue;
      if (isShared && prefix.length === 0) this.asserted.add(term);
      if (gate === undefined || isAsserted || (isShared && prefix.length > 0) || prefix.length > LONGEST_PREFIX) {
        yield* this.addClause(term === FALSE ? prefix : [...prefix, term]);
      } else if (members !== undefined && members.length <= MOST_PAIRWISE) {
        for (let i = 0; i < members.length; i++)
          for (let k = 0; k < i; k++) yield* this.addClause([...prefix, -members[k], -members[i]]);
      } else if (gate[0] === 'xor') {
        for (const clause of this.xorClauses(term, gate)) yield* this.addClause(prefix.concat(clause));
      } else if (gate[0] === 'ite') {
        const [condition, then, otherwise] = inputsOf(gate);
        const sign = Math.sign(term);
        tasks.push([[...prefix, condition], sign * otherwise], [[...prefix, -condition], sign * then]);
      } else if (term > 0) {
        for (const input of inputsOf(gate).reverse()) tasks.push([prefix, input]);
      } else {
        const disjuncts = this.conjunctsOf(gate).map((input) => -input);
        const compound = disjuncts.filter((disjunct) => this.isUsedOnce(disjunct));
        // Of several, none is taken apart, so that like terms stay alike.
        if (compound.length !== 1) yield* this.addClause(prefix.concat(disjuncts));
        else tasks.push([prefix.concat(disjuncts.filter((disjunct) => disjunct !== compound[0])), compound[0]]);
      }
    }
  }

  private isUsedOnce(term: Term): boolean {
    return this.terms.gateOf(term) !== undefined && this.uses[this.terms.indexOf(term)] === 1;
  }

  /** A literal that equals a gate is that gate's output, and needs no auxiliary variable beside it. */
  private xorClauses(term: Term, gate: Gate): Term[][] {
    const [a, b] = inputsOf(gate);
    const output = term > 0 ? -a : a;
    return gateClauses(output, this.isUsedOnce(b) ? this.flattened(b) : ['and', b]);
  }

  /** The inputs of an and-gate, with those of the and-gates that only it uses. */
  private conjunctsOf(gate: Gate): Term[] {
    const conjuncts: Term[] = [];
    const pending = inputsOf(gate).reverse();
    for (let input = pending.pop(); input !== undefined; input = pending.pop()) {
      const inner = input > 0 && this.isUsedOnce(input) ? this.terms.gateOf(input) : undefined;
      if (inner?.[0] !== 'and') conjuncts.push(input);
      else for (const own of inputsOf(inner).reverse()) pending.push(own);
    }
    this.terms.budget.work += 10 * conjuncts.length;
    return conjuncts;
  }

  private flattened(term: Term): Gate {
    const gate = this.terms.gateOf(term) as Gate;
    return gate[0] === 'and' ? gateOn('and', this.conjunctsOf(gate)) : gate;
  }

  private *addClause(clause: readonly Term[]): Steps {
    for (const term of clause) if (this.literalOf(term) === 0) yield* this.define(term);
    for (const term of clause) this.clauses.push(this.literalOf(term));
    this.clauses.push(0);
    this.clauseCount++;
    if (this.terms.budget.spend(5 * clause.length)) yield;
  }

  /** 0 for a gate that has no variable yet. */
  literalOf(term: Term): number {
    const index = this.terms.indexOf(term);
    return index < 0 ? term : Math.sign(term) * this.numbers[index];
  }

  /** Numbers the gates depth first, each after its inputs. */
  *define(root: Term): Steps {
    const visit = (term: Term): { term: Term; gate: Gate; next: number } => ({
      term,
      gate: this.flattened(term),
      next: 1,
    });
    for (const path = [visit(root)]; path.length > 0;) {
      const top = path[path.length - 1];
      if (this.terms.budget.spend(20)) yield;
      if (top.next < top.gate.length) {
        const input = top.gate[top.next++] as Term;
        if (this.literalOf(input) === 0) path.push(visit(input));
        continue;
      }
      const inputs = inputsOf(top.gate).map((input) => this.literalOf(input));
      this.numbers[this.terms.indexOf(top.term)] = this.variables + this.gates.push(gateOn(top.gate[0], inputs));
      path.pop();
    }
  }
}
