#!/usr/bin/env node
import { EXIT } from './print.js';
import { runCount } from './run-count.js';
import { runSession } from './session.js';

const words = process.argv.slice(2);

async function main(): Promise<void> {
  // Loading yargs takes longer than most counts, and a lone file name needs no parsing. No command has a dot or a slash.
  if (words.length === 1 && /^[^-]/.test(words[0]) && /[./\\]/.test(words[0]))
    await runSession({ file: words[0] }, runCount);
  else await (await import('./program.js')).runProgram(words);
}

// A run that is left waiting with nothing to wake it must not pass for a success.
const stalled = (): never => process.exit(EXIT.fault);
process.once('beforeExit', stalled);
void main().then(() => process.off('beforeExit', stalled));
