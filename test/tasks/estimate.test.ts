import { describe, expect, test } from 'vitest';
import { Statistics } from '../../src/base/statistics.js';
import { planFor } from '../../src/engines/hashing/plan.js';
import {
  compile,
  estimate,
  estimateAsync,
  InputError,
  LimitError,
  parseFormula,
  type Progress,
} from '../../src/index.js';
import { consensusOf } from '../../src/schedule/consensus.js';
import { Estimation } from '../../src/tasks/estimate/estimation.js';
import * as properties from '../properties/estimating.js';
import { range } from '../support/brute-force.js';
import { HARD } from '../support/command.js';
import { check, unreached } from '../support/property.js';

describe('properties', () => {
  test('bounds hold wherever an estimate is stopped, and what is called exact is the count', async () => {
    const tally = await check(properties.estimatesKeepTheirWord, 200);
    const kinds = ['exact', 'epsilon-delta', 'none', 'nothing'];
    expect(unreached(tally, [...kinds, 'cells', 'tours', 'annealings', 'parityLiterals'])).toEqual([]);
  });

  test.each([
    ['hashing', properties.hashingKeepsItsGuarantee],
    ['karp-luby', properties.karpLubyKeepsItsGuarantee],
  ])('the guarantee of %s holds as often as it says', async (engine, property) => {
    const tally = await check(property, 200);
    expect(unreached(tally, [engine, 'mc', 'wmc', 'pmc', 'pwmc'])).toEqual([]);
    expect(tally.promised).toBeGreaterThan(70);
    expect(tally.broken).toBeLessThan(tally.allowed);
  });

  test('intervals hold 19 times in 20, and many are narrow', async () => {
    const { intervals, missed, narrow } = await check(properties.intervalsHold, 200);
    expect(missed).toBeLessThanOrEqual(0.05 * intervals);
    expect(narrow).toBeGreaterThan(20);
  });

  test('the mean of each sampler is the count', async () => {
    const tally = await check(properties.samplersAreUnbiased, 200);
    expect(tally.touredRatios / tally.toured).toBeCloseTo(1, 2);
    expect(tally.annealedRatios / tally.annealed).toBeCloseTo(1, 1);
  });
});

test.each([
  [0.8, 0.2, 72, 3],
  [0.8, 0.05, 72, 7],
  [0.8, 0.001, 72, 19],
  [0.2, 0.05, 414, 11],
  [0.1, 0.05, 1299, 11],
])('ApproxMC 6 at ε = %d and δ = %d lists %i models in each of %i rounds', (epsilon, delta, threshold, rounds) => {
  expect(planFor({ epsilon, delta })).toMatchObject({ threshold, rounds });
});

describe('the consensus', () => {
  const finding = (log: number, error: number) => ({ log, error, samples: error ** -2 });

  test('does not believe samplers that agree with themselves, but are lower than another', () => {
    const { log, interval } = consensusOf([finding(0, 0.01), finding(0.01, 0.01), finding(4.6, 0.2)])!;
    expect(log).toBeCloseTo(4.6);
    expect(interval.upper - log).toBeGreaterThan(2 * (log - interval.lower));
  });

  test('is open at the top on few samples, and is not moved by one lucky sample', () => {
    expect(consensusOf([finding(3, 0.6)])!.interval.upper).toBe(Infinity);
    expect(consensusOf([finding(0, 0.02), finding(0, 0.02), finding(2, 1)])!.log).toBeLessThan(0.05);
  });
});

test('an estimate that is little more than the models seen is open up to the certain bound', () => {
  const estimation = new Estimation('mc', 1, new Statistics());
  const scaling = { factor: [], denominator: [], isSigned: false, isWhole: true };
  estimation.certainty.listener(scaling)({ lower: Math.log(4), upper: Math.log(1000) });
  estimation.findings = [4, 4.1].map((count) => ({ log: Math.log(count), error: 0.01, samples: 5000 }));
  expect(estimation.best!.log10Interval[1]).toBeCloseTo(3);
});

describe('the library', () => {
  const small = { variables: 3, clauses: [[1, 2], [-1, 3]] }; // prettier-ignore

  test('simply counts an easy formula, or a circuit', () => {
    for (const input of [small, compile(small)]) {
      const { guarantee, value, log10, log10Lower, log10Upper } = estimate(input);
      expect([guarantee, `${value}`, log10Lower, log10Upper]).toEqual(['exact', '4', log10, log10]);
    }
    expect(estimate(small, { assume: [1, -3] })).toMatchObject({ guarantee: 'exact', log10: null, hasModel: false });
  });

  test('gives the same guaranteed answer for the same seed', () => {
    const formula = { variables: 30, clauses: range(28).map((v) => [v, -v - 1, v + 2]) };
    const options = { exactEngines: false, simplify: false, epsilon: 0.5 };
    const [first, other] = [1, 2].map((seed) => estimate(formula, { ...options, seed }));
    expect(first).toMatchObject({ guarantee: 'epsilon-delta', epsilon: 0.5, delta: 0.2, seed: 1 });
    expect(estimate(formula, { ...options, seed: 1 }).log10).toBe(first.log10);
    expect(other.log10).not.toBe(first.log10);
    expect(Math.abs(first.log10! - estimate(formula).log10!)).toBeLessThan(Math.log10(1.5));
  });

  test('samples a DNF by its terms', () => {
    const terms = range(40).map((v) => `${range(25, v).join(' ')} 0\n`);
    const formula = parseFormula(`p dnf 64 40\n${terms.join('')}`);
    const { log10, statistics } = estimate(formula, { exactEngines: false, hashing: false, seed: 1 });
    expect(statistics.engines).toEqual(['karp-luby']);
    expect(log10).toBeCloseTo(estimate(formula).log10!, 1);
  });

  test('gives the best so far when it is aborted, and throws only if there is none', async () => {
    const controller = new AbortController();
    const onProgress = (progress: Progress) => void (progress.estimate && controller.abort());
    const options = { signal: controller.signal, onProgress, exactEngines: false };
    const { guarantee, log10, log10Lower, log10Upper, value } = await estimateAsync(HARD, options);
    expect([guarantee, value, log10Lower! <= log10! && log10! <= log10Upper!]).toEqual(['none', undefined, true]);
    await expect(estimateAsync(HARD, options)).rejects.toBeInstanceOf(LimitError);
  });

  test('names a negative weight, and then only counts', () => {
    const [formula, warnings] = [{ ...small, names: { 2: 'Belt' }, weights: { [-2]: -9 } }, [] as string[]];
    const result = estimate(formula, { onWarning: (message) => warnings.push(message) });
    expect([`${result.value}`, result.log10Lower, warnings]).toEqual([
      '-6',
      null,
      [expect.stringContaining('"-Belt"')],
    ]);
    expect(() => estimate(formula, { exactEngines: false })).toThrow(/"-Belt" is negative/);
  });

  test.each([{ weights: { 1: '1+2i' } }, { epsilon: 0 }, { delta: 1 }, { complex: true }])('refuses %j', (options) => {
    expect(() => estimate(small, options)).toThrow(InputError);
  });
});
