import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { families } from '../../bench/families.js';
import type { Formula } from '../../src/index.js';
import { checked, textOfCnf } from './steps.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/cli/main.js');

/** No run in a test finishes this. */
export const HARD = families.random3Sat(400, 2.5, 1);

export const dimacs = (formula: Formula) => textOfCnf(checked(formula));

export const valueIn = (output: string) => /^c s exact \S+ \S+ (\S+)$/m.exec(output)?.[1];

/** A folder that lasts for one test file, and the built command run inside it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'chronocount-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    path: (...names: string[]) => join(folder, ...names),
    write(name: string, content: string | Uint8Array) {
      writeFileSync(join(folder, name), content);
      return name;
    },
    run(args: string[], input: string | Uint8Array = '') {
      const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
        cwd: folder,
        input,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      });
      return { status, stdout, stderr };
    },
    start(args: string[]) {
      const child = spawn(process.execPath, [BIN, ...args], { cwd: folder });
      const output = { stdout: '', stderr: '' };
      child.stdout.on('data', (data) => (output.stdout += data));
      child.stderr.on('data', (data) => (output.stderr += data));
      const ended = new Promise<typeof output & { status: number | null }>((resolve) =>
        child.on('close', (status) => resolve({ ...output, status })),
      );
      return { child, ended };
    },
  };
}

/** A tool that a test needs. `.ci/run` installs them all and sets this variable, so that nothing is skipped there. */
export function findTool(...names: string[]): string | undefined {
  const found = names
    .map((name) => spawnSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).stdout?.trim())
    .find(Boolean);
  if (found === undefined && process.env.REQUIRE_TOOLS) throw new Error(`${names[0]} is not installed`);
  if (found === undefined) console.warn(`Skipping a test: ${names[0]} is not installed.`);
  return found;
}
