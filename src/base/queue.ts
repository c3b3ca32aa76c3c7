/** A binary heap of any items. `compare` is positive where its first argument is to come out sooner. */
export class PriorityQueue<T> {
  private readonly items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  push(item: T): void {
    const { items, compare } = this;
    let at = items.length;
    for (let up; at > 0 && compare(item, items[(up = (at - 1) >> 1)]) > 0; at = up) items[at] = items[up];
    items[at] = item;
  }

  pop(): T | undefined {
    const { items, compare } = this;
    const [top, last] = [items[0], items.pop()];
    if (last === undefined || items.length === 0) return last;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && compare(items[child + 1], items[child]) > 0) child++;
      if (compare(items[child], last) <= 0) break;
      items[at] = items[child];
    }
    items[at] = last;
    return top;
  }
}
