import { describe, expect, test } from 'vitest';
import {
  count,
  cutSets,
  parseFormula,
  prepare,
  sequences,
  weightedCount,
  type ParseFormulaOptions,
} from '../../src/index.js';
import { event, gate, model, tag, use } from '../support/open-psa.js';

const named = (name: string, own: string, ...inside: (string | number)[]) =>
  tag(name, ...inside).replace('>', ` name="${own}">`);
const valueOf = (text: string, options: ParseFormulaOptions = {}) =>
  weightedCount(parseFormula(text, options)).toNumber();

describe('a common-cause group', () => {
  const group = (kind: string, ...factors: (string | number)[]) =>
    model(
      gate('Top', tag('and', use('A'), use('B'), use('C'))),
      `<define-CCF-group name="G" model="${kind}">${tag('members', use('A'), use('B'), use('C'))}${tag('distribution', 0.1)}`,
      `${tag('factors', ...factors.map((own) => (typeof own === 'number' ? tag('factor', own) : own)))}</define-CCF-group>`,
    );
  const causesOf = (text: string) => {
    const { names, weights } = parseFormula(text) as { names: Map<number, string>; weights: Map<number, unknown> };
    return Object.fromEntries(Array.from(names, ([variable, name]) => [name, `${weights.get(variable)}`]));
  };
  const bySize = (one: string, two: string, three: string) => ({
    '[A]': one,
    '[B]': one,
    '[C]': one,
    '[A B]': two,
    '[A C]': two,
    '[B C]': two,
    '[A B C]': three,
  });

  test('has an event for each set that fails together', () => {
    expect(causesOf(group('beta-factor', 0.2))).toEqual({
      '[A]': '2/25',
      '[B]': '2/25',
      '[C]': '2/25',
      '[A B C]': '1/50',
    });
    expect(causesOf(group('MGL', 0.2, 0.3))).toEqual(bySize('2/25', '7/1000', '3/500'));
    expect(causesOf(group('alpha-factor', 0.8, 0.15, 0.05))).toEqual(bySize('8/125', '3/250', '3/250'));
    const levelled = (level: number, value: number) => tag('factor', value).replace('>', ` level="${level}">`);
    expect(causesOf(group('MGL', levelled(3, 0.3), levelled(2, 0.2)))).toEqual(causesOf(group('MGL', 0.2, 0.3)));
  });

  test('fails a member by any of its causes', () => {
    expect(valueOf(group('beta-factor', 0.2))).toBeCloseTo(0.02 + 0.98 * 0.08 ** 3, 15);
    expect(cutSets(parseFormula(group('MGL', 0.2, 0.3))).count).toBe(8n);
  });

  test.each([
    [group('phi-factor', 1), 'line 3: the model "phi-factor" is not supported'],
    [group('MGL', 0.1, 0.1, 0.1), 'too many factors'],
    [group('MGL', 0.1, '<factor level="2"><float value="0"/></factor>'), 'line 4: the levels'],
    [group('alpha-factor', -0.8, -0.2), 'outside [0, 1]'],
    [group('beta-factor', 0.1).replace('</opsa', `${event('A', 0.5)}</opsa`), '"A" is already defined'],
  ])('case %# is refused', (text, message) => expect(() => parseFormula(text)).toThrow(message));
});

