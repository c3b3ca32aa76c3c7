import type { Budget, Steps } from '../formula/budget.js';
import { InputError, type Place } from '../formula/errors.js';
import { shownVariables, type Vocabulary } from '../formula/formula.js';
import { AND, FALSE_NODE, GraphBuilder, LITERAL, OR, type Graph } from './graph.js';

/** A circuit as a file gives it: a graph, but perhaps neither decomposable nor smooth. */
export interface Draft extends Graph {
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

/** Checks a draft, and adds the free variables that its branches leave out. */
export function* smooth(
  draft: Draft,
  vocabulary: Vocabulary,
  warn: (message: string, place: Place) => void,
  budget: Budget,
): Steps<Graph> {
  const { kinds, labels, starts, children } = draft;
  const builder = new GraphBuilder(budget);
  const shown = vocabulary.projection && new Set(vocabulary.projection);
  const indexes = new Map<number, number>();
  const byIndex: number[] = [];
  const nodes = new Int32Array(kinds.length);
  const sets = new Array<VariableSet>(kinds.length).fill(EMPTY);
  const usesLeft = new Int32Array(kinds.length);
  for (let k = 0; k < children.length; k++) usesLeft[children[k]]++;
  const membersOf = ({ offset, bits }: VariableSet): number[] => {
    const digits = bits.toString(2);
    return Array.from(digits.matchAll(/1/g), ({ index }) => byIndex[offset + digits.length - 1 - index]);
  };
  let unconfirmed: number | undefined;

  for (let node = 0; node < kinds.length; node++) {
    const own = children.subarray(starts[node], starts[node + 1]);
    if (kinds[node] === LITERAL) {
      const variable = Math.abs(labels[node]);
      if (variable > vocabulary.variables) {
        throw new InputError(
          `literal ${labels[node]} is out of range: there are ${vocabulary.variables} variables`,
          draft.placeOf(node),
        );
      }
      if (shown?.has(variable) === false) {
        throw new InputError(
          `variable ${variable} is in the circuit, which cannot be projected; compile the CNF with that projection`,
          draft.placeOf(node),
        );
      }
      if (!indexes.has(variable)) indexes.set(variable, byIndex.push(variable) - 1);
      sets[node] = { offset: indexes.get(variable) ?? 0, bits: 1n };
      nodes[node] = builder.literal(labels[node]);
    } else if (kinds[node] === AND) {
      sets[node] = unite(sets, own, 0, own.length, (shared) => {
        throw new InputError(
          `the children of this and-node share variable ${membersOf(shared)[0]}`,
          draft.placeOf(node),
        );
      });
      nodes[node] = builder.and(own.map((child) => nodes[child]));
    } else {
      const live = own.filter((child) => nodes[child] !== FALSE_NODE);
      const all = (sets[node] = unite(sets, live, 0, live.length));
      const variable = decisionOf(draft, live);
      if (variable === undefined) unconfirmed ??= node;
      const branches = live.map((child) => {
        const missing = all.bits ^ shifted(sets[child], all.offset);
        if (missing === 0n) return nodes[child];
        const free = membersOf({ offset: all.offset, bits: missing }).map((own) => builder.free(own));
        budget.work += 20 * free.length;
        return builder.and([nodes[child], ...free]);
      });
      nodes[node] = builder.or(variable ?? 0, branches);
    }
    for (let i = 0; i < own.length; i++) if (--usesLeft[own[i]] === 0) sets[own[i]] = EMPTY;
    if (budget.spend((1 + own.length) * (20 + (byIndex.length >> 8)))) yield;
  }
  if (unconfirmed !== undefined) {
    warn(
      'this or-node is no decision on a variable; results are right only if its children share no model',
      draft.placeOf(unconfirmed),
    );
  }
  const covered = new Set(membersOf(sets[kinds.length - 1]));
  const free = shownVariables(vocabulary).filter((variable) => !covered.has(variable));
  return yield* builder.finish(
    builder.and([nodes[kinds.length - 1], ...free.map((variable) => builder.free(variable))]),
  );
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
function decisionOf(draft: Draft, branches: Int32Array): number | undefined {
  // The literal mostly stands right below, so look no deeper than needed.
  for (let depth = 1; depth <= DECISION_DEPTH; depth++) {
    const asserted = Array.from(branches, (branch) => collectLiterals(draft, branch, depth, []));
    let variable: number | undefined = 0;
    for (let i = 1; i < asserted.length && variable !== undefined; i++) {
      const literals = new Set(asserted[i]);
      for (let k = 0; k < i && variable !== undefined; k++)
        variable = asserted[k].find((literal) => literals.has(-literal));
    }
    if (variable !== undefined) return branches.length === 2 ? Math.abs(variable) : 0;
  }
  return undefined;
}

function collectLiterals(draft: Draft, node: number, depth: number, found: number[]): number[] {
  const { kinds, labels, starts, children } = draft;
  if (kinds[node] === LITERAL) found.push(labels[node]);
  else if (depth > 0 && (kinds[node] !== OR || starts[node + 1] - starts[node] === 1)) {
    for (let k = starts[node]; k < starts[node + 1]; k++) collectLiterals(draft, children[k], depth - 1, found);
  }
  return found;
}
