import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { AND, LITERAL, OR } from '../../circuit/graph.js';
import type { RawGraphBuilder } from './raw-graph-builder.js';

// An arc is this header, then its literals and a 0.
const SOURCE = 0;
const TARGET = 1;
const LINE = 2;
/** The next arc from the same node, or 0. */
const NEXT = 3;
const LITERALS = 4;

const UNSEEN = -1;
const OPEN = -2;

/** The lines of d4's format, which may come in any order. */
export class D4Nodes {
  /** By id: the node's place in the file's order. */
  private readonly indexes = new Map<number, number>();
  private readonly words: string[] = [];
  private readonly lines = new IntList();
  private readonly arcs = new IntList();
  private hasArcToOne = false;

  constructor(private readonly file: string | undefined) {
    this.arcs.push(0);
  }

  read(word: string, numbers: Int32Array, line: number): void {
    if (!/^[oatf]?$/.test(word)) this.refuse(`expected a node (o, a, t, f) or an arc, but found ${quote(word)}`, line);
    // A node's id may be 0 too.
    const end = numbers.indexOf(0, word === '' ? 2 : 1);
    if (word !== '' && numbers.length > 2 && numbers.at(-1) === 0) {
      this.refuse(`this node has further fields, as in d4's certified circuits (-drat), which are not supported`, line);
    }
    if (end < 0 || end !== numbers.length - 1)
      this.refuse(`expected "${word === '' ? 'FROM TO LITERAL...' : `${word} ID`} 0"; the line may be cut off`, line);
    if (word === '') {
      this.hasArcToOne ||= numbers[1] === 1;
      this.arcs.append([numbers[0], numbers[1], line, 0]);
      return this.arcs.append(numbers, 2);
    }
    if (this.indexes.has(numbers[0])) this.refuse(`node ${numbers[0]} is declared twice`, line);
    this.indexes.set(numbers[0], this.words.push(word) - 1);
    this.lines.push(line);
  }

  /** Adds what the root reaches, children first. */
  *build(builder: RawGraphBuilder, budget: Budget): Steps {
    const { words } = this;
    const arcs = this.arcs.items;
    const firstArcs = yield* this.link(budget);
    const nextArcs = firstArcs.slice();
    const built = new Int32Array(words.length).fill(UNSEEN);
    const leaves = new Map<number, number>();
    const path = [this.root()];
    while (path.length > 0) {
      if (budget.spend(50)) yield;
      const node = path[path.length - 1];
      const pending = nextArcs[node];
      built[node] = OPEN;
      if (pending !== 0) {
        nextArcs[node] = arcs[pending + NEXT];
        if (built[arcs[pending + TARGET]] === OPEN) this.refuse('this arc closes a cycle', arcs[pending + LINE]);
        if (built[arcs[pending + TARGET]] === UNSEEN) path.push(arcs[pending + TARGET]);
        continue;
      }
      const children: number[] = [];
      for (let arc = firstArcs[node]; arc !== 0; arc = arcs[arc + NEXT]) {
        const conjuncts = [built[arcs[arc + TARGET]]];
        for (let k = arc + LITERALS; arcs[k] !== 0; k++) {
          if (!leaves.has(arcs[k])) leaves.set(arcs[k], builder.add(LITERAL, arcs[k], [], arcs[arc + LINE]));
          conjuncts.push(leaves.get(arcs[k]) ?? 0);
        }
        children.push(conjuncts.length === 1 ? conjuncts[0] : builder.add(AND, 0, conjuncts, arcs[arc + LINE]));
        if (budget.spend(20 * conjuncts.length)) yield;
      }
      const line = this.lines.items[node];
      if (children.length === 0 && /[oa]/.test(words[node]))
        this.refuse('this node has no arcs; the file may be cut off', line);
      built[node] = builder.add(/[at]/.test(words[node]) ? AND : OR, 0, children.reverse(), line);
      path.pop();
    }
  }

  /** In d4's files it is node 1. In Ganak's it is declared first, and false and true are the nodes 0 and 1. */
  private root(): number {
    return this.indexes.has(0) || this.hasArcToOne ? 0 : (this.indexes.get(1) ?? 0);
  }

  /** Turns ids into indexes and chains each node's arcs, the last first. Returns the heads. */
  private *link(budget: Budget): Steps<Int32Array> {
    const arcs = this.arcs.items;
    const heads = new Int32Array(this.words.length);
    for (let arc = 1; arc < this.arcs.size; arc = arcs.indexOf(0, arc + LITERALS) + 1) {
      const indexOf = (id: number): number =>
        this.indexes.get(id) ?? this.refuse(`node ${id} is missing`, arcs[arc + LINE]);
      const source = indexOf(arcs[arc + SOURCE]);
      if (/[tf]/.test(this.words[source])) this.refuse('an arc cannot leave a constant', arcs[arc + LINE]);
      arcs[arc + TARGET] = indexOf(arcs[arc + TARGET]);
      arcs[arc + NEXT] = heads[source];
      heads[source] = arc;
      if (budget.spend(50)) yield;
    }
    return heads;
  }

  private refuse(message: string, line: number): never {
    throw new InputError(message, { file: this.file, line });
  }
}
