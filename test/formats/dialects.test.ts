// What particular tools write, beyond the formats' own documents.
import { describe, expect, test } from 'vitest';
import { parseFormula, weightedCount, type ParseFormulaOptions } from '../../src/index.js';

/** The value, and then each warning. */
function read(text: string, options: ParseFormulaOptions = {}) {
  const warnings: string[] = [];
  const formula = parseFormula(text, { ...options, onWarning: (message) => warnings.push(message) });
  return [`${weightedCount(formula)}`, ...warnings].join('\n');
}
const reads = (text: string, expected: string | RegExp) =>
  expect(read(text)).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));

describe('OPB', () => {
  const header = '* #variable= 3 #constraint= 1\n';
  const any = '+1 x1 +1 x2 +1 x3 >= 1 ;\n';

  test.each([
    [`${header}* xor x1 x2 1\n${any}`, '4'],
    [`${header}${any}* xor x1 ~x2 x3 0\n`, '4'],
    [`${header}${any}* xor x1 x2 0\n`, '3'],
    [`${header}* xor x1 x2 x3 1`, '4'],
    [`${header}* xor gates come later\n${any}`, '7'],
    [`${header}* xor x1 x2\n${any}`, /^7\nline 2: .* no XOR/],
    [`${header}* w 2 workers are needed\n${any}`, '7'],
    [`${header}* w 2 0.5 at most\n${any}`, /^7\nline 2: .* no weight/],
    [`${header}+1 x1 +1 x-2 = 2 ;\nw x1 0.3\nw x-1 0.7\nw x2 0.6\n w x-2 0.4`, '6/25'],
    [`${header}* w 1 0.3\n+1 ~x1 >= 1;`, /^14\/5\n.* weighs 1 - w/],
    [`${header}* w 1 3\n+1 ~x1 >= 1;`, /^4\n.* weighs 1;/],
    ['* #variable= 3 #constraint= 2\n+1 x1 +1 x2 >= 1\n+1 ~x2 +1 x3 >= 1', '4'],
    ['* #variable= 3 #constraint= 2\n+1 x1 +1 x2 >= 1;\n+1 ~x2 +1 x3 >= 1', /^4\nline 3: .* cut off/],
  ])('%j', reads);

  test.each([
    [`${header}* xor x1 x4 1`, 'line 2: "x4" is out of range'],
    [`${header}+1 x1 >= 1 +1 x2 >= 1`, 'line 2: expected ";"'],
    [`${header}* w 1 0,3\n${any}`, 'line 2'],
  ])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('weighted constraints in p cnf+', () => {
  test.each([
    ['p cnf+ 3 1\nw 2*1 1*2 1*3 >= 3', '3'],
    ['p cnf+ 3 2\n3 0\nw 5*-1 -2*2 <= 3', '3'],
  ])('%j', reads);

  test.each([
    ['p cnf 3 1\nw 2*1 1*2 >= 3', 'line 2: a cardinality constraint needs'],
    ['p cnf+ 3 1\nw 2*1 1*4 >= 3', 'line 2: literal 4 is out of range'],
    ['p cnf+ 3 1\nw 2*1 1*2', 'line 2: expected "<= BOUND"'],
  ])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
});
