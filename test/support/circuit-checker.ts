// Reads circuit files on its own, as strictly as other tools do, and checks them by truth table.
import assert from 'node:assert/strict';
import { holds, maskOf, range } from './brute-force.js';

interface Checked {
  /** The variables below the node. */
  mask: number;
  /** Bit m is its value under assignment m. */
  table: bigint;
}

function checker(variables: number, smooth: boolean) {
  const size = 1 << variables;
  const tables = range(variables).map((v) =>
    BigInt(
      `0b${range(size)
        .map((i) => +holds(size - i, v))
        .join('')}`,
    ),
  );
  const all = (1n << BigInt(size)) - 1n;
  const literal = (l: number): Checked => ({
    mask: maskOf([Math.abs(l)]),
    table: l > 0 ? tables[l - 1] : all ^ tables[-l - 1],
  });
  const and = (parts: Checked[]) =>
    parts.reduce(
      (a, b) => {
        assert.equal(a.mask & b.mask, 0, 'not decomposable');
        return { mask: a.mask | b.mask, table: a.table & b.table };
      },
      { mask: 0, table: all },
    );
  const or = (parts: Checked[]) =>
    parts.reduce(
      (a, b) => {
        assert.equal(a.table & b.table, 0n, 'not deterministic');
        assert.ok(!smooth || b.mask === parts[0].mask, 'not smooth');
        return { mask: a.mask | b.mask, table: a.table | b.table };
      },
      { mask: 0, table: 0n },
    );
  return { literal, and, or };
}

function linesIn(text: string) {
  assert.match(text, /^(\S+( \S+)*\n)+$/);
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' '));
}

function checkC2d(text: string, variables: number): Checked {
  const { literal, and, or } = checker(variables, true);
  const [header, ...lines] = linesIn(text);
  const nodes: Checked[] = [];
  const edges: number[] = [];
  for (const [kind, ...words] of lines) {
    const numbers = words.map(Number);
    const children = kind === 'L' ? [] : numbers.slice(kind === 'A' ? 1 : 2);
    const parts = children.map((child) => nodes[child]);
    edges.push(...children);
    if (kind !== 'L') assert.equal(numbers[kind === 'A' ? 0 : 1], children.length);
    if (kind === 'O' && parts.length > 0) {
      const sides = parts.map(({ table }) =>
        [1, -1].filter((sign) => (table & literal(sign * numbers[0]).table) !== 0n),
      );
      assert.deepEqual(sides.flat().sort(), [-1, 1], 'not a decision on its variable');
    }
    nodes.push(kind === 'L' ? literal(numbers[0]) : kind === 'A' ? and(parts) : or(parts));
  }
  assert.equal(header.join(' '), `nnf ${nodes.length} ${edges.length} ${variables}`);
  assert.equal(new Set(edges).size, nodes.length - 1, 'unreachable nodes');
  return nodes.at(-1)!;
}

function checkD4(text: string, variables: number): Checked {
  const { literal, and, or } = checker(variables, false);
  const nodes: { kind: string; arcs: number[][]; checked?: Checked }[] = [];
  for (const [first, ...words] of linesIn(text)) {
    assert.equal(words.pop(), '0');
    if (/[oatf]/.test(first)) assert.equal(nodes.push({ kind: first, arcs: [] }), Number(words[0]));
    else {
      assert.ok(Number(words[0]) <= nodes.length, 'an arc before its target');
      nodes[Number(first) - 1].arcs.push(words.map(Number));
    }
  }
  const visit = (id: number): Checked => {
    const node = nodes[id - 1];
    const parts = () => node.arcs.map(([target, ...literals]) => and([visit(target), ...literals.map(literal)]));
    return (node.checked ??= /[at]/.test(node.kind) ? and(parts()) : or(parts()));
  };
  const root = visit(1);
  assert.ok(
    nodes.every(({ checked }) => checked),
    'unreachable nodes',
  );
  return root;
}

/** The models of a sound circuit file on the shown variables, as `modelsOf` gives them. */
export function modelsOfCircuit(text: string, variables: number, shown: number[]): number[] {
  const isC2d = text.startsWith('nnf');
  const { mask, table } = isC2d ? checkC2d(text, variables) : checkD4(text, variables);
  const hidden = ~maskOf(shown);
  assert.equal(mask & hidden, 0, 'a hidden variable');
  assert.ok(!isC2d || table === 0n || mask === ~hidden, 'not smooth at the root');
  return [...table.toString(2)]
    .reverse()
    .flatMap((bit, model) => (bit === '1' && (model & hidden) === 0 ? [model] : []));
}
