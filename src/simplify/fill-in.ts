import { IntList } from '../base/int-list.js';
import { clauseEnd } from '../formula/problem.js';
import type { Workspace } from './workspace.js';

/** The neighbours of a variable are the bits of one word. */
const MOST_NEIGHBOURS = 31;
/** Looking for the edges of a variable that occurs more often would cost too much; they are taken as present. */
const HUB_OCCURRENCES = 300;

/** Fewer variables are no gain if the resolvents tie the remaining ones together and widen every decomposition. */
export class FillIn {
  /** By variable: its bit among the neighbours. */
  private readonly bits: Int32Array;
  private readonly neighbours = new IntList();
  /** By neighbour: the neighbours with which it shares a resolvent. */
  private readonly wanted = new Int32Array(MOST_NEIGHBOURS);

  constructor(private readonly workspace: Workspace) {
    this.bits = new Int32Array(workspace.variables + 1);
  }

  /** Whether the resolvents add no more edges than their pivot takes away. */
  isSmall(resolvents: IntList): boolean {
    const { bits, neighbours, wanted } = this;
    let fits = true;
    for (let i = 0; i < resolvents.size && fits; i++) {
      const variable = resolvents.items[i] >> 1;
      if (variable === 0 || bits[variable] !== 0) continue;
      fits = neighbours.size < MOST_NEIGHBOURS;
      if (!fits) break;
      wanted[neighbours.size] = 0;
      bits[variable] = 1 << neighbours.size;
      neighbours.push(variable);
    }
    fits &&= this.countNewEdges(resolvents) <= neighbours.size;
    while (neighbours.size > 0) bits[neighbours.pop()] = 0;
    return fits;
  }

  private countNewEdges(resolvents: IntList): number {
    const { workspace, neighbours, wanted } = this;
    for (let from = 0, to; from < resolvents.size; from = to + 1) {
      to = clauseEnd(resolvents.items, from);
      const mask = this.maskOf(resolvents.items, from, to);
      for (let i = 0; i < neighbours.size; i++) if ((mask >> i) & 1) wanted[i] |= mask & ~(1 << i);
    }
    let hubs = 0;
    for (let i = 0; i < neighbours.size; i++) {
      const literal = 2 * neighbours.items[i];
      if (workspace.counts[literal] + workspace.counts[literal + 1] > HUB_OCCURRENCES) hubs |= 1 << i;
    }
    let edges = 0;
    for (let i = 0; i < neighbours.size; i++) {
      if ((hubs >> i) & 1) continue;
      // Each edge is counted at its later end, or at the end that is no hub.
      let missing = wanted[i] & (hubs | ((1 << i) - 1));
      for (let sign = 0; sign < 2 && missing !== 0; sign++) {
        const clauses = workspace.clausesWith(2 * neighbours.items[i] + sign);
        for (let j = 0; j < clauses.length && missing !== 0; j++) {
          const start = workspace.starts.items[clauses[j]];
          missing &= ~this.maskOf(workspace.literals.items, start, start + workspace.sizes.items[clauses[j]]);
        }
      }
      for (; missing !== 0; missing &= missing - 1) edges++;
    }
    return edges;
  }

  private maskOf(literals: Int32Array, from: number, to: number): number {
    let mask = 0;
    for (let k = from; k < to; k++) mask |= this.bits[literals[k] >> 1];
    this.workspace.context.budget.work += to - from;
    return mask;
  }
}
