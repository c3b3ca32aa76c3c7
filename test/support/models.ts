// Random models as their users would write them, each with a direct evaluation that shares no logic with the product.
import type { Random } from '../../src/base/random.js';
import { Rational, type ParseFormulaOptions } from '../../src/index.js';
import { range } from './brute-force.js';
import { between, chance, pick, shuffled } from './generators.js';

export type Assignment = (name: string) => boolean;

export interface Model {
  text: string | Uint8Array;
  options?: ParseFormulaOptions;
  /** Nothing where it is no model. */
  weightOf(isTrue: Assignment): Rational | undefined;
}

interface Expression {
  text: string;
  holds(isTrue: Assignment): boolean;
}

export const ONE = new Rational(1n);
export const times = (a: Rational, b: Rational) =>
  new Rational(a.numerator * b.numerator, a.denominator * b.denominator);
export const plus = (a: Rational, b: Rational) =>
  new Rational(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);

const counted = (holds: Expression['holds']) => (isTrue: Assignment) => (holds(isTrue) ? ONE : undefined);
const trues = (values: boolean[]) => values.filter(Boolean).length;

type Operator = [mark: string, apply: (a: boolean, b: boolean) => boolean, chains: boolean];

/** With as few brackets as the precedence allows, and a few more. The operators come loosest first. */
function infix(random: Random, operators: Operator[], atom: () => Expression, depth: number, least = 0): Expression {
  if (depth === 0 || chance(random, 0.15)) return atom();
  if (chance(random, 0.2)) {
    const inner = infix(random, operators, atom, depth - 1, operators.length);
    return { text: `!${inner.text}`, holds: (isTrue) => !inner.holds(isTrue) };
  }
  const level = random.below(operators.length);
  const [mark, apply, chains] = operators[level];
  const left = infix(random, operators, atom, depth - 1, chains ? level : level + 1);
  const right = infix(random, operators, atom, depth - 1, level + 1);
  const text = [left.text, mark, right.text].join(pick(random, [' ', '']));
  return {
    text: level < least || chance(random, 0.1) ? `(${text})` : text,
    holds: (isTrue) => apply(left.holds(isTrue), right.holds(isTrue)),
  };
}

export function form(random: Random): Model {
  const names = ['a', 'c', 'p', 'x[1]', 'tür', 'a-b', 'd.e', '_f', 'g$'].slice(0, between(random, 1, 9));
  const atom = (): Expression => {
    const name = chance(random, 0.05) ? pick(random, ['0', '1']) : pick(random, names);
    return { text: name, holds: (isTrue) => name === '1' || (name !== '0' && isTrue(name)) };
  };
  const operators: Operator[] = [
    ['<->', (a, b) => a === b, true],
    chance(random, 0.5) ? ['->', (a, b) => !a || b, false] : ['<-', (a, b) => a || !b, false],
    ['=', (a, b) => a === b, true],
    ['|', (a, b) => a || b, true],
    ['^', (a, b) => a !== b, true],
    ['&', (a, b) => a && b, true],
  ];
  const [a, b, c, d] = range(4).map(() => infix(random, operators, atom, between(random, 0, 5)));
  return {
    text: `${pick(random, ['', '% one\n', '-- two\r\n'])}((${a.text}) ? (${b.text}) : (${c.text}))\n | (${d.text}) & 1`,
    weightOf: counted((isTrue) => (a.holds(isTrue) ? b.holds(isTrue) : c.holds(isTrue)) || d.holds(isTrue)),
  };
}

const RELATIONS: Record<string, (sum: bigint, bound: bigint) => boolean> = {
  '>=': (sum, bound) => sum >= bound,
  '<=': (sum, bound) => sum <= bound,
  '=': (sum, bound) => sum === bound,
  '>': (sum, bound) => sum > bound,
  '<': (sum, bound) => sum < bound,
  '!=': (sum, bound) => sum !== bound,
};

const literalsOver = (random: Random, variables: number, count: number) =>
  range(count).map(() => pick(random, [1, -1]) * between(random, 1, variables));
const isSet = (isTrue: Assignment, literal: number) => isTrue(`x${Math.abs(literal)}`) === literal > 0;

