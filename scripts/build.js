// Bundles the entry points, since loading a hundred small modules would cost more than most counts.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { build } = await import('esbuild').catch((error) => {
  if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
  process.stderr.write('chronocount: the build tools are not installed; run "npm ci" first\n');
  process.exit(1);
});

await import('./wasm.js');

const common = { bundle: true, format: 'esm', target: 'node20', platform: 'node', packages: 'external' };
const compact = { ...common, minifySyntax: true, minifyWhitespace: true, lineLimit: 200 };

// A plain count starts as CommonJS. Node's loader of ES modules would add 30 ms to it, and
// the full names 4 ms.
const script = {
  ...compact,
  outdir: 'dist/cli',
  packages: 'bundle',
  minifyIdentifiers: true,
  format: 'cjs',
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict';const moduleUrl=require('node:url').pathToFileURL(__filename);" },
};
const programApart = {
  name: 'program apart',
  setup: ({ onResolve }) => onResolve({ filter: /\/program\.js$/ }, () => ({ path: './program.mjs', external: true })),
};

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  // The libraries share their chunks, so that an error from one is an instance of the other's class.
  build({
    ...common,
    entryPoints: ['src/index.ts', 'src/node/index.ts', 'src/api/logic.ts'],
    outdir: 'dist',
    chunkNames: 'node/[name]-[hash]',
    splitting: true,
  }),
  build({ ...script, entryPoints: ['src/cli/main.ts'], plugins: [programApart] }),
  build({ ...compact, entryPoints: ['src/cli/program.ts'], outdir: 'dist/cli', outExtension: { '.js': '.mjs' } }),
  // A worker's script is looked for beside the code that starts it.
  build({ ...compact, entryPoints: ['src/node/worker.ts'], outdir: 'dist/node' }),
  build({ ...script, entryPoints: ['src/node/worker.ts'] }),
  build({
    entryPoints: { page: 'src/playground/page/main.ts', worker: 'src/playground/worker/main.ts' },
    outdir: 'dist/playground',
    bundle: true,
    target: 'es2022',
    minify: true,
    lineLimit: 200,
  }),
]);
cpSync('src/playground/static', 'dist/playground', { recursive: true });
for (const file of JSON.parse(readFileSync('dist/playground/examples.json', 'utf8')).flatMap(({ files }) => files))
  cpSync(`instances/${file}`, `dist/playground/examples/${file}`);
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
chmodSync('dist/cli/main.js', 0o755);
if (!process.argv.includes('--no-types')) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}
