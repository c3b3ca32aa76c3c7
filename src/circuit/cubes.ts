import type { Budget } from '../base/budget.js';
import type { Cubes } from '../formula/cubes.js';
import { findLive, type Query } from './query.js';
import { AND, FREE, LITERAL } from './graph.js';

/** The nodes still to be expanded. Choices share its tail, so going back to one costs nothing. */
type Agenda = { readonly node: number; readonly rest: Agenda } | undefined;

/** An or-node with children that have not been tried. */
interface Choice {
  readonly node: number;
  readonly nextEdge: number;
  readonly agenda: Agenda;
  readonly cubeLength: number;
}

/**
 * Disjoint cubes with polynomial delay (Lagniez and Lonca, 2024): one child of each or-node and all children of each
 * and-node make a cube, and the choices advance like an odometer. Nodes without a model are never entered.
 */
export function* cubesOf(query: Query, budget: Budget): Cubes {
  const { kinds, labels, starts, children } = query.circuit.graph;
  const live = yield* findLive(query, budget);
  if (live.at(-1) === 0) return;
  budget.phase = 'enumerating';
  const cube: number[] = [];
  const choices: Choice[] = [];
  const choose = (node: number, edge: number, agenda: Agenda): Agenda => {
    while (live[children[edge]] === 0) edge++;
    let nextEdge = edge + 1;
    while (nextEdge < starts[node + 1] && live[children[nextEdge]] === 0) nextEdge++;
    if (nextEdge < starts[node + 1]) choices.push({ node, nextEdge, agenda, cubeLength: cube.length });
    return { node: children[edge], rest: agenda };
  };
  let agenda: Agenda = { node: kinds.length - 1, rest: undefined };
  for (;;) {
    while (agenda !== undefined) {
      const node: number = agenda.node;
      agenda = agenda.rest;
      const first = starts[node];
      if (kinds[node] === LITERAL) cube.push(labels[node]);
      else if (kinds[node] === AND)
        for (let k = starts[node + 1] - 1; k >= first; k--) agenda = { node: children[k], rest: agenda };
      else if (kinds[node] !== FREE || live[children[first]] !== live[children[first + 1]])
        agenda = choose(node, first, agenda);
      budget.work += 4;
    }
    yield cube.slice();
    if (budget.spend(cube.length)) yield;
    const choice = choices.pop();
    if (choice === undefined) return;
    cube.length = choice.cubeLength;
    agenda = choose(choice.node, choice.nextEdge, choice.agenda);
  }
}
