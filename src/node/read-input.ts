import { InputError } from '../base/errors.js';
import type { Circuit } from '../circuit/circuit.js';
import type { CnfFile } from '../formats/cnf/annotations.js';
import { CnfReader } from '../formats/cnf/cnf-reader.js';
import { interpret } from '../formats/cnf/interpret.js';
import { checkModelOptions, checkMoreFiles, isModelFormat, readModel } from '../formats/readers.js';
import type { ModelFile } from '../formats/reading.js';
import { sniff, type InputFormat } from '../formats/sniff.js';
import { concatenate } from '../formats/text/encodings.js';
import type { CheckedFormula } from '../formula/formula.js';
import { chunksOf, gather, modelFileAt, nameOf, readWhole } from './input.js';
import { readCircuitFrom } from './read-circuit.js';
import type { Source } from './source.js';

type Chunks = AsyncGenerator<Uint8Array>;

/** A formula or a circuit, whichever the first bytes show. */
export async function readInput(source: Source): Promise<CheckedFormula | Circuit> {
  const { options, budget } = source;
  const chunks = chunksOf(source.path);
  try {
    const [format, head] = await findFormat(source, chunks);
    const { variables, nameFile, multiplier, evidenceFile, file } = options;
    checkModelOptions(format, options, evidenceFile !== undefined);
    checkMoreFiles(format, source.morePaths);
    if (format === 'nnf') return await readCircuitFrom(source, head, chunks);
    if (head.length > 0 && (variables ?? nameFile ?? multiplier) !== undefined) {
      throw new InputError('--variables, --name-file and --multiplier are for circuits, but this is none', { file });
    }
    const content = await readContent(source, format, head, chunks);
    return await source.run(interpret(content, options, await source.overrides(content), budget));
  } finally {
    await chunks.return(undefined);
  }
}

export async function readCheckedFormula(source: Source): Promise<CheckedFormula> {
  const input = await readInput(source);
  if ('clauses' in input) return input;
  throw new InputError('this is a circuit, but a CNF is needed here', source.options);
}

/** Also gives the bytes that it has taken. */
async function findFormat({ options }: Source, chunks: Chunks): Promise<[InputFormat, Uint8Array]> {
  for (let head: Uint8Array = new Uint8Array(0); ;) {
    const next = await chunks.next();
    if (!next.done) head = head.length === 0 ? next.value : concatenate([head, next.value]);
    const format = options.inputFormat ?? sniff(head, next.done === true, options.file);
    if (format !== undefined) return [format, head];
  }
}

async function readContent(source: Source, format: InputFormat, head: Uint8Array, rest: Chunks): Promise<CnfFile> {
  const { path, options, budget } = source;
  if (!isModelFormat(format)) {
    const reader = new CnfReader(options, budget);
    await source.feed(head, rest, (chunk) => reader.push(chunk));
    return await source.run(reader.end());
  }
  const content = await gather([head], rest, options.file, budget);
  const { evidenceFile } = options;
  const evidence =
    evidenceFile === undefined
      ? undefined
      : { content: await readWhole(evidenceFile, budget), file: nameOf(evidenceFile) };
  const more: ModelFile[] = [];
  for (const own of source.morePaths) more.push(modelFileAt(own, await readWhole(own, budget)));
  return await source.run(readModel(format, { ...modelFileAt(path, content), evidence, more }, options, budget));
}
