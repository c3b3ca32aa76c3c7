import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { Random } from '../../src/base/random.js';
import { stepLine } from '../../src/formats/results/cube-lines.js';
import { encode } from '../../src/formula/encode.js';
import { fromDimacs } from '../../src/formula/problem.js';
import {
  compile,
  count,
  enumerate,
  formatCircuit,
  marginals,
  parseCircuit,
  Rational,
  sample,
} from '../../src/index.js';
import { readCircuit, writeCircuit } from '../../src/node/index.js';
import { Calculus, type Step } from '../../src/tasks/enumerate/calculus.js';
import { circuitReaderSurvivesAnyBytes, circuitsMatchBruteForce } from '../properties/circuits.js';
import { cubesCoverEachModelOnce, invariantsHold } from '../properties/enumerating.js';
import { maskOf, modelsOf, range, weigh } from '../support/brute-force.js';
import { HARD, scratch, valueIn } from '../support/command.js';
import { threeSat } from '../support/generators.js';
import { check, unreached } from '../support/property.js';
import { checked } from '../support/steps.js';

describe('the calculus', () => {
  test('cubes are disjoint and cover the models', async () => {
    expect(
      unreached(await check(cubesCoverEachModelOnce, 2500), ['conflicts', 'lowerConflicts', 'outOfOrderLiterals']),
    ).toEqual([]);
  });

  test("the paper's invariants hold after every step", async () => {
    const rules = ['Decide', 'Unit', 'BackTrue', 'BackFalse', 'EndTrue', 'EndFalse', 'Shrink'];
    expect(unreached(await check(invariantsHold, 300), rules)).toEqual([]);
  });

  test("the paper's Figure 4, with its decisions", () => {
    const context = new Context();
    const cnf = checked({ variables: 3, clauses: [[-1, 2], [1, 2]] }); // prettier-ignore
    const { problem } = drive(encode(cnf, context.budget, { asWritten: true }), context.budget);
    const steps: string[] = [];
    const onStep = ({ rule, trail }: Step) => steps.push(stepLine(rule, trail).slice(4).replace(/\s+/g, ' ').trim());
    const calculus = drive(
      Calculus.of(problem, { shrink: false, onStep, script: [3, 2, 1].map(fromDimacs) }, context),
      context.budget,
    );
    const cubes = [];
    while (calculus.advance()) cubes.push(calculus.cube());
    expect(steps).toEqual([
      'Decide 3^d@1',
      'Decide 3^d@1 2^d@2',
      'BackTrue 3^d@1 -2@1',
      'Unit 3^d@1 -2@1 -1@1',
      'BackFalse -3@0',
      'Decide -3@0 1^d@1',
      'Unit -3@0 1^d@1 2@1',
      'BackTrue -3@0 -1@0',
      'Unit -3@0 -1@0 2@0',
      'EndTrue -3@0 -1@0 2@0',
    ]);
    expect(cubes).toEqual([[3, 2], [-3, 1, 2], [-3, -1, 2]]); // prettier-ignore
  });

  test('a learned unit does not forget the flips', () => {
    const clauses = [[3, 4], [2, 3, -4], [3, -4]]; // prettier-ignore
    expect([...enumerate({ variables: 4, clauses }, { total: true })]).toHaveLength(8);
  });

  test('beyond brute force the cubes add up to the count', () => {
    for (const formula of [
      families.random3Sat(60, 3.9, 3),
      families.projected(families.random3Sat(36, 3, 1)),
      families.queens(8),
    ]) {
      const shown = formula.projection?.length ?? formula.variables;
      expect([...enumerate(formula)].reduce((sum, cube) => sum + 2n ** BigInt(shown - cube.length), 0n)).toBe(
        count(formula),
      );
    }
  });

  test('the iterator is lazy', () => {
    const [first, second] = enumerate(HARD);
    expect(first.some((literal) => second.includes(-literal))).toBe(true);
    expect([...enumerate(HARD, { limit: 3, total: true })].map((model) => model.length)).toEqual([400, 400, 400]);
  });
});

