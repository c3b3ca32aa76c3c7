// npm run bench:questions -- FILE...: the time of one more question to a prepared input, in the library and through a pipe.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Random } from '../src/base/random.js';
import { AND, LITERAL, type Graph } from '../src/circuit/graph.js';
import { compile, prepare } from '../src/index.js';
import { readFormula } from '../src/node/index.js';

const SECONDS = 1;
const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** The mean of the calls that fit into a second, after as long for warming up. */
async function millisecondsOf(call: () => unknown): Promise<string> {
  let mean = 0;
  for (let round = 0; round < 2; round++) {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 1000 * SECONDS; calls++) await call();
    mean = (performance.now() - start) / calls;
  }
  return `${Number(mean.toPrecision(2))} ms`;
}

/** A value and its gradient as a user would write them, with a division that fails at a weight of 0. */
function plainLoop({ kinds, starts, children }: Graph, values: Float64Array, slopes: Float64Array): void {
  for (let node = 0; node < kinds.length; node++) {
    let value = kinds[node] === LITERAL ? 0.5 : kinds[node] === AND ? 1 : 0;
    if (kinds[node] === AND) for (let k = starts[node]; k < starts[node + 1]; k++) value *= values[children[k]];
    else for (let k = starts[node]; k < starts[node + 1]; k++) value += values[children[k]];
    values[node] = value;
  }
  slopes.fill(0)[kinds.length - 1] = 1;
  for (let node = kinds.length - 1; node >= 0; node--) {
    const [slope, flow] = [slopes[node], slopes[node] * values[node]];
    for (let k = starts[node]; k < starts[node + 1]; k++)
      slopes[children[k]] += kinds[node] === AND ? flow / values[children[k]] : slope;
  }
}

/** Each request waits for the answer to the one before it. */
async function throughPipe(file: string): Promise<string> {
  const child = spawn(process.execPath, [BIN, 'ask', file, '--float'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const [lines, random] = [createInterface({ input: child.stdout }), new Random(1)];
  const ask = async (): Promise<void> => {
    child.stdin.write(`${JSON.stringify({ ask: 'gradient', weights: { 1: random.fraction() } })}\n`);
    const [line] = (await once(lines, 'line')) as string[];
    if (!line.startsWith('{"total"')) throw new Error(line);
  };
  await ask();
  const time = await millisecondsOf(ask);
  child.stdin.end();
  return time;
}

console.log(
  '| Input | Variables | Edges | Plain loop | Evaluator | Gradient through `ask` | Marginals after a click |',
);
console.log(`${'| --- '.repeat(7)}|`);
for (const file of process.argv.slice(2)) {
  const formula = await readFormula(file);
  const [circuit, random] = [compile(formula), new Random(1)];
  const prepared = prepare(circuit, { float: true });
  const [values, slopes] = [new Float64Array(circuit.nodes), new Float64Array(circuit.nodes)];
  const evaluator = prepared.evaluator();
  const [weights, gradient] = [evaluator.weights.map(() => 0.5), evaluator.weights.slice()];
  const open = prepared.marginals().variables.filter(({ probability }) => probability > 0 && probability < 1);
  const cells = [
    await millisecondsOf(() => plainLoop(circuit.graph, values, slopes)),
    await millisecondsOf(() => evaluator.evaluate(weights, gradient)),
    await throughPipe(file),
    await millisecondsOf(() => prepared.marginals({ assume: [open[random.below(open.length)].variable] })),
  ];
  console.log(`| ${[file, formula.variables, circuit.edges, ...cells].join(' | ')} |`);
}
