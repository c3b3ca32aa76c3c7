import { Integers, newArray, newBytes } from '../arrays';

// A row lists the clauses of a variable, 32 at a time: the number of a word, and its bits for each of the two literals.
export const WORD = 0;
export const BITS = 1;
export const ENTRY = 3;

/** The clauses of one search, as `engines/search/clause-index.ts` has them, and room for splitting its components. */
export class Formula {
  roles: Integers = changetype<Integers>(0);
  starts: Integers = changetype<Integers>(0);
  literals: Integers = changetype<Integers>(0);
  edgeStarts: Integers = changetype<Integers>(0);
  edges: Integers = changetype<Integers>(0);
  /** The row of variable `v` is `rows[rowStarts[v] .. rowStarts[v + 1])`. */
  rowStarts: Integers = changetype<Integers>(0);
  rows: Integers = changetype<Integers>(0);

  /** Bit sets, which are empty between splits. */
  unreachedVariables: Integers = changetype<Integers>(0);
  unreachedClauses: Integers = changetype<Integers>(0);
  shortenedClauses: Integers = changetype<Integers>(0);
  /** By variable, and by clause: the number of its child. */
  variableLabels: Integers = changetype<Integers>(0);
  clauseLabels: Integers = changetype<Integers>(0);
  queue: Integers = changetype<Integers>(0);
  /** By child: first a size, then the next position to write to. */
  variableSlots: Integers = changetype<Integers>(0);
  clauseSlots: Integers = changetype<Integers>(0);
}

export function newFormula(
  variables: i32,
  clauses: i32,
  roles: Integers,
  starts: Integers,
  literals: Integers,
  edgeStarts: Integers,
  edges: Integers,
): Formula {
  const formula = changetype<Formula>(newBytes(offsetof<Formula>()));
  const variableWords = (variables >> 5) + 1;
  const clauseWords = (clauses >> 5) + 1;
  formula.roles = roles;
  formula.starts = starts;
  formula.literals = literals;
  formula.edgeStarts = edgeStarts;
  formula.edges = edges;
  formula.unreachedVariables = newArray<i32>(variableWords);
  formula.unreachedClauses = newArray<i32>(clauseWords);
  formula.shortenedClauses = newArray<i32>(clauseWords);
  formula.variableLabels = newArray<i32>(variables + 1);
  formula.clauseLabels = newArray<i32>(clauses);
  formula.queue = newArray<i32>(variables + 1);
  formula.variableSlots = newArray<i32>(variables + 1);
  formula.clauseSlots = newArray<i32>(variables + 1);
  measureRows(formula, variables, clauses);
  fillRows(formula, variables, clauses);
  return formula;
}

/** Leaves the end of each row where its start belongs. */
function measureRows(formula: Formula, variables: i32, clauses: i32): void {
  const ends = (formula.rowStarts = newArray<i32>(variables + 2));
  // By variable: the last word in which it stood, plus 1.
  const lastWords = formula.queue;
  for (let clause = 0; clause < clauses; clause++) {
    for (let k = formula.starts[clause]; k < formula.starts[clause + 1]; k++) {
      const variable = formula.literals[k] >> 1;
      if (lastWords[variable] <= clause >> 5) ends[variable] += ENTRY;
      lastWords[variable] = (clause >> 5) + 1;
    }
  }
  for (let variable = 1; variable <= variables + 1; variable++) ends[variable] += ends[variable - 1];
}

/** From the last entry of each row to the first. */
function fillRows(formula: Formula, variables: i32, clauses: i32): void {
  const rowStarts = formula.rowStarts;
  const rows = (formula.rows = newArray<i32>(rowStarts[variables + 1]));
  // By variable: its next entry is for a word below this.
  const lastWords = formula.queue;
  for (let clause = clauses - 1; clause >= 0; clause--) {
    for (let k = formula.starts[clause]; k < formula.starts[clause + 1]; k++) {
      const literal = formula.literals[k];
      const variable = literal >> 1;
      if (lastWords[variable] > clause >> 5) rowStarts[variable] -= ENTRY;
      rows[rowStarts[variable] + WORD] = lastWords[variable] = clause >> 5;
      rows[rowStarts[variable] + BITS + (literal & 1)] |= 1 << clause;
    }
  }
}