describe('circuits', () => {
  test('written circuits are sound, and their queries agree with brute force', async () => {
    expect(
      unreached(await check(circuitsMatchBruteForce, 1500), ['sampled', 'cacheHits', 'blockedClauses', 'diagramNodes']),
    ).toEqual([]);
  });

  test('any bytes give a circuit or an input error', async () => {
    expect(unreached(await check(circuitReaderSurvivesAnyBytes, 2000), ['accepted', 'refused'])).toEqual([]);
  });

  test.each([false, true])('seeded samples pass a chi-square test (weighted: %s)', (weighted) => {
    const weights = new Map(range(6).map((v) => [v, new Rational(BigInt(v + 2), 5n)]));
    const formula = { ...threeSat(new Random(7), 9, 2), projection: range(6), ...(weighted && { weights }) };
    const models = modelsOf(formula);
    const draws = 20_000;
    const seen = new Map<number, number>();
    for (const model of sample(formula, draws, { seed: 1 })) {
      const mask = maskOf(model.filter((literal) => literal > 0));
      seen.set(mask, (seen.get(mask) ?? 0) + 1);
    }
    const expected = (model: number) =>
      (draws * weigh(formula, [model]).toNumber()) / weigh(formula, models).toNumber();
    const statistic = models.reduce(
      (sum, model) => sum + ((seen.get(model) ?? 0) - expected(model)) ** 2 / expected(model),
      0,
    );
    expect(models.length).toBeGreaterThan(20);
    expect(Math.abs(statistic - (models.length - 1))).toBeLessThan(3.5 * Math.sqrt(2 * (models.length - 1)));
    expect(sample(formula, 5, { seed: 2 })).toEqual(sample(formula, 5, { seed: 2 }));
  });

  test('a deep circuit needs no recursion', () => {
    const formula = families.chain(20_000);
    const { text, sidecar } = formatCircuit(compile(formula), 'd4');
    expect(count(parseCircuit(text, { sidecar }))).toBe(count(formula));
  });

  test('unsmoothed files of other compilers', () => {
    expect(count(parseCircuit('nnf 4 99 4\r\nL 1\r\nL -1\r\nL 2\r\nA 2 1 2\r\nO 1 2 0 3\r\n'))).toBe(12n);
    expect(count(parseCircuit('o 1 0\n1 7 1 0\nf 9 0\n1 9 -1 2 0\nt 7 0\n', { variables: 3 }))).toBe(4n);
  });

  test.each([
    ["Ganak's, with false and true as nodes 0 and 1", 'o 5 0\nf 0 0\nt 1 0\n5 1 2 3 0\n5 0 -2 0\n', 2n],
    ["Ganak's, whose root is false", 'f 0 0\nt 1 0\n', 0n],
    ["Ganak's, without false", 'o 2 0\nt 1 0\n2 1 1 0\n', 4n],
    ["d4's, whose root is declared last", 't 2 0\no 1 0\n1 2 1 0\n', 4n],
    ["dsharp's, without clauses", 'nnf 0 0 3\n', 8n],
    ["dsharp's, with a false branch", 'nnf 6 5 3\nL 1\nL -1\nO 0 0\nA 2 1 2\nO 1 2 0 3\nO 1 2 1 4\n', 8n],
  ])('a circuit of %s', (_, text, models) => {
    expect(count(parseCircuit(text, { variables: 3, strict: true }))).toBe(models);
  });

  test.each([
    ['o 1 1 0\nt 2 0\n1 2 2 0\n', /line 1: .*certified/],
    ['o 1 0\no 2 0\n1 2 1 0\n2 1 0\n', /line 4: .*cycle/],
    ['o 1 0\n1 2 1 0\n', /line 2: node 2 is missing/],
    ['o 1 0\nt 2 0\n1 2 1 -1 0\n', /line 3: .*share variable 1/],
    ['o 1 0\nt 2 0\n1 2 1', /line 3: .*cut off/],
    ['o 1 0\nt 2 0\n1 2 4 0\n', /line 3: literal 4 is out of range/],
    ['o 1 0\nt 2 0\n1 2 1 0\n1 2 2 0\n', /line 1: .*no decision/],
    ['nnf 2 1 3\nL 1\nA 1 1\n', /line 3: child 1 is missing or makes a cycle/],
    ['nnf 3 2 3\nL 1\nL -1\nA 2 0 1\n', /line 4: .*share variable 1/],
    ['nnf 3 2 3\nL 1\nL -1\n', /line 1: .*cut off/],
  ])('refuses %j', (text, message) => {
    expect(() => parseCircuit(text, { variables: 3, strict: true })).toThrow(message);
  });

  test('what a circuit cannot answer is refused', () => {
    const circuit = compile({ variables: 2, clauses: [[1, 2]], projection: [1], names: { 2: 'Spare' } });
    expect(() => count(circuit, { assume: ['Spare'] })).toThrow(/cannot assume Spare: .*hidden/);
    expect(() => marginals(circuit, { assume: [1, -1] })).toThrow(/there is no model/);
    expect(() => sample(circuit, 1, { weights: { 1: 0, [-1]: 0 } })).toThrow(/total weight is 0/);
    expect(() => parseCircuit('t 1 0\n')).toThrow(/--variables/);
  });
});

