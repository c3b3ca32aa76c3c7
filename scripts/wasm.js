// Compiles each folder of src/wasm with AssemblyScript, and writes the modules as text into src/base/compiled.ts.
// It does nothing while that file is of the present sources.
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const [SOURCES, TARGET] = ['src/wasm', 'src/base/compiled.ts'];
// No collector and no checks of indices. `--debug` keeps the names of the functions, for a profile.
// A memory starts at 16 MB, which costs nothing until it is touched. Growing it detaches its buffer, and after the first such
// event V8 checks for one at every access of any typed array, which slows a whole search by a twentieth.
const FLAGS =
  '-O3 --runtime stub --noAssert --uncheckedBehavior always --enable simd --use abort= --debug --initialMemory 256';

// Nothing else can do the work of these, so they are also translated to JavaScript, for where there is no WebAssembly.
const ESSENTIAL = ['components', 'order', 'xz'];

const files = readdirSync(SOURCES, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .sort();
const hash = createHash('sha256').update(FLAGS + createRequire(import.meta.url)('assemblyscript/package.json').version);
for (const file of ['scripts/wasm.js', ...files.map((name) => `${SOURCES}/${name}`)]) hash.update(readFileSync(file));
const header = `// Written by scripts/wasm.js from the sources ${hash.digest('hex')}.\n// @ts-nocheck\n`;

async function compile(folder) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([`${SOURCES}/${folder}/main.ts`, ...FLAGS.split(' '), '--outFile', folder], {
    writeFile: (_, content) => (binary = content),
  });
  if (error) throw new Error(`${SOURCES}/${folder} does not compile:\n${stderr}`);
  const text = `export const ${folder.toUpperCase()}: string = '${Buffer.from(binary).toString('base64')}';\n`;
  if (!ESSENTIAL.includes(folder)) return text;
  return `${text}export function ${folder}InJavaScript(host: object): unknown {\n${await translate(binary)}}\n`;
}

/** Binaryen writes a module with one instance. This makes it the body of a function that gives a new one. */
async function translate(binary) {
  const [{ default: binaryen }, { transform }] = await Promise.all([
    import('assemblyscript/binaryen'),
    import('esbuild'),
  ]);
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  const body = module.emitAsmjs().replace(/^(import|export) .*$/gm, '');
  return `${(await transform(body, { minify: true, lineLimit: 200 })).code}return retasmFunc;\n`;
}

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  let text = header;
  for (const file of files) if (file.endsWith('main.ts')) text += await compile(dirname(file));
  writeFileSync(TARGET, text);
}
