// Splits what is left of a component. No value of a literal is read: the clauses that a decision has satisfied or shortened
// come from the rows of the variables that it assigned. `engines/search/components.ts` says what a record is.
import { Integers } from '../arrays';
import { spend } from '../work';
import { BITS, ENTRY, Formula, WORD } from './formula';

const VARIABLE_COUNT = 0;
const CLAUSE_COUNT = 1;
const SHOWN_COUNT = 2;
const BODY = 3;

/** The component's open variables and its clauses, both ascending. */
let open = changetype<Integers>(0);
let openCount = 0;
let clauses = changetype<Integers>(0);
let clauseCount = 0;
/** By position in `open`: the number of live clauses that hold the variable. */
let frequencies = changetype<Integers>(0);
/** The open variables that are in a live clause. */
let boundCount = 0;

/**
 * `record` holds the open variables, then the clauses, then the true literals of the other variables. Writes the frequencies
 * and the records of the children, and gives the number of those.
 */
export function split(
  formula: Formula,
  record: Integers,
  ownOpenCount: i32,
  ownClauseCount: i32,
  assignedCount: i32,
  separates: bool,
  ownFrequencies: Integers,
  children: Integers,
): i32 {
  openCount = ownOpenCount;
  clauseCount = ownClauseCount;
  open = record;
  clauses = changetype<Integers>(changetype<usize>(record) + 4 * openCount);
  frequencies = ownFrequencies;
  keepLiveClauses(formula, changetype<Integers>(changetype<usize>(clauses) + 4 * clauseCount), assignedCount);
  countFrequencies(formula);
  const childCount = boundCount === 0 ? 0 : labelChildren(formula, separates);
  writeChildren(formula, childCount, children);
  spend(40 + 8 * openCount + 3 * ownClauseCount + 2 * clauseCount);
  return childCount;
}

/** Afterwards these are in `unreachedClauses`, and have their flags. */
function keepLiveClauses(formula: Formula, assigned: Integers, assignedCount: i32): void {
  const live = formula.unreachedClauses;
  const shortened = formula.shortenedClauses;
  const rows = formula.rows;
  const list = clauses;
  const count = clauseCount;
  for (let i = 0; i < count; i++) live[list[i] >> 6] |= 1 << (list[i] >> 1);
  for (let i = 0; i < assignedCount; i++) {
    const sign = assigned[i] & 1;
    const start = formula.rowStarts[assigned[i] >> 1];
    const end = formula.rowStarts[(assigned[i] >> 1) + 1];
    for (let k = start; k < end; k += ENTRY) {
      const word = rows[k + WORD];
      shortened[word] |= live[word] & rows[k + BITS + 1 - sign];
      live[word] &= ~rows[k + BITS + sign];
    }
    spend(8 + ((end - start) >> 1));
  }
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const item = list[i];
    const word = item >> 6;
    // No branch: the slot is written either way, and kept if the clause is live.
    list[kept] = item | ((shortened[word] >> (item >> 1)) & 1);
    kept += (live[word] >> (item >> 1)) & 1;
    shortened[word] &= ~(1 << (item >> 1));
  }
  clauseCount = kept;
}

/** Afterwards the variables that are in a live clause are in `unreachedVariables`. */
function countFrequencies(formula: Formula): void {
  const members = formula.unreachedVariables;
  const live = formula.unreachedClauses;
  const rows = formula.rows;
  const edges = formula.edges;
  let visited = 0;
  boundCount = openCount;
  for (let i = 0; i < openCount; i++) members[open[i] >> 5] |= 1 << open[i];
  for (let i = 0; i < openCount; i++) {
    const variable = open[i];
    const rowEnd = formula.rowStarts[variable + 1];
    const edgeEnd = formula.edgeStarts[variable + 1];
    let frequency = 0;
    visited += rowEnd - formula.rowStarts[variable] + edgeEnd - formula.edgeStarts[variable];
    for (let k = formula.rowStarts[variable]; k < rowEnd; k += ENTRY)
      frequency += popcnt((rows[k + BITS] | rows[k + BITS + 1]) & live[rows[k + WORD]]);
    for (let k = formula.edgeStarts[variable]; k < edgeEnd; k += 2)
      frequency += popcnt(edges[k + 1] & members[edges[k]]);
    frequencies[i] = frequency;
    if (frequency > 0) continue;
    members[variable >> 5] ^= 1 << variable;
    boundCount--;
  }
  spend(visited >> 1);
}