describe('commands', () => {
  const { run, write, path } = scratch();
  const file = write(
    'car.cnf',
    'c 1 Radio\nc 2 =A "b\\\nc 3 Roof\np cnf 4 3\n1 2 0\n-1 3 0\n3 0\nc MUST MULTIPLY BY 5\n',
  );

  test('enumerate', () => {
    expect(run(['enumerate', file]).stdout).toBe(
      'v 1 3 0\nv -1 2 3 0\nc o multiplier 5\nc o cubes 2\nc o models 30\ns SATISFIABLE\n',
    );
    expect(run(['enumerate', file, '--names', '--limit', '1', '--assume', '-Radio']).stdout).toMatch(
      /^v -Radio "=A \\"b\\\\" Roof 0\n.*limit/s,
    );
    expect(
      run(['enumerate', file, '--total', '--via', 'circuit', '--project', '1-3']).stdout.match(/^v /gm),
    ).toHaveLength(3);
    expect(run(['enumerate', file, '--trace', '--no-shrink']).stdout).toMatch(
      /^c o Unit +Roof@0\nc o Decide +Roof@0 Radio\^d@1\nv 1 3 0\nc o BackTrue/,
    );
  });

  test.each(['c2d', 'd4'])('a %s circuit keeps its names, projection and multiplier beside it', (format) => {
    expect(run(['compile', file, '-o', 'car.nnf', '--format', format, '--project', '1-3']).status).toBe(0);
    expect(run(['car.nnf', '--assume', 'Radio']).stdout).toMatch(/type pmc\n.*\nc s exact arb int 10\n/);
    expect(run(['car.nnf', '--task', 'mc'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('compiled under a projection'),
    });
    const flags = [
      '--variables',
      '4',
      '--project',
      '1-3',
      '--multiplier',
      '5',
      '--name-file',
      file,
      '--assume',
      'Radio',
    ];
    expect(valueIn(run(flags, readFileSync(path('car.nnf'))).stdout)).toBe('10');
    write('car.nnf', 't 1 0\n');
    expect(run(['car.nnf'])).toMatchObject({ status: 2, stderr: expect.stringContaining('another circuit') });
  });

  test('marginals for people and for programs, where names stay text', () => {
    expect(run(['marginals', file]).stdout).toMatch(/ 1 +Radio +0\.666667 +20\n.*\n +3 +Roof +1 +30\n/);
    expect(run(['marginals', file, '--csv']).stdout).toContain('\n2,"\'=A ""b\\",20,0.6666666666666666\n');
    expect(JSON.parse(run(['marginals', file, '--json']).stdout).variables[3]).toEqual({
      variable: 4,
      value: '15',
      probability: 0.5,
    });
    run(['compile', file, '-o', 'car.dot', '--format', 'dot']);
    expect(readFileSync(path('car.dot'), 'utf8')).toContain('label="=A \\"b\\\\"');
  });

  test('sample', () => {
    const { stdout } = run(['sample', file, '-n', '3', '--seed', '4']);
    expect(stdout).toMatch(/^(v -?1 -?2 3 -?4 0\n){3}c o multiplier 5\n$/);
    expect(run(['sample', file, '-n', '3', '--seed', '4']).stdout).toBe(stdout);
  });

  test('the library writes and reads circuit files', async () => {
    await writeCircuit(compile(families.queens(6)), path('queens.nnf'), 'd4');
    expect(count(await readCircuit(path('queens.nnf')))).toBe(4n);
  });
});
