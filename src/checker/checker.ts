// A checker for SCPOG certificates (Bryant, Tan and Heule, 2025). It shares no reasoning with the counter.
//
// A proof defines a graph of sums and products, each node by some clauses. Its count is the formula's, if four things hold:
// 1. The formula implies the root. Each added clause follows from its hints, and the root's unit clause is among them.
// 2. The two arguments of each sum share no model. Its hints show that from the definitions alone.
// 3. The arguments of each product share no variable.
// 4. The root implies the formula, with the values that its Skolem nodes give to the hidden variables.
// The first two are checked line by line, here and in `clauses.ts`. The others are checked at the end, in `graph.ts`.
import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote } from '../base/errors.js';
import { concatenate } from '../formats/text/encodings.js';
import { shownMarks, taskOf, type CheckedFormula } from '../formula/formula.js';
import { clauseEnd } from '../formula/problem.js';
import type { Answer } from '../formula/result.js';
import { asClauses } from '../logic/plain-cnf.js';
import { Clauses, DERIVED, INPUT, STRUCTURAL } from './clauses.js';
import { Graph } from './graph.js';
import { Flaw, Line } from './line.js';
import { ScaledWeights } from './weights.js';

const NEWLINE = 10;

/** Takes a proof chunk by chunk. A flaw is an `InputError` with the first line that has one. */
export class Checker {
  private readonly clauses = new Clauses();
  private readonly graph: Graph;
  private root: { readonly literal: number; readonly line: number } | undefined;
  private line = 0;
  /** The chunks of a line that has not ended yet. */
  private begun: Uint8Array[] = [];

  private constructor(
    private readonly cnf: CheckedFormula,
    private readonly isShown: Uint8Array,
    private readonly weights: ScaledWeights,
    private readonly file: string | undefined,
    private readonly budget: Budget,
  ) {
    this.graph = new Graph(cnf, weights, budget);
  }

  static *of(given: CheckedFormula, file: string | undefined, budget: Budget): Steps<Checker> {
    const cnf = yield* asClauses(given, budget);
    const [{ clauses }, isShown] = [cnf, shownMarks(cnf)];
    const checker = new Checker(cnf, isShown, yield* ScaledWeights.of(cnf, isShown, budget), file, budget);
    for (let from = 0, to, id = 1; from < clauses.length; from = to + 1, id++) {
      checker.clauses.add(id, INPUT, clauses.subarray(from, (to = clauseEnd(clauses, from))));
      if (budget.spend(20 + to - from)) yield;
    }
    return checker;
  }

