// npm run bench:queries -- FILE...: the time of 1,000 random queries of one to five literals, in each way to answer them.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Random } from '../src/base/random.js';
import { readFormula } from '../src/node/index.js';

const [QUERIES, MOST_LITERALS, SECONDS] = [1000, 5, 10];
const WAYS = [[], ['--no-query-circuit'], ['--no-query-circuit', '--no-kept-search']];
const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

for (const file of process.argv.slice(2)) {
  const [{ variables }, random] = [await readFormula(file), new Random(1)];
  const literal = () => (1 + random.below(variables)) * (2 * random.below(2) - 1);
  const query = () => `${Array.from({ length: 1 + random.below(MOST_LITERALS) }, literal).join(' ')}\n`;
  const input = Array.from({ length: QUERIES }, query).join('');
  let longest = '';
  const cells = WAYS.map((flags) => {
    const start = performance.now();
    const words = [BIN, file, '--queries', '-', '--quiet', `--timeout=${SECONDS}`, ...flags];
    const { stdout, status } = spawnSync(process.execPath, words, { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
    if (stdout.startsWith(longest)) longest = stdout;
    else if (!longest.startsWith(stdout)) throw new Error(`the answers differ on ${file}`);
    const seconds = (performance.now() - start) / 1000;
    return status === 0 ? `${seconds.toFixed(1)} s` : `${stdout.split('\n').length - 1} in ${SECONDS} s`;
  });
  console.log(`| ${file} | ${variables} | ${cells.join(' | ')} |`);
}
