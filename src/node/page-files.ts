import { basename } from 'node:path';
import { InputError } from '../base/errors.js';
import { formatOf } from '../formats/parse-formula.js';
import { readModel } from '../formats/readers.js';
import type { ModelFile } from '../formats/reading.js';
import { fs } from './files.js';
import { modelFileAt, nameOf, readWhole } from './input.js';
import type { GivenFile } from './page-server.js';
import type { Source } from './source.js';

/** The files of an input, with those that its reader asks for on the way. */
export async function filesForPage(source: Source): Promise<GivenFile[]> {
  const { path, morePaths, options, budget } = source;
  const files = new Map<string, GivenFile>();
  const add = async (own: string, role: GivenFile['role']): Promise<Uint8Array> => {
    let name = basename(nameOf(own)).replace(/\.(gz|xz)$/, '');
    while (files.has(name)) name = `another ${name}`;
    const content = await readWhole(own, budget);
    files.set(name, { name, role, content });
    return content;
  };
  const noting = (file: ModelFile): ModelFile => ({
    ...file,
    load(name, isConfined) {
      const found = file.load(name, isConfined);
      if (found && !files.has(name)) files.set(name, { name, role: 'part', content: found.content as Uint8Array });
      return found;
    },
  });

  const content = await add(path, 'model');
  const more: ModelFile[] = [];
  for (const own of morePaths) more.push(noting(modelFileAt(own, await add(own, 'part'))));
  if (options.weightFile !== undefined) await add(options.weightFile, 'weights');
  if (options.evidenceFile !== undefined) await add(options.evidenceFile, 'evidence');
  const sidecar = `${path.replace(/\.(gz|xz)$/, '')}.json`;
  let format;
  try {
    format = options.inputFormat ?? formatOf(content, options.file);
    if (format === 'uvl' || format === 'open-psa') {
      const quietly = { ...options, onWarning: undefined, strict: false, ignoresWeights: true };
      await source.run(readModel(format, { ...noting(modelFileAt(path, content)), more }, quietly, budget));
    }
  } catch (error) {
    // The page shows the flaw at its line, where it can be mended.
    if (!(error instanceof InputError)) throw error;
  }
  if (format === 'nnf' && fs.existsSync(sidecar)) await add(sidecar, 'part');
  return [...files.values()];
}
