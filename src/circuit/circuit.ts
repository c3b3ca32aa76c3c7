import type { Vocabulary } from '../formula/formula.js';
import { isComplex } from '../formula/weights.js';
import type { Graph } from './graph.js';

/**
 * A deterministic, decomposable circuit, made by `compile` or `parseCircuit`. It is smooth: every model of it
 * mentions each shown variable exactly once.
 */
export class Circuit {
  readonly variables: number;
  readonly nodes: number;
  readonly edges: number;
  /** @internal A copy of the Map of weights loses its own mark. */
  readonly hasComplexWeights: boolean;

  /** @internal */
  constructor(
    /** @internal */
    readonly graph: Graph,
    /** @internal */
    readonly vocabulary: Vocabulary,
  ) {
    this.variables = vocabulary.variables;
    this.nodes = graph.kinds.length;
    this.edges = graph.children.length;
    this.hasComplexWeights = isComplex(vocabulary);
  }
}
