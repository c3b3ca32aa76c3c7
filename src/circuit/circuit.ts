import type { Vocabulary } from '../formula/formula.js';
import type { Graph } from './graph.js';

/**
 * A deterministic, decomposable circuit, made by `compile` or `parseCircuit`. It is smooth: every model of it
 * mentions each shown variable exactly once.
 */
export class Circuit {
  /** @internal */
  constructor(
    /** @internal */
    readonly graph: Graph,
    /** @internal */
    readonly vocabulary: Vocabulary,
  ) {}

  get variables(): number {
    return this.vocabulary.variables;
  }

  get nodes(): number {
    return this.graph.kinds.length;
  }

  get edges(): number {
    return this.graph.children.length;
  }
}
