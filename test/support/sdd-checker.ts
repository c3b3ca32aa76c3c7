// Reads the SDD package's two files by their definition, and shares no logic with the product.
import assert from 'node:assert/strict';
import { holds, range } from './brute-force.js';

const rowsOf = (text: string, header: string) => {
  const [[word, count], ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  assert.deepEqual([word, Number(count)], [header, rows.length]);
  return rows.map(([kind, ...numbers]) => [kind, numbers.map(Number)] as const);
};

/** By id: the ids below it from left to right, which must be consecutive. */
function readVtree(text: string) {
  const [spans, leaves] = [new Map<number, number[]>(), new Map<number, number>()];
  for (const [kind, [id, a, b]] of rowsOf(text, 'vtree')) {
    if (kind === 'L') leaves.set(a, id);
    spans.set(id, kind === 'L' ? [id] : [...spans.get(a)!, id, ...spans.get(b)!]);
  }
  assert.deepEqual([...spans.values()].at(-1), range(spans.size, 0));
  return { spans, leaves };
}

/** The models as bit masks. It checks that the SDD respects the vtree, and is partitioned, compressed and trimmed. */
export function modelsOfSdd({ sdd, vtree }: { sdd: string; vtree: string }, variables: number): number[] {
  const { spans, leaves } = readVtree(vtree);
  assert.deepEqual(
    [...leaves.keys()].sort((a, b) => a - b),
    range(variables),
  );
  const all = range(2 ** variables, 0);
  const tableOf = (test: (model: number) => boolean) =>
    BigInt(
      `0b${all
        .map((model) => +test(model))
        .reverse()
        .join('')}`,
    );
  const truth = tableOf(() => true);
  const nodes: { table: bigint; at?: number }[] = [];
  for (const [kind, [id, at, ...rest]] of rowsOf(sdd, 'sdd')) {
    assert.equal(id, nodes.length);
    if (kind === 'L') assert.equal(leaves.get(Math.abs(rest[0])), at);
    let table = kind === 'L' ? tableOf((model) => holds(model, rest[0])) : kind === 'T' ? truth : 0n;
    let primes = 0n;
    for (let i = 0; kind === 'D' && i < rest[0]; i++) {
      const [prime, sub] = [nodes[rest[2 * i + 1]], nodes[rest[2 * i + 2]]];
      assert.ok(spans.get(at)!.includes(prime.at!) && prime.at! < at);
      assert.ok(sub.at === undefined || (spans.get(at)!.includes(sub.at) && sub.at > at));
      assert.equal(primes & prime.table, 0n);
      primes |= prime.table;
      table |= prime.table & sub.table;
    }
    if (kind === 'D') {
      const subs = [nodes[rest[2]], nodes[rest[4]]];
      assert.deepEqual([primes, rest[0]], [truth, 2]);
      assert.ok(subs[0].table !== subs[1].table && subs.some((sub) => sub.at !== undefined));
    }
    nodes.push({ table, at });
  }
  const bits = [...nodes.at(-1)!.table.toString(2)].reverse();
  return all.filter((model) => bits[model] === '1');
}