export function opb(random: Random): Model {
  const variables = between(random, 1, 9);
  const constraints = range(between(random, 0, 3)).map(() => {
    const [spread, unit] = [pick(random, [1, 1, 4, 100]), pick(random, [1n, 1n, 10n ** 30n])];
    const number = () => BigInt(between(random, -spread, 2 * spread)) * unit;
    const sum = range(between(random, 1, 9)).map(
      () => [number(), literalsOver(random, variables, pick(random, [1, 1, 1, 2]))] as const,
    );
    return { sum, relation: pick(random, Object.keys(RELATIONS)), bound: number() + number() };
  });
  const spell = (literal: number) => `${literal < 0 ? '~' : ''}x${Math.abs(literal)}`;
  const lines = constraints.map(
    ({ sum, relation, bound }) =>
      `${sum.map(([c, product]) => `${c < 0n ? '' : '+'}${c} ${product.map(spell).join(' ')}`).join(' ')} ${relation} ${bound} ;\n`,
  );
  return {
    text: `* #variable= ${variables} #constraint= ${lines.length}\n${lines.join('')}`,
    weightOf: counted((isTrue) =>
      constraints.every(({ sum, relation, bound }) =>
        RELATIONS[relation](
          sum.reduce((all, [c, product]) => all + (product.every((own) => isSet(isTrue, own)) ? c : 0n), 0n),
          bound,
        ),
      ),
    ),
  };
}

export function dimacsDialect(random: Random): Model {
  const [variables, kind] = [between(random, 1, 9), pick(random, ['dnf', 'cnf+', 'knf'])];
  const lines = range(between(random, 0, 6)).map((): Expression => {
    const literals = literalsOver(random, variables, between(random, 1, kind === 'dnf' ? 4 : 8));
    const [list, bound, isUpper] = [literals.join(' '), between(random, 0, 4), kind === 'cnf+' && chance(random, 0.6)];
    const count = (isTrue: Assignment) => trues(literals.map((literal) => isSet(isTrue, literal)));
    if (kind === 'dnf') return { text: `${list} 0`, holds: (isTrue) => count(isTrue) === literals.length };
    if (chance(random, 0.4)) return { text: `${list} 0`, holds: (isTrue) => count(isTrue) > 0 };
    return {
      text: kind === 'knf' ? `k ${bound} ${list} 0` : `${list} ${isUpper ? '<=' : '>='} ${bound}`,
      holds: (isTrue) => (isUpper ? count(isTrue) <= bound : count(isTrue) >= bound),
    };
  });
  const head = [...range(variables).map((v) => `c ${v} x${v}`), `p ${kind} ${variables} ${lines.length}`];
  return {
    text: [...head, ...lines.map(({ text }) => text)].join('\n'),
    weightOf: counted((isTrue) => lines[kind === 'dnf' ? 'some' : 'every'](({ holds }) => holds(isTrue))),
  };
}

export function aiger(random: Random): Model {
  const [inputs, ands] = [between(random, 1, 8), pick(random, [0, 5, 20, 90])];
  const gates = range(ands, inputs + 1).map((variable) => {
    const operand = () => Math.max(0, 2 * variable - 1 - random.below(pick(random, [6, 2 * variable])));
    return [2 * variable, ...[operand(), operand()].sort((a, b) => b - a)];
  });
  const outputs = range(between(random, 1, 2)).map(() => Math.max(0, 2 * (inputs + ands) + 1 - random.below(4)));
  const header = `${inputs + ands} ${inputs} 0 ${outputs.length} ${ands}\n`;
  const symbols = `i0 first input\no${outputs.length - 1} out\nc\nanything\n`;
  const delta = (value: number): number[] => (value < 128 ? [value] : [128 + (value & 127), ...delta(value >> 7)]);
  const lines = (items: unknown[]) => items.map((item) => `${[item].flat().join(' ')}\n`).join('');
  return {
    text: chance(random, 0.5)
      ? `aag ${header}${lines(range(inputs).map((v) => 2 * v))}${lines(outputs)}${lines(shuffled(random, gates))}${symbols}`
      : Buffer.concat([
          Buffer.from(`aig ${header}${lines(outputs)}`),
          Buffer.from(gates.flatMap(([output, a, b]) => [...delta(output - a), ...delta(a - b)])),
          Buffer.from(symbols),
        ]),
    options: outputs.length > 1 ? { top: 'out' } : {},
    weightOf: counted((isTrue) => {
      const values = [false, isTrue('first input'), ...range(inputs - 1).map((index) => isTrue(`i${index}`))];
      const valueOf = (literal: number) => values[literal >> 1] !== (literal % 2 === 1);
      for (const [, a, b] of gates) values.push(valueOf(a) && valueOf(b));
      return valueOf(outputs.at(-1)!);
    }),
  };
}

