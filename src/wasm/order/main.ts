// What the search for a tree decomposition calls. A function that takes `mostTicks` goes on from where it last stopped.
export { newIntegers } from '../arrays';
export { peakBytes, reset } from '../memory';
export { takeWork } from '../work';
export { beginDissection, cutPart, depths, nextPart } from './dissection';
export { beginCut, extendCut } from './flow-cutter';
export { takeGraph } from './graph';
export { bags, bagStarts, beginOrder, extendOrder, order, orderLength } from './greedy';
export { linkLiterals, listNeighbours, piece, pieceLength, primalSize, primalStarts, takeClauses } from './primal';
export { seed } from './random';
