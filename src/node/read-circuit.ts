import type { Circuit } from '../circuit/circuit.js';
import { readName } from '../formats/cnf-reader.js';
import { linesOf } from '../formats/encodings.js';
import { NnfReader } from '../formats/nnf-reader.js';
import { assemble, vocabularyOf } from '../formats/parse-circuit.js';
import { parseSidecar } from '../formats/sidecar.js';
import { MAX_MULTIPLIER_DIGITS } from '../formula/bounds.js';
import { driveAsync } from '../formula/drive.js';
import { parseWeight } from '../formula/weight.js';
import { fs } from './files.js';
import { readWhole } from './input.js';
import type { Source } from './read-input.js';

export async function readCircuitFrom(
  source: Source,
  head: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
): Promise<Circuit> {
  const { path, options, context } = source;
  const { budget } = context;
  const reader = new NnfReader(options.file);
  await source.feed(head, rest, (chunk) => reader.push(chunk));
  const content = reader.end();

  // A circuit may have been compressed after it was written.
  const sidecar = [`${path}.json`, `${path.replace(/\.(gz|xz)$/, '')}.json`].find((own) => fs.existsSync(own));
  const stored =
    sidecar === undefined ? undefined : parseSidecar(await readWhole(sidecar, budget), content.fingerprint, sidecar);
  let known = vocabularyOf(content, stored, options);
  if (options.multiplier !== undefined) {
    known = { ...known, multiplier: parseWeight(options.multiplier, { file: '--multiplier' }, MAX_MULTIPLIER_DIGITS) };
  }
  if (options.nameFile !== undefined) {
    const names = new Map<number, string>();
    for (const line of linesOf(await readWhole(options.nameFile, budget), options.nameFile))
      readName(line.trim(), names);
    known = { ...known, names: new Map([...names].filter(([variable]) => variable <= known.variables)) };
  }
  return await driveAsync(assemble(content, known, options, await source.overrides(known), budget), context, options);
}
