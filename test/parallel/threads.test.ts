import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { families } from '../../bench/families.js';
import { atOnce, Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive, driveAsync } from '../../src/base/drive.js';
import { BODY } from '../../src/engines/search/components.js';
import { Search } from '../../src/engines/search/search.js';
import { encode } from '../../src/formula/encode.js';
import { fromDimacs } from '../../src/formula/problem.js';
import { solve, type Formula } from '../../src/index.js';
import { NODE_HOST } from '../../src/node/host.js';
import { ThreadPool } from '../../src/node/thread-pool.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { solveInput } from '../../src/tasks/count.js';
import { IntegerAlgebra } from '../../src/values/integer-algebra.js';
import { poolsAgreeWithOneThread, sharedUnionsAgreeWithTheSearch } from '../properties/sharing.js';
import { range } from '../support/brute-force.js';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';
import { check, unreached } from '../support/property.js';
import { checked, finish } from '../support/steps.js';

const { run, write, path } = scratch();
const WORKER = pathToFileURL(`${ROOT}dist/node/worker.js`);

const AT_FIRST_TASK = `import { workerData } from 'node:worker_threads';
Atomics.add(workerData.arrivals, 0, 1);
workerData.port`;

const hastyContext = () =>
  new Context(new Budget({ memory: 8000 }, NODE_HOST), { diagrams: false, rounds: false, kernel: false }, 1e-3);

async function onThreads(formula: Formula, size: number, script = WORKER, float = false, warnings: string[] = []) {
  const context = hastyContext();
  const pool = new ThreadPool(
    size,
    context,
    (message) => warnings.push(message),
    () => script,
  );
  await vi.waitUntil(() => pool.start() || warnings.length > 0, { timeout: 60_000 });
  return await driveAsync(
    solveInput(checked(formula), { workers: workersFrom(pool, context), float }, context),
    context.budget,
    {},
  ).finally(() => pool.close());
}

test('any pool gives the answer of one thread, in any order of turns', async () => {
  expect(
    unreached(await check(poolsAgreeWithOneThread, 700), [
      'mc',
      'wmc',
      'pmc',
      'pwmc',
      'search',
      'domains',
      'auto',
      'importedClauses',
    ]),
  ).toEqual([]);
});

test('so does the search that collects its models in a diagram, or it gives up', async () => {
  expect(unreached(await check(sharedUnionsAgreeWithTheSearch, 300), ['shared', 'outgrown'])).toEqual([]);
});

test('so do worker threads, for all four tasks', async () => {
  const plain = families.random3Sat(50, 2.5, 1);
  const projected = families.projected(plain);
  for (const [index, formula] of [plain, families.weighted(plain), projected, families.weighted(projected)].entries()) {
    const { value, statistics } = await onThreads(formula, 1 + index);
    expect(value).toEqual(solve(formula).value);
    expect(statistics.jobs).toBeGreaterThan(0);
  }
  const weighted = families.weighted(plain);
  expect((await onThreads(weighted, 2, WORKER, true)).value.toNumber() / solve(weighted).value.toNumber()).toBeCloseTo(
    1,
    8,
  );
});

test.each([1, 3])('dense tables that %i workers help to fill give the digits of one thread', async (size) => {
  const { variables, clauses } = families.grid(18);
  const tables = clauses.map(([a, b], index) => ({
    scope: [a, b].map((literal) => [-literal, literal]),
    entries: [index % 7 === 0 ? 0 : 1e-3, 2, 3, 100 + index],
  }));
  const formula = { variables, clauses: [], tables };
  const [shared, context] = [await onThreads(formula, size, WORKER, true), hastyContext()];
  const alone = drive(solveInput(checked(formula), { float: true }, context), context.budget);
  expect([shared.value, shared.digits, shared.statistics.engines]).toEqual([alone.value, alone.digits, ['tables']]);
  expect(shared.statistics.jobs).toBeGreaterThan(0);
});

