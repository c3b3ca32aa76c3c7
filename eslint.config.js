import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const ENGINE = ['sat', 'simplify', 'order', 'count', 'enumerate', 'symbolic'];

/** What each folder of src/ may import, besides itself and formula/. */
const ARROWS = {
  formula: [],
  formats: ['circuit'],
  sat: [],
  simplify: ['sat'],
  order: [],
  count: ['sat', 'order'],
  symbolic: ['count'],
  enumerate: ['sat'],
  circuit: [],
  plan: [...ENGINE, 'circuit'],
  node: ['formats', 'circuit', 'plan'],
  cli: ['formats', 'circuit', 'plan', 'node'],
};

function confine(files, forbidden, usesNode) {
  const patterns = [{ regex: `^\\.\\.?/(\\.\\./)*(${forbidden.join('|')})/`, message: 'See docs/architecture.md.' }];
  if (!usesNode) patterns.push({ regex: '^[^.]', message: 'The library runs in a browser, with no dependency.' });
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(usesNode ? [] : ['process', 'Buffer', 'setImmediate', 'require'])],
    },
  };
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  Object.entries(ARROWS).map(([folder, allowed]) =>
    confine(
      [`src/${folder}/**/*.ts`],
      Object.keys(ARROWS).filter((other) => ![folder, 'formula', ...allowed].includes(other)),
      folder === 'node' || folder === 'cli',
    ),
  ),
  confine(['src/index.ts'], ['node', 'cli'], false),
);
