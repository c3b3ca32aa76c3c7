/** A binary heap of small positive integers, with the highest score on top. The caller owns and changes the scores. */
export class Heap {
  size = 0;
  /** From index 1, so that position 0 can mean absent. */
  private readonly items: Int32Array;
  private readonly position: Int32Array;

  constructor(private readonly score: Float64Array) {
    this.items = new Int32Array(score.length + 1);
    this.position = new Int32Array(score.length);
  }

  insert(item: number): void {
    if (this.position[item] === 0) this.up(item, ++this.size);
  }

  /** Restores the order after the score of `item` rose. */
  raise(item: number): void {
    if (this.position[item] !== 0) this.up(item, this.position[item]);
  }

  /** Restores the order after the score of `item` changed either way. */
  update(item: number): void {
    if (this.position[item] === 0) return;
    this.up(item, this.position[item]);
    this.down(item, this.position[item]);
  }

  pop(): number {
    const top = this.items[1];
    const last = this.items[this.size--];
    this.position[top] = 0;
    if (this.size > 0) this.down(last, 1);
    return top;
  }

  clear(): void {
    for (let i = 1; i <= this.size; i++) this.position[this.items[i]] = 0;
    this.size = 0;
  }

  private up(item: number, at: number): void {
    const { items, position, score } = this;
    const own = score[item];
    for (; at > 1 && score[items[at >> 1]] < own; at >>= 1) position[(items[at] = items[at >> 1])] = at;
    position[(items[at] = item)] = at;
  }

  private down(item: number, at: number): void {
    const { items, position, score, size } = this;
    const own = score[item];
    for (let child = 2 * at; child <= size; at = child, child *= 2) {
      if (child < size && score[items[child + 1]] > score[items[child]]) child++;
      if (score[items[child]] <= own) break;
      position[(items[at] = items[child])] = at;
    }
    position[(items[at] = item)] = at;
  }
}
