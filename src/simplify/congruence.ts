import { hashOf } from '../base/bits.js';
import type { Steps } from '../base/budget.js';
import { IntList, sortRange } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { UnionFind } from '../base/union-find.js';
import { equate } from './equivalences.js';
import { AND, ARITY, INPUTS, KIND, listGates, OUTPUT } from './gate-list.js';
import type { Workspace } from './workspace.js';

const BYTES_PER_GATE_WORD = 12;
const BYTES_PER_VARIABLE = 24;

/**
 * Congruence closure (Biere, Fazekas, Fleury and Froleyks, 2024): gates of one kind with equal inputs have equal outputs,
 * which may make the inputs of further gates equal. It only adds the equivalences, as binary clauses.
 */
export function* closeCongruence(workspace: Workspace, workLimit: number): Steps {
  const { budget } = workspace.context;
  const gates = yield* listGates(workspace, workLimit);
  if (gates.size === 0) return;
  budget.reserve(BYTES_PER_GATE_WORD * gates.size + BYTES_PER_VARIABLE * workspace.variables);
  const closure = new Closure(workspace, gates.view());
  const { queue } = closure;
  for (let head = 0; head < queue.size && budget.work < workLimit && !workspace.refuted; head++) {
    closure.visit(queue.items[head]);
    if (budget.spend(20)) yield;
  }
}

class Closure {
  /** The gates whose inputs may have changed. */
  readonly queue = new IntList();
  /** Of literals. Each step is also taken for the negations. */
  private readonly equal: UnionFind;
  /** By variable that stands for its class: the gates that have one of the class as an input. */
  private readonly users: IntLists;
  /** By hash of the inputs: where in `earlier` the link of the last gate that had it stands, or 0. */
  private readonly heads: Int32Array;
  /** Pairs of a gate and the link to the next. A gate whose inputs have changed stays, and matches nothing wrongly. */
  private readonly earlier = new IntList();

  constructor(
    private readonly workspace: Workspace,
    private readonly gates: Int32Array,
  ) {
    const rooms = new Int32Array(workspace.variables + 1);
    for (let gate = 0; gate < gates.length; gate = this.end(gate)) {
      this.queue.push(gate);
      for (let k = gate + INPUTS; k < this.end(gate); k++) rooms[gates[k] >> 1]++;
    }
    this.users = new IntLists(rooms);
    for (let gate = 0; gate < gates.length; gate = this.end(gate))
      for (let k = gate + INPUTS; k < this.end(gate); k++) this.users.push(gates[k] >> 1, gate);
    this.equal = new UnionFind(2 * workspace.variables + 2);
    this.heads = new Int32Array(2 ** (33 - Math.clz32(this.queue.size)));
    workspace.context.budget.work += 4 * gates.length;
  }

  visit(gate: number): void {
    const { gates, heads, earlier } = this;
    const first = gate + INPUTS;
    for (let k = first; k < this.end(gate); k++) gates[k] = this.equal.find(gates[k]);
    this.workspace.context.budget.work += 6 * gates[gate + ARITY];
    const isCopy = gates[gate + KIND] === AND ? this.normalizeAnd(gate) : this.normalizeChoice(gate);
    if (isCopy) return this.merge(gates[gate + OUTPUT], gates[this.end(gate) - 1]);
    const slot = hashOf(gates, first, this.end(gate)) >>> (Math.clz32(heads.length) + 1);
    for (let link = heads[slot]; link !== 0; link = earlier.items[link]) {
      const other = earlier.items[link - 1];
      if (this.areAlike(gate, other)) return this.merge(gates[gate + OUTPUT], gates[other + OUTPUT]);
    }
    earlier.push(gate);
    earlier.push(heads[slot]);
    heads[slot] = earlier.size - 1;
  }

  private end(gate: number): number {
    return gate + INPUTS + this.gates[gate + ARITY];
  }

  /** Sorts the inputs and drops repeats. Says whether only one is left. */
  private normalizeAnd(gate: number): boolean {
    const { gates } = this;
    const first = gate + INPUTS;
    const end = this.end(gate);
    sortRange(gates, first, end);
    let last = first;
    for (let k = first + 1; k < end; k++) if (gates[k] !== gates[last]) gates[++last] = gates[k];
    gates[gate + ARITY] = last + 1 - first;
    return last === first;
  }

  /** Makes the condition and the first value positive. Says whether both values are the same. */
  private normalizeChoice(gate: number): boolean {
    const { gates } = this;
    const at = gate + INPUTS;
    const swap = gates[at] & 1;
    const then = gates[at + 1 + swap];
    const otherwise = gates[at + 2 - swap];
    gates[at] ^= swap;
    gates[at + 1] = then ^ (then & 1);
    gates[at + 2] = otherwise ^ (then & 1);
    gates[gate + OUTPUT] ^= then & 1;
    return then === otherwise;
  }

  private areAlike(gate: number, other: number): boolean {
    const { gates } = this;
    let k = ARITY;
    while (gate + k < this.end(gate) && gates[gate + k] === gates[other + k]) k++;
    return gate + k === this.end(gate) && gates[gate + KIND] === gates[other + KIND];
  }

  /** The class with fewer users joins the other, so that each gate is visited again only a few times. */
  private merge(one: number, other: number): void {
    const { equal, users, workspace } = this;
    const a = equal.find(one);
    const b = equal.find(other);
    if (a === b) return;
    equate(workspace, a, b);
    workspace.context.statistics.congruentGates++;
    if (a === (b ^ 1)) return;
    const [leaving, staying] = users.size(a >> 1) < users.size(b >> 1) ? [a, b] : [b, a];
    equal.attach(leaving, staying);
    equal.attach(leaving ^ 1, staying ^ 1);
    for (const gate of users.view(leaving >> 1).slice()) {
      users.push(staying >> 1, gate);
      this.queue.push(gate);
    }
  }
}