test('a cache does not outlive a job whose sibling, in another job, is unsatisfiable', () => {
  const [a, b, c, p, q, z] = range(6);
  const clauses = [[a, b, c], [-z, p, q], [-z, p, -q], [-z, -p, q], [-z, -p, -q]]; // prettier-ignore
  const countBoth = (settle: boolean) => {
    const context = new Context();
    const { budget } = context;
    const encoded = drive(encode(checked({ variables: 6, clauses }), budget), budget).problem;
    const problem = { ...encoded, redundant: Int32Array.of(...[-z, -a, b].map(fromDimacs), 0) };
    const search = drive(
      Search.of(
        problem,
        finish(IntegerAlgebra.of, problem),
        { priority: new Float64Array(7), cacheBytes: 1e6 },
        context,
      ),
      budget,
    );
    // The first clause with its three variables, under z and then under its negation.
    const component = Int32Array.of(3, 1, ...new Array(BODY - 2).fill(0), a, b, c, 0);
    return [z, -z].map((literal) => {
      search.start({ cube: Int32Array.of(fromDimacs(literal)), component });
      const { value } = drive(search.step(Infinity), budget) as { value: number };
      if (settle) drive(search.settle(), budget);
      return value;
    });
  };
  expect(countBoth(false)).toEqual([5, 5]);
  expect(countBoth(true)).toEqual([5, 7]);
});

test.each(['process.exit(1)', 'throw new Error("broken")'])(
  'a worker that dies by %s is an error, never a smaller count',
  async (code) => {
    const script = pathToFileURL(path(write('dying.mjs', `${AT_FIRST_TASK}.once('message', () => { ${code}; });`)));
    await expect(onThreads(families.random3Sat(50, 2.5, 1), 2, script)).rejects.toThrow(/stopped with code 1|broken/);
  },
);

test('a worker that meets the memory limit says so, and is not taken for dead', async () => {
  const pool = new ThreadPool(
    1,
    new Context(new Budget({ memory: 1 })),
    () => {},
    () => WORKER,
  );
  await vi.waitUntil(() => pool.start(), { timeout: 60_000 });
  const { problem } = atOnce(encode(checked(families.chain(20_000)), new Budget()));
  pool.send(0, {
    kind: 'open',
    runId: 1,
    blueprint: { engine: 'search', problem, settings: { priority: new Float64Array(0), cacheBytes: 0 } },
    cacheBytes: 0,
    valueType: 'exact',
  });
  await new Promise((resolve) => setTimeout(resolve, 1000));
  await vi.waitFor(() => expect(() => pool.receive()).toThrow(/memory limit/), { timeout: 30_000 });
  pool.close();
});

test.each([
  ['is missing', 'missing.mjs'],
  ["is someone else's", write('other.mjs', '')],
])('where the worker file %s, the count goes on with one thread and a warning', async (_, name) => {
  const [formula, warnings] = [families.random3Sat(50, 2.5, 1), []];
  const { value, statistics } = await onThreads(formula, 2, pathToFileURL(path(name)), false, warnings);
  expect([value, statistics.jobs, warnings]).toEqual([
    solve(formula).value,
    0,
    [expect.stringContaining('one thread')],
  ]);
});

test.each(['esm', 'cjs'] as const)("so it does in a user's %s bundle", async (format) => {
  const formula = families.random3Sat(66, 2.4, 1);
  const contents = `import { solveAsync } from './dist/node/index.js';
    solveAsync(${JSON.stringify(formula)}, { threads: 2, kernel: false }).then(({ value }) => console.log(String(value)));`;
  const outfile = path(format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'error',
  });
  expect(spawnSync(process.execPath, [outfile], { encoding: 'utf8' })).toMatchObject({
    stdout: `${solve(formula).value}\n`,
    stderr: expect.stringContaining('goes on with one thread'),
  });
});

test('the command starts threads only for a count that lasts', () => {
  const statisticsOf = (formula: Formula, ...args: string[]) =>
    JSON.parse(run(['--json', ...args], dimacs(formula)).stdout).statistics;
  expect(statisticsOf(families.queens(6), '--threads', '4').jobs).toBe(0);
  expect(statisticsOf(HARD, '--threads', '2', '--timeout', '4').jobs).toBeGreaterThan(0);
});

test("the built library's async count uses threads, and shares the main entry point's classes", async () => {
  const [library, node] = await Promise.all(
    ['dist/index.js', 'dist/node/index.js'].map((file) => import(`${ROOT}${file}`)),
  );
  const formula = families.random3Sat(66, 2.4, 1);
  const { value, statistics } = await node.solveAsync(formula, { threads: 2, kernel: false });
  expect(value).toBeInstanceOf(library.Rational);
  expect(value.numerator).toBe(library.count(formula));
  expect(statistics.jobs).toBeGreaterThan(0);
});
