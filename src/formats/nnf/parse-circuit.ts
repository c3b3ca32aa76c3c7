import { atOnce, Budget, type Steps } from '../../base/budget.js';
import { drive } from '../../base/drive.js';
import { InputError } from '../../base/errors.js';
import { Circuit } from '../../circuit/circuit.js';
import { checkCircuit, copyable } from '../../circuit/copies.js';
import { smooth } from '../../circuit/smooth.js';
import { MAX_VARIABLES } from '../../formula/bounds.js';
import { ownScope } from '../../formula/distribution.js';
import { checkFormula, shownMarks, type Vocabulary } from '../../formula/formula.js';
import {
  asFile,
  checkParseOptions,
  interpret,
  warnerFor,
  type Overrides,
  type ParseOptions,
} from '../cnf/interpret.js';
import { readOverrides, type OverrideOptions } from '../overrides.js';
import { NnfReader, type NnfFile } from './nnf-reader.js';
import { Fingerprint, parseSidecar, sidecarText } from './sidecar.js';
import { CIRCUIT_FORMATS, circuitLines, type CircuitFormat } from './write-circuit.js';

export interface ParseCircuitOptions extends ParseOptions, OverrideOptions {
  /** The number of variables, which d4's format does not hold. */
  readonly variables?: number;
  /** The JSON text that was written beside the circuit. */
  readonly sidecar?: string;
}

/** Reads a circuit in c2d's or d4's format. */
export function parseCircuit(text: string | Uint8Array, options: ParseCircuitOptions = {}): Circuit {
  if (typeof text !== 'string' && !(text instanceof Uint8Array)) {
    throw new InputError('parseCircuit takes the content of a file, as a string or a Uint8Array');
  }
  checkParseOptions(options);
  const budget = new Budget({ memory: Infinity });
  const reader = new NnfReader(options.file, budget);
  drive(reader.push(typeof text === 'string' ? new TextEncoder().encode(text) : text), budget);
  const content = drive(reader.end(), budget);
  const stored =
    options.sidecar === undefined
      ? undefined
      : drive(parseSidecar(options.sidecar, content.fingerprint, 'sidecar', budget), budget);
  const known = vocabularyOf(content, stored, options);
  const overrides = drive(readOverrides(ownScope(known), options, budget), budget);
  const circuit = drive(assemble(content, known, options, overrides, budget), budget);
  return drive(copyable(circuit, budget), budget);
}

/** The text of a circuit file, and that of the JSON file which holds what the format cannot. */
export function formatCircuit(circuit: Circuit, format: CircuitFormat = 'c2d'): { text: string; sidecar: string } {
  const checked = checkCircuitFormat(circuit, format);
  const text = [...circuitLines(checked, format)].join('');
  const fingerprint = new Fingerprint();
  fingerprint.add(new TextEncoder().encode(text));
  const sidecar = sidecarText(checked.vocabulary, fingerprint.toString(), new Budget({ memory: Infinity }));
  return { text, sidecar: [...sidecar].join('') };
}

/** Checks what is to be written, and gives the circuit. */
export function checkCircuitFormat(circuit: Circuit, format: CircuitFormat): Circuit {
  const checked = atOnce(checkCircuit(circuit, new Budget({ memory: Infinity })));
  if (!CIRCUIT_FORMATS.includes(format)) throw new InputError(`format must be one of ${CIRCUIT_FORMATS.join(', ')}`);
  return checked;
}

/** What is known about a circuit's variables from its sidecar, its header and the user. */
export function vocabularyOf(
  content: NnfFile,
  stored: Vocabulary | undefined,
  options: ParseCircuitOptions,
): Vocabulary {
  const { file } = options;
  const variables = options.variables ?? stored?.variables ?? content.variables;
  if (variables === undefined) {
    throw new InputError("d4's format does not say how many variables there are; give --variables N", { file });
  }
  if (stored !== undefined && stored.variables !== variables) {
    throw new InputError(`it was compiled from ${stored.variables} variables, not ${variables}`, { file });
  }
  if (variables > MAX_VARIABLES) throw new InputError(`${variables} variables are past the limit of ${MAX_VARIABLES}`);
  return stored ?? atOnce(checkFormula({ variables, clauses: [] }, new Budget()));
}

/** Settles the task by the same rules as for a CNF, then checks and smooths the circuit. */
export function* assemble(
  content: NnfFile,
  known: Vocabulary,
  options: ParseOptions,
  overrides: Overrides,
  budget: Budget,
): Steps<Circuit> {
  const { file } = options;
  const asIfRead = yield* asFile({ ...known, clauses: new Int32Array(0), xors: [] }, file, budget);
  const vocabulary = yield* interpret(asIfRead, options, overrides, budget);
  const compiledOn = shownMarks(known);
  if (shownMarks(vocabulary).some((shown, variable) => shown > compiledOn[variable])) {
    throw new InputError('it was compiled under a projection, and knows nothing of the other variables', { file });
  }
  return new Circuit(yield* smooth(content.raw, vocabulary, warnerFor(options), budget), vocabulary);
}
