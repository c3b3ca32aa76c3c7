import { expect, test } from 'vitest';
import { range } from '../support/brute-force.js';
import { dimacs, ROOT, scratch } from '../support/command.js';
import { gate, model, tag, use } from '../support/open-psa.js';

const { run, write } = scratch();
const [BIKE, COOLING, FLOOD] = ['bike.uvl', 'cooling.xml', 'flood.xml'].map((name) => `${ROOT}instances/${name}`);

test.each([
  [
    BIKE,
    { ask: 'explain', assume: ['Belt', 'Chain'] },
    'explain --assume Belt,Chain',
    { assumptions: [{ literal: 7, name: 'Belt' }, {}] },
  ],
  [BIKE, { ask: 'backbone' }, 'backbone', { dead: [{ variable: 12, name: 'Kickstarter' }], falseOptional: [] }],
  [BIKE, { ask: 'sample', tWise: 2, seed: 1 }, 'sample --t-wise 2 --seed 1', { combinations: '170' }],
  [FLOOD, { ask: 'sequences' }, 'sequences', { sequences: [{ name: 'Contained', value: '18981/40000' }, {}, {}] }],
])('%s: %j is answered as by "%s --json"', (file, request, words, part) => {
  const expected = JSON.parse(run([...words.split(' '), file, '--json']).stdout);
  expect(expected).toMatchObject(part);
  const { stdout } = run(['ask', file, ...(file === FLOOD ? ['--sequences'] : [])], JSON.stringify(request));
  expect(JSON.parse(stdout)).toEqual(expected);
});

test('a model is no failure of explain, and a contradiction is named by the others', () => {
  expect(run(['explain', BIKE])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^s SATISFIABLE/) });
  for (const words of [['marginals'], ['sample'], ['sample', '--t-wise=1'], ['importance']])
    expect(run([...words, BIKE, '--assume=Motor,Belt,Cargo'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/with Belt and Cargo\n$/),
    });
  expect(JSON.parse(run(['ask', BIKE], '{"ask":"marginals","assume":["Kickstarter"]}').stdout).conflict).toEqual([12]);
});

test('cut sets need no probabilities, and their names stay text', () => {
  const file = write('bare.xml', model(gate('Top', tag('or', tag('and', use('B'), use('C, D')), use('=A')))));
  expect(run(['cutsets', file]).stdout).toBe('order  events\n1      =A\n2      B "C, D"\nc o cut-sets 2\n');
  expect(run(['cutsets', file, '--csv']).stdout).toBe(`probability,order,events\n,1,'=A\n,2,"B ""C, D"""\n`);
  expect(run(['cutsets', file, '--summary', '--max-order=1']).stdout).toBe('c o cut-sets 1\n');
  expect(run(['cutsets', file, '--cutoff=0.1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no probability'),
  });
});

test('a list of cut sets that meets a limit still gives their number', () => {
  const file = write('pairs.cnf', dimacs({ variables: 120, clauses: range(60).map((v) => [2 * v - 1, 2 * v]) }));
  const { status, stdout } = run(['cutsets', file, '--json', '--timeout=2']);
  expect([status, JSON.parse(stdout).count]).toEqual([3, `${2n ** 60n}`]);
});

test('--set takes lists, repeats and the names of common causes', () => {
  const words = [FLOOD, '--top=Flooded', '--quiet', '--set', 'Power=0,[PumpA PumpB]=1', '--set=leaks-a-year=2'];
  expect(run(words).stdout).toBe('1/10\n');
  expect(run([FLOOD, '--list-tops']).stdout).toBe('NoIsolation\nNoDrain\nContained\nDrained\nFlooded\n');
});

test.each([
  [[COOLING, '--set', 'Power'], 'takes NAME=VALUE'],
  [[COOLING, '--set', 'Power=often'], 'the value of "Power"'],
  [[FLOOD, '--top=NoDrain', '--set', 'PumpA=1'], 'its failure alone is "[PumpA]"'],
  [[BIKE, '--set', 'Motor=1'], '--set is for fault trees'],
  [['sequences', COOLING], 'has no event tree'],
  [['sample', BIKE, '--t-wise=4'], 'from 1 to 3'],
  [['sample', BIKE, '--t-wise=2', '-n', '3'], 'exclude each other'],
])('%j is refused', (words, message) => {
  expect(run(words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('the lone name of a new command is still counted if it is a file', () => {
  for (const name of ['explain', 'backbone', 'importance', 'cutsets', 'sequences'])
    expect(run([write(name, 'p cnf 2 0\n'), '--quiet']).stdout).toBe('4\n');
});
