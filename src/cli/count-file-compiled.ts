// In a build this takes the place of `count-file.ts`. It runs the bundle of that from the bytecode which the build has
// stored, since compiling takes longer than a small count. Any other version of Node compiles it as usual.
import type * as CountFile from './count-file.js';

type Bundle = (load: NodeJS.Require, module: { exports: object }, moduleUrl: string) => void;

const fs = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

export const countFile: typeof CountFile.countFile = (file) => {
  const bundle = new URL('count-file.js', import.meta.url);
  const bytecode = new URL(`count-file.${process.version}-${process.platform}-${process.arch}.bin`, bundle);
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new Script(fs.readFileSync(bundle, 'latin1'), { filename: bundle.href, cachedData });
  const module = { exports: {} as typeof CountFile };
  (script.runInThisContext() as Bundle)(require, module, bundle.href);
  return module.exports.countFile(file);
};
