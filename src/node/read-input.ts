import { InputError } from '../base/errors.js';
import type { Circuit } from '../circuit/circuit.js';
import { CnfReader } from '../formats/cnf/cnf-reader.js';
import { interpret, warnerFor } from '../formats/cnf/interpret.js';
import { isCircuit } from '../formats/nnf/sniff.js';
import type { CheckedFormula } from '../formula/formula.js';
import { chunksOf } from './input.js';
import { readCircuitFrom } from './read-circuit.js';
import type { Source } from './source.js';

/** A CNF or a circuit, whichever the first bytes show. */
export async function readInput(source: Source): Promise<CheckedFormula | Circuit> {
  const chunks = chunksOf(source.path);
  try {
    const first = await chunks.next();
    const head = first.done ? new Uint8Array(0) : first.value;
    if (isCircuit(head)) return await readCircuitFrom(source, head, chunks);
    const { variables, nameFile, multiplier, file } = source.options;
    if (head.length > 0 && (variables ?? nameFile ?? multiplier) !== undefined) {
      throw new InputError('--variables, --name-file and --multiplier are for circuits, but this is none', { file });
    }
    const { budget } = source;
    const reader = new CnfReader(file, warnerFor(source.options), budget);
    await source.feed(head, chunks, (chunk) => reader.push(chunk));
    const content = await source.run(reader.end());
    return await source.run(interpret(content, source.options, await source.overrides(content), budget));
  } finally {
    await chunks.return(undefined);
  }
}

export async function readFormula(source: Source): Promise<CheckedFormula> {
  const input = await readInput(source);
  if ('clauses' in input) return input;
  throw new InputError('this is a circuit, but a CNF is needed here', source.options);
}
