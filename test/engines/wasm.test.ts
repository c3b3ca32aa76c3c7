import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { count } from '../../src/index.js';
import { ROOT } from '../support/command.js';

const { variables, clauses } = families.colouring(16, 45, 4, 1);
const input = `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;

function withoutWebAssembly(...flags: string[]) {
  const hide = 'data:text/javascript,delete globalThis.WebAssembly';
  return spawnSync(process.execPath, ['--import', hide, `${ROOT}dist/cli/main.js`, '-', ...flags], {
    input,
    encoding: 'utf8',
  });
}

test('without WebAssembly the other engines give the count', () => {
  const { stdout, status } = withoutWebAssembly('--quiet', '--no-decomposition');
  expect([stdout, status]).toEqual([`${count({ variables, clauses })}\n`, 0]);
});

test('and the decomposition is the same, from the translated code', () => {
  const flags = ['--verbose', '--no-kernel', '--no-domains'];
  const withIt = spawnSync(process.execPath, [`${ROOT}dist/cli/main.js`, '-', ...flags], { input, encoding: 'utf8' });
  const figures = ({ stdout }: { stdout: string }) => stdout.match(/^c o (width|work-preprocessing) [1-9]\d*$/gm);
  expect(figures(withIt)).toHaveLength(2);
  expect(figures(withoutWebAssembly(...flags))).toEqual(figures(withIt));
});

test('and an engine that needs it says so', () => {
  const { stderr, status } = withoutWebAssembly('--engine', 'domains');
  expect([stderr, status]).toEqual([expect.stringMatching(/^.*needs WebAssembly.*\n$/), 2]);
});
