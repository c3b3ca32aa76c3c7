import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { copyInto, Overflow } from '../base/wasm.js';
import type { Problem } from '../formula/problem.js';
import { Machine } from './machine.js';

/** Vertices are 1..`size`. The neighbours of `v` are `neighbours[starts[v] .. starts[v + 1])`. */
export interface Graph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** Joins the variables that share a clause, and makes a star of a long one. They keep their numbers; the centres come after them. */
export function* primalGraph({ variables, clauses }: Problem, budget: Budget): Steps<Graph> {
  const graph = yield* Machine.lend(budget, function* (machine) {
    const { code } = machine;
    const neighbours = new IntList();
    code.takeClauses(variables, copyInto(code, clauses), clauses.length);
    yield* machine.repeat(code.linkLiterals);
    yield* machine.repeat((mostTicks) => {
      const isDone = code.listNeighbours(mostTicks);
      neighbours.append(machine.copyOut(code.piece, code.pieceLength.value));
      return isDone;
    });
    const size = code.primalSize.value;
    return { size, starts: machine.copyOut(code.primalStarts, size + 2), neighbours: neighbours.view() };
  });
  if (graph === undefined) throw new Overflow();
  return graph;
}

export function loadGraph({ code }: Machine, { size, starts, neighbours }: Graph): void {
  code.takeGraph(size, copyInto(code, starts), copyInto(code, neighbours));
}