describe('a periodic test', () => {
  const unavailability = (...operands: number[]) =>
    valueOf(model(gate('Top', use('E')), event('E', tag('periodic-test', ...operands))));

  test('with an instant repair counts from the last test, and a test is still to come at its own time', () => {
    for (const [time, age] of [
      [100, 100],
      [360, 360],
      [5000, 320],
      [1080, 720],
    ])
      expect(unavailability(2e-5, 720, 360, time)).toBeCloseTo(-Math.expm1(-2e-5 * age), 16);
  });

  /** Takes the chain of states through small steps of time. */
  function simulated([
    rate,
    rateInTest,
    repair,
    interval,
    first,
    harm,
    duration,
    works,
    coverage,
    bad,
    time,
  ]: number[]) {
    let [working, tested, failed, noticed, inRepair] = [1, 0, 0, 0, 0];
    for (let tick = 0, step = 1e-4; tick < time * 1e4; tick++) {
      const phase = tick < first * 1e4 ? -1 : (tick - first * 1e4) % (interval * 1e4);
      const broken = phase === 0 ? failed + harm * working : 0;
      if (phase === 0) [tested, working, failed] = [(1 - harm) * working, 0, 0];
      if (phase === duration * 1e4) [working, tested] = [working + tested, 0];
      const [worn, found, repaired] = [working * rate * step, tested * rateInTest * step, inRepair * repair * step];
      [working, tested] = [working - worn + (1 - bad) * repaired, tested - found];
      failed += worn + bad * repaired + (1 - coverage) * (broken + found);
      noticed += coverage * (broken + found);
      inRepair -= repaired;
      // A repair begins when the test is over.
      if (phase >= duration * 1e4) [inRepair, noticed] = [inRepair + noticed, 0];
    }
    return 1 - working - works * tested;
  }

  test.each([
    [0.05, 0.2, 0.7, 4, 3, 0.1, 1, 1, 0.8, 0.05, 25],
    [0.05, 0.2, 0.05, 4, 3, 0.1, 1, 0, 0.8, 0.05, 23.5],
  ])('case %# follows its chain of states', (...operands) =>
    expect(unavailability(...operands)).toBeCloseTo(simulated(operands), 4),
  );

  test('with five operands is perfect and instant, and takes any number of periods', () => {
    expect(unavailability(0.05, 0.7, 4, 3, 25)).toBeCloseTo(simulated([0.05, 0, 0.7, 4, 3, 0, 0, 1, 1, 0, 25]), 4);
    expect(unavailability(0.05, 0.7, 4, 3, 4e15 + 1)).toBeCloseTo(unavailability(0.05, 0.7, 4, 3, 4001), 15);
    expect(() => unavailability(0.05, 0, 3, 25)).toThrow('line 3: <periodic-test> has no finite value');
  });
});

describe('set', () => {
  const text = model(
    gate('Top', tag('or', tag('and', use('A'), use('B')), '<house-event name="H"/>')),
    ...[event('A', '<parameter name="p"/>'), event('Spare', 0.5), named('define-house-event', 'H')],
    ...[named('define-parameter', 'p', 0.5), named('define-parameter', 'A', 0.5)],
  );

  test('changes an event, a parameter or a house event, and can give what is missing', () => {
    const settings = [{ B: 0.5 }, { B: '1/2', p: 0.1 }, { B: 1, 'event:A': 0 }, { B: 0, H: true }];
    expect(settings.map((set) => valueOf(text, { set, strict: true } as ParseFormulaOptions))).toEqual([
      0.25, 0.05, 0, 1,
    ]);
  });

  test.each([
    [{ C: 1 }, 'no event or parameter is named "C"'],
    [{ A: 1 }, 'an event and a parameter'],
    [{ Top: 1 }, 'is a gate'],
    [{ H: 0.5 }, 'true or false'],
    [{ B: 2 }, '[0, 1]'],
    [{ Spare: 1 }, 'has no effect'],
  ])('%o is refused', (set, message) => expect(() => parseFormula(text, { set, strict: true })).toThrow(message));
});

