export { certify, verify } from './certificates.js';
export {
  estimateAsync,
  readCircuit,
  readFormula,
  readFormula as readCnf,
  solveAsync,
  writeCircuit,
} from './library.js';

export type { CertificateOptions } from './certificates.js';
export type { ThreadedCountOptions, ThreadedEstimateOptions } from './library.js';
export type { ReadCircuitOptions, ReadOptions } from './source.js';
