import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import type { Scope } from '../formula/names.js';
import { warnerFor, type Overrides, type ParseOptions } from './cnf/interpret.js';
import { parseVariables } from './names/literal-list.js';
import { parseWeightFile } from './weights/weight-file.js';

export type Content = string | Uint8Array;

export interface OverrideOptions {
  /** The shown variables, in place of the file's: numbers, ranges, names and patterns, such as `1,7-20,Radio,CONFIG_*`. */
  readonly project?: string;
  /** The content of a weight file, in place of the input's own weights. */
  readonly weights?: Content;
}

/** For the readers that are given contents, and not paths. */
export function* readOverrides(
  scope: Scope,
  options: OverrideOptions & ParseOptions,
  budget: Budget,
): Steps<Overrides> {
  const [{ project, weights }, warn] = [options, warnerFor(options)];
  if (project !== undefined && typeof project !== 'string')
    throw new InputError('project must be a string such as "1-4,Radio"');
  return {
    projection:
      project === undefined ? undefined : yield* parseVariables(project, scope, { file: 'project' }, warn, budget),
    weights:
      weights === undefined
        ? undefined
        : yield* parseWeightFile(bytesOf(weights, 'weights must be'), 'weights', scope, warn, budget),
  };
}

export function bytesOf(content: Content, subject: string): Uint8Array {
  if (typeof content === 'string') return new TextEncoder().encode(content);
  if (content instanceof Uint8Array) return content;
  throw new InputError(`${subject} the content of a file, as a string or a Uint8Array`);
}
