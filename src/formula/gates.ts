import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';

/**
 * Defines an auxiliary variable from literals: all of them, exactly one of two, or "if the first then the second, else the
 * third". The output of a formula's first gate is its variable `variables + 1`, and so on.
 */
export type Gate = readonly [kind: 'and' | 'xor' | 'ite', ...inputs: number[]];

/** Clauses and XORs on some variables, and on the outputs of gates. */
export interface GateFormula {
  readonly variables: number;
  /** In DIMACS numbers, each closed by 0. */
  readonly clauses: Int32Array;
  readonly xors: readonly (readonly number[])[];
  readonly gates?: readonly Gate[];
}

const ARITIES = new Map([
  ['and', undefined],
  ['xor', 2],
  ['ite', 3],
]);

export function gateOn(kind: Gate[0], inputs: readonly number[]): Gate {
  return [kind, ...inputs];
}

export function inputsOf(gate: Gate): number[] {
  return gate.slice(1) as number[];
}

/** The clauses that hold just if `output` has the value of the gate. */
export function gateClauses(output: number, gate: Gate): number[][] {
  const inputs = inputsOf(gate);
  if (gate[0] === 'and') {
    return inputs.map((input) => [-output, input]).concat([[output].concat(inputs.map((input) => -input))]);
  }
  const [condition, then, otherwise] = gate[0] === 'ite' ? inputs : [inputs[0], -inputs[1], inputs[1]];
  return [
    [-output, -condition, then],
    [output, -condition, -then],
    [-output, condition, otherwise],
    [output, condition, -otherwise],
  ];
}

/** A gate that takes only earlier variables has one value in each model, so auxiliary variables cannot change a count. */
export function* checkGates(gates: unknown, variables: number, budget: Budget): Steps<readonly Gate[]> {
  if (!Array.isArray(gates)) throw new InputError('gates must be an array');
  yield* budget.each(gates.entries(), 20, ([index, gate]: [number, unknown]) => {
    if (!Array.isArray(gate) || !ARITIES.has(gate[0] as string))
      throw new InputError(`gates[${index}] must be an array that begins with "and", "xor" or "ite"`);
    const inputs = inputsOf(gate as unknown as Gate);
    const arity = ARITIES.get(gate[0] as string) ?? inputs.length;
    if (inputs.length !== arity) throw new InputError(`gates[${index}] must have ${arity} inputs`);
    if (inputs.some((input) => !Number.isInteger(input) || input === 0 || Math.abs(input) > variables + index))
      throw new InputError(`gates[${index}]: its inputs must be literals of the variables and of earlier gates`);
  });
  return gates as Gate[];
}