describe('an event tree', () => {
  const ref = (kind: string, name: string) => `<${kind} name="${name}"/>`;
  const fork = (name: string, ...paths: string[][]) =>
    `<fork functional-event="${name}">${paths.map((own, i) => `<path state="s${i}">${own.join('')}</path>`).join('')}</fork>`;
  const [failed, works] = [
    (name: string) => tag('collect-formula', ref('gate', name)),
    (name: string) => tag('collect-formula', tag('not', ref('gate', name))),
  ];
  const [factor, end] = [
    (value: string | number) => tag('collect-expression', value),
    (name: string) => ref('sequence', name),
  ];
  const ends = (...names: string[]) => names.map((name) => named('define-sequence', name));
  const tree = (name: string, definitions: string[], ...start: string[]) =>
    named('define-event-tree', name, ...definitions, tag('initial-state', ...start));
  const start = (name: string, ...item: string[]) =>
    `<define-initiating-event name="${name}" event-tree="T">${item.join('')}</define-initiating-event>`;
  const plant = (...parts: string[]) =>
    model(
      ...parts,
      gate('F', tag('or', use('Power'), use('A'))),
      gate('G', tag('or', use('Power'), use('B'), ref('house-event', 'H'))),
      ...[
        event('Power', 0.1),
        event('A', 0.2),
        event('B', 0.5),
        named('define-house-event', 'H'),
        named('define-parameter', 'rate', 3),
      ],
    );
  /** Each way of asking gives the same. */
  function valuesOf(text: string) {
    const formula = parseFormula(text, { sequences: true, strict: true });
    const all = sequences(formula);
    expect(prepare(formula).sequences()).toEqual(all);
    for (const { name, value } of all) expect(weightedCount(parseFormula(text, { top: name }))).toEqual(value);
    return Object.fromEntries(all.map(({ name, value }) => [name, value.toNumber()]));
  }
  const BOTH = fork(
    'F',
    [works('F'), end('Fine')],
    [failed('F'), fork('G', [works('G'), end('Fine')], [failed('G'), end('Lost')])],
  );

  test('has exact sequences, though its systems share an event and several paths end alike', () => {
    expect(valuesOf(plant(start('I'), tree('T', ends('Fine', 'Lost'), BOTH)))).toEqual({ Fine: 0.81, Lost: 0.19 });
  });

  test('takes the frequency of each initiating event, and tells their sequences apart', () => {
    const text = plant(
      start('I', ref('parameter', 'rate')),
      start('J', use('Power')),
      tree('T', ends('Fine', 'Lost'), BOTH),
    );
    expect(valuesOf(text)).toEqual({ 'I.Fine': 2.43, 'I.Lost': 0.57, 'J.Fine': 0, 'J.Lost': 0.1 });
    expect(() => parseFormula(text)).toThrow(
      expect.objectContaining({ choices: ['F', 'G', 'I.Fine', 'I.Lost', 'J.Fine', 'J.Lost'] }),
    );
    expect(count(parseFormula(text, { top: 'I.Lost', task: 'mc' }))).toBe(5n);
  });

  test('adds up the paths of a split, also where they collect formulas', () => {
    const split = fork(
      'X',
      [factor(0.25), end('S')],
      [factor(0.25), end('S')],
      [factor(0.3), failed('F'), end('S')],
      [factor(0.2), failed('G'), end('S')],
    );
    expect(valuesOf(plant(tree('T', ends('S'), split)))).toEqual({ S: 0.694 });
  });

  test('follows branches, rules, links and tests, and sets house events from there on', () => {
    const choice = tag('if', '<test-functional-event name="X" state="s1"/>', ref('rule', 'R'), tag('block'));
    const text = plant(
      start('I'),
      named(
        'define-rule',
        'R',
        named('set-house-event', 'H', '<constant value="true"/>'),
        factor(tag('ite', ref('test-initiating-event', 'I'), 2, 9)),
      ),
      tree(
        'T',
        [named('define-sequence', 'On', ref('event-tree', 'U')), named('define-branch', 'B', choice, end('On'))],
        fork('X', [works('F'), ref('branch', 'B')], [failed('F'), ref('branch', 'B')]),
      ),
      tree('U', ends('Lost'), failed('G'), end('Lost')),
    );
    expect(valuesOf(text)).toEqual({ Lost: 0.92 });
  });

  test.each([
    [tree('T', [named('define-branch', 'B', ref('branch', 'B'))], ref('branch', 'B')), '"B" depends on itself'],
    [tree('T', [named('define-sequence', 'S', ref('event-tree', 'T'))], end('S')), '"T" depends on itself'],
    [tree('T', ends('S'), named('set-gate', 'F', use('A')), end('S')), 'line 2: <set-gate> is not supported'],
    [tree('T', ends('S'), ref('event-tree', 'T'), end('S')), 'only in a <define-sequence>'],
    [tree('T', ends('S'), end('Z')), 'no <define-sequence> for "Z"'],
    [tree('T', ends('S'), failed('F')), 'ends in no <sequence>'],
    [tree('T', ends('S'), factor(-1), end('S')), 'negative'],
  ])('case %# is refused, and keeps no gate from being counted', (part, message) => {
    expect(() => parseFormula(plant(part), { sequences: true })).toThrow(message);
    expect(() => parseFormula(plant(part))).toThrow(expect.objectContaining({ choices: ['F', 'G'] }));
    expect(valueOf(plant(part), { top: 'F' })).toBe(0.28);
  });
});
