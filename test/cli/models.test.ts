import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile, parseFormula, weightedCount } from '../../src/index.js';
import { ROOT, scratch, valueIn } from '../support/command.js';

const { run, write, path, folder } = scratch();
cpSync(`${ROOT}instances`, folder, { recursive: true });
const SEEN = ['server.bif', '--evidence', 'server.evid'];
const INPUTS = [
  [['bike.uvl'], '20'],
  [['cooling.xml'], '338446777/62500000000'],
  [SEEN, '6741/500000'],
  [['leak.form', '--project', 'out*'], '8'],
] as const;

test.each(INPUTS)('%j has the same count after every command that writes it', (input, value) => {
  expect(valueIn(run([...input]).stdout)).toBe(value);
  for (const [command, output] of [
    ['convert', 'out.cnf'],
    ['simplify', 'out.cnf'],
    ['compile', 'out.nnf'],
  ]) {
    expect(run([command, ...input, '-o', output])).toMatchObject({ status: 0, stderr: '' });
    expect(valueIn(run([output, '--strict']).stdout)).toBe(value);
  }
  const jobs = `jobs-${input[0]}`;
  run(['split', ...input, '--jobs', '3', '-o', jobs]);
  run(['work', jobs]);
  expect(valueIn(run(['merge', jobs]).stdout)).toBe(value);
});

test('a converted file has nothing but the lines of the competition', () => {
  const { stdout } = run(['convert'], 'p cnf 3 1\nc MUST MULTIPLY BY 11\nx 1 2 3 0\n');
  expect(stdout).not.toMatch(/MUST|^x/m);
  expect(valueIn(run([], stdout).stdout)).toBe('44');
});

test('a lone word that names a file is counted', () => {
  const own = scratch();
  own.write('convert', 'p cnf 2 0\n');
  expect(own.run(['convert', '--quiet']).stdout).toBe('4\n');
  expect(own.run(['convert', 'convert']).stdout).toContain('p cnf 2 0');
});

test('compression, standard input, imports and --input-format', () => {
  expect(valueIn(run([], gzipSync(readFileSync(path('bike.uvl')))).stdout)).toBe('20');
  expect(valueIn(run(['--input-format', 'form'], 'alone').stdout)).toBe('1');
  expect(run(['--input-format', 'smt'], 'a').stderr).toContain('one of cnf');
  mkdirSync(path('shop'));
  cpSync(path('bike.uvl'), path('shop/bike.uvl'));
  write('shop/shop.uvl', 'imports\n bike as b\nfeatures\n Shop\n  mandatory\n   b.Bike\n');
  expect(valueIn(run(['shop/shop.uvl', '--assume', 'b.Cargo']).stdout)).toBe('4');
});

test('names are the default, and auxiliary variables never show', () => {
  expect(run(['sample', ...SEEN, '--project', 'Errors', '--seed', '1']).stdout).toBe('v Errors=yes -Errors=no 0\n');
  expect(run(['sample', ...SEEN, '--project', 'Errors', '--seed', '1', '--no-names']).stdout).toBe('v 8 -9 0\n');
  expect(run(['enumerate', 'bike.uvl', '--project', 'Child seat', '--total']).stdout).toContain('v -"Child seat" 0');
  run(['compile', ...SEEN, '-o', 'seen.nnf']);
  expect(run(['marginals', 'seen.nnf']).stdout).toBe(run(['marginals', ...SEEN]).stdout);
  expect(run(['enumerate', 'seen.nnf', '--summary']).stdout).toContain('c o models 5');
  expect(run(['seen.nnf', '--assume', '10']).stderr).toContain('the variables are 1..9');
});

test('on a distribution, only marginals and sample take --project', () => {
  const whole = JSON.parse(run(['marginals', 'cooling.xml', '--json']).stdout);
  const part = JSON.parse(run(['marginals', 'cooling.xml', '--json', '--project', 'Tank']).stdout);
  expect(part).toEqual({ total: whole.total, variables: [whole.variables[0]] });
  for (const command of ['count', 'enumerate', 'convert', 'simplify', 'compile -o o.nnf', 'split --jobs 2 -o no']) {
    const { status, stderr } = run([...command.split(' '), 'cooling.xml', '--project', 'Tank']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('--project')]);
  }
});

test('a weight file changes only the probabilities that it lists', () => {
  const file = write('what-if.csv', 'literal,weight\nPumpA,0\nPumpB,0\nTank,0\n');
  expect(valueIn(run(['cooling.xml', '--weights', file]).stdout)).toBe('1/1000');
});

test.each(['--evidence', '--top', '--mission-time'])('%s is refused where it has no use', (flag) =>
  expect(run(['bike.uvl', flag, '1'])).toMatchObject({ status: 2, stderr: expect.stringContaining(`${flag} is for`) }),
);

test('a lone weight for an event means the same to the command and the library', () => {
  const tree = parseFormula(readFileSync(path('cooling.xml')));
  for (const weight of ['1', '0.25']) {
    const value = valueIn(run(['cooling.xml', '--weights', write('lone.txt', `3 ${weight}`)]).stdout);
    for (const input of [tree, compile(tree)])
      expect(`${weightedCount(input, { weights: { 3: weight } })}`).toBe(value);
  }
  expect(() => weightedCount(tree, { weights: { 3: 2 } })).toThrow('outside [0, 1]');
});
