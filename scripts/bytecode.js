// Stores V8's bytecode of the bundle that counts a lone file, for `src/cli/count-file-compiled.ts`.
// It is a process of its own, since V8 takes the bytecode only under the flags with which it was stored.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

setFlagsFromString('--no-lazy');
const script = new Script(readFileSync('dist/cli/count-file.js', 'latin1'));
setFlagsFromString('--lazy');
writeFileSync(
  `dist/cli/count-file.${process.version}-${process.platform}-${process.arch}.bin`,
  script.createCachedData(),
);
