import { Budget } from '../../base/budget.js';
import { drive } from '../../base/drive.js';
import { InputError } from '../../base/errors.js';
import { unpackClauses, type Formula } from '../../formula/formula.js';
import { withWeightMap } from '../../formula/weight-table.js';
import { equal, ONE } from '../../numbers/rational.js';
import { CnfReader } from './cnf-reader.js';
import { checkParseOptions, interpret, warnerFor, type ParseOptions } from './interpret.js';

/** Reads a CNF in any supported dialect. Bytes may be in any ordinary encoding, but not compressed. */
export function parseCnf(text: string | Uint8Array, options: ParseOptions = {}): Formula & { clauses: number[][] } {
  if (typeof text !== 'string' && !(text instanceof Uint8Array)) {
    throw new InputError('parseCnf takes the content of a file, as a string or a Uint8Array');
  }
  checkParseOptions(options);
  const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : text;
  const budget = new Budget({ memory: Infinity });
  const reader = new CnfReader(options.file, warnerFor(options), budget);
  drive(reader.push(bytes), budget);
  const cnf = drive(interpret(drive(reader.end(), budget), options, {}, budget), budget);
  const { variables, clauses, xors, projection, weights, multiplier, names, aliases } = drive(
    withWeightMap(cnf, budget),
    budget,
  );
  return {
    variables,
    clauses: unpackClauses(clauses),
    ...(xors.length > 0 && { xors }),
    ...(projection && { projection }),
    ...(weights && { weights }),
    ...(!equal(multiplier, ONE) && { multiplier }),
    ...(names.size > 0 && { names }),
    ...(aliases.length > 0 && { aliases }),
  };
}
