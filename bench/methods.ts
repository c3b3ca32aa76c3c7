// Each of the papers' other methods beside the default, on the kind of formula that its paper shows it winning on.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atOnce, Budget } from '../src/base/budget.js';
import { Random } from '../src/base/random.js';
import { cnfLines } from '../src/formats/cnf/write-cnf.js';
import { checkFormula } from '../src/formula/formula.js';
import { withScratch } from '../src/node/output.js';
import { families, type Generated } from './families.js';

const SECONDS = 10;
const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
const dimacs = (formula: Generated, budget = new Budget()): string =>
  [...cnfLines(atOnce(checkFormula(formula, budget)), budget)].join('');
const threeSat = (variables: number, clauses: number, shown: number): [string, () => string] => [
  `3-SAT ${variables}/${clauses}/${shown}`,
  () => dimacs({ ...families.random3Sat(variables, (clauses + 0.5) / variables, 1), projection: upTo(shown) }),
];

/** A random expression of this depth on 24 names. */
function expression(depth: number, random = new Random(1)): string {
  if (depth === 0) return `${random.below(2) ? '!' : ''}x${random.below(24)}`;
  return `(${expression(depth - 1, random)} ${depth % 2 ? '&' : '|'} ${expression(depth - 1, random)})`;
}

/** A random graph with one of three colours on each vertex. Only the first is shown, so it is a question for the solver. */
function colouring(vertices: number, edges: number): string {
  const random = new Random(1);
  const clauses = upTo(vertices).map((v) => [3 * v - 2, 3 * v - 1, 3 * v]);
  while (clauses.length < vertices + 3 * edges) {
    const [a, b] = [random.below(vertices), random.below(vertices)];
    if (a !== b) clauses.push(...upTo(3).map((colour) => [-(3 * a + colour), -(3 * b + colour)]));
  }
  return dimacs({ variables: 3 * vertices, clauses, projection: [1, 2, 3] });
}

const ENUMERATE = 'enumerate --summary';

/** The formula, the command, and the flags to set against it. "3-SAT 100/150/20" has 100 variables, 150 clauses and 20 shown. */
// prettier-ignore
const RACES: readonly (readonly [name: string, text: () => string, command: string, variants: string[]])[] = [
  ['A clause of 100,000', () => dimacs({ variables: 1e5, clauses: [upTo(1e5)] }), 'count', ['--engine dual']],
  ['An expression of depth 8', () => expression(8), 'count', ['--engine dual']],
  ['An expression of depth 8', () => expression(8), ENUMERATE, ['--shrink', '--entailment syntactic', '--entailment sat']],
  [...threeSat(100, 150, 20), ENUMERATE, ['--entailment qbf', '--via blocking', '--via bdd']],
  [...threeSat(100, 150, 35), 'count', ['--engine cubes']],
  [...threeSat(1000, 2500, 30), 'count', ['--engine cubes', '--no-cube-trials']],
  [...threeSat(100, 350, 25), 'count', ['--engine forget']],
  ['A 6 × 6 grid', () => dimacs(families.grid(6)), ENUMERATE, ['--via bdd', '--via bdd --no-cutsets']],
  ['A 14 × 14 grid', () => dimacs(families.grid(14)), 'compile -o f.out', ['--format sdd']],
  ['A 14 × 14 grid', () => dimacs(families.grid(14)), 'count', ['--vtree f.out.vtree']],
  ['3-colouring, 400 vertices', () => colouring(400, 900), `${ENUMERATE} --via blocking`, ['--graph-backtracking']],
  [...threeSat(200, 780, 200), 'count --threads 2', ['--clause-sharing']],
];

/** The time, with the number of cubes where they are listed, and the count. */
function measure(words: string, folder: string): { cell: string; count?: string } {
  const start = performance.now();
  const threads = words.startsWith('count') && !words.includes('--threads') ? ['--threads=1'] : [];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [BIN, ...words.split(' '), 'f', `--timeout=${SECONDS}`, ...threads],
    { cwd: folder, encoding: 'utf8' },
  );
  if (status === 3) return { cell: '–' };
  if (status !== 0) throw new Error(`${words}: ${stderr}`);
  const [cubes, count] = [/^c o cubes (\d+)/m, /^c (?:o models|s exact arb int) (\d+)/m].map(
    (line) => line.exec(stdout)?.[1],
  );
  return {
    cell: `${((performance.now() - start) / 1000).toFixed(1)} s${cubes === undefined ? '' : `, ${cubes} cubes`}`,
    count,
  };
}

const pattern = new RegExp(process.argv[2] ?? '');
const folder = mkdtempSync(join(tmpdir(), 'chronocount-bench-'));
console.log('| Formula | Command | Default | Method | With it |\n| --- | --- | --- | --- | --- |');
await withScratch([folder], async () => {
  for (const [name, text, command, variants] of RACES.filter(([name, , , variants]) =>
    pattern.test(`${name} ${variants}`),
  )) {
    writeFileSync(join(folder, 'f'), text());
    const plain = measure(command, folder);
    for (const variant of variants) {
      const { cell, count } = measure(`${command} ${variant}`, folder);
      if (count && plain.count && count !== plain.count)
        throw new Error(`${variant} counts ${count}, not ${plain.count}`);
      console.log(`| ${name} | ${command} | ${plain.cell} | ${variant} | ${cell} |`);
    }
  }
});
