import { IntList } from '../../base/int-list.js';
import type { RawGraph } from '../../circuit/smooth.js';

/** Collects a circuit's nodes just as a file gives them, each with its line. */
export class RawGraphBuilder {
  private readonly kinds = new IntList();
  private readonly labels = new IntList();
  private readonly starts = new IntList();
  private readonly children = new IntList();
  private readonly lines = new IntList();

  constructor(private readonly file: string | undefined) {
    this.starts.push(0);
  }

  get size(): number {
    return this.kinds.size;
  }

  add(kind: number, label: number, children: ArrayLike<number>, line: number): number {
    this.kinds.push(kind);
    this.labels.push(label);
    this.children.append(children);
    this.starts.push(this.children.size);
    this.lines.push(line);
    return this.size - 1;
  }

  finish(): RawGraph {
    const { file, lines } = this;
    return {
      kinds: this.kinds.view(),
      labels: this.labels.view(),
      starts: this.starts.view(),
      children: this.children.view(),
      placeOf: (node) => ({ file, line: lines.items[node] }),
    };
  }
}