interface Feature {
  name: string;
  groups: { kind: string; least: number; most: number; members: Feature[] }[];
}

/** In FeatureIDE a feature has one group, or else mandatory and optional children. */
function featureTree(random: Random, isUvl: boolean) {
  const features: Feature[] = [{ name: 'Root', groups: [] }];
  for (const size = between(random, 1, 11); features.length < size;) {
    const parent = pick(random, features);
    const kinds = parent.groups.length === 0 || isUvl ? ['or', 'alternative'] : [];
    if (!isUvl && parent.groups.some(({ kind }) => kind === 'or' || kind === 'alternative')) continue;
    const members = range(between(random, 1, Math.min(4, size - features.length)), features.length).map(
      (index): Feature => ({ name: pick(random, [`F${index}`, `an <${index}>`]), groups: [] }),
    );
    const least = between(random, 0, 2);
    const most = pick(random, [least, least + 1, Infinity]);
    const cardinality = most === least ? `[${least}]` : `[${least}..${most === Infinity ? '*' : most}]`;
    const kind = pick(random, ['mandatory', 'optional', ...kinds, ...(isUvl ? [cardinality] : [])]);
    const n = members.length;
    const bounds = { mandatory: [n, n], optional: [0, n], or: [1, n], alternative: [1, 1] }[kind] ?? [least, most];
    parent.groups.push({ kind, least: bounds[0], most: bounds[1], members });
    features.push(...members);
    if (!isUvl && chance(random, 0.1)) break;
  }
  const isValid = (isTrue: Assignment) =>
    isTrue('Root') &&
    features.every(({ name, groups }) =>
      groups.every(({ least, most, members }) => {
        const count = trues(members.map((member) => isTrue(member.name)));
        return isTrue(name) ? count >= least && count <= most : count === 0;
      }),
    );
  return { features, isValid };
}

/** All its numbers are small multiples of a power of two, so doubles are exact. */
function comparison(
  random: Random,
  features: Feature[],
  masses: Map<string, number>,
  spell: (name: string) => string,
): Expression {
  type Amount = { text: string; value(isTrue: Assignment): number };
  const below = ({ name, groups }: Feature): string[] => [
    name,
    ...groups.flatMap(({ members }) => members.flatMap(below)),
  ];
  const total = (text: string, names: string[]): Amount => ({
    text,
    value: (isTrue) => names.reduce((sum, name) => sum + (isTrue(name) ? masses.get(name)! : 0), 0),
  });
  const amount = (depth: number): Amount => {
    const [feature, constant] = [pick(random, features), between(random, -4, 10) / 2];
    if (depth === 0)
      return pick(random, [
        { text: `${constant}`, value: () => constant },
        total(`${spell(feature.name)}.mass`, [feature.name]),
        total('sum(mass)', below(features[0])),
        total(`sum(${shuffled(random, ['mass', spell(feature.name)]).join(', ')})`, below(feature)),
      ]);
    const [a, b, c] = [amount(depth - 1), amount(depth - 1), total(`${spell(feature.name)}.mass`, [feature.name])];
    return pick<Amount>(random, [
      a,
      { text: `(${a.text} - ${b.text} + ${c.text})`, value: (on) => a.value(on) - b.value(on) + c.value(on) },
      {
        text: `(${a.text} + ${b.text} * ${c.text} / -2)`,
        value: (on) => a.value(on) + (b.value(on) * c.value(on)) / -2,
      },
    ]);
  };
  const [left, right] = [amount(random.below(2)), amount(random.below(2))];
  const [mark, signs] = pick(
    random,
    Object.entries({ '==': [0], '!=': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] }),
  );
  return {
    text: `${left.text} ${mark} ${right.text}`,
    holds: (isTrue) => signs.includes(Math.sign(left.value(isTrue) - right.value(isTrue))),
  };
}

