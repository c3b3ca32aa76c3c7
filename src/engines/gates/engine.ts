import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { FALSE_BDD, TRUE_BDD } from '../../diagrams/nodes.js';
import { variableLevel, weigh, type Level } from '../../diagrams/weigh.js';
import type { GateFormula } from '../../formula/gates.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { isNumeric, type Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { decline, type Instance } from '../instance.js';
import { runOf, type Run } from '../run.js';
import { raceOrders } from './build.js';
import { netlistOf } from './modules.js';

/** Whether the gates make up most of the formula, and nothing is hidden. */
export function isMostlyGates(formula: GateFormula, { roles }: Problem): boolean {
  return hasMostlyGates(formula) && !roles.includes(HIDDEN, 1);
}

function hasMostlyGates({ clauses, gates = [], xors }: GateFormula): boolean {
  const inGates = gates.reduce((sum, gate) => sum + gate.length, 0);
  return gates.length > 0 && 2 * inGates >= clauses.length && xors.length === 0;
}

export function* openGates<T>(instance: Instance<T>): Steps<Run<Outcome<T>> | undefined> {
  const { problem, source, type, isForced, context } = instance;
  if (source === undefined || !(isForced || isMostlyGates(source.cnf, problem))) return undefined;
  if (problem.roles.includes(HIDDEN, 1)) return decline(isForced, 'gates', 'takes no projection that hides a variable');
  const algebra = yield* type.algebraFor(problem, context.budget);
  return runOf(() => countOnGates(source.cnf, problem.origin, instance, algebra), context.budget);
}

/** For a problem whose gates came as clauses. They have no variables in the value, so that can only be a number. */
export function* openRecovered<T>(
  instance: Instance<T>,
  recover: (problem: Problem, context: Context) => Steps<(GateFormula & { isOutput: Uint8Array }) | undefined>,
): Steps<Run<Outcome<T>> | undefined> {
  const { problem, source, type, isForced, context } = instance;
  if (source === undefined || source.cnf.gates?.length || problem.targets !== undefined) return undefined;
  const algebra = yield* type.algebraFor(problem, context.budget);
  const circuit = isNumeric(algebra) ? yield* recover(problem, context) : undefined;
  if (circuit === undefined || !(isForced || hasMostlyGates(circuit))) return undefined;
  context.statistics.recoveredGates += circuit.gates?.length ?? 0;
  const names = problem.origin.map((_, v) => (circuit.isOutput[v] || problem.roles[v] === HIDDEN ? 0 : v));
  // Each model has one literal of an output, and both weigh the same.
  const outputs = new IntList();
  circuit.isOutput.forEach((is, variable) => is && problem.roles[variable] === SHOWN && outputs.push(2 * variable));
  return runOf(function* () {
    const outcome = yield* countOnGates(circuit, names, instance, algebra);
    const factor = algebra.assignment(outputs, new IntList());
    return outcome && { ...outcome, value: algebra.product([outcome.value, factor], 0, 2) };
  }, context.budget);
}

/**
 * The value of a formula's problem, from a binary decision diagram of each module (Rauzy, 1993). The gates are never
 * variables here. Gives nothing if the diagrams outgrow the memory.
 */
function* countOnGates<T>(
  cnf: GateFormula,
  /** By variable of the problem: its number in the formula, or 0 if it is no input. */
  names: Int32Array,
  instance: Instance<T>,
  algebra: Algebra<T>,
): Steps<Outcome<T> | undefined> {
  const { decideDefined, context } = instance;
  const { budget, statistics, techniques } = context;
  // To branch on a module is to decide a defined variable.
  const withModules = techniques.modules && decideDefined;
  const room = budget.ledger.room();
  const { gates, root, modules } = yield* netlistOf(cnf, withModules, budget);
  // The variables and the modules that no module has taken yet.
  const waiting = new Map<number, Level<T>>();
  const constants = new Map<number, boolean>();
  yield* budget.each(names.entries(), 100, ([variable, own]) => {
    if (own !== 0) waiting.set(own, variableLevel(variable, algebra));
  });
  budget.phase = 'searching';
  for (const module of modules) {
    const cone = { root: module, gateOf: (node: number) => (waiting.has(node) ? undefined : gates[node]) };
    const diagram = yield* raceOrders(cone, constants, room, (runs) => instance.race(runs), context);
    if (diagram === undefined) return undefined;
    const leaves = diagram.leaves.map((leaf) => waiting.get(leaf) as Level<T>);
    for (const leaf of diagram.leaves) waiting.delete(leaf);
    const whenTrue = yield* weigh(diagram, TRUE_BDD, leaves, algebra, budget);
    if (module === root) {
      if (whenTrue === undefined) break;
      const factors = [whenTrue, ...Array.from(waiting.values(), ({ either }) => either)];
      return { satisfiable: true, value: algebra.product(factors, 0, factors.length) };
    }
    const whenFalse = yield* weigh(diagram, FALSE_BDD, leaves, algebra, budget);
    const either = algebra.product([algebra.one, ...leaves.map((leaf) => leaf.either)], 0, leaves.length + 1);
    const covered = leaves.reduce((sum, leaf) => sum + leaf.covered, 0);
    waiting.set(module, { whenFalse, whenTrue, either, variable: 0, covered });
    if (diagram.root <= TRUE_BDD) constants.set(module, diagram.root === TRUE_BDD);
    statistics.modules++;
  }
  return { satisfiable: false, value: algebra.zero };
}
