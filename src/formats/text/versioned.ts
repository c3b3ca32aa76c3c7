import { InputError } from '../../base/errors.js';

/** What each of our own JSON files begins with. */
export interface Stamp {
  readonly format: string;
  readonly version: number;
}

export function notJson(error: unknown, file: string): unknown {
  return error instanceof SyntaxError ? new InputError('it is damaged: not valid JSON', { file }) : error;
}

/** Accepts any version up to the one that is written now. */
export function checkStamp(data: Partial<Record<keyof Stamp, unknown>> | null, newest: Stamp, file: string): void {
  if (data?.format !== newest.format || !Number.isInteger(data.version))
    throw new InputError(`it is no ${newest.format} file`, { file });
  if (Number(data.version) > newest.version) {
    throw new InputError(`it has format version ${Number(data.version)}, which needs a newer chronocount`, { file });
  }
}
