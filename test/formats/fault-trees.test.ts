import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile, count, enumerate, marginals, parseFormula, weightedCount } from '../../src/index.js';
import { readFormula } from '../../src/node/index.js';
import { scratch, valueIn } from '../support/command.js';
import { event, gate, model, tag, use } from '../support/open-psa.js';

const { run, write, path } = scratch();
const EITHER = gate('Top', tag('or', use('Pump'), use('Valve')));

const eventWith = (expression: string) => parseFormula(model(gate('Top', use('E')), event('E', expression)));
const probabilityOf = (expression: string) => weightedCount(eventWith(expression)).toNumber();

describe('expressions', () => {
  test.each([
    [tag('GLM', 0.2, 1e-22, 1, 1000), 1e-22],
    [tag('GLM', 0.2, 0, 0, 1000), 0.2],
    [tag('sub', 1, tag('exp', -1e-22)), 1e-22],
    [tag('sub', 1, tag('exp', -1e-300)), 1e-300],
    [tag('sub', 1, tag('pow', tag('sub', 1, 1e-30), 3)), 3e-30],
    [tag('log', tag('add', 1, 1e-40)), 1e-40],
    [tag('sub', 1, tag('div', tag('exponential', 1e-20, 1), 1e-20)), 5e-21],
    [tag('sub', 1, tag('exponential', 1, 64)), Math.exp(-64)],
    [tag('Weibull', 1, 2, 1e20, tag('add', 1e20, 1e-10)), 1e-20],
    [tag('div', '<pi/>', 4), Math.PI / 4],
    [tag('sqrt', 0.5), Math.SQRT1_2],
    [tag('log10', tag('pow', 10, 0.25)), 0.25],
    [tag('neg', tag('pow', -0.5, 3)), 0.125],
  ])('%s keeps its digits', (expression, value) => expect(probabilityOf(expression) / value).toBeCloseTo(1, 14));

  test('an event that is nearly certain keeps the digits of its complement', () => {
    const text = model(gate('Top', tag('not', use('E'))), event('E', tag('exponential', 1, 64)));
    expect(weightedCount(parseFormula(text)).toNumber() / Math.exp(-64)).toBeCloseTo(1, 14);
  });

  test.each([
    [tag('ite', tag('gt', 3, 2), 0.2, 0.3), 0.2],
    [tag('ite', tag('eq', 0, 0), 0.5, tag('div', 1, 0)), 0.5],
    [tag('ite', tag('eq', tag('sqrt', 0.01), 0.1), 0.2, 0.3), 0.2],
    [tag('ite', tag('or', tag('lt', 2, 2), tag('not', tag('geq', 2, 2))), 0.2, 0.3), 0.3],
    [tag('switch', tag('case', tag('df', 1, 1), 0.1), tag('case', tag('leq', 1, 1), 0.2), 0.3), 0.2],
    [tag('switch', tag('case', tag('and', 1, 0), 0.1), 0.3), 0.3],
  ])('%s chooses %d', (expression, value) => expect(probabilityOf(expression)).toBe(value));

  test.each([
    [tag('ite', 0, 0.5, tag('div', 1, 0)), '<div> divides by zero'],
    [tag('ite', 1, 0.5), '<ite> has 2 elements'],
    [tag('switch', tag('case', 1, 0.5)), 'a <switch> has cases'],
    [tag('log', 0), '<log> has no finite value'],
    [tag('exp', 1), 'the probability of "E" is 2.71'],
    ['<parameter name="p"/>', '"p" is not defined'],
  ])('%s is refused', (expression, message) => expect(() => eventWith(expression)).toThrow(`line 3: ${message}`));
});

describe('names', () => {
  test('blanks around them are dropped', () => {
    const text = model(gate('Top', '<gate name=" G "/>'), gate('G', use('E ')), event(' E', 0.5));
    expect(`${weightedCount(parseFormula(text, { strict: true }))}`).toBe('1/2');
  });

  test.each([
    [use('pump'), 'line 2: "pump" is not defined, so it is taken for "Pump"'],
    ['<event name="Other"/>', 'line 2: "Other" is not defined, so it is taken for a basic event'],
    ['<gate name="Other"/>', 'line 2: "Other" is not defined; if another file has it'],
  ])('%s is not taken in silence', (formula, message) =>
    expect(() => parseFormula(model(gate('Top', formula), event('Pump', 0.5)), { strict: true })).toThrow(message),
  );
});

