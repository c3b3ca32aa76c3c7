import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { IntLists } from '../../base/int-lists.js';
import { HIDDEN } from '../../formula/problem.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, CLAUSE_COUNT, VARIABLE_COUNT } from './components.js';
import { MOST_VERTICES, type KernelModule } from './kernel-module.js';

const OUTSIDE = -1;

/** Writes the clauses of a component into the kernel's memory. Its variables become vertices, in their order. */
export class KernelClauses {
  /** Of the component that was written last. */
  count = 0;
  /** By variable. */
  private readonly vertices: Int32Array;
  /** The variables of the component, as a bit set. */
  private readonly members: Int32Array;
  /** By vertex: those with which it shares an original binary clause. */
  private readonly edges = new Int32Array(2 * MOST_VERTICES);

  constructor(
    private readonly roles: Uint8Array,
    private readonly index: ClauseIndex,
    private readonly binaries: IntLists,
    private readonly budget: Budget,
  ) {
    this.vertices = new Int32Array(roles.length).fill(OUTSIDE);
    this.members = new Int32Array((roles.length >> 5) + 1);
  }

  /** Gives the entries that its tables would have without slicing. NaN if they are more than `most`, or its clauses too many. */
  write(module: KernelModule, stack: Int32Array, component: number, most: number): number {
    const { vertices, members } = this;
    const size = stack[component + VARIABLE_COUNT];
    const first = component + BODY;
    const listed = stack[component + CLAUSE_COUNT];
    if (listed > module.mostClauses) return NaN;
    let hiddenLow = 0;
    let hiddenHigh = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      vertices[variable] = vertex;
      members[variable >> 5] |= 1 << variable;
      const bit = (this.roles[variable] === HIDDEN ? 1 : 0) << vertex;
      if (vertex < 32) hiddenLow |= bit;
      else hiddenHigh |= bit;
    }
    this.writeEdges(module, stack, first, size);
    this.writeClauses(module, stack, first + size, listed);
    const entries = module.code.measure(size, listed, hiddenLow, hiddenHigh, most);
    this.count = entries > most ? NaN : this.writeBinaries(module, stack, first, size, listed);
    for (let i = first; i < first + size; i++) {
      vertices[stack[i]] = OUTSIDE;
      members[stack[i] >> 5] = 0;
    }
    this.budget.work += 4 * (size + listed) + module.code.takeWork();
    return Number.isNaN(this.count) ? NaN : entries;
  }

  private writeEdges({ bags }: KernelModule, stack: Int32Array, first: number, size: number): void {
    const { vertices, members, edges: own } = this;
    const { edgeStarts, edges } = this.index;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      let low = 0;
      let high = 0;
      for (let k = edgeStarts[variable]; k < edgeStarts[variable + 1]; k += 2) {
        for (let bits = edges[k + 1] & members[edges[k]]; bits !== 0; bits &= bits - 1) {
          const other = vertices[32 * edges[k] + lowestBit(bits)];
          if (other < 32) low |= 1 << other;
          else high |= 1 << other;
        }
      }
      bags[2 * vertex] = own[2 * vertex] = low;
      bags[2 * vertex + 1] = own[2 * vertex + 1] = high;
    }
  }

  /** The literals outside the component are false. */
  private writeClauses(module: KernelModule, stack: Int32Array, from: number, count: number): void {
    const { vertices } = this;
    const { starts, literals } = this.index;
    for (let i = 0; i < count; i++) {
      const clause = stack[from + i] >> 1;
      module.clear(i);
      for (let k = starts[clause]; k < starts[clause + 1]; k++) {
        const vertex = vertices[literals[k] >> 1];
        if (vertex !== OUTSIDE) module.include(i, vertex, literals[k] & 1);
      }
    }
  }

  /** Gives the new number of clauses. A learned one is left out unless it lies on an edge, since it would widen the order. */
  private writeBinaries(module: KernelModule, stack: Int32Array, first: number, size: number, count: number): number {
    const { vertices, binaries, edges } = this;
    for (let own = 0; own < 2 * size; own++) {
      const vertex = own >> 1;
      const literal = 2 * stack[first + vertex] + (own & 1);
      for (let k = binaries.start[literal]; k < binaries.end[literal]; k++) {
        const other = vertices[binaries.items[k] >> 1];
        if (other <= vertex || (edges[2 * vertex + (other >> 5)] & (1 << other)) === 0) continue;
        if (count === module.mostClauses) return NaN;
        module.clear(count);
        module.include(count, vertex, own & 1);
        module.include(count++, other, binaries.items[k] & 1);
      }
      this.budget.work += binaries.size(literal);
    }
    return count;
  }
}
