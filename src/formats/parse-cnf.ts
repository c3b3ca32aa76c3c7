import { InputError } from '../formula/errors.js';
import { unpackClauses, type Formula } from '../formula/formula.js';
import { ONE, equal } from '../formula/rational.js';
import { CnfReader } from './cnf-reader.js';
import { checkParseOptions, interpret, warnerFor, type ParseOptions } from './interpret.js';

/** Reads a CNF in any supported dialect. Bytes may be in any ordinary encoding, but not compressed. */
export function parseCnf(text: string | Uint8Array, options: ParseOptions = {}): Formula & { clauses: number[][] } {
  if (typeof text !== 'string' && !(text instanceof Uint8Array)) {
    throw new InputError('parseCnf takes the content of a file, as a string or a Uint8Array');
  }
  checkParseOptions(options);
  const reader = new CnfReader(options.file, warnerFor(options));
  reader.push(typeof text === 'string' ? new TextEncoder().encode(text) : text);
  const { variables, clauses, xors, projection, weights, multiplier, names } = interpret(reader.end(), options);
  return {
    variables,
    clauses: unpackClauses(clauses),
    ...(xors.length > 0 && { xors }),
    ...(projection && { projection }),
    ...(weights && { weights }),
    ...(!equal(multiplier, ONE) && { multiplier }),
    ...(names.size > 0 && { names }),
  };
}