export function uvl(random: Random): Model {
  const { features, isValid } = featureTree(random, true);
  const spell = (name: string) => (/\W/.test(name) || chance(random, 0.2) ? `"${name}"` : name);
  const masses = new Map(features.map(({ name }) => [name, between(random, -4, 12) / 4]));
  const atom = (): Expression => {
    const { name } = pick(random, features);
    if (chance(random, 0.15)) return comparison(random, features, masses, spell);
    return { text: spell(name), holds: (isTrue) => isTrue(name) };
  };
  const operators: Operator[] = [
    ['<=>', (a, b) => a === b, true],
    ['=>', (a, b) => !a || b, true],
    ['|', (a, b) => a || b, true],
    ['&', (a, b) => a && b, true],
  ];
  const [inline, ...constraints] = range(between(random, 1, 3)).map(() => infix(random, operators, atom, 3));
  const tab = pick(random, ['\t', '  ', '    ']);
  const attributes = (name: string, depth: number) =>
    depth === 1
      ? ` {mass ${masses.get(name)},\n constraint ${inline.text}}`
      : ` {${pick(random, ['', 'abstract, ', "a {mass 9, b [1, 'x}']}, "])}mass ${masses.get(name)}}${pick(random, ['', ' // c'])}`;
  const lines = ({ name, groups }: Feature, depth: number): string[] => [
    tab.repeat(depth) + spell(name) + attributes(name, depth),
    ...groups.flatMap(({ kind, members }) => [
      tab.repeat(depth + 1) + kind,
      ...members.flatMap((member) => lines(member, depth + 2)),
    ]),
  ];
  const head = pick(random, [[], ['namespace N', ''], ['/* a', 'b */', 'include', `${tab}Boolean.*`]]);
  return {
    text: [
      ...head,
      'features',
      ...lines(features[0], 1),
      '',
      'constraints',
      ...constraints.map(({ text }) => tab + text),
    ].join(pick(random, ['\n', '\r\n'])),
    weightOf: counted((isTrue) => isValid(isTrue) && [inline, ...constraints].every(({ holds }) => holds(isTrue))),
  };
}

type Connective = [tag: string, least: number, most: number, apply: (values: boolean[]) => boolean];

function nested(random: Random, connectives: Connective[], atom: () => Expression, depth: number): Expression {
  if (depth === 0 || chance(random, 0.2)) return atom();
  const [tag, least, most, apply] = pick(random, connectives);
  const operands = range(between(random, least, most)).map(() => nested(random, connectives, atom, depth - 1));
  return {
    text: `<${tag}>${operands.map(({ text }) => text).join('\n')}</${tag.split(' ')[0]}>`,
    holds: (isTrue) => apply(operands.map(({ holds }) => holds(isTrue))),
  };
}

export function featureIde(random: Random): Model {
  const { features, isValid } = featureTree(random, false);
  const escape = (name: string) => name.replace('<', '&lt;');
  const atom = (): Expression => {
    const { name } = pick(random, features);
    return { text: `<var>${escape(name)}</var>`, holds: (isTrue) => isTrue(name) };
  };
  const connectives: Connective[] = [
    ['not', 1, 1, ([a]) => !a],
    ['conj', 1, 3, (values) => !values.includes(false)],
    ['disj', 1, 3, (values) => values.includes(true)],
    ['imp', 2, 2, ([a, b]) => !a || b],
    ['eq', 2, 2, ([a, b]) => a === b],
    ['atmost1', 2, 4, (values) => trues(values) <= 1],
  ];
  const rules = range(between(random, 0, 2)).map(() => nested(random, connectives, atom, 3));
  const element = ({ name, groups }: Feature, mandatory: boolean): string => {
    const tag = groups.length === 0 ? 'feature' : ({ or: 'or', alternative: 'alt' }[groups[0].kind] ?? 'and');
    // Within a group the attribute means nothing.
    const children = groups.flatMap(({ kind, members }) =>
      members.map((member) => element(member, tag === 'and' ? kind === 'mandatory' : chance(random, 0.5))),
    );
    return `<${tag} name="${escape(name)}" mandatory="${mandatory}"><description>a</description>${children.join('')}</${tag}>\n`;
  };
  return {
    text: `<featureModel><properties/><struct>${element(features[0], false)}</struct>
      <constraints>${rules.map(({ text }) => `<rule>${text}</rule>`).join('')}</constraints></featureModel>`,
    weightOf: counted((isTrue) => isValid(isTrue) && rules.every(({ holds }) => holds(isTrue))),
  };
}