/** Gives their number. Whatever is still unreached afterwards belongs to the last one. */
function labelChildren(formula: Formula, separates: bool): i32 {
  let variablesLeft = boundCount;
  let clausesLeft = clauseCount;
  let child = 0;
  for (let i = 0; separates; child++) {
    while (!holds(formula.unreachedVariables, open[i])) i++;
    if (!explore(formula, open[i], child, variablesLeft)) break;
    variablesLeft -= formula.variableSlots[child];
    clausesLeft -= formula.clauseSlots[child];
  }
  formula.variableSlots[child] = variablesLeft;
  formula.clauseSlots[child] = clausesLeft;
  return child + 1;
}

/** Labels and sizes a child, breadth-first. Stops, and says no, as soon as it has reached all the variables that were left. */
function explore(formula: Formula, root: i32, child: i32, variablesLeft: i32): bool {
  const variables = formula.unreachedVariables;
  const unreached = formula.unreachedClauses;
  const queue = formula.queue;
  const rows = formula.rows;
  const edges = formula.edges;
  const literals = formula.literals;
  let head = 0;
  let tail = 1;
  let reachedClauses = 0;
  let visited = 0;
  queue[0] = root;
  variables[root >> 5] ^= 1 << root;
  for (; head < tail && tail < variablesLeft; head++) {
    const variable = queue[head];
    for (let k = formula.edgeStarts[variable], end = formula.edgeStarts[variable + 1]; k < end; k += 2, visited++) {
      let bits = edges[k + 1] & variables[edges[k]];
      variables[edges[k]] ^= bits;
      for (; bits !== 0; bits &= bits - 1) queue[tail++] = 32 * edges[k] + ctz(bits);
    }
    for (let k = formula.rowStarts[variable], end = formula.rowStarts[variable + 1]; k < end; k += ENTRY, visited++) {
      const word = rows[k + WORD];
      let bits = (rows[k + BITS] | rows[k + BITS + 1]) & unreached[word];
      unreached[word] ^= bits;
      for (; bits !== 0; bits &= bits - 1, reachedClauses++) {
        const clause = 32 * word + ctz(bits);
        formula.clauseLabels[clause] = child;
        for (let at = formula.starts[clause], last = formula.starts[clause + 1]; at < last; at++, visited++) {
          const other = (queue[tail] = literals[at] >> 1);
          tail += (variables[other >> 5] >> other) & 1;
          variables[other >> 5] &= ~(1 << other);
        }
      }
    }
  }
  for (let i = 0; i < tail; i++) formula.variableLabels[queue[i]] = child;
  formula.variableSlots[child] = tail;
  formula.clauseSlots[child] = reachedClauses;
  spend(12 * head + 6 * reachedClauses + 2 * visited);
  return tail < variablesLeft;
}

function writeChildren(formula: Formula, childCount: i32, children: Integers): void {
  const variableSlots = formula.variableSlots;
  const clauseSlots = formula.clauseSlots;
  const records = formula.queue;
  const last = childCount - 1;
  for (let child = 0, top = 0; child < childCount; child++) {
    const size = (children[top + VARIABLE_COUNT] = variableSlots[child]);
    const listed = (children[top + CLAUSE_COUNT] = clauseSlots[child]);
    children[top + SHOWN_COUNT] = 0;
    records[child] = top;
    variableSlots[child] = top + BODY;
    clauseSlots[child] = top + BODY + size;
    top += BODY + size + listed;
  }
  for (let i = 0; i < openCount; i++) {
    if (frequencies[i] === 0) continue;
    const variable = open[i];
    const child = take(formula.unreachedVariables, variable) ? last : formula.variableLabels[variable];
    children[variableSlots[child]++] = variable;
    children[records[child] + SHOWN_COUNT] += formula.roles[variable] >> 1;
  }
  if (childCount === 1) {
    for (let i = 0, at = clauseSlots[0]; i < clauseCount; i++)
      formula.unreachedClauses[(children[at + i] = clauses[i]) >> 6] = 0;
    return;
  }
  for (let i = 0; i < clauseCount; i++) {
    const clause = clauses[i] >> 1;
    const child = select(last, formula.clauseLabels[clause], take(formula.unreachedClauses, clause));
    children[clauseSlots[child]++] = clauses[i];
  }
}

function holds(set: Integers, member: i32): bool {
  return ((set[member >> 5] >> member) & 1) !== 0;
}

/** Says whether it was there. */
function take(set: Integers, member: i32): bool {
  const wasThere = holds(set, member);
  set[member >> 5] &= ~(1 << member);
  return wasThere;
}
