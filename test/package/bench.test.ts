import { expect, test } from 'vitest';
import { fromTsv, toSvg, toTable, toTsv } from '../../bench/report.js';
import { agree } from '../../bench/run.js';

const TIMES = {
  counters: ['ours', '=<b>'],
  rows: [
    { instance: 'a', task: 'mc', seconds: [0.5, 1.5] },
    { instance: 'b', task: 'mc', seconds: [3.5, Infinity] },
  ],
};

test('exact counts must be equal, and rounded ones close', () => {
  expect([
    agree('10000001', '10000000'),
    agree('1/3', '3.33333333e-1'),
    agree('1/3', '0.334'),
    agree('0', '0.0'),
  ]).toEqual([false, true, false, true]);
});

test('a missing answer costs twice the limit', () => {
  expect(toTable(TIMES, 3.75)).toContain(
    '| ours | 2 (2.00) | 2 (2.00) | 1.00 |\n| =<b> | 1 (4.00) | 1 (4.00) | 0.50 |',
  );
});

test('names stay text in the plot and the spreadsheet', () => {
  expect(toSvg(TIMES, 10)).toContain('=&#60;b&#62;: 1');
  expect(fromTsv(toTsv(TIMES))).toEqual({ ...TIMES, counters: ['ours', "'=<b>"] });
});