export function faultTree(random: Random): Model {
  const events = range(between(random, 1, 10)).map((index) => ({
    name: `e${index}`,
    percent: pick(random, [0, 1, 7, 30, 50, 100]),
  }));
  const connectives: Connective[] = [
    ['and', 1, 3, (values) => !values.includes(false)],
    ['or', 1, 4, (values) => values.includes(true)],
    ['or', 2, 3, (values) => values.includes(true)],
    ['atleast min="2"', 2, 5, (values) => trues(values) >= 2],
  ];
  if (chance(random, 0.5)) {
    connectives.push(
      ['not', 1, 1, ([a]) => !a],
      ['nand', 2, 3, (values) => values.includes(false)],
      ['nor', 2, 3, (values) => !values.includes(true)],
      ['xor', 2, 3, (values) => trues(values) % 2 === 1],
      ['iff', 2, 2, ([a, b]) => a === b],
      ['imply', 2, 2, ([a, b]) => !a || b],
      ['cardinality min="1" max="2"', 2, 4, (values) => [1, 2].includes(trues(values))],
    );
  }
  const house = chance(random, 0.5);
  const gates: Expression[] = [];
  // Events that are taken in turn make modules.
  const [isTidy, turn] = [chance(random, 0.5), { next: 0 }];
  const atom = (): Expression => {
    if (chance(random, 0.03)) return { text: '<house-event name="h"/>', holds: () => house };
    const index = random.below(3 * gates.length + 1);
    if (index < gates.length)
      return { text: `<${pick(random, ['gate', 'event'])} name="g${index}"/>`, holds: gates[index].holds };
    const { name } = isTidy ? events[turn.next++ % events.length] : pick(random, events);
    return { text: `<basic-event name="${name}"/>`, holds: (isTrue) => isTrue(name) };
  };
  for (let i = between(random, 1, 5); i > 0; i--) gates.push(nested(random, connectives, atom, 2));
  const probability = (percent: number) =>
    pick(random, [`<float value="${percent / 100}"/>`, `<mul><int value="${percent}"/><parameter name="cent"/></mul>`]);
  const definitions = [
    ...gates.map(({ text }, index) => `<define-gate name="g${index}"><label>x</label>${text}</define-gate>`),
    ...events.map(
      ({ name, percent }) => `<define-basic-event name="${name}">${probability(percent)}</define-basic-event>`,
    ),
    `<define-house-event name="h"><constant value="${house}"/></define-house-event>`,
    '<define-parameter name="cent"><div><int value="1"/><int value="100"/></div></define-parameter>',
  ];
  return {
    text: `<?xml version="1.0"?>\n<opsa-mef><define-fault-tree name="t">${shuffled(random, definitions).join('\n')}</define-fault-tree></opsa-mef>`,
    options: { top: `g${gates.length - 1}` },
    weightOf(isTrue) {
      // The events that are not below the top are no variables, and are never asked for.
      const asked = new Set<string>();
      if (!gates.at(-1)!.holds((name) => (asked.add(name), isTrue(name)))) return undefined;
      return events
        .filter(({ name }) => asked.has(name))
        .reduce(
          (product, { name, percent }) =>
            times(product, new Rational(BigInt(isTrue(name) ? percent : 100 - percent), 100n)),
          ONE,
        );
    },
  };
}

