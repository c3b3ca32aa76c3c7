export { readCircuit, readFormula, readFormula as readCnf, solveAsync, writeCircuit } from './library.js';

export type { ThreadedCountOptions } from './library.js';
export type { ReadCircuitOptions, ReadOptions } from './source.js';
