// Uses the installed package in each way that loads other code: alone, with flags, on threads, packed, as a library.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { count } from 'chronocount';
import { readCnf, solveAsync } from 'chronocount/node';

const queens = 'node_modules/chronocount/instances/queens-8.cnf';

function run(words, input) {
  const command = ['node_modules/.bin/chronocount', ...words];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { input, encoding: 'utf8' });
  assert.deepEqual([status, stderr], [0, '']);
  return stdout;
}

assert.match(run([queens]), /^c s exact arb int 92$/m);
assert.equal(run(['--quiet', '--timeout', '60'], gzipSync(readFileSync(queens))), '92\n');
assert.equal(run(['--quiet'], spawnSync('xz', ['-c', queens]).stdout), '92\n');
assert.equal(run(['--quiet'], run(['compile', queens, '-o', '-'])), '92\n');
assert.equal(count(await readCnf(queens)), 92n);

// Random clauses with many models, which take a search long enough to start its threads.
let state = 1;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const clauses = Array.from({ length: 500 }, () => [0, 1, 2].map(() => (1 + below(200)) * (2 * below(2) - 1)));
const formula = { variables: 200, clauses };
process.on('warning', assert.fail);
await assert.rejects(solveAsync(formula, { threads: 2, timeout: 3 }), { limit: 'time' });

process.stdout.write(`The packed package works under Node ${process.versions.node}.\n`);
