import {
  checkWithAssumptions,
  contextFor,
  valuesFor,
  type ComplexOption,
  type Either,
  type WeightedOptions,
} from '../api/options.js';
import type { Context } from '../base/context.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import type { CheckedFormula, Formula } from '../formula/formula.js';
import { resultOf, type Answer, type Result } from '../formula/result.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import { defaultMegabytes, NODE_HOST } from './host.js';
import { certifyToFile, verifyFile } from './proof-files.js';

export interface CertificateOptions extends WeightedOptions, Watchers {}

/** In complex numbers. */
export async function certify(
  formula: Formula<string>,
  path: string,
  options: CertificateOptions & ComplexOption,
): Promise<Result<Complex>>;
/** Counts exactly, and writes a proof in the SCPOG format, whole or not at all. */
export async function certify(formula: Formula<string>, path: string, options?: CertificateOptions): Promise<Result>;
export async function certify(
  formula: Formula<string>,
  path: string,
  options: Either<CertificateOptions> = {},
): Promise<Result<Scalar>> {
  return await answerAbout(formula, path, options, (cnf, context) => certifyToFile(cnf, path, context, options));
}

/** In complex numbers. */
export async function verify(
  formula: Formula<string>,
  path: string,
  options: CertificateOptions & ComplexOption,
): Promise<Result<Complex>>;
/** The count that a proof in the SCPOG format proves. A bad proof is an `InputError` with its first bad line. */
export async function verify(formula: Formula<string>, path: string, options?: CertificateOptions): Promise<Result>;
export async function verify(
  formula: Formula<string>,
  path: string,
  options: Either<CertificateOptions> = {},
): Promise<Result<Scalar>> {
  return await answerAbout(formula, path, options, (cnf, context) => verifyFile(cnf, path, context, options));
}

async function answerAbout(
  formula: Formula<string>,
  path: string,
  options: Either<CertificateOptions>,
  answer: (cnf: CheckedFormula, context: Context) => Promise<Answer>,
): Promise<Result<Scalar>> {
  if (typeof path !== 'string') throw new InputError('the path of a file must be a string');
  const context = contextFor(options, ['weights', 'complex', 'signal', 'onProgress'], NODE_HOST, {
    memory: defaultMegabytes(),
  });
  const { budget } = context;
  const cnf = await driveAsync(checkWithAssumptions(formula, options, budget), budget, options);
  const convert = valuesFor(cnf, options);
  const result = await driveAsync(resultOf(await answer(cnf, context), budget), budget, options);
  return { ...result, value: convert(result.value) };
}
