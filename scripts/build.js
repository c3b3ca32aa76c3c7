// Bundles the entry points, since loading a hundred small modules would cost more than most counts.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const common = { bundle: true, format: 'esm', target: 'node20', platform: 'node', packages: 'external' };
const compact = { ...common, minifySyntax: true, minifyWhitespace: true, lineLimit: 200 };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  // The two libraries share their chunks, so that an error from one is an instance of the other's class.
  build({
    ...common,
    entryPoints: ['src/index.ts', 'src/node/index.ts'],
    outdir: 'dist',
    chunkNames: 'node/[name]-[hash]',
    splitting: true,
  }),
  build({ ...compact, entryPoints: ['src/cli/main.ts'], outdir: 'dist/cli', external: ['./program.js'] }),
  build({ ...compact, entryPoints: ['src/cli/program.ts'], outdir: 'dist/cli' }),
  // A worker's script is looked for beside the code that starts it.
  ...['node', 'cli'].map((folder) =>
    build({ ...compact, entryPoints: ['src/node/worker.ts'], outdir: `dist/${folder}` }),
  ),
]);
chmodSync('dist/cli/main.js', 0o755);
if (!process.argv.includes('--no-types')) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}
