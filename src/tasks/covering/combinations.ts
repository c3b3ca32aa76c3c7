import { popcount } from '../../base/bits.js';
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';

/**
 * A set of combinations of `size` literals. Here the variables are numbered from 0, and variable i has the literals 2i and
 * 2i + 1. A combination is in descending order. All but its last literal are its prefix, and each prefix has a bit set of the last ones.
 */
export class Combinations {
  count = 0;

  constructor(
    readonly size: number,
    private readonly prefixes = new IntList(),
    /** By prefix: where its words end. */
    private readonly ends = new IntList(),
    private readonly words = new IntList(),
  ) {}

  add(prefix: readonly number[], lasts: Int32Array): void {
    this.prefixes.append(prefix);
    this.words.append(lasts);
    this.ends.push(this.words.size);
    for (let i = 0; i < lasts.length; i++) this.count += popcount(lasts[i]);
  }

  /** No more may be added to either. */
  copy(): Combinations {
    const words = new IntList();
    words.append(this.words.view());
    return Object.assign(new Combinations(this.size, this.prefixes, this.ends, words), { count: this.count });
  }

  /** Takes out those of a model, which is a bit set of literals. */
  *removeAllOf(model: Int32Array, budget: Budget): Steps {
    const [prefixes, ends, words, length] = [this.prefixes.items, this.ends.items, this.words.items, this.size - 1];
    for (let index = 0, from = 0; index < this.ends.size; from = ends[index++]) {
      let at = length * index;
      while (at < length * (index + 1) && hasBit(model, prefixes[at])) at++;
      if (at < length * (index + 1)) continue;
      for (let i = from; i < ends[index]; i++) {
        const covered = words[i] & model[i - from];
        if (covered === 0) continue;
        words[i] ^= covered;
        this.count -= popcount(covered);
      }
      if (budget.spend(ends[index] - from + 4)) yield;
    }
  }

  /** The literals of each, one after another. If there are more than `most`, those of about so many, drawn at random. */
  *list(budget: Budget, most = Infinity, random?: Random): Steps<Int32Array> {
    const [prefixes, ends, words, length] = [this.prefixes.items, this.ends.items, this.words.items, this.size - 1];
    const [listed, gap] = [new IntList(), Math.max(1, this.count / most)];
    // So many combinations are passed over before the next is taken.
    const drawSkip = (): number =>
      random === undefined || gap === 1 ? 0 : Math.floor((2 * gap - 1) * random.fraction());
    let skip = drawSkip();
    for (let index = 0, from = 0; index < this.ends.size; from = ends[index++]) {
      for (let i = from; i < ends[index]; i++) {
        let word = words[i];
        for (; word !== 0 && skip < popcount(word); word &= word - 1, skip = drawSkip()) {
          for (; skip > 0; skip--) word &= word - 1;
          listed.append(prefixes, length * index, length * (index + 1));
          listed.push(32 * (i - from) + 31 - Math.clz32(word & -word));
          budget.work += 10;
        }
        if (word !== 0) skip -= popcount(word);
      }
      if (budget.spend(ends[index] - from + 4)) yield;
    }
    return listed.view();
  }
}

export function hasBit(bits: Int32Array, index: number): boolean {
  return ((bits[index >> 5] >>> index) & 1) === 1;
}
