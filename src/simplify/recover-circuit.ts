import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { gateClauses, gateOn, type Gate, type GateFormula } from '../formula/gates.js';
import { HIDDEN, SHOWN, toDimacs, type Problem } from '../formula/problem.js';
import { TRUE, UNASSIGNED } from '../sat/trail.js';
import { AND, ARITY, INPUTS, KIND, listGates, OUTPUT } from './gate-list.js';
import { Workspace } from './workspace.js';

const WORK_PER_LITERAL = 100;

/** A problem as gates on some of its variables, which keep their numbers. The others have become the outputs of the gates. */
export interface Circuit extends GateFormula {
  /** By variable. */
  readonly isOutput: Uint8Array;
}

/** Gives nothing if a hidden variable is left that no gate defines, or if the problem has no model. */
export function* recoverCircuit(problem: Problem, context: Context): Steps<Circuit | undefined> {
  const { budget } = context;
  const workspace = yield* Workspace.of(problem, context, false);
  if (workspace.refuted) return undefined;
  const records = yield* listGates(workspace, budget.work + WORK_PER_LITERAL * problem.clauses.length);
  yield* listCopies(workspace, records);
  const chosen = yield* chooseGates(workspace, records.view());
  if (chosen === undefined) return undefined;

  // By variable of the problem: its literal in the circuit.
  const names = Int32Array.from(problem.roles, (_, variable) => variable);
  const nameOf = (literal: number): number => (literal & 1 ? -names[literal >> 1] : names[literal >> 1]);
  const [gates, definitions, isOutput] = [[] as Gate[], new Set<string>(), new Uint8Array(names.length)];
  yield* budget.each(chosen, 300, (record) => {
    const kind = record[KIND] === AND ? 'and' : 'ite';
    const [output, inputs] = [record[OUTPUT], Array.from(record.subarray(INPUTS))];
    for (const clause of gateClauses(toDimacs(output), gateOn(kind, inputs.map(toDimacs))))
      definitions.add(textOf(clause));
    const name = problem.variables + gates.push(gateOn(kind, inputs.map(nameOf)));
    names[output >> 1] = output & 1 ? -name : name;
    isOutput[output >> 1] = 1;
    budget.work += 100 * inputs.length;
  });
  const clauses = new IntList();
  for (let clause = 0; clause < workspace.clauseCount; clause++) {
    const literals = Array.from(workspace.literalsOf(clause));
    if (literals.length > 0 && !definitions.has(textOf(literals.map(toDimacs))))
      clauses.append([...literals.map(nameOf), 0]);
    if (budget.spend(50 * literals.length)) yield;
  }
  for (let literal = 2; literal < 2 * names.length; literal++)
    if (workspace.values[literal] === TRUE && problem.roles[literal >> 1] !== HIDDEN)
      clauses.append([toDimacs(literal), 0]);
  return { variables: problem.variables, clauses: clauses.view(), xors: [], gates, isOutput };
}

function textOf(clause: number[]): string {
  return clause.sort((a, b) => a - b).join();
}

/** Two equal literals are and-gates of one input, in both directions. */
function* listCopies(workspace: Workspace, records: IntList): Steps {
  const implied = new Int32Array(2 * workspace.variables + 2);
  const partnersOf = (literal: number): number[] =>
    Array.from(workspace.clausesWith(literal))
      .filter((clause) => workspace.sizes.items[clause] === 2)
      .map((clause) => workspace.literalsOf(clause).reduce((a, b) => a ^ b, literal));
  for (let output = 2; output < implied.length; output += 2) {
    for (const input of partnersOf(output ^ 1)) implied[input] = output;
    for (const negated of partnersOf(output))
      if (implied[negated ^ 1] === output) records.append([AND, output, 1, negated ^ 1]);
    if (workspace.context.budget.spend(50)) yield;
  }
}

/**
 * From the inputs upward, so that no gate depends on itself. Where a gate can be read in several directions, as an XOR can, the
 * last of its variables to be known becomes the output. An output is summed out, so a shown one must have equal weights.
 */
function* chooseGates(workspace: Workspace, records: Int32Array): Steps<Int32Array[] | undefined> {
  const { variables, roles, values, context } = workspace;
  const [users, isKnown] = [new IntLists(new Int32Array(variables + 1)), new Uint8Array(variables + 1)];
  const [candidates, unknownInputs, hasGate] = [[] as Int32Array[], new IntList(), new Uint8Array(variables + 1)];
  for (let at = 0; at < records.length; at += INPUTS + records[at + ARITY]) {
    const record = records.subarray(at, at + INPUTS + records[at + ARITY]);
    if (context.budget.spend(30 + record.length)) yield;
    if (roles[record[OUTPUT] >> 1] === SHOWN && !workspace.mayHide(record[OUTPUT] >> 1)) continue;
    for (const input of record.subarray(INPUTS)) users.push(input >> 1, candidates.length);
    candidates.push(record);
    unknownInputs.push(record[ARITY]);
    hasGate[record[OUTPUT] >> 1] = 1;
  }
  const chosen: Int32Array[] = [];
  const hasHidden = roles.includes(HIDDEN, 1);
  // First the variables that have to be inputs, and then the others one by one, while they are still unknown.
  for (const isForced of [true, false]) {
    for (let input = 1; input <= variables; input++) {
      if (isKnown[input] || roles[input] === HIDDEN || (isForced && hasGate[input] && !hasHidden)) continue;
      isKnown[input] = 1;
      for (const known = [input]; known.length > 0;) {
        for (const user of users.view(known.pop() as number)) {
          const output = candidates[user][OUTPUT] >> 1;
          if (--unknownInputs.items[user] > 0 || isKnown[output]) continue;
          isKnown[output] = 1;
          known.push(output);
          chosen.push(candidates[user]);
        }
        if (context.budget.spend(30)) yield;
      }
    }
  }
  const isLeft = (variable: number): boolean =>
    !isKnown[variable] && values[2 * variable] === UNASSIGNED && workspace.occurs(variable);
  return roles.some((_, variable) => isLeft(variable)) ? undefined : chosen;
}
