import type { Circuit } from '../circuit/circuit.js';
import { parseNameFile } from '../formats/names/name-lines.js';
import { NnfReader } from '../formats/nnf/nnf-reader.js';
import { assemble, vocabularyOf } from '../formats/nnf/parse-circuit.js';
import { parseSidecar } from '../formats/nnf/sidecar.js';
import { ownScope } from '../formula/distribution.js';
import { parseWeight } from '../numbers/weight.js';
import { fs } from './files.js';
import { readWhole } from './input.js';
import type { Source } from './source.js';

export async function readCircuitFrom(
  source: Source,
  head: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
): Promise<Circuit> {
  const { path, options, budget } = source;
  const reader = new NnfReader(options.file, budget);
  await source.feed(head, rest, (chunk) => reader.push(chunk));
  const content = await source.run(reader.end());

  // A circuit may have been compressed after it was written.
  const sidecar = [`${path}.json`, `${path.replace(/\.(gz|xz)$/, '')}.json`].find((own) => fs.existsSync(own));
  const stored =
    sidecar === undefined
      ? undefined
      : await source.run(parseSidecar(await readWhole(sidecar, budget), content.fingerprint, sidecar, budget));
  let known = vocabularyOf(content, stored, options);
  if (options.multiplier !== undefined) {
    known = {
      ...known,
      multiplier: await source.run(parseWeight(options.multiplier, { file: '--multiplier' }, budget)),
    };
  }
  if (options.nameFile !== undefined) {
    const bytes = await readWhole(options.nameFile, budget);
    known = { ...known, ...(await source.run(parseNameFile(bytes, options.nameFile, known.variables, budget))) };
  }
  return await source.run(assemble(content, known, options, await source.overrides(ownScope(known)), budget));
}
