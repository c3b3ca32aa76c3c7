import { COMPONENTS, componentsInJavaScript } from '../../base/compiled.js';
import { copyInto, instantiateOr, type ArrayExports } from '../../base/wasm.js';
import type { ClauseIndex } from './clause-index.js';

/** `wasm/components/main.ts` says what each of these is. A formula or an array is its address. */
interface ComponentExports extends ArrayExports {
  newFormula(variables: number, clauses: number, ...arrays: number[]): number;
  split(
    formula: number,
    record: number,
    openCount: number,
    clauseCount: number,
    assignedCount: number,
    separates: number,
    frequencies: number,
    children: number,
  ): number;
}

/** An instance, and the bytes that have gone into it since it was last emptied. */
interface Tenancy {
  readonly code: ComponentExports;
  bytes: number;
  isOver: boolean;
}

/** An instance is costly, so small formulas share one. It is emptied when they would pass this, and they move in again. */
const SHARED_BYTES = 2 ** 23;
const MOST_SHARING_BYTES = SHARED_BYTES / 4;
let shared: Tenancy | undefined;

function newTenancy(code = instantiateOr<ComponentExports>(COMPONENTS, componentsInJavaScript)): Tenancy {
  code.reset();
  return { code, bytes: 0, isOver: false };
}

function tenancyFor(bytes: number): Tenancy {
  if (bytes > MOST_SHARING_BYTES) return newTenancy();
  shared ??= newTenancy();
  // A time limit may cut this off anywhere, so the tenants hear before the memory is emptied.
  shared.isOver ||= shared.bytes + bytes > SHARED_BYTES;
  if (shared.isOver) shared = newTenancy(shared.code);
  shared.bytes += bytes;
  return shared;
}

/** One formula in the memory of the WebAssembly that splits its components, with views of what goes in and comes out. */
export class Splitter {
  readonly record: Int32Array;
  readonly frequencies: Int32Array;
  readonly children: Int32Array;
  private readonly tenancy: Tenancy;
  private readonly formula: number;
  private readonly addresses: readonly number[];

  constructor({ count, starts, literals, edgeStarts, edges }: ClauseIndex, roles: Uint8Array) {
    const variables = roles.length - 1;
    const arrays = [
      roles,
      starts.subarray(0, count + 1),
      literals.subarray(0, starts[count]),
      edgeStarts,
      edges.subarray(0, edgeStarts[variables + 1]),
    ];
    // This bound is generous, so that the shared memory never grows and leaves the views of another formula behind.
    const { code } = (this.tenancy = tenancyFor(4096 + 64 * variables + 32 * starts[count] + 4 * arrays[4].length));
    this.formula = code.newFormula(variables, count, ...arrays.map((array) => copyInto(code, array)));
    const lengths = [variables + count, variables, 3 * variables + count];
    const addresses = (this.addresses = lengths.map((length) => code.newIntegers(length)));
    [this.record, this.frequencies, this.children] = lengths.map(
      (length, i) => new Int32Array(code.memory.buffer, addresses[i], length),
    );
  }

  /** If so, it must not be used. */
  get isEvicted(): boolean {
    return this.tenancy.isOver;
  }

  /** Gives the number of children. */
  split(openCount: number, clauseCount: number, assignedCount: number, separates: boolean): number {
    const { addresses: at, formula } = this;
    return this.tenancy.code.split(formula, at[0], openCount, clauseCount, assignedCount, +separates, at[1], at[2]);
  }

  takeWork(): number {
    return this.tenancy.code.takeWork();
  }
}
