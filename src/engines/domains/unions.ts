import type { Budget, Steps } from '../../base/budget.js';
import type { IntList } from '../../base/int-list.js';
import { AND, Bdd, OR } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD, UNFINISHED } from '../../diagrams/nodes.js';
import { pack, unpack, type PackedBdd } from '../../diagrams/packing.js';
import { variableLevel, weigh } from '../../diagrams/weigh.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import type { Algebra, Numeric } from '../../values/algebra.js';
import type { Transfer } from '../../values/value-types.js';

/** A search cannot pause within an operation, so a longer one would keep a signal waiting. */
const MOST_STEPS = 2 ** 21;
/** A step may make a node, and that may double the tables. */
const BYTES_PER_STEP = 200;

/** Sets of assignments to the shown variables, as decision diagrams. Their sum is a union, so branches may overlap. */
export class Unions implements Numeric<number> {
  readonly zero = FALSE_BDD;
  readonly one = TRUE_BDD;
  readonly bytesPerVariable = 0;
  readonly transfer: Transfer<number> = { name: 'unions', revive: (sent?: PackedBdd) => this.unpack(sent) };
  private readonly bdd: Bdd;
  private cutShort = false;
  /** By level. */
  private readonly variables: number[] = [];
  /** By variable. */
  private readonly levels: Int32Array;

  constructor(
    { roles }: Problem,
    /** In bytes. */
    private readonly room: number,
    private readonly budget: Budget,
  ) {
    this.levels = new Int32Array(roles.length);
    for (let v = 1; v < roles.length; v++) if (roles[v] === SHOWN) this.levels[v] = this.variables.push(v) - 1;
    this.bdd = new Bdd(new Int32Array(this.variables.length), budget);
  }

  get bytes(): number {
    return this.bdd.bytes;
  }

  /** Whether the diagrams have grown too large. From then on the sets mean nothing. */
  get outgrown(): boolean {
    return this.cutShort || !this.bdd.fitsIn(this.room);
  }

  /** Each shown literal has a diagram of its own, so the models that are left to count assign nothing. */
  ofCount(): number {
    return TRUE_BDD;
  }

  assignment(literals: IntList): number {
    const nodes = Array.from(literals.view(), (literal) =>
      this.bdd.node(this.levels[literal >> 1], literal & 1, 1 - (literal & 1)),
    );
    return this.product(nodes, 0, nodes.length);
  }

  product(factors: number[], from: number, to: number): number {
    let product = TRUE_BDD;
    for (let i = from; i < to; i++) product = this.apply(AND, product, factors[i]);
    return product;
  }

  sum(_variable: number, first: number, second: number): number {
    return this.apply(OR, first, second);
  }

  /** The value of a set. All other sets are lost. */
  *valueOf<T>(set: number, algebra: Algebra<T>): Steps<T> {
    const { bdd, variables, budget } = this;
    const levels = variables.map((variable) => variableLevel(variable, algebra));
    return (yield* weigh({ bdd, root: bdd.collect([set])[set] }, TRUE_BDD, levels, algebra, budget)) ?? algebra.zero;
  }

  /** A set that means nothing is sent as nothing, so the thread that takes it gives up too. */
  pack(set: number): PackedBdd | undefined {
    return this.outgrown ? undefined : pack(this.bdd, set);
  }

  private unpack(packed: PackedBdd | undefined): number {
    this.cutShort ||= packed === undefined;
    return packed === undefined || this.outgrown ? TRUE_BDD : unpack(this.bdd, packed);
  }

  private apply(operation: number, a: number, b: number): number {
    const result = this.outgrown
      ? UNFINISHED
      : this.bdd.apply(operation, a, b, Math.min(MOST_STEPS, this.room / BYTES_PER_STEP));
    this.cutShort ||= result === UNFINISHED;
    return this.cutShort ? TRUE_BDD : result;
  }
}
