import { scramble } from '../base/random.js';

/** Up to this many vertices the edges are a bit matrix, and beyond that a hash table. */
const MATRIX_VERTICES = 8192;

/** Says in constant time whether two vertices are joined, however many neighbours they have. */
export class EdgeSet {
  private readonly rowWords: number;
  /** The matrix, or open addressing on pairs of a smaller and a larger vertex. */
  private words: Int32Array;
  private count = 0;

  constructor(vertices: number, expectedEdges: number) {
    this.rowWords = vertices <= MATRIX_VERTICES ? (vertices >> 5) + 1 : 0;
    const slots = 2 ** Math.ceil(Math.log2(2 * expectedEdges + 16));
    this.words = new Int32Array(this.rowWords > 0 ? (vertices + 1) * this.rowWords : 2 * slots);
  }

  has(a: number, b: number): boolean {
    if (this.rowWords > 0) return (this.words[a * this.rowWords + (b >> 5)] & (1 << b)) !== 0;
    return this.words[a < b ? this.slot(a, b) : this.slot(b, a)] !== 0;
  }

  /** The edge must be new. */
  add(a: number, b: number): void {
    if (this.rowWords > 0) {
      this.words[a * this.rowWords + (b >> 5)] |= 1 << b;
      this.words[b * this.rowWords + (a >> 5)] |= 1 << a;
      return;
    }
    if (3 * ++this.count > this.words.length) {
      const old = this.words;
      this.words = new Int32Array(2 * old.length);
      for (let i = 0; i < old.length; i += 2) if (old[i] !== 0) this.insert(old[i], old[i + 1]);
    }
    this.insert(Math.min(a, b), Math.max(a, b));
  }

  private insert(low: number, high: number): void {
    const slot = this.slot(low, high);
    this.words[slot] = low;
    this.words[slot + 1] = high;
  }

  private slot(low: number, high: number): number {
    const { words } = this;
    const mask = words.length - 2;
    let slot = scramble(Math.imul(low, 0x9e3779b1) + high) & mask;
    while (words[slot] !== 0 && (words[slot] !== low || words[slot + 1] !== high)) slot = (slot + 2) & mask;
    return slot;
  }
}