export function network(random: Random): Model {
  const isBif = chance(random, 0.5);
  const sizes: number[] = [];
  for (let room = between(random, 3, 12); room > 1; room -= sizes.at(-1)!)
    sizes.push(Math.min(room, pick(random, [1, 2, 2, 2, 3, 4])));
  const variables = [...sizes.keys()];
  const assignments = (scope: number[]): number[][] =>
    scope.reduce((all, v) => all.flatMap((states) => range(sizes[v], 0).map((state) => [...states, state])), [
      [],
    ] as number[][]);
  const row = (length: number) => {
    const cuts = range(length - 1)
      .map(() => pick(random, [0, 2, 2, 5, 7, 9, 10]))
      .sort((a, b) => a - b);
    return [...cuts, 10].map((cut, index) => cut - (cuts[index - 1] ?? 0));
  };
  const scopes = isBif
    ? variables.map((v) => [...shuffled(random, variables.slice(0, v)).slice(0, random.below(4)), v])
    : range(random.below(8)).map(() => shuffled(random, variables).slice(0, random.below(4)));
  const tables = scopes.map((scope) => ({
    scope,
    tenths: isBif
      ? assignments(scope.slice(0, -1)).flatMap(() => row(sizes[scope.at(-1)!]))
      : assignments(scope).map(() => pick(random, [0, 3, 3, 10, 10, 10, 25, 1 + random.below(99)])),
  }));
  const observed = shuffled(random, variables)
    .slice(0, random.below(3))
    .map((v) => [v, random.below(sizes[v])]);
  const decimals = (tenths: number[]) => tenths.map((entry) => entry / 10);
  const block = ({ scope, tenths }: (typeof tables)[number]) => {
    const [parents, size] = [scope.slice(0, -1), sizes[scope.at(-1)!]];
    const rows = assignments(parents).map((states, at) => [states, decimals(tenths.slice(at * size, (at + 1) * size))]);
    const body =
      parents.length === 0 || chance(random, 0.3)
        ? `table ${range(size, 0)
            .flatMap((state) => rows.map(([, entries]) => entries[state]))
            .join(' ')};`
        : shuffled(random, rows)
            .map(([states, entries], at) => `${at === 0 ? 'default' : `(${states})`} ${entries};`)
            .join('\n');
    return `probability ( x${scope.at(-1)} | ${parents.map((v) => `x${v}`).join(', ')} ) {\n${body}\n}\n`;
  };
  const text = isBif
    ? `network n {\n property a = b;\n}\n${sizes.map((size, v) => `variable x${v} { type discrete [ ${size} ] { ${range(size, 0)} }; }\n`).join('')}${tables.map(block).join('')}`
    : [
        'MARKOV',
        sizes.length,
        sizes.join(' '),
        tables.length,
        ...scopes.map((scope) => [scope.length, ...scope].join(' ')),
        ...tables.map(({ tenths }) => `\n${tenths.length}\n${decimals(tenths).join(' ')}`),
      ].join('\n');
  const evidence =
    observed.length > 0 && chance(random, 0.5)
      ? observed.map(([v, state]) => `x${v}${pick(random, ['=', ' = ', ' '])}${state}`).join(pick(random, ['\n', ', ']))
      : `${pick(random, ['', '1\n'])}${observed.length} ${observed.flat().join(' ')}`;
  return {
    text,
    options: { evidence },
    weightOf(isTrue) {
      const states = variables.map((v) => range(sizes[v], 0).filter((state) => isTrue(`x${v}=${state}`)));
      if (states.some(({ length }) => length !== 1) || observed.some(([v, state]) => states[v][0] !== state))
        return undefined;
      const entries = tables.map(
        ({ scope, tenths }) => tenths[scope.reduce((at, v) => at * sizes[v] + states[v][0], 0)],
      );
      return entries.includes(0)
        ? undefined
        : entries.reduce((product, entry) => times(product, new Rational(BigInt(entry), 10n)), ONE);
    },
  };
}

export const MODELS = { form, opb, dimacsDialect, aiger, uvl, featureIde, faultTree, network };
