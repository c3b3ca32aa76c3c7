import type { Budget, Steps } from '../base/budget.js';
import { InputError, type Place, type Warn } from '../base/errors.js';
import { filled, IntList } from '../base/int-list.js';
import { shownMarks, type Vocabulary } from '../formula/formula.js';
import { AND, FALSE_NODE, GraphBuilder, LITERAL, OR, type Graph } from './graph.js';

/** A circuit as a file gives it: a graph, but perhaps neither decomposable nor smooth. */
export interface RawGraph extends Graph {
  placeOf(node: number): Place;
}

/**
 * Variables are numbered in the order in which the file first uses them. Those below one node are then mostly close
 * together, so a set is the bits from its lowest member on.
 */
interface VariableSet {
  readonly offset: number;
  readonly bits: bigint;
}

const EMPTY: VariableSet = { offset: 0, bits: 0n };
/** How many and-nodes deep a decision literal is looked for. */
const DECISION_DEPTH = 4;

/** Checks a raw graph, and adds the free variables that its branches leave out. */
export function* smooth(raw: RawGraph, vocabulary: Vocabulary, warn: Warn, budget: Budget): Steps<Graph> {
  const { kinds, labels, starts, children } = raw;
  const builder = new GraphBuilder(budget);
  const shown = shownMarks(vocabulary);
  const indexes = new Map<number, number>();
  const byIndex: number[] = [];
  const nodes = new Int32Array(kinds.length);
  const sets = filled(kinds.length, EMPTY);
  const usesLeft = new Int32Array(kinds.length);
  for (let k = 0; k < children.length; k++) usesLeft[children[k]]++;
  function* membersOf({ offset, bits }: VariableSet): Generator<number> {
    const digits = bits.toString(2);
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1))
      yield byIndex[offset + digits.length - 1 - at];
  }
  let unconfirmed: number | undefined;

  for (let node = 0; node < kinds.length; node++) {
    const own = children.subarray(starts[node], starts[node + 1]);
    if (kinds[node] === LITERAL) {
      const variable = Math.abs(labels[node]);
      if (variable > vocabulary.variables) {
        throw new InputError(
          `literal ${labels[node]} is out of range: there are ${vocabulary.variables} variables`,
          raw.placeOf(node),
        );
      }
      if (shown[variable] === 0) {
        throw new InputError(
          `variable ${variable} is in the circuit, which cannot be projected; compile the CNF with that projection`,
          raw.placeOf(node),
        );
      }
      if (!indexes.has(variable)) indexes.set(variable, byIndex.push(variable) - 1);
      sets[node] = { offset: indexes.get(variable) ?? 0, bits: 1n };
      nodes[node] = builder.literal(labels[node]);
    } else if (kinds[node] === AND) {
      sets[node] = unite(sets, own, 0, own.length, (shared) => {
        throw new InputError(
          `the children of this and-node share variable ${membersOf(shared).next().value}`,
          raw.placeOf(node),
        );
      });
      nodes[node] = builder.and(own.map((child) => nodes[child]));
    } else {
      const live = own.filter((child) => nodes[child] !== FALSE_NODE);
      const all = (sets[node] = unite(sets, live, 0, live.length));
      const variable = yield* decisionOf(raw, live, nodes, budget);
      if (variable === undefined) unconfirmed ??= node;
      const branches: number[] = [];
      for (const child of live) {
        const missing = all.bits ^ shifted(sets[child], all.offset);
        const parts = [nodes[child]];
        if (missing !== 0n)
          yield* budget.each(membersOf({ offset: all.offset, bits: missing }), 30, (own) =>
            parts.push(builder.free(own)),
          );
        branches.push(builder.and(parts));
      }
      nodes[node] = builder.or(variable ?? 0, branches);
    }
    for (let i = 0; i < own.length; i++) if (--usesLeft[own[i]] === 0) sets[own[i]] = EMPTY;
    if (budget.spend((1 + own.length) * (20 + (byIndex.length >> 8)))) yield;
  }
  if (unconfirmed !== undefined) {
    warn(
      'this or-node is no decision on a variable; results are right only if its children share no model',
      raw.placeOf(unconfirmed),
    );
  }
  yield* budget.each(membersOf(sets[kinds.length - 1]), 10, (variable) => (shown[variable] = 0));
  const parts = new IntList();
  parts.push(nodes[kinds.length - 1]);
  yield* budget.each(shown.keys(), 20, (variable) => shown[variable] === 0 || parts.push(builder.free(variable)));
  return yield* builder.finish(builder.and(parts.view()));
}

function shifted({ offset, bits }: VariableSet, to: number): bigint {
  return offset === to || bits === 0n ? bits : bits << BigInt(offset - to);
}

/** The union over `nodes[from..to)`, as a balanced tree, so that a wide node is not quadratic. */
function unite(
  sets: VariableSet[],
  nodes: Int32Array,
  from: number,
  to: number,
  onShared?: (shared: VariableSet) => never,
): VariableSet {
  if (to - from < 2) return to === from ? EMPTY : sets[nodes[from]];
  const middle = (from + to) >> 1;
  const a = unite(sets, nodes, from, middle, onShared);
  const b = unite(sets, nodes, middle, to, onShared);
  if (a.bits === 0n || b.bits === 0n) return a.bits === 0n ? b : a;
  const offset = Math.min(a.offset, b.offset);
  const left = shifted(a, offset);
  const right = shifted(b, offset);
  if (onShared !== undefined && (left & right) !== 0n) onShared({ offset, bits: left & right });
  return { offset, bits: left | right };
}

/** A variable on which the branches visibly disagree; 0 if there is just one branch, or each pair has its own. */
function* decisionOf(
  raw: RawGraph,
  branches: Int32Array,
  nodes: Int32Array,
  budget: Budget,
): Steps<number | undefined> {
  // The literal mostly stands right below, so look no deeper than needed.
  for (let depth = 1; depth <= DECISION_DEPTH; depth++) {
    const asserted = Array.from(branches, (branch) => collectLiterals(raw, nodes, branch, depth, []));
    let variable: number | undefined = 0;
    for (let i = 1; i < asserted.length && variable !== undefined; i++) {
      const literals = new Set(asserted[i]);
      for (let k = 0; k < i && variable !== undefined; k++) {
        variable = asserted[k].find((literal) => literals.has(-literal));
        if (budget.spend(4 * (asserted[k].length + literals.size))) yield;
      }
    }
    if (variable !== undefined) return branches.length === 2 ? Math.abs(variable) : 0;
  }
  return undefined;
}

/** An or-node whose other children are false asserts what its one child does. */
function collectLiterals(raw: RawGraph, nodes: Int32Array, node: number, depth: number, found: number[]): number[] {
  const { kinds, labels, starts, children } = raw;
  if (kinds[node] === LITERAL) found.push(labels[node]);
  if (kinds[node] === LITERAL || depth === 0) return found;
  const own = children.subarray(starts[node], starts[node + 1]);
  const asserted = kinds[node] === OR ? own.filter((child) => nodes[child] !== FALSE_NODE) : own;
  if (kinds[node] === AND || asserted.length === 1)
    for (const child of asserted) collectLiterals(raw, nodes, child, depth - 1, found);
  return found;
}
