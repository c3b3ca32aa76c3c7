import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, scratch } from '../support/command.js';
import { unpackInto } from '../support/packed.js';

const { folder, path, write } = scratch();
const bare = scratch();
const node = (args: string[], cwd = path('app')) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

const PROGRAMS = {
  chronocount: `import { count, type Formula } from 'chronocount';
    const formula: Formula = { variables: 1, clauses: [[1]] };
    export const models: bigint = count(formula);`,
  'chronocount/logic': `export * from 'chronocount/logic';`,
  'chronocount/node': `import { readFormula, solveAsync } from 'chronocount/node';
    export const value: number = (await solveAsync(await readFormula('a.cnf'), { threads: 2 })).value.toNumber();`,
};

beforeAll(() => {
  unpackInto(folder);
  mkdirSync(path('app/node_modules'), { recursive: true });
  renameSync(path('package'), path('app/node_modules/chronocount'));
});

test('every entry point has a program here', () => {
  const { exports } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  const names = Object.keys(exports).map((key) => key.replace('.', 'chronocount'));
  expect(names).toEqual([...Object.keys(PROGRAMS), 'chronocount/package.json']);
});

test.each(Object.entries(PROGRAMS))('a strict program compiles against the declarations of %s', (_, program) => {
  write('app/program.mts', program);
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', 'program.mts'];
  expect(node([`${ROOT}node_modules/typescript/bin/tsc`, ...flags])).toMatchObject({ stdout: '', status: 0 });
});

test('the manifest can be loaded', () => {
  expect(node(['-p', 'require("chronocount/package.json").name']).stdout).toBe('chronocount\n');
});

test('a build without its tools says what to do', () => {
  cpSync(`${ROOT}scripts/build.js`, bare.path('build.mjs'));
  expect(node(['build.mjs'], bare.folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^.*npm ci.*\n$/),
  });
});
