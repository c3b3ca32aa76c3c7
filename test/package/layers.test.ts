import { readdirSync, readFileSync } from 'node:fs';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';

test('the table of the architecture has a row for each folder', () => {
  const rows = readFileSync(`${ROOT}docs/architecture.md`, 'utf8').match(/(?<=^\| `)[\w-]+(?=\/`)/gm);
  expect(rows?.sort()).toEqual(
    readdirSync(`${ROOT}src`)
      .filter((name) => !name.includes('.'))
      .sort(),
  );
});

const eslint = new ESLint({ cwd: ROOT });

test.each([
  ['order/graph.ts', '../numbers/integers.js', []],
  ['order/graph.ts', '../sat/trail.js', ['no-restricted-imports']],
  ['formats/cnf/write-cnf.ts', '../../sat/trail.js', ['no-restricted-imports']],
  ['engines/gates/build.ts', '../search/keys.js', ['no-restricted-imports']],
  ['engines/gates/build.ts', '../cache.js', []],
  ['checker/graph.ts', '../numbers/gaussian.js', []],
  ['checker/graph.ts', '../sat/solver.js', ['no-restricted-imports']],
  ['checker/graph.ts', '../simplify/simplify.js', ['no-restricted-imports']],
  ['checker/graph.ts', '../engines/cache.js', ['no-restricted-imports']],
  ['checker/graph.ts', '../proof/writer.js', ['no-restricted-imports']],
  ['api/options.ts', 'node:fs', ['no-restricted-imports']],
  ['sat/trail.ts', './propagator.js', ['chronocount/no-cycles']],
])('the linter judges that %s imports %s', async (file, specifier, rules) => {
  const [{ messages }] = await eslint.lintText(`export * from '${specifier}';\n`, { filePath: `${ROOT}src/${file}` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
