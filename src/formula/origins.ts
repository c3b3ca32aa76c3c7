import { InputError, type Place } from '../base/errors.js';

/** One constraint of an input, in its author's terms. */
export interface Constraint extends Place {
  readonly text: string;
}

/** Where the constraints of a formula stand in its files. It covers the first clauses, and any others have no place. */
export interface Origins {
  readonly file?: string;
  /** The lines of the first clauses. Each of these is a constraint of its own. */
  readonly clauseLines?: ArrayLike<number>;
  /** The constraints that follow, each with the number of its clauses. */
  readonly encoded?: readonly (Constraint & { readonly clauses: number })[];
  readonly xorLines?: readonly number[];
  readonly tables?: readonly Constraint[];
}

/** Origins only label and group clauses, so their shape is all that must be right. */
export function checkOrigins(origins: Origins): Origins {
  const { clauseLines = [], encoded = [], xorLines = [], tables = [] } = origins ?? {};
  const isWellFormed =
    typeof origins === 'object' &&
    (clauseLines instanceof Int32Array || Array.isArray(clauseLines)) &&
    [encoded, xorLines, tables].every((list) => Array.isArray(list)) &&
    encoded.every((own) => typeof own?.text === 'string' && Number.isInteger(own.clauses) && own.clauses >= 0) &&
    tables.every((own) => typeof own?.text === 'string');
  if (isWellFormed) return origins;
  throw new InputError('origins must be as parseFormula gave them');
}
