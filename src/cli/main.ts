#!/usr/bin/env node
const words = process.argv.slice(2);

// Loading yargs takes longer than most counts, and a lone file name needs no parsing. No command has a dot or a slash.
if (words.length === 1 && /^[^-]/.test(words[0]) && /[./\\]/.test(words[0])) runPlainCount();
else await (await import('./program.js')).runProgram(words);

/**
 * Parsing our own code would be a quarter of a short run, so the build stores its bytecode beside it. Another version of
 * V8 rejects that, and compiles the script as usual.
 */
function runPlainCount(): void {
  const { readFileSync } = process.getBuiltinModule('node:fs');
  const { Script } = process.getBuiltinModule('node:vm');
  const source = new URL('./plain-count.js', import.meta.url);
  const cachedData = readFileSync(new URL('./plain-count.bytecode', import.meta.url));
  const script = new Script(readFileSync(source, 'utf8'), { filename: source.href, cachedData });
  const load = (name: string): unknown => process.getBuiltinModule('node:module').createRequire(source)(name);
  (script.runInThisContext() as (require: typeof load, moduleUrl: string) => void)(load, source.href);
}

export {};
