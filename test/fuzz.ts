// npm run fuzz -- [MINUTES] [--seed N] [--only NAME]: runs the test suite's properties on fresh seeds.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { check, type Property } from './support/property.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string' }, only: { type: 'string' } },
});
const deadline = Date.now() + 60_000 * Number(positionals[0] ?? 10);
const firstSeed = Number(values.seed ?? Date.now());

const folder = new URL('properties/', import.meta.url);
const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder).href)));
const properties = modules
  .flatMap((module): Property[] => module.PROPERTIES)
  .filter(({ name }) => values.only === undefined || name === values.only)
  .map((property) => ({ property, runs: 0, milliseconds: 0 }));
if (properties.length === 0 || Number.isNaN(deadline + firstSeed))
  throw new Error('usage: [MINUTES] [--seed N] [--only NAME]');

console.log(`Fuzzing ${properties.length} properties from seed ${firstSeed}`);
do {
  // Each property gets the same share of the time.
  const next = properties.reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));
  const start = performance.now();
  await check(next.property, 1, firstSeed + next.runs++);
  next.milliseconds += performance.now() - start;
} while (Date.now() < deadline);
for (const { property, runs } of properties) console.log(`${property.name}: ${runs} cases, no failure`);
