import { Budget, type Steps } from '../base/budget.js';
import { drive } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import type { Formula } from '../formula/formula.js';
import { toFormula } from '../formula/to-formula.js';
import type { CnfFile } from './cnf/annotations.js';
import { CnfReader } from './cnf/cnf-reader.js';
import { checkParseOptions, interpret, type ParseOptions } from './cnf/interpret.js';
import { bytesOf, readOverrides, type Content, type OverrideOptions } from './overrides.js';
import { checkModelOptions, checkMoreFiles, isModelFormat, readModel, type ModelOptions } from './readers.js';
import type { Document } from './reading.js';
import { sniff, type InputFormat } from './sniff.js';

type Parsed = Formula & { clauses: number[][] };

export interface ParseFormulaOptions extends ModelOptions, OverrideOptions {
  /** The content of an evidence file, for a network. */
  readonly evidence?: Content;
  /** Gives the content of a file that a UVL model imports or a fault tree includes, such as `parts/engine.uvl`. */
  readonly imports?: (path: string) => Content | undefined;
}

/** Reads a CNF in any supported dialect. Bytes may be in any ordinary encoding, but not compressed. */
export function parseCnf(text: Content, options: ParseOptions = {}): Parsed {
  const bytes = bytesOf(text, 'parseCnf takes');
  return parseWith((budget) => readDimacs(bytes, options, budget), options);
}

/** The same for any input but a compiled circuit. A fault tree may be an array of the contents of its files. */
export function parseFormula(text: Content | readonly Content[], options: ParseFormulaOptions = {}): Parsed {
  const texts = Array.isArray(text) && text.length > 0 ? (text as Content[]) : [text as Content];
  const [content, ...more] = texts.map((own) => bytesOf(own, 'parseFormula takes'));
  const parts = more.map((own, index) => ({ content: own, file: `part ${index + 2}` }));
  return parseWith((budget) => readBytes(content, options, budget, parts), options, options);
}

/** What `parseFormula` would take it for, or `'nnf'` for a circuit. Whatever fits no other format is `'cnf'`. */
export function formatOf(content: Content, file?: string): InputFormat {
  return sniff(bytesOf(content, 'formatOf takes'), true, file) ?? 'cnf';
}

/** What a file says, before its task is settled. */
function readBytes(
  content: Uint8Array,
  options: ParseFormulaOptions,
  budget: Budget,
  parts: readonly (Document & { file: string })[] = [],
): Steps<CnfFile> {
  const { file } = options;
  const format = options.inputFormat ?? formatOf(content, file);
  checkModelOptions(format, options, options.evidence !== undefined);
  checkMoreFiles(
    format,
    parts.map((part) => part.file),
  );
  if (format === 'nnf') throw new InputError('this is a circuit, so use parseCircuit', { file });
  if (!isModelFormat(format)) return readDimacs(content, options, budget);
  const documentOf = (given: Content | undefined, name: string): Document | undefined =>
    given === undefined ? undefined : { content: bytesOf(given, `${name} must be`), file: name };
  const load = (path: string): Document | undefined => documentOf(options.imports?.(path), path);
  const [evidence, more] = [documentOf(options.evidence, 'evidence'), parts.map((part) => ({ ...part, load }))];
  return readModel(format, { content, evidence, load, more }, options, budget);
}

function* readDimacs(bytes: Uint8Array, options: ParseOptions, budget: Budget): Steps<CnfFile> {
  const reader = new CnfReader(options, budget);
  yield* reader.push(bytes);
  return yield* reader.end();
}

function parseWith(
  read: (budget: Budget) => Steps<CnfFile>,
  options: ParseOptions,
  given: OverrideOptions = {},
): Parsed {
  checkParseOptions(options);
  const budget = new Budget({ memory: Infinity });
  const content = drive(read(budget), budget);
  const overrides = {
    ...drive(readOverrides(content, { ...options, project: given.project, weights: given.weights }, budget), budget),
    isOpen: true,
  };
  return drive(
    toFormula(drive(interpret(content, { ...options, mayMaximize: true }, overrides, budget), budget), budget),
    budget,
  );
}
