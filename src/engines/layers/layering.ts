import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { UnionFind } from '../../base/union-find.js';
import { clauseEnd, type Problem } from '../../formula/problem.js';

const NONE = -1;

/**
 * A problem whose variables form a table. A row is a choice: a clause, whose literals may also all exclude each other. A column
 * is a layer, and every other clause lies within one. In a colouring the choices are the vertices, and the layers the colours.
 */
export interface Layering {
  /** By choice: its literals, by layer. */
  readonly choices: readonly Int32Array[];
  /** By choice: whether just one of its literals is true. */
  readonly isExclusive: readonly boolean[];
  /** By layer: its clauses, in which variable c + 1 stands for its literal in choice c. */
  readonly layers: readonly Int32Array[];
}

/** The longest clauses are taken for the choices. Gives nothing if that makes no such table. */
export function* findLayering(problem: Problem, budget: Budget): Steps<Layering | undefined> {
  const { variables, clauses } = problem;
  const rows = yield* coverByLongest(problem, budget);
  if (rows === undefined) return undefined;
  const { choices, choiceOf, literalOf } = rows;
  const width = choices[0].length;
  const [links, others] = [new UnionFind(variables + 1), new IntList()];
  const exclusions = choices.map(() => new Set<number>());
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    if (budget.spend(10 + 4 * (to - from))) yield;
    const [first, second] = [clauses[from], clauses[from + 1]];
    let [inFirstChoice, chosen] = [0, 0];
    for (let k = from; k < to; k++) {
      inFirstChoice += +(choiceOf[clauses[k] >> 1] === choiceOf[first >> 1]);
      chosen += +(literalOf[clauses[k] >> 1] === clauses[k]);
    }
    if (inFirstChoice === 1) {
      others.push(from);
      for (let k = from + 1; k < to; k++) links.attach(links.find(clauses[k] >> 1), links.find(first >> 1));
    } else if (inFirstChoice === 2 && to - from === 2 && chosen === 0)
      exclusions[choiceOf[first >> 1]].add(Math.min(first, second) * 2 ** 26 + Math.max(first, second));
    else if (!(inFirstChoice === width && chosen === width)) return undefined;
  }
  if (exclusions.some(({ size }) => size > 0 && size < (width * (width - 1)) / 2)) return undefined;

  const layerOf = sortIntoLayers(choices, links, variables);
  if (layerOf === undefined) return undefined;
  const layers = Array.from({ length: width }, () => new IntList());
  for (const from of others.view()) {
    const layer = layers[layerOf[links.find(clauses[from] >> 1)]];
    for (let k = from; clauses[k] !== 0; k++)
      layer.push(2 * (choiceOf[clauses[k] >> 1] + 1) + (clauses[k] ^ literalOf[clauses[k] >> 1]));
    layer.push(0);
    if (budget.spend(15)) yield;
  }
  return { choices, isExclusive: exclusions.map(({ size }) => size > 0), layers: layers.map((own) => own.view()) };
}

/** Disjoint clauses of the greatest length that hold all variables, with the choice and the literal of each variable. */
function* coverByLongest(
  { variables, clauses }: Problem,
  budget: Budget,
): Steps<{ choices: Int32Array[]; choiceOf: Int32Array; literalOf: Int32Array } | undefined> {
  let width = 0;
  for (let from = 0, to; from < clauses.length; from = to + 1)
    width = Math.max(width, (to = clauseEnd(clauses, from)) - from);
  if (budget.spend(clauses.length)) yield;
  if (width < 3 || variables % width !== 0) return undefined;
  const [choiceOf, literalOf] = [new Int32Array(variables + 1).fill(NONE), new Int32Array(variables + 1)];
  const choices: Int32Array[] = [];
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    if (budget.spend(to - from)) yield;
    if (to - from < width) continue;
    const literals = clauses.slice(from, to);
    if (literals.some((literal) => choiceOf[literal >> 1] !== NONE)) continue;
    for (const literal of literals) [choiceOf[literal >> 1], literalOf[literal >> 1]] = [choices.length, literal];
    choices.push(literals);
  }
  return choices.length * width === variables ? { choices, choiceOf, literalOf } : undefined;
}

/**
 * Gives each set of linked variables the layer of its place in the first choice that it meets, and sorts the choices by layer.
 * The result is by the root of a set. There is none if a choice has two variables in one layer.
 */
function sortIntoLayers(choices: readonly Int32Array[], links: UnionFind, variables: number): Int32Array | undefined {
  const layerOf = new Int32Array(variables + 1).fill(NONE);
  for (const choice of choices) {
    const literals = choice.slice();
    choice.fill(0);
    literals.forEach((literal, place) => {
      const root = links.find(literal >> 1);
      if (layerOf[root] === NONE) layerOf[root] = place;
      choice[layerOf[root]] = literal;
    });
    if (choice.includes(0)) return undefined;
  }
  return layerOf;
}
