import type { Budget, Steps } from '../../base/budget.js';
import { gateOn, inputsOf, type Gate, type GateFormula } from '../../formula/gates.js';
import { asOneGate } from '../../formula/one-gate.js';

/** A formula as one gate. A node is a variable or a gate, by its number. */
export interface Netlist {
  readonly variables: number;
  /** By node. A variable has none. */
  readonly gates: (Gate | undefined)[];
  readonly root: number;
  /**
   * The gates that nothing below them gets around, each after those below it. The root is the last. Whatever lies below
   * a module matters to the rest only through its value, so there it can stand as a variable.
   */
  readonly modules: number[];
}

/** The dates of a depth-first walk between which a node and all below it are met. */
interface Span {
  from: number;
  to: number;
  readonly inputs: number[];
}

export function* netlistOf(cnf: GateFormula, withModules: boolean, budget: Budget): Steps<Netlist> {
  const { variables } = cnf;
  const gates = Array.from<Gate | undefined>({ length: variables + 1 }).concat(yield* asOneGate(cnf, budget));
  const root = gates.length - 1;
  return { variables, gates, root, modules: withModules ? yield* findModules(gates, root, budget) : [root] };
}

/** By the dates of one walk (Dutuit and Rauzy, 1996). Some inputs of an and-gate may become a new gate, which is a module. */
function* findModules(gates: (Gate | undefined)[], root: number, budget: Budget): Steps<number[]> {
  const [first, left, last] = [0, 1, 2].map(() => new Int32Array(gates.length));
  const postorder: number[] = [];
  let date = 0;
  first[root] = ++date;
  for (const path = [{ node: root, next: 1 }]; path.length > 0;) {
    const top = path[path.length - 1];
    const input = gates[top.node]?.[top.next++] as number | undefined;
    if (input === undefined) {
      left[top.node] = last[top.node] = ++date;
      postorder.push(top.node);
      path.pop();
    } else if (first[Math.abs(input)] > 0) last[Math.abs(input)] = ++date;
    else {
      first[Math.abs(input)] = ++date;
      path.push({ node: Math.abs(input), next: 1 });
    }
    if (budget.spend(10)) yield;
  }

  const [from, to] = [first.slice(), last.slice()];
  const modules: number[] = [];
  const asModule = (inputs: number[]): number => {
    if (inputs.length > 1) modules.push(gates.push(gateOn('and', inputs)) - 1);
    return inputs.length > 1 ? gates.length - 1 : inputs[0];
  };
  yield* budget.each(postorder, 50, (node) => {
    const gate = gates[node];
    if (gate === undefined) return;
    const spans = joined(
      inputsOf(gate).map((own) => ({ from: from[Math.abs(own)], to: to[Math.abs(own)], inputs: [own] })),
    );
    const isInside = (span: Span): boolean => span.from > first[node] && span.to < left[node];
    const [inside, outside] = [spans.filter(isInside), spans.filter((span) => !isInside(span))];
    from[node] = Math.min(from[node], spans.at(0)?.from ?? Infinity);
    to[node] = Math.max(to[node], spans.at(-1)?.to ?? 0);
    if (gate[0] === 'and' && inside.length > 0 && spans.length > 1) {
      const parts = inside.map(({ inputs }) => asModule(inputs));
      gates[node] = gateOn(
        'and',
        outside.length === 0 ? parts : [asModule(parts), ...outside.flatMap(({ inputs }) => inputs)],
      );
    }
    if (outside.length === 0) modules.push(node);
    budget.work += 20 * gate.length;
  });
  return modules;
}

/** Spans that overlap become one. They come out ascending. */
function joined(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.sort((a, b) => a.from - b.from)) {
    const previous = result.at(-1);
    if (previous === undefined || previous.to < span.from) result.push(span);
    else {
      previous.to = Math.max(previous.to, span.to);
      previous.inputs.push(span.inputs[0]);
    }
  }
  return result;
}
