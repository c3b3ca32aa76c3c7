import type { Budget } from '../../base/budget.js';
import { asReal, type Gaussian } from '../../numbers/gaussian.js';
import { abs, log2 } from '../../numbers/integers.js';
import { BITS_PER_PRIME, fromResidues, primeAt } from '../../numbers/residues.js';
import type { KernelModule } from './kernel-module.js';

/** Lanes come in sets of this many. */
const LANES_PER_SET = 8;

/** Exact weights for the kernel, which counts modulo as many primes as a component's value needs. The first lane has none. */
export class KernelResidues {
  /** By literal, for as many lanes as have been needed. */
  private readonly residues = new Map<number, Float64Array>();
  /** By variable: the most bits that it adds to a value, or -1 before it is asked for. */
  private readonly bits: Float64Array;

  constructor(
    private readonly weights: readonly Gaussian[],
    private readonly budget: Budget,
  ) {
    this.bits = new Float64Array(weights.length >> 1).fill(-1);
  }

  /** For `variables[from..to)`. One more bit is for the sign, and one against the roundings of the logarithms. */
  lanesFor(variables: Int32Array, from: number, to: number): number {
    const { bits, weights } = this;
    let total = 2;
    for (let i = from; i < to; i++) {
      const variable = variables[i];
      if (bits[variable] < 0)
        bits[variable] = log2(abs(asReal(weights[2 * variable])) + abs(asReal(weights[2 * variable + 1])) || 1n);
      total += bits[variable];
    }
    return LANES_PER_SET * Math.ceil((1 + Math.ceil(total / BITS_PER_PRIME)) / LANES_PER_SET);
  }

  write(module: KernelModule, variables: Int32Array, from: number, to: number, lanes: number): void {
    const { moduli, inverses, weights } = module;
    for (let lane = lanes - 1; lane > 0 && moduli[lane] === 0; lane--)
      inverses[lane] = 1 / (moduli[lane] = primeAt(lane - 1));
    for (let i = 2 * from, at = 0; i < 2 * to; i++) {
      const own = this.residuesOf(2 * variables[i >> 1] + 1 - (i & 1), lanes);
      for (let lane = 0; lane < lanes; lane++) weights[at++] = own[lane];
    }
    this.budget.work += ((to - from) * (lanes + 16)) >> 2;
  }

  read({ residues }: KernelModule, lanes: number): bigint {
    this.budget.work += 25 * lanes;
    return fromResidues(residues, 1, lanes - 1);
  }

  private residuesOf(literal: number, lanes: number): Float64Array {
    const known = this.residues.get(literal);
    if (known !== undefined && known.length >= lanes) return known;
    const weight = asReal(this.weights[literal]);
    const own = new Float64Array(lanes).map((_, lane) => (lane === 0 ? 1 : Number(weight % BigInt(primeAt(lane - 1)))));
    this.residues.set(literal, own);
    this.budget.work += 20 * lanes;
    return own;
  }
}
