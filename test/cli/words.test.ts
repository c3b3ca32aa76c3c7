import { describe, expect, test } from 'vitest';
import { TECHNIQUE_NAMES } from '../../src/base/techniques.js';
import { scratch } from '../support/command.js';

const { run, write } = scratch();
const [three, two] = [write('three.cnf', 'p cnf 2 1\n1 2 0\n'), write('two.cnf', 'p cnf 1 0\n')];
const warns = write('warns.cnf', 'p cnf 1 5\n');
const ONE_MODEL = 'p cnf 0 0\n';
for (const name of ['--quiet', '-x', 'help', 'sample']) write(name, 'p cnf 2 0\n');

test.each([
  [['--', three], '3'],
  [['count', '--', three], '3'],
  [['--file', three], '3'],
  [['--', '--quiet'], '4'],
  [['--', '-x'], '4'],
  [['--', 'help'], '4'],
  [['--', 'sample'], '4'],
  [['--', '-'], '1'],
  [['--'], '1'],
  [['--no-cache', 'count', three], '3'],
  [[three, '--no-json', '--verbose=false'], '3'],
  [[three, '--no-staticBce', '--missingWeight=one', '--trail-saving', 'true'], '3'],
  [[three, '--assume=-1', '--timeout', '1', '--timeout', '1e3'], '1'],
  [[warns, '--strict=0'], '2'],
  [[warns, '--strict', 'false'], '2'],
  [[warns, '--strict', '--no-strict'], '2'],
])('%j counts %s', (words, value) => {
  expect(run(['--quiet', ...words], ONE_MODEL)).toMatchObject({ status: 0, stdout: `${value}\n` });
});

test.each([
  [[three, '--', two], /"two.cnf" is one too many/],
  [[three, '--file', two], /"two.cnf" is one too many/],
  [['--file', three, '--file', two], /one too many/],
  [['work', 'run', '1', '--index', '2'], /one too many/],
  [['merge'], /needs a folder/],
  [[''], /needs a file/],
  [[warns, '--strict=1'], /an error under --strict/],
  [[warns, '--strict=YES'], /an error under --strict/],
  [[three, '--strict=perhaps'], /--strict is true or false/],
  [[three, '--no-strict=1'], /takes no value/],
  [[three, '--no-timeout'], /--timeout cannot be turned off/],
  [[three, '--no-weights'], /--weights cannot be turned off/],
  [[three, '--no-file'], /--file cannot be turned off/],
  [[three, '--weights='], /--weights needs a value/],
  [['simplify', three, '-o', '--verbose'], /--output needs a value/],
  [['--weights', '-'], /only one of the files/],
  [[three, '--seed', '1'], /--seed is not a flag of "count"/],
  [[three, '--_', 'x'], /no flag "--_"/],
  [[three, '--task', 'sat'], /--task takes one of mc, wmc, pmc, pwmc, not "sat"/],
  [['marginls', three], /"marginls" is no command and no file; did you mean "marginals"/],
  [['smaple', three, '-n', '2'], /did you mean "sample"/],
  [['enum'], /did you mean "enumerate"/],
  [['frobnicate', three], /the commands are count, estimate/],
  [[three, '--timout', '1'], /did you mean --timeout/],
  [[three, '--no-cahce'], /did you mean --no-cache/],
  [[three, '--quiet', '--json'], /exclude each other/],
  [['compile', three], /"compile" needs --output FILE/],
  [['split', three, '-o', 'run'], /"split" needs --jobs N/],
  [['split', three, '--jobs', '2', '-o', '-'], /cannot go to standard output/],
])('%j is refused', (words, message) => {
  const { status, stdout, stderr } = run(words, ONE_MODEL);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^chronocount: [^\n]+\n$/);
  expect(stderr).toMatch(message);
});

test.each([
  ['count', three],
  ['convert', three],
  ['simplify', three],
  ['enumerate', three],
  ['compile', three, '-o', 'three.nnf'],
  ['marginals', three],
  ['sample', three],
  ['best', three],
  ['estimate', three],
  ['split', three, '--jobs', '2', '-o', 'jobs'],
  ['work', 'jobs'],
  ['merge', 'jobs'],
])('%s takes the common flags', (...words) => {
  const common = ['--threads', '1', '--timeout', '100', '--memory', '2000', '--strict', '--engine', 'auto'];
  expect(run([...words, ...common])).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  [['enumerate', three, '--engine', 'dual', '--strict'], '--engine'],
  [['enumerate', three, '--no-cache', '--no-learning'], '--no-cache'],
  [['enumerate', three, '--via', 'circuit', '--engine', 'search', '--no-shrink'], '--no-shrink'],
  [['sample', three, '--threads', '4'], '--threads'],
  [['sample', three, '--quiet'], '--quiet'],
  [['convert', three, '--no-static-bce'], '--no-static-bce'],
  [[three, '--float'], '--float'],
  [[three, '--no-kept-search'], '--no-kept-search'],
  [['three.nnf', '--engine', 'search'], '--engine'],
])('%j warns of %s', (words, flag) => {
  const stderr = expect.stringMatching(`^chronocount: warning: ${flag} has no effect: .*\n$`);
  expect(run(words)).toMatchObject({ status: 0, stderr });
});

test('a short flag may touch its value', () => {
  for (const words of [['-n2'], ['-n=2'], ['-n', '2'], ['--samples=2']]) {
    expect(run(['sample', two, '--seed', '1', ...words]).stdout.match(/^v /gm)).toHaveLength(2);
  }
});

describe('help', () => {
  const commands = ['count', 'simplify', 'enumerate', 'compile', 'marginals', 'sample', 'split', 'work', 'merge'];

  test('is one screen that starts with examples, and names every command', () => {
    const { stdout } = run(['--help']);
    expect(stdout).toMatch(/^Examples:\n( {0,2}\S.{0,77}\n|\n|.{0,80}\n){10,22}$/);
    expect(commands.filter((name) => !stdout.includes(name))).toEqual([]);
    expect([run(['-h']).stdout, run(['help']).stdout]).toEqual([stdout, stdout]);
  });

  test.each(commands)('of %s has its flags, but not the switches', (name) => {
    const { stdout } = run([name, '--help']);
    expect(stdout).toMatch(/^Examples:\n.*--timeout/s);
    expect(stdout).not.toContain('--padoa');
  });

  test('of the switches has them all', () => {
    expect(run(['--help-switches']).stdout.match(/^ {2}--/gm)).toHaveLength(TECHNIQUE_NAMES.length + 1);
  });
});
