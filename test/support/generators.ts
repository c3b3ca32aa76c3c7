// Uniformly random formulas almost never reach the purge or a definition, so most shapes here have structure.
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import type { Random } from '../../src/base/random.js';
import { COUNTING_ENGINES, OFF_BY_DEFAULT, TECHNIQUE_NAMES, type Techniques } from '../../src/base/techniques.js';
import { Rational } from '../../src/index.js';
import { range, type SmallFormula } from './brute-force.js';

export const pick = <T>(random: Random, items: readonly T[]) => items[random.below(items.length)];
export const chance = (random: Random, share: number) => random.fraction() < share;
export const between = (random: Random, low: number, high: number) => low + random.below(high - low + 1);
export const signed = (random: Random, variable: number) => (chance(random, 0.5) ? variable : -variable);

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  return items
    .map((item) => [random.fraction(), item] as const)
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

export const clauseOver = (random: Random, pool: number[], size: number) =>
  shuffled(random, pool)
    .slice(0, size)
    .map((variable) => signed(random, variable));

export function uniform(random: Random, variables = between(random, 1, 13), density = 4 * random.fraction()) {
  const size = () => pick(random, [2, 2, 3, 3, 3, 3, 3, 3, 4, 5]);
  const clauses = range(Math.floor(density * variables)).map(() => clauseOver(random, range(variables), size()));
  return { variables, clauses };
}

export function threeSat(random: Random, variables: number, density: number) {
  return {
    variables,
    clauses: range(Math.floor(density * variables)).map(() => clauseOver(random, range(variables), 3)),
  };
}

/** Repeated literals, tautologies, units, empty clauses and unused variables. */
function untidy(random: Random) {
  const variables = between(random, 1, 8);
  const size = () => (chance(random, 0.01) ? 0 : between(random, 1, 5));
  const clauses = range(random.below(10)).map(() =>
    range(size()).map(() => signed(random, between(random, 1, variables))),
  );
  return { variables: variables + random.below(3), clauses };
}

/** Blocks under a few hubs. A hub literal makes one block unsatisfiable without propagating anything. */
export function hubs(random: Random) {
  const hubVariables = range(between(random, 1, 3));
  const clauses: number[][] = [];
  let variables = hubVariables.length;
  for (const kind of shuffled(random, ['gadget', 'block', 'block', pick(random, ['gadget', 'block'])])) {
    const block = range(kind === 'gadget' ? 2 : between(random, 2, 3), variables + 1);
    variables += block.length;
    const hub = () => (chance(random, 0.5) ? 1 : signed(random, pick(random, hubVariables)));
    if (kind === 'gadget') {
      const [guard, [p, q]] = [hub(), block];
      clauses.push([guard, p, q], [guard, p, -q], [guard, -p, q], [guard, -p, -q]);
    } else {
      for (let i = between(random, 1, 3); i > 0; i--) {
        clauses.push([...clauseOver(random, block, between(random, 2, 3)), ...(chance(random, 0.3) ? [hub()] : [])]);
      }
    }
  }
  // Ties hold the blocks together until a hub is decided, and are satisfied either way, so both branches meet the same block.
  const tie = [signed(random, 1), ++variables];
  if (chance(random, 0.8)) clauses.push(tie, [...tie, ...range(variables - 2, 2)]);
  return { variables, clauses };
}

/** Gates over earlier variables, some of them only half encoded, and a few constraints. */
export function circuit(random: Random, inputs = between(random, 2, 6), variables = inputs + between(random, 2, 8)) {
  const clauses: number[][] = [];
  for (let output = inputs + 1; output <= variables; output++) {
    const o = signed(random, output);
    const [a, b, c = a] = clauseOver(random, range(Math.min(8, output - 1), Math.max(1, output - 8)), 3);
    // prettier-ignore
    const gate = pick(random, [
      [[-o, a], [-o, b], [o, -a, -b]],
      [[-o, a], [-o, b], [-o, c], [o, -a, -b, -c]],
      [[-o, a, b], [-o, -a, -b], [o, -a, b], [o, a, -b]],
      [[-o, -a, b], [-o, a, c], [o, -a, -b], [o, a, -c]],
      [[-o, a, b], [-o, a, c], [-o, b, c], [o, -a, -b], [o, -a, -c], [o, -b, -c]],
      [[-o, a], [o, -a]],
    ]);
    clauses.push(...(chance(random, 0.15) ? gate.slice(1) : gate));
  }
  for (let i = random.below(variables / 2); i > 0; i--)
    clauses.push(clauseOver(random, range(variables), between(random, 2, 4)));
  return { variables, clauses };
}

/** Two copies of a circuit on the same inputs. In the second, a literal is now and then negated, or a clause left out. */
export function twins(random: Random, inputs = between(random, 2, 4), gates = between(random, 2, 5)) {
  const { clauses } = circuit(random, inputs, inputs + gates);
  const images = range(inputs + gates + 1, 0).map((v) => (v <= inputs ? v : signed(random, v + gates)));
  const flaws = pick(random, [0, 0, 0.03]);
  const imageOf = (literal: number) =>
    (chance(random, flaws) ? -1 : 1) * Math.sign(literal) * images[Math.abs(literal)];
  const copy = clauses.filter(() => !chance(random, flaws)).map((clause) => clause.map(imageOf));
  return { variables: inputs + 2 * gates, clauses: [...clauses, ...copy] };
}

