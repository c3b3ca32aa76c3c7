// How the time to read and encode a model grows with its size. The smaller of each is as large as the largest public ones.
import { Budget } from '../src/base/budget.js';
import { drive } from '../src/base/drive.js';
import { interpret } from '../src/formats/cnf/interpret.js';
import { readModel } from '../src/formats/readers.js';
import { encode } from '../src/formula/encode.js';
import { faultTree, featureModel } from './models.js';

const GROWTH = 10;
const RUNS = 3;

function seconds(format: 'uvl' | 'open-psa', content: string): number {
  const runs = Array.from({ length: RUNS }, () => {
    const [budget, start] = [new Budget(), performance.now()];
    const read = drive(readModel(format, { content, load: () => undefined, more: [] }, {}, budget), budget);
    drive(encode(drive(interpret(read, {}, {}, budget), budget), budget), budget);
    return (performance.now() - start) / 1000;
  });
  return runs.sort((a, b) => a - b)[RUNS >> 1];
}

for (const [format, generate, size, unit] of [
  ['uvl', featureModel, 20_000, 'features'],
  ['open-psa', faultTree, 2500, 'gates'],
] as const) {
  const [small, large] = [size, GROWTH * size].map((own) => seconds(format, generate(own)));
  console.log(
    `${size} ${unit}: ${small.toFixed(2)} s; ${GROWTH * size}: ${large.toFixed(2)} s, ${(large / small).toFixed(1)} times as long`,
  );
}
