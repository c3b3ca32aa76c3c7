import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote } from '../base/errors.js';
import { toRational, type Weight } from '../numbers/weight.js';
import { readAiger } from './aiger/read-aiger.js';
import type { CnfFile } from './cnf/annotations.js';
import { warnerFor, type ParseOptions } from './cnf/interpret.js';
import { readFeatureIde } from './features/read-featureide.js';
import { readUvl } from './features/read-uvl.js';
import { readForm } from './form/read-form.js';
import { readBif } from './networks/read-bif.js';
import { readUai } from './networks/read-uai.js';
import { readOpb } from './opb/read-opb.js';
import { readOpenPsa } from './open-psa/read-open-psa.js';
import { parseSettings, type GivenSettings } from './open-psa/settings.js';
import type { Reading } from './reading.js';
import { INPUT_FORMATS, type InputFormat } from './sniff.js';

export interface ModelOptions extends ParseOptions {
  /** By default the content tells. */
  readonly inputFormat?: InputFormat;
  /** The output of a circuit, or the top event of a fault tree. */
  readonly top?: string;
  /** For a fault tree that has `<system-mission-time>`. */
  readonly missionTime?: Weight;
  /** For a fault tree: other values for some basic events, parameters and house events, by name or as `Power=1,rate=2e-5`. */
  readonly set?: GivenSettings;
  /** Reads all sequences of the event trees, for `sequences`, in place of one top event. */
  readonly sequences?: boolean;
}

/** The formats that are read in one piece. DIMACS and circuits are streamed. */
const READERS = {
  opb: readOpb,
  form: readForm,
  aiger: readAiger,
  uvl: readUvl,
  featureide: readFeatureIde,
  'open-psa': readOpenPsa,
  uai: readUai,
  bif: readBif,
} satisfies Partial<Record<InputFormat, (reading: Reading) => Steps<CnfFile>>>;

type ModelFormat = keyof typeof READERS;

export function isModelFormat(format: InputFormat): format is ModelFormat {
  return format in READERS;
}

/** An option that the format has no use for would be dropped in silence. */
export function checkModelOptions(format: InputFormat, options: ModelOptions, hasEvidence: boolean): void {
  const refuse = (flag: string, what: string): never => {
    throw new InputError(`${flag} is for ${what}, but this is none`, { file: options.file });
  };
  if (!INPUT_FORMATS.includes(format))
    throw new InputError(`the input format is one of ${INPUT_FORMATS.join(', ')}, not ${quote(`${format}`)}`);
  if (hasEvidence && format !== 'uai' && format !== 'bif') refuse('--evidence', 'networks');
  if (options.concrete && format !== 'uvl' && format !== 'featureide') refuse('--concrete', 'feature models');
  if (options.missionTime !== undefined && format !== 'open-psa') refuse('--mission-time', 'fault trees');
  if (options.set !== undefined && format !== 'open-psa') refuse('--set', 'fault trees');
  if (options.sequences && format !== 'open-psa') refuse('"sequences"', 'event trees in the Open-PSA format');
  if (options.sequences && options.top !== undefined)
    throw new InputError('"sequences" lists them all, so it takes no --top');
  if (options.top !== undefined && format !== 'open-psa' && format !== 'aiger')
    refuse(options.top === '' ? '--list-tops' : '--top', 'fault trees and AIGER circuits');
}

/** Takes the names of the files after the first. */
export function checkMoreFiles(format: InputFormat, [second]: readonly string[]): void {
  if (second !== undefined && format !== 'open-psa')
    throw new InputError(`${quote(second)} is one too many: only a fault tree may come in several files`);
}

export function* readModel(
  format: ModelFormat,
  files: Pick<Reading, 'content' | 'identity' | 'evidence' | 'load' | 'more'>,
  options: ModelOptions,
  budget: Budget,
): Steps<CnfFile> {
  const { file, top, missionTime: time } = options;
  const missionTime = time === undefined ? undefined : yield* toRational(time, '--mission-time', budget);
  if ((missionTime?.numerator ?? 0n) < 0n) throw new InputError('--mission-time cannot be negative');
  const settings = yield* parseSettings(options.set ?? {}, budget);
  try {
    return yield* READERS[format]({
      ...files,
      file,
      top: top?.toString(),
      missionTime,
      settings,
      wantsSequences: options.sequences === true,
      isWeighted: options.task !== 'mc' && !options.ignoresWeights,
      keepsOrigins: options.origins === true,
      warn: warnerFor(options),
      budget,
    });
  } catch (error) {
    // The logic layer knows of no file when it meets one of its limits.
    const isUnplaced = error instanceof InputError && error.file === undefined && error.line === undefined;
    throw isUnplaced ? new InputError(error.message, { file }) : error;
  }
}
