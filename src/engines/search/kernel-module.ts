import { KERNEL } from '../../base/compiled.js';
import { instantiate, type Exports, type Global } from '../../base/wasm.js';

export const MOST_VERTICES = 64;

/** `wasm/kernel/main.ts` says what each of these is. */
interface KernelExports
  extends Exports, Record<Arrays | 'CLAUSE_ROOM' | 'MOST_LANES' | 'slices' | 'longestSum', Global> {
  measure(size: number, clauses: number, hiddenLow: number, hiddenHigh: number, most: number): number;
  count(
    clauses: number,
    entries: number,
    mostEntries: number,
    mostWork: number,
    withFlows: number,
    residueLanes: number,
  ): number;
  takeWork(): number;
}
type Arrays = 'bags' | 'positives' | 'negatives' | 'odds' | 'flows' | 'moduli' | 'inverses' | 'weights' | 'residues';

/** The kernel's code, with views of its arrays. A set of vertices is two words, the lower first. */
export class KernelModule {
  private static shared: KernelModule | null | undefined;
  readonly bags: Int32Array;
  readonly positives: Int32Array;
  readonly negatives: Int32Array;
  readonly odds: Float64Array;
  readonly flows: Float64Array;
  readonly moduli: Float64Array;
  readonly inverses: Float64Array;
  readonly weights: Float64Array;
  readonly residues: Float64Array;
  /** The rest of the room is for what is left of the clauses in the slices. */
  readonly mostClauses: number;

  private constructor(readonly code: KernelExports) {
    const [{ buffer }, room] = [code.memory, code.CLAUSE_ROOM.value];
    this.bags = new Int32Array(buffer, code.bags.value, 2 * MOST_VERTICES);
    this.positives = new Int32Array(buffer, code.positives.value, 2 * room);
    this.negatives = new Int32Array(buffer, code.negatives.value, 2 * room);
    this.odds = new Float64Array(buffer, code.odds.value, MOST_VERTICES);
    this.flows = new Float64Array(buffer, code.flows.value, 2 * MOST_VERTICES);
    const lanes = code.MOST_LANES.value;
    this.moduli = new Float64Array(buffer, code.moduli.value, lanes);
    this.inverses = new Float64Array(buffer, code.inverses.value, lanes);
    this.weights = new Float64Array(buffer, code.weights.value, 2 * MOST_VERTICES * lanes);
    this.residues = new Float64Array(buffer, code.residues.value, lanes);
    this.mostClauses = room / 4;
  }

  clear(clause: number): void {
    const { positives, negatives } = this;
    positives[2 * clause] = positives[2 * clause + 1] = negatives[2 * clause] = negatives[2 * clause + 1] = 0;
  }

  /** Adds a literal to a clause. Its sign is 1 if it is negative. */
  include(clause: number, vertex: number, sign: number): void {
    (sign === 0 ? this.positives : this.negatives)[2 * clause + (vertex >> 5)] |= 1 << vertex;
  }

  /** It keeps nothing from one component to the next, so all searches of a thread share it. */
  static get(): KernelModule | null {
    if (KernelModule.shared !== undefined) return KernelModule.shared;
    const code = instantiate<KernelExports>(KERNEL);
    return (KernelModule.shared = code === undefined ? null : new KernelModule(code));
  }
}