/** A dense component beside a narrow one, for different engines. */
function apart(random: Random) {
  const { variables, clauses } = threeSat(random, between(random, 9, 11), 2 + random.fraction());
  const chain = range(2, variables + 1).map((v) => [signed(random, v), signed(random, v + 1)]);
  return { variables: variables + 3, clauses: [...clauses, ...chain] };
}

/** Parity constraints, as they are or as clauses, alone or with a few others. */
export function linear(random: Random) {
  const variables = between(random, 4, 13);
  const xors = range(between(random, 2, variables)).map(() =>
    clauseOver(random, range(variables), between(random, 3, 5)),
  );
  const { clauses } = uniform(random, variables, pick(random, [0, 0.15, 0.5]));
  return chance(random, 0.3)
    ? { variables, clauses, xors }
    : { variables, clauses: [...xors.flatMap(parityClauses), ...clauses] };
}

const WEIGHTS = [[0, 1], [1, 1], [1, 1], [1, 2], [1, 2], [3, 10], [7, 10], [2, 3], [5, 1], [-1, 1], [-1, 2], [123456789, 1e9]]; // prettier-ignore

export function withTask(random: Random, formula: SmallFormula, { negative = true } = {}): SmallFormula {
  const all = range(formula.variables);
  const share = random.fraction();
  const inputsFirst = chance(random, 0.3);
  const projection = all.filter((variable) => (inputsFirst ? variable <= share * all.length : chance(random, share)));
  const weight = () => {
    const [top, bottom] = pick(random, WEIGHTS);
    return new Rational(BigInt(negative ? top : Math.abs(top)), BigInt(bottom));
  };
  const weights = new Map<number, Rational>();
  for (const variable of all.filter(() => chance(random, 0.7))) {
    const own = weight();
    weights.set(variable, own).set(-variable, chance(random, 0.3) ? own : weight());
  }
  return { ...formula, ...(chance(random, 0.5) && { projection }), ...(chance(random, 0.4) && { weights }) };
}

export function anyFormula(random: Random, options = {}): SmallFormula {
  const hard = () => threeSat(random, between(random, 10, 14), 3 + 1.5 * random.fraction());
  const formula: SmallFormula = pick(random, [
    uniform,
    uniform,
    untidy,
    hubs,
    hubs,
    circuit,
    circuit,
    circuit,
    twins,
    apart,
    hard,
    linear,
  ])(random);
  const all = range(formula.variables);
  if (chance(random, 0.1)) {
    formula.xors = range(between(random, 1, 3)).map(() =>
      range(between(random, 1, 9)).map(() => signed(random, pick(random, all))),
    );
  }
  if (chance(random, 0.05)) formula.multiplier = BigInt(between(random, 2, 9));
  return withTask(random, formula, options);
}

/** The same formula with other numbers and signs. */
export function renamed(random: Random, formula: SmallFormula): SmallFormula {
  const images = [0, ...shuffled(random, range(formula.variables)).map((v) => signed(random, v))];
  const rename = (literal: number) => Math.sign(literal) * images[Math.abs(literal)];
  return {
    variables: formula.variables,
    clauses: shuffled(random, formula.clauses).map((clause) => clause.map(rename)),
    projection: formula.projection?.map(rename).map(Math.abs),
    weights: formula.weights && new Map([...formula.weights].map(([literal, weight]) => [rename(literal), weight])),
  };
}

/** The clauses that say that an odd number of the literals is true. */
export function parityClauses(literals: number[]): number[][] {
  const signings = range(2 ** literals.length, 0).filter(
    (signs) => literals.filter((_, i) => (signs >> i) & 1).length % 2 === 0,
  );
  return signings.map((signs) => literals.map((literal, i) => ((signs >> i) & 1 ? -literal : literal)));
}

export function anySwitches(random: Random): Partial<Techniques> {
  const off = pick(random, [0, 0.1, 0.3, 0.6]);
  const switches = Object.fromEntries(TECHNIQUE_NAMES.map((name) => [name, !chance(random, off)]));
  const engine = pick(random, ['auto', 'auto', 'search', 'search', 'bottom-up'] as const);
  const optional = OFF_BY_DEFAULT.map((name) => [name, chance(random, 0.5)]);
  return { ...switches, ...Object.fromEntries(optional), engine };
}

/** Tiny intervals and a tiny cache make a small formula restart, reduce, evict and go through many rounds. */
export function anyContext(random: Random, techniques = anySwitches(random)): Context {
  const budget = new Budget({ memory: pick(random, [0.001, 0.003, 16]) });
  // Such a limit is there to squeeze the caches, and not to refuse the odd array of a megabyte.
  budget.reserve = () => {};
  // So short a stride defers the operations on values, as if they were long.
  if (chance(random, 0.2)) budget.stride = 600;
  return new Context(budget, techniques, pick(random, [1, 1e-2, 1e-4, 1e-5]));
}

/** The choices that take every formula and question. The others have a property of their own. */
export const GENERAL_ENGINES = ['auto', 'search', 'bottom-up', ...COUNTING_ENGINES] as const;
