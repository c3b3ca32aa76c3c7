export { readCircuit, readCnf, solveAsync, writeCircuit } from './library.js';

export type { ThreadedCountOptions } from './library.js';
export type { ReadCircuitOptions, ReadOptions } from './source.js';