describe.each([
  ['is not declared', model(EITHER, event('Valve', 0.2)), 'line 2'],
  ['has no expression', model(EITHER, event('Pump'), event('Valve', 0.2)), 'line 3'],
])('an event that %s', (_, text, line) => {
  const refusal = `${line}: the basic event "Pump" has no probability`;

  test('needs a probability only where the library uses it', () => {
    const formula = structuredClone(parseFormula(text));
    expect([count(formula), [...enumerate(formula, { total: true })].length]).toEqual([3n, 3]);
    expect(`${weightedCount(formula, { weights: { Pump: 0.1 } })}`).toBe('7/25');
    for (const ask of [weightedCount, marginals, compile]) expect(() => ask(formula)).toThrow(refusal);
    expect(() => weightedCount(formula, { weights: { Valve: 0.1 } })).toThrow(refusal);
  });

  test('needs a probability only where the command uses it', () => {
    const file = write('bare.xml', text);
    expect(valueIn(run([file, '--task', 'mc', '--strict']).stdout)).toBe('3');
    expect(valueIn(run([file, '--weights', write('p.csv', 'Pump,0.1'), '--strict']).stdout)).toBe('7/25');
    expect(run(['enumerate', file]).stdout).toContain('c o models 3');
    for (const command of ['count', 'sample', 'convert'])
      expect(run([command, file])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(refusal) });
  });
});

test('an expression that is not used may be one that is not supported', () => {
  const file = write('odd.xml', model(EITHER, event('Pump', '<extern-function/>'), event('Valve', 0.2)));
  expect(valueIn(run([file, '--task', 'mc']).stdout)).toBe('3');
  expect(valueIn(run([file, '--weights', write('p.csv', 'Pump,0.1')]).stdout)).toBe('7/25');
  expect(run([file]).stderr).toContain('line 3: <extern-function>');
});

describe('a model in several files', () => {
  const include = (href: string, pointer = ' xpointer="xpointer(/opsa-mef/*)"') =>
    `<xi:include href="${href}"${pointer}/>`;
  const [tree, data] = [model(EITHER), model(event('Pump', 0.1), event('Valve', 0.2))];
  mkdirSync(path('plant/data'), { recursive: true });
  write('plant/tree.xml', tree);
  write('plant/data/all events.xml', data);
  write('plant/data/index.xml', model(include('./all%20events.xml', '')));
  write('plant/data/bare.xml', tag('model-data', event('Pump', 0.1), event('Valve', 0.2)));
  write('plant/loop.xml', tag('model-data', include('data/../loop.xml', '')));
  write('outside.xml', data);
  symlinkSync(path('outside.xml'), path('plant/link.xml'));

  test('is read in any order, by the command and the library', async () => {
    const files = ['plant/data/all events.xml', 'plant/tree.xml'];
    expect([files, files.toReversed()].map((own) => valueIn(run(own).stdout))).toEqual(['7/25', '7/25']);
    expect(`${weightedCount(await readFormula(files.map((file) => path(file))))}`).toBe('7/25');
    expect(`${weightedCount(parseFormula([tree, data]))}`).toBe('7/25');
    expect(`${weightedCount(parseFormula(model(EITHER, include('d')), { imports: () => data }))}`).toBe('7/25');
    expect(() => parseFormula([data, model(event('Pump'))], { file: 'a' })).toThrow(
      'part 2, line 2: "Pump" is already defined on line 2 of a',
    );
    expect(() => parseFormula(['p cnf 1 0', data])).toThrow('only a fault tree');
  });

  test.each([
    [include('data/index.xml'), []],
    [include('data/index.xml'), ['plant/data/all events.xml']],
    [include('data/bare.xml', ''), []],
    [tag('model-data', include('data/bare.xml', ' xpointer="xpointer(/model-data/define-basic-event)"')), []],
  ])('takes %s beside %j', (line, more) =>
    expect(valueIn(run([write('plant/main.xml', model(EITHER, line)), ...more]).stdout)).toBe('7/25'),
  );

  test.each([
    [include('../outside.xml'), "line 3: only a file in or below the model's folder"],
    [include('%2e%2e/outside.xml'), "line 3: only a file in or below the model's folder"],
    [include(path('outside.xml')), "line 3: only a file in or below the model's folder"],
    [include('file:outside.xml'), "line 3: only a file in or below the model's folder"],
    [include('link.xml'), "a link leads out of the model's folder"],
    [include('main.xml'), 'line 3: "main.xml" includes itself'],
    [include('gone.xml'), 'line 3: cannot find the included file "gone.xml"'],
    [include('loop.xml', ''), 'loop.xml, line 1: "data/../loop.xml" includes itself'],
    [include('data/bare.xml'), 'points at nothing'],
    [include('data/bare.xml', ' xpointer="element(/1)"'), 'only a pointer such as'],
  ])('refuses %s', (line, message) =>
    expect(run([write('plant/main.xml', model(EITHER, line))])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    }),
  );
});

test('all top events can be seen', () => {
  const names = Array.from({ length: 12 }, (_, index) => `Top${index}`);
  const text = model(...names.map((name) => gate(name, use('E'))));
  const file = write('tops.xml', text);
  expect(run([file]).stderr).toContain('--list-tops');
  expect(run([file, '--list-tops'])).toEqual({ status: 0, stdout: `${names.join('\n')}\n`, stderr: '' });
  expect(JSON.parse(run([file, '--list-tops', '--json']).stdout)).toEqual({ tops: names });
  expect(run(['--list-tops'], 'aag 1 1 0 1 0\n2\n3\n').stdout).toBe('o0\n');
  expect(() => parseFormula(text)).toThrow(expect.objectContaining({ choices: names }));
});
