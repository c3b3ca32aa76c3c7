import type { Budget, Steps } from '../../base/budget.js';
import { filled } from '../../base/int-list.js';
import type { Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD } from '../../diagrams/nodes.js';
import type { Conjunction } from './factors.js';

/** In a table of moves: the diagram has become false. */
export const DEAD = -1;

/** A place in a key. The mask is that before the shift. */
export interface Bits {
  readonly word: number;
  readonly shift: number;
  readonly mask: number;
}

/**
 * One diagram on its way down. A state says in a few bits of its key which of the diagram's `nodes` is left of it.
 * While there is only one, it takes no bits.
 */
export class Field {
  word = 0;
  shift = 0;
  /** Of its bits, before the shift. */
  mask = 0;
  /** The last level that it has depended on. */
  passed = -1;
  /** The next field that waits for the same level. */
  link: Field | undefined = undefined;

  constructor(
    public nodes: number[],
    /** The next level that it depends on. */
    public level: number,
  ) {}
}

/** What a level does to a field: where its bits were, and by twice the old code plus the value, the new code or DEAD. */
export interface Move extends Bits {
  readonly field: Field;
  readonly codes: readonly number[];
}

/** The fields of a conjunction, each waiting for its next level. */
export class Fields {
  private readonly waiting: (Field | undefined)[];
  /** By node: its latest code. It holds just if that code stands for it. */
  private readonly codeOf: Int32Array;

  private constructor(
    private readonly bdd: Bdd,
    levels: number,
  ) {
    this.waiting = filled(levels + 1, undefined);
    this.codeOf = new Int32Array(bdd.size);
  }

  static *of({ bdd, roots }: Conjunction, levels: number, budget: Budget): Steps<Fields> {
    const fields = new Fields(bdd, levels);
    yield* budget.each(roots, 20, (root) => fields.wait(new Field([root], bdd.levelOf(root))));
    return fields;
  }

  /** Takes the fields that depend on the level past it. Each must then be given its new place in the key. */
  advance(level: number): Move[] {
    const { bdd, codeOf, waiting } = this;
    const moves: Move[] = [];
    for (let field = waiting[level], link; field !== undefined; field = link) {
      const before = field.nodes;
      const after: number[] = [];
      const codes: number[] = [];
      let next = waiting.length - 1;
      for (let i = 0; i < 2 * before.length; i++) {
        const node = before[i >> 1];
        const child = bdd.levelOf(node) === level ? bdd.childOf(node, i & 1) : node;
        if (child !== FALSE_BDD && (codeOf[child] >= after.length || after[codeOf[child]] !== child)) {
          codeOf[child] = after.push(child) - 1;
          next = Math.min(next, bdd.levelOf(child));
        }
        codes.push(child === FALSE_BDD ? DEAD : codeOf[child]);
      }
      moves.push({ field, word: field.word, shift: field.shift, mask: field.mask, codes });
      link = field.link;
      field.nodes = after;
      field.passed = level;
      field.level = next;
      field.word = field.shift = 0;
      field.mask = after.length < 2 ? 0 : -1 >>> Math.clz32(after.length - 1);
      if (next < waiting.length - 1) this.wait(field);
    }
    waiting[level] = undefined;
    return moves;
  }

  private wait(field: Field): void {
    field.link = this.waiting[field.level];
    this.waiting[field.level] = field;
  }
}

/** Puts the moved fields into the first gaps among those that stay. Returns, by word, the bits that are then in use. */
export function place(moves: readonly Move[], staying: readonly number[]): number[] {
  const used = staying.slice();
  for (const { field } of moves) {
    for (let word = 0; ; word++) {
      if (word === used.length) used.push(0);
      const last = Math.clz32(field.mask);
      let shift = 0;
      while (shift <= last && (used[word] & (field.mask << shift)) !== 0) shift++;
      if (shift > last) continue;
      field.word = word;
      field.shift = shift;
      used[word] |= field.mask << shift;
      break;
    }
  }
  return used;
}
