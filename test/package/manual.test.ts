import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, findTool, ROOT, scratch } from '../support/command.js';

const { folder, path, write } = scratch();
cpSync(`${ROOT}instances`, path('instances'), { recursive: true });
mkdirSync(path('node_modules'));
symlinkSync(ROOT, path('node_modules/chronocount'), 'junction');
writeFileSync(path('chronocount'), '#!/bin/sh\nexec "$NODE" "$BIN" "$@"\n', { mode: 0o755 });
const options = {
  cwd: folder,
  encoding: 'utf8',
  env: { ...process.env, PATH: `${folder}:${process.env.PATH}`, NODE: process.execPath, BIN },
} as const;

const pages = ['README.md', ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const blocks = (language: string) =>
  pages.flatMap((page) =>
    [...readFileSync(ROOT + page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(
      ([, block]) => block,
    ),
  );
const sh = findTool('sh');

test.skipIf(!sh)('each transcript in the manual is what the command prints', () => {
  expect(blocks('console').length).toBeGreaterThan(2);
  for (const block of blocks('console')) {
    const [line, ...output] = block.split('\n');
    expect(spawnSync(sh!, ['-c', line.slice(2)], options).stdout).toBe(output.join('\n'));
  }
});

test.skipIf(!sh)('each command on the examples succeeds', () => {
  const scripts = blocks('sh').filter((block) => /^chronocount .*instances\//.test(block));
  expect(scripts.length).toBeGreaterThan(3);
  for (const script of scripts)
    expect(spawnSync(sh!, ['-ec', script], options)).toMatchObject({ status: 0, stderr: '' });
});

const python = findTool('python3');

test.skipIf(!python)('each Python example prints what its comment says', () => {
  expect(blocks('python').length).toBeGreaterThan(0);
  for (const block of blocks('python')) {
    const stdout = `${/^print.* # (.+)$/m.exec(block)?.[1]}\n`;
    expect(spawnSync(python!, ['-c', block], options)).toMatchObject({ status: 0, stdout, stderr: '' });
  }
});

test('each library example gives the values in its comments', () => {
  expect(blocks('js').length).toBeGreaterThan(1);
  for (const block of blocks('js')) {
    const checked = block.replace(/^(?!const)(\w.*); \/\/ (.+)$/gm, 'assert.deepEqual($1, $2);');
    const file = write('example.mjs', `import assert from 'node:assert/strict';\n${checked}`);
    expect(spawnSync(process.execPath, [file], options)).toMatchObject({ status: 0, stderr: '' });
  }
});
