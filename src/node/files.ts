import { InputError } from '../base/errors.js';

/** An `import` would also load the promise and stream interfaces, which costs milliseconds at every start. */
export const fs = process.getBuiltinModule('node:fs');

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a folder or a broken link has that name',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  EROFS: 'the file system is read-only',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns the system's refusal into a message for the user; any other error stays as it is. */
export function fileError(error: unknown, verb: string, file: string): unknown {
  const code = errorCode(error);
  return code === undefined ? error : new InputError(`cannot ${verb} it: ${CAUSES[code] ?? code}`, { file });
}

/** Whether there is something to read at this path. */
export function isFile(path: string): boolean {
  return fs.existsSync(path) && !fs.statSync(path).isDirectory();
}
