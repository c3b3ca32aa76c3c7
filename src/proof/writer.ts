import { reserveMemory } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { LimitError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';

/** A node of the graph, and the number of the first clause that defines it. */
export interface Definition {
  readonly node: number;
  readonly id: number;
}

const [SPACE, NEWLINE, MINUS, ZERO] = [32, 10, 45, 48];
/** A space, a sign and ten digits. */
const NUMBER_BYTES = 12;
/** Checkers take no larger one. */
const LARGEST_ID = 2 ** 31 - 1;
const FORGOTTEN_AT_ONCE = 200;

/** The lines of an SCPOG file. Literals are a problem's, and are written as the user numbers them. A node is its own number. */
export class ProofWriter {
  private bytes = new Uint8Array(2 ** 16);
  private size = 0;
  private readonly forgotten = new IntList();
  private readonly decoder = new TextDecoder();

  constructor(
    private lastNode: number,
    private lastId: number,
    /** By variable of the problem: the user's. */
    private readonly origin: Int32Array,
    private readonly context: Context,
  ) {}

  /** What has been written since the last call. */
  take(): string {
    const text = this.decoder.decode(this.bytes.subarray(0, this.size));
    this.size = 0;
    return text;
  }

  /** Its clauses say: it is true if all arguments are, and then for each argument that the node implies it. */
  product(literals: readonly number[], nodes: readonly number[]): Definition {
    return this.define('p', literals, nodes, literals.length + nodes.length);
  }

  /** Values for hidden variables. Its one clause says that it is true. */
  skolem(literals: readonly number[]): Definition {
    return this.define('t', literals, [], literals.length);
  }

  /** Of two products whose first literals are opposite. Its second and third clause say that each implies the sum. */
  sum(first: Definition, second: Definition): Definition {
    return this.define('s', [], [first.node, second.node, first.id + 1, second.id + 1], 2);
  }

  /** Adds the clause of these literals, and of the node unless that is 0. Gives its number. */
  derive(literals: ArrayLike<number>, node: number, hints: ArrayLike<number>): number {
    const id = this.begin('a', literals.length + hints.length, 0);
    for (let i = 0; i < literals.length; i++) this.literal(literals[i]);
    if (node !== 0) this.number(node);
    this.number(0);
    for (let i = 0; i < hints.length; i++) this.number(hints[i]);
    this.end();
    return id;
  }

  /** The node 0 says that there is no model. */
  root(node: number): void {
    this.open('r', 1);
    this.number(node);
    this.bytes[this.size++] = NEWLINE;
  }

  /** For a derived clause that no later hint names. */
  forget(id: number): void {
    const { forgotten } = this;
    forgotten.push(id);
    if (forgotten.size < this.context.scaled(FORGOTTEN_AT_ONCE)) return;
    this.open('D', forgotten.size);
    while (forgotten.size > 0) this.number(forgotten.pop());
    this.end();
  }

  private define(kind: string, literals: readonly number[], numbers: readonly number[], further: number): Definition {
    const id = this.begin(kind, literals.length + numbers.length, further);
    this.number(++this.lastNode);
    for (const literal of literals) this.literal(literal);
    for (const number of numbers) this.number(number);
    this.end();
    return { node: this.lastNode, id };
  }

  /** Starts a line that takes one clause number, and so many further ones. */
  private begin(kind: string, numbers: number, further: number): number {
    const id = this.lastId + 1;
    if ((this.lastId = id + further) > LARGEST_ID)
      throw new LimitError('memory', 'the proof is too large for 32-bit clause numbers');
    this.open('', numbers);
    this.digits(id);
    this.bytes[this.size++] = SPACE;
    this.bytes[this.size++] = kind.charCodeAt(0);
    return id;
  }

  /** Makes room for a line of about so many numbers. */
  private open(mark: string, numbers: number): void {
    const needed = this.size + NUMBER_BYTES * (numbers + 5);
    if (needed > this.bytes.length) {
      reserveMemory(2 * needed);
      const larger = new Uint8Array(2 * needed);
      larger.set(this.bytes.subarray(0, this.size));
      this.bytes = larger;
    }
    if (mark !== '') this.bytes[this.size++] = mark.charCodeAt(0);
    this.context.budget.work += 10 + 3 * numbers;
    this.context.statistics.proofLines++;
  }

  private end(): void {
    this.number(0);
    this.bytes[this.size++] = NEWLINE;
  }

  private literal(literal: number): void {
    this.bytes[this.size++] = SPACE;
    if ((literal & 1) !== 0) this.bytes[this.size++] = MINUS;
    this.digits(this.origin[literal >> 1]);
  }

  private number(value: number): void {
    this.bytes[this.size++] = SPACE;
    this.digits(value);
  }

  private digits(value: number): void {
    let end = this.size + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1, rest = value; at >= this.size; at--) {
      const quotient = (rest / 10) | 0;
      this.bytes[at] = ZERO + rest - 10 * quotient;
      rest = quotient;
    }
    this.size = end;
  }
}
