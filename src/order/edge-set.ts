import { reserveMemory } from '../base/budget.js';
import { scramble } from '../base/random.js';

/** Up to this many vertices the edges are a bit matrix, and beyond that hash tables. */
const MATRIX_VERTICES = 8192;
/** Moving millions of edges to a larger table would keep a signal waiting, so there are several, which grow at different loads. */
const SHARD_BITS = 4;
const LOADS = { least: 0.45, most: 0.7 };

/** Says in constant time whether two vertices are joined, however many neighbours they have. */
export class EdgeSet {
  private readonly rowWords: number;
  private readonly matrix: Int32Array;
  /** By the top bits of the hash: open addressing on pairs of a smaller and a larger vertex. */
  private readonly shards: Int32Array[];
  private readonly counts = new Int32Array(2 ** SHARD_BITS);

  constructor(vertices: number, expectedEdges: number) {
    this.rowWords = vertices <= MATRIX_VERTICES ? (vertices >> 5) + 1 : 0;
    this.matrix = new Int32Array((vertices + 1) * this.rowWords);
    const slots = 2 ** Math.ceil(Math.log2((2 * expectedEdges) / this.counts.length + 16));
    this.shards = Array.from({ length: this.rowWords > 0 ? 0 : this.counts.length }, () => new Int32Array(2 * slots));
  }

  has(a: number, b: number): boolean {
    if (this.rowWords > 0) return (this.matrix[a * this.rowWords + (b >> 5)] & (1 << b)) !== 0;
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const hash = hashOfEdge(low, high);
    const words = this.shards[hash >>> (32 - SHARD_BITS)];
    return words[slotIn(words, hash, low, high)] !== 0;
  }

  /** The edge must be new. */
  add(a: number, b: number): void {
    if (this.rowWords > 0) {
      this.matrix[a * this.rowWords + (b >> 5)] |= 1 << b;
      this.matrix[b * this.rowWords + (a >> 5)] |= 1 << a;
      return;
    }
    const { shards, counts } = this;
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const shard = hashOfEdge(low, high) >>> (32 - SHARD_BITS);
    const old = shards[shard];
    const mostLoad = LOADS.least + ((LOADS.most - LOADS.least) * shard) / shards.length;
    if (2 * ++counts[shard] > mostLoad * old.length) {
      reserveMemory(2 * old.byteLength);
      shards[shard] = new Int32Array(2 * old.length);
      for (let i = 0; i < old.length; i += 2) if (old[i] !== 0) insert(shards[shard], old[i], old[i + 1]);
    }
    insert(shards[shard], low, high);
  }
}

function hashOfEdge(low: number, high: number): number {
  return scramble(Math.imul(low, 0x9e3779b1) + high);
}

function insert(words: Int32Array, low: number, high: number): void {
  const slot = slotIn(words, hashOfEdge(low, high), low, high);
  words[slot] = low;
  words[slot + 1] = high;
}

function slotIn(words: Int32Array, hash: number, low: number, high: number): number {
  const mask = words.length - 2;
  let slot = hash & mask;
  while (words[slot] !== 0 && (words[slot] !== low || words[slot + 1] !== high)) slot = (slot + 2) & mask;
  return slot;
}
