import { readFileSync } from 'node:fs';
import { URL } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noCycles } from './scripts/no-cycles.js';

/** By folder of src/: the folders that it may import directly, as the table of the architecture has them. */
const ARROWS = new Map(
  Array.from(
    readFileSync(new URL('docs/architecture.md', import.meta.url), 'utf8').matchAll(
      /^\| `([\w-]+)\/` +\|[^|]*\|([^|]*)\|/gm,
    ),
    ([, folder, imports]) => [folder, imports.match(/[\w-]+(?=`)/g) ?? []],
  ),
);

function reachable(folder) {
  return [folder, ...ARROWS.get(folder).flatMap(reachable)];
}

function confine(files, allowed, depth, more = []) {
  const usesNode = allowed.includes('node');
  const others = `^${depth}(?!\\.\\./|(${[...new Set(allowed)].join('|')})/)[^/]+/`;
  const patterns = [{ regex: others, message: 'See the table in docs/architecture.md.' }, ...more];
  if (!usesNode) patterns.push({ regex: '^(?!\\.|saxes$)', message: 'The library runs in a browser.' });
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': usesNode ? 'off' : ['error', 'process', 'Buffer', 'setImmediate', 'require'],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'src/base/compiled.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { chronocount: { rules: { 'no-cycles': noCycles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-deprecated': 'error',
      '@typescript-eslint/prefer-readonly': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      'chronocount/no-cycles': 'error',
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  // A folder that is not in the table may import no other.
  confine(['src/*/**/*.ts'], [], '(\\.\\./)+'),
  [...ARROWS.keys()].flatMap((folder) => [
    confine([`src/${folder}/*.ts`], reachable(folder), '\\.\\./'),
    confine([`src/${folder}/*/*.ts`], reachable(folder), '\\.\\./\\.\\./'),
  ]),
  confine(['src/engines/*.ts'], reachable('engines'), '\\.\\./', [
    { regex: '^\\./[^/]+/', message: 'What engines share knows none of them.' },
  ]),
  confine(['src/engines/*/*.ts'], reachable('engines'), '\\.\\./\\.\\./', [
    { regex: '^\\.\\./[^./][^/]*/', message: 'No engine imports another.' },
  ]),
  confine(['src/index.ts'], reachable('api'), '\\./'),
);