  *push(chunk: Uint8Array): Steps {
    const { budget } = this;
    // A line's numbers take up to eight times its bytes.
    budget.reserve(8 * this.begun.push(chunk) * chunk.length);
    if (!chunk.includes(NEWLINE)) return;
    const bytes = concatenate(this.begun);
    let start = 0;
    try {
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        this.line++;
        this.step(new Line(bytes, start, end));
        if (budget.spend(20 + 4 * (end - start))) yield;
      }
    } catch (error) {
      // An earlier product may have a flaw that only the end would show.
      if (error instanceof Flaw) yield* this.located(this.graph.evaluate(0, 0));
      throw this.locate(error);
    }
    this.begun = [bytes.subarray(start)];
  }

  *end(): Steps<Omit<Answer, 'statistics'>> {
    if (this.begun.some(({ length }) => length > 0)) yield* this.push(Uint8Array.of(NEWLINE));
    this.budget.phase = 'evaluating';
    return yield* this.located(this.conclude());
  }

  private *conclude(): Steps<Omit<Answer, 'statistics'>> {
    const { literal = 0, line = 0 } = this.root ?? {};
    const isSound = literal === 0 || this.isArgument(literal);
    const value = yield* this.graph.evaluate(isSound ? literal : 0, line);
    if (this.root === undefined) throw new Flaw('the proof ends without a root');
    if (!isSound) throw new Flaw(`the root ${literal} is neither a node nor a shown literal`, line);
    if (!this.clauses.hasUnit(literal))
      throw new Flaw(`the proof ends without ${literal === 0 ? 'the empty clause' : 'the unit clause of its root'}`);
    return { task: taskOf(this.cnf), satisfiable: literal !== 0, value: yield* this.weights.unscale(value) };
  }

  private step(line: Line): void {
    const first = line.peek();
    if (first === '' || first === 'c') return;
    const id = first >= '0' && first <= '9' ? line.integer() : undefined;
    const kind = line.word();
    if (id === undefined && kind === 'r') this.setRoot(line.integer());
    else if (id === undefined && kind === 'D') for (const deleted of line.list()) this.clauses.delete(deleted);
    else if (id !== undefined && (kind === 'a' || kind === 'as'))
      this.addClause(id, line.list(), line.list(), kind === 'as');
    else if (id !== undefined && kind === 'p') this.addProduct(id, this.newNode(line), line.list());
    else if (id !== undefined && kind === 't') this.addSkolem(id, this.newNode(line), line.list());
    else if (id !== undefined && kind === 's')
      this.addSum(id, this.newNode(line), [line.integer(), line.integer()], line.list());
    else throw new Flaw(`${quote(kind)} begins no step of a proof`);
    line.expectEnd();
  }

  private setRoot(literal: number): void {
    if (this.root !== undefined) throw new Flaw(`line ${this.root.line} has named the root already`);
    this.root = { literal, line: this.line };
  }

  private addClause(id: number, clause: number[], hints: number[], isStructural: boolean): void {
    const { last } = this.graph;
    // A node must be new when it is defined, so no clause may speak of it before.
    for (const literal of clause)
      if (Math.abs(literal) > last) throw new Flaw(`${literal} is neither a literal nor a node so far`);
    this.clauses.checkImplied(clause, hints, isStructural, last);
    this.clauses.add(id, isStructural ? STRUCTURAL : DERIVED, clause);
  }

  private addProduct(id: number, node: number, args: number[]): void {
    this.checkArguments(args);
    this.clauses.add(id, STRUCTURAL, [node, ...args.map((argument) => -argument)]);
    args.forEach((argument, index) => this.clauses.add(id + 1 + index, STRUCTURAL, [-node, argument]));
    this.graph.add(false, args, this.line);
  }

  private addSum(id: number, node: number, [a, b]: number[], hints: number[]): void {
    this.checkArguments([a, b]);
    this.clauses.checkImplied([-a, -b], hints, true, this.graph.last);
    this.clauses.add(id, STRUCTURAL, [-node, a, b]);
    this.clauses.add(id + 1, STRUCTURAL, [node, -a]);
    this.clauses.add(id + 2, STRUCTURAL, [node, -b]);
    this.graph.add(true, [a, b], this.line);
  }

  /** On the shown variables it is simply true. */
  private addSkolem(id: number, node: number, literals: number[]): void {
    for (const literal of literals)
      if (this.isShown[Math.abs(literal)] !== 0) throw new Flaw(`${literal} is not a hidden literal`);
    this.clauses.add(id, STRUCTURAL, [node]);
    this.graph.add(false, literals, this.line);
  }

  private newNode(line: Line): number {
    const node = line.integer();
    if (node !== this.graph.last + 1)
      throw new Flaw(`the next node must have the number ${this.graph.last + 1}, not ${node}`);
    return node;
  }

  private checkArguments(args: readonly number[]): void {
    for (const argument of args)
      if (!this.isArgument(argument)) throw new Flaw(`${argument} is neither a shown literal nor an earlier node`);
  }

  private isArgument(literal: number): boolean {
    return literal > this.cnf.variables ? literal <= this.graph.last : this.isShown[Math.abs(literal)] === 1;
  }

  private *located<T>(steps: Steps<T>): Steps<T> {
    try {
      return yield* steps;
    } catch (error) {
      throw this.locate(error);
    }
  }

  private locate(error: unknown): unknown {
    if (!(error instanceof Flaw)) return error;
    return new InputError(error.message, { file: this.file, line: error.line ?? Math.max(1, this.line) });
  }
}
