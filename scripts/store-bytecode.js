// Runs a plain count of the file given as the argument, and stores the bytecode of every function that it took.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import v8 from 'node:v8';
import { Script } from 'node:vm';

const source = pathToFileURL('dist/cli/plain-count.js');
const script = new Script(readFileSync(source, 'utf8'), { filename: source.href });
// V8 accepts bytecode only under the flags that it was stored with, and the command loads it before it sets any.
v8.setFlagsFromString = () => {};
process.on('exit', () => writeFileSync('dist/cli/plain-count.bytecode', script.createCachedData()));
script.runInThisContext()(undefined, source.href);
