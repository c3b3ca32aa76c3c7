// How fast each kind of line is read, as the command reads it.
import { mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Budget } from '../src/base/budget.js';
import { Random } from '../src/base/random.js';
import { withScratch, writeFiles } from '../src/node/output.js';
import { readCheckedFormula } from '../src/node/read-input.js';
import { Source } from '../src/node/source.js';

const VARIABLES = 1_000_000;
const random = new Random(1);
const both = (weight: () => string) => (v: number) => `c p weight ${v} ${weight()} 0\nc p weight -${v} ${weight()} 0\n`;
const LINES: Record<string, (variable: number) => string> = {
  'weights of one digit': both(() => `0.${1 + random.below(9)}`),
  'weights of nine digits': both(() => random.fraction().toFixed(9)),
  'weights of all the digits of a double': both(() => `${random.fraction()}`),
  "Cachet's weights": (v) => `w ${v} ${random.fraction().toFixed(3)}\n`,
  clauses: (v) => `${v} -${1 + random.below(VARIABLES)} ${1 + random.below(VARIABLES)} 0\n`,
};

const folder = mkdtempSync(join(tmpdir(), 'chronocount-bench-'));
await withScratch([folder], async () => {
  for (const [name, line] of Object.entries(LINES)) {
    const path = join(folder, 'f.cnf');
    const lines = Array.from({ length: VARIABLES }, (_, index) => line(index + 1));
    await writeFiles([path, [`p cnf ${VARIABLES} 0\n${lines.splice(0).join('')}`]]);
    const start = performance.now();
    await readCheckedFormula(new Source(path, {}, new Budget()));
    console.log(`${name}: ${(statSync(path).size / 1000 / (performance.now() - start)).toFixed(0)} MB/s`);
  }
});
