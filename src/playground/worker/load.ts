import {
  formatOf,
  InputError,
  outline,
  parseCircuit,
  parseFormula,
  type Circuit,
  type Formula,
  type ParseFormulaOptions,
} from '../../index.js';
import { baseName, mentions } from '../mentions.js';
import type { Role, Settings, Source, SourceFile } from '../protocol.js';
import type { Remarks } from './remarks.js';

/** A source that has been read. */
export interface Loaded {
  readonly input: Formula | Circuit;
  readonly outline: ReturnType<typeof outline>;
  readonly format: ReturnType<typeof formatOf>;
  readonly settings: Settings;
  readonly model: SourceFile;
  /** Those that were used. */
  readonly weights?: SourceFile;
  readonly evidence?: SourceFile;
}

/** Reads what the user has given, as the command reads its files. Each file that is of no use gets a warning. */
export function load({ files, settings }: Source, remarks: Remarks): Loaded {
  const withRole = (role: Role): SourceFile[] =>
    files.filter((file) => file.role === role && (typeof file.content !== 'string' || file.content.trim() !== ''));
  const [[model], [weights], [observed], parts] = (['model', 'weights', 'evidence', 'part'] as const).map(withRole);
  remarks.name(model.name, model.name);
  const format = (settings.inputFormat as Loaded['format'] | undefined) ?? formatOf(model.content, model.name);
  const used = new Set([model]);
  const use = (file: SourceFile | undefined, inLibrary: string): SourceFile['content'] | undefined => {
    if (file !== undefined) remarks.name(inLibrary, file.name);
    return file && (used.add(file), file.content);
  };
  const evidence = format === 'bif' || format === 'uai' ? observed : undefined;
  const options = {
    ...optionsOf(settings),
    file: model.name,
    onWarning: remarks.warn,
    weights: use(weights, 'weights'),
  };

  function read(project: string | undefined): Loaded['input'] {
    if (format === 'nnf') {
      const sidecar = use(
        parts.find(({ name }) => name.endsWith('.json')),
        'sidecar',
      ) as string | undefined;
      return parseCircuit(model.content, { ...options, project, sidecar, variables: variablesOf(settings) });
    }
    const further = format === 'open-psa' ? parts.filter((part) => !files.some((other) => mentions(other, part))) : [];
    const contents = [model.content, ...further.map((part, index) => use(part, `part ${index + 2}`) ?? '')];
    const imports = (path: string): SourceFile['content'] | undefined =>
      use(parts.find(({ name }) => name === path) ?? parts.find(({ name }) => name === baseName(path)), path);
    return parseFormula(contents, { ...options, project, imports, evidence: use(evidence, 'evidence'), origins: true });
  }

  const projected = read(settings.project);
  const own = outline(projected);
  // On a distribution the list only chooses the rows, and a count refuses it.
  const input = own.isDistribution && settings.project !== undefined ? read(undefined) : projected;
  const warn = ({ name }: SourceFile, why: string): void => void remarks.warnings.push({ message: `${name} ${why}` });
  if (observed && !evidence) warn(observed, 'is not used: it is evidence, and the model is no network');
  if (evidence && isNamedAfterAnother(evidence, model))
    warn(evidence, `is taken as evidence for ${model.name}, but its name suggests another network`);
  for (const part of parts) if (!used.has(part)) warn(part, 'is not used: the model does not ask for it');
  const idle = format === 'nnf' ? (['top', 'set', 'missionTime'] as const) : (['variables'] as const);
  for (const name of idle)
    if (settings[name] !== undefined)
      warn(model, `is ${format === 'nnf' ? 'a' : 'no'} circuit, so “${settings[name]}” is not used`);
  return { input, outline: own, format, settings, model, weights, evidence };
}

function optionsOf({
  top,
  set,
  missionTime,
  task,
  missingWeight,
  inputFormat,
  concrete,
  strict,
}: Settings): ParseFormulaOptions {
  const chosen = { task, missingWeight, inputFormat } as ParseFormulaOptions;
  return { ...chosen, top, set, missionTime, concrete: !!concrete, strict: !!strict };
}

function variablesOf({ variables }: Settings): number | undefined {
  if (!/^\d*$/.test(variables ?? '')) throw new InputError('“Variables of a circuit” must be a whole number');
  return variables === undefined ? undefined : Number(variables);
}

/** Evidence in numbers fits many networks, so its name is the only sign of a mistake. */
function isNamedAfterAnother(evidence: SourceFile, model: SourceFile): boolean {
  const stem = /^(.+?)(\.uai|\.bif)?\.evid$/i.exec(evidence.name)?.[1];
  return stem !== undefined && !model.name.startsWith(`${stem}.`);
}
