// Inputs that are awkward for one phase each: very many of something, or one very long number or line.
import { atOnce, Budget } from '../src/base/budget.js';
import { Random } from '../src/base/random.js';
import { cnfLines } from '../src/formats/cnf/write-cnf.js';
import { checkFormula, type Formula } from '../src/formula/formula.js';
import { families } from './families.js';
import { faultTree, featureModel, gridNetwork, votingTree } from './models.js';

export interface Awkward {
  /** By name: the text of each file that the commands need. */
  readonly files: Readonly<Record<string, () => Iterable<string>>>;
  /** They run one after another, in one folder. */
  readonly commands: readonly string[];
}

function* times(count: number, piece: (number: number) => string): Generator<string> {
  for (let number = 1; number <= count; number++) yield piece(number);
}

function* cnf(variables: number, clauses: number, ...parts: Iterable<string>[]): Generator<string> {
  yield `p cnf ${variables} ${clauses}\n`;
  for (const part of parts) yield* part;
}

function digits(count: number, seed: number): string {
  const random = new Random(seed);
  return [...times(count / 8, () => `${1e7 + random.below(9e7)}`)].join('');
}

const chain = (variables: number): Iterable<string> => times(variables - 1, (v) => `${v} ${v + 1} 0\n`);
const pairs = (variables: number): Iterable<string> => times(variables / 2, (i) => `${2 * i - 1} ${2 * i} 0\n`);
const list = (start: string, length: number): Iterable<string>[] => [[start], times(length, (v) => `${v} `), ['0\n']];
const weights = (count: number, positive: (v: number) => string, negative = positive): Iterable<string> =>
  times(count, (v) => `c p weight ${v} ${positive(v)} 0\nc p weight -${v} ${negative(v)} 0\n`);
const share = (v: number): string => `0.${100_000_000 + ((v * 7919) % 899_999_999)}`;
const tiny = (count: number): Iterable<string> =>
  weights(
    count,
    (v) => `${v}e-9000`,
    () => '0.7',
  );
const generated = (make: () => Formula) => (): Iterable<string> => {
  const budget = new Budget();
  return [...cnfLines(atOnce(checkFormula(make(), budget)), budget)].map((piece) => piece ?? '');
};

const one = (text: () => Iterable<string>, ...commands: string[]): Awkward => ({ files: { 'f.cnf': text }, commands });
const model = (text: () => string): Awkward => ({
  files: { f: () => [text()] },
  commands: [
    'count f',
    'estimate f',
    'marginals f',
    'convert f -o f.cnf',
    'backbone f',
    'explain f --assume=1,-1',
    'sample f --t-wise 2',
  ],
});
const EVERY_COMMAND = [
  'count f.cnf',
  'estimate f.cnf --no-exact-engines',
  'simplify f.cnf -o s.cnf',
  'enumerate f.cnf',
  'compile f.cnf -o f.nnf',
  'marginals f.cnf',
  'sample f.cnf -n 1000',
  'split f.cnf --jobs 64 -o run',
  'certify f.cnf -o f.scpog',
  'backbone f.cnf',
];
const OTHER_METHODS = [
  'count f.cnf --engine dual',
  'count f.cnf --engine cubes',
  'count f.cnf --engine forget',
  'enumerate f.cnf --via blocking',
  'enumerate f.cnf --via bdd',
  'enumerate f.cnf --entailment qbf --project 1-1000',
  'compile f.cnf -o f.sdd --format sdd',
];
const questions = (text: () => Iterable<string>, ...more: string[]): Awkward => ({
  files: { f: text, q: () => times(1000, (line) => `${line % 300 || 1} -${((7 * line) % 300) + 1}\n`) },
  commands: [
    'marginals f --float',
    'best f',
    'best f -n 1000',
    'best f --maximize 1-40',
    'count f --queries q',
    'count f --queries q --no-query-circuit',
    ...more,
  ],
});
const THEN_JOBS = ['work run', 'merge run'];

export const AWKWARD: Readonly<Record<string, Awkward>> = {
  'a million weighted variables': one(
    () =>
      cnf(
        1e6,
        1e6 - 1,
        chain(1e6),
        weights(1e6, share, () => '0.5'),
      ),
    'count f.cnf',
    'count f.cnf --float',
    'simplify f.cnf',
  ),
  'weights of 1e-9000': one(() => cnf(4000, 3999, chain(4000), tiny(4000)), ...EVERY_COMMAND, 'count f.cnf --float'),
  'the same on unused variables': one(
    () => cnf(4000, 0, tiny(4000)),
    'count f.cnf',
    'count f.cnf --float',
    'compile f.cnf -o f.nnf',
    'count f.nnf',
  ),
  'the same on disjoint clauses': one(
    () => cnf(6000, 3000, pairs(6000), tiny(6000)),
    'count f.cnf --no-simplify',
    'marginals f.cnf',
  ),
  'a fraction of four million digits': one(
    () => cnf(2, 1, ['1 2 0\nc t wmc\n', `c MUST MULTIPLY BY ${digits(2e6, 1)}/${digits(2e6, 2)}\n`]),
    'count f.cnf',
  ),
  'a multiplier of two million digits': one(
    () => cnf(2, 1, ['1 2 0\n', `c MUST MULTIPLY BY ${digits(2e6, 1)}\n`]),
    ...EVERY_COMMAND,
    'count f.nnf',
    ...THEN_JOBS,
  ),
  '50 million unused variables': one(
    () => cnf(5e7, 0),
    ...EVERY_COMMAND,
    'count f.cnf --task pmc',
    'count f.cnf --project 1-40000000',
  ),
  'three million unused variables': one(() => cnf(3e6, 0), 'enumerate f.cnf --total', 'compile f.cnf -o f.nnf'),
  'a circuit of two million literals': {
    files: {
      'f.nnf': () => [
        'nnf 2000001 2000000 3000000\n',
        ...times(2e6, (v) => `L ${v}\n`),
        'A 2000000',
        ...times(2e6, (v) => ` ${v - 1}`),
        '\n',
      ],
    },
    commands: ['count f.nnf', 'sample f.nnf', 'marginals f.nnf --json'],
  },
  'a show line of five million': one(
    () => cnf(5e6, 0, ...list('c p show ', 5e6)),
    'count f.cnf',
    'compile f.cnf -o f.nnf',
  ),
  'a clause of five million': one(() => cnf(5e6, 1, ...list('', 5e6)), 'count f.cnf', 'enumerate f.cnf'),
  'an XOR of two million': one(() => cnf(2e6, 1, ...list('x ', 2e6)), 'count f.cnf'),
  'a million names': one(
    () =>
      cnf(
        1e6,
        0,
        times(1e6, (v) => `c ${v} CONFIG_${v} bool\n`),
      ),
    'count f.cnf --project CONFIG_1*',
    'compile f.cnf -o f.nnf',
    'count f.nnf',
  ),
  'a table of two million weights': {
    files: {
      'f.cnf': () => cnf(1e6, 0),
      'w.csv': () => times(1e6, (v) => `${v};${share(v).replace('.', ',')}\n-${v};1\n`),
    },
    commands: ['count f.cnf --weights w.csv --float'],
  },
  'a chain of a million': one(() => cnf(1e6, 1e6 - 1, chain(1e6)), ...EVERY_COMMAND),
  'a million disjoint clauses': one(() => cnf(2e6, 1e6, pairs(2e6)), ...EVERY_COMMAND),
  'long clauses that units peel': one(
    () =>
      cnf(
        8990,
        4990,
        times(989, (v) => `-${v} ${v + 1} 0\n`),
        ['1 0\n'],
        times(4000, (i) => `${[...times(990, (v) => `-${v} `)].join('')}${989 + 2 * i} ${990 + 2 * i} 0\n`),
      ),
    'count f.cnf',
    'enumerate f.cnf',
  ),
  'a wide random formula': one(
    generated(() => families.random3Sat(200_000, 2, 1)),
    'count f.cnf',
    'split f.cnf --jobs 64 -o run',
  ),
  'a search that fills its cache': one(
    generated(() => families.weighted(families.grid(40))),
    'count f.cnf --memory 200',
    'count f.cnf --threads 2',
    'compile f.cnf -o f.nnf --memory 200',
  ),
  'a model of 200,000 features': model(() => featureModel(200_000)),
  'a model of 25,000 tangled gates': model(() => faultTree(25_000)),
  'a model of 30,000 modules': model(() => votingTree(10)),
  'causes of 25,000 tangled gates': one(() => [faultTree(25_000)], 'importance f.cnf', 'cutsets f.cnf'),
  'causes of 30,000 modules': one(
    () => [votingTree(10)],
    'importance f.cnf',
    'cutsets f.cnf',
    'cutsets f.cnf --max-order 2000 --json',
  ),
  'a model of a wide network': model(() => gridNetwork(11, 30)),
  'a model of a long network': model(() => gridNetwork(2, 50_000)),
  'other methods on a long chain': one(() => cnf(5e5, 5e5 - 1, chain(5e5)), ...OTHER_METHODS),
  'other methods on a random formula': one(
    generated(() => families.random3Sat(30_000, 2, 1)),
    ...OTHER_METHODS,
  ),
  'questions on a weighted chain': questions(() =>
    cnf(
      3e5,
      3e5 - 1,
      chain(3e5),
      weights(
        3e5,
        () => '0.3',
        () => '0.7',
      ),
    ),
  ),
  'questions on weights of 1e-9000': questions(() => cnf(4000, 3999, chain(4000), tiny(4000))),
  'questions on unused variables': questions(() => cnf(2e7, 0)),
  'questions on a search that fills its cache': questions(
    generated(() => families.weighted(families.grid(40))),
    'best f -n 100000',
    'best f --memory 200',
    'count f --queries q --memory 250',
  ),
  'questions on a long network': questions(() => [gridNetwork(2, 50_000)]),
  'complex weights on a long chain': one(
    () =>
      cnf(
        2e5,
        2e5 - 1,
        chain(2e5),
        weights(
          2e5,
          (v) => `${share(v)}+0.5i`,
          () => '1-1i',
        ),
      ),
    'count f.cnf',
    'count f.cnf --float',
    'simplify f.cnf -o s.cnf',
    'marginals f.cnf',
    'split f.cnf --jobs 64 -o run',
  ),
  'an alternative of 20,000 features': model(() =>
    ['features\n R\n  alternative\n', ...times(20_000, (i) => `   F${i}\n`)].join(''),
  ),
  'a clause of a million': one(() => cnf(1e6, 1, ...list('', 1e6)), 'count f.cnf', 'count f.cnf --no-elimination'),
  'weights on 4,000 states': {
    files: {
      f: () => ['MARKOV 1 4000 1 1 0 4000', ' 0.5'.repeat(4000)],
      w: () => times(4000, (i) => `x0=${i - 1},${share(i)}\n`),
      both: () => times(4000, (i) => `x0=${i - 1},${share(i)}\n-x0=${i - 1},${share(i + 1)}\n`),
    },
    commands: [
      'count f --weights w --memory 500',
      'marginals f --weights w --memory 500',
      'count f --weights both --memory 500',
    ],
  },
  'a variable of seven million states': {
    files: { f: () => ['MARKOV 1 7000000 0\n'] },
    commands: ['count f --memory 200', 'count f --memory 400', 'count f'],
  },
  'large default tables': {
    files: {
      f: () => [
        ...times(35, (i) => `variable V${i} { type discrete [2] { a, b }; }\n`),
        ...times(
          35,
          (i) => `probability (V${i} ${[...times(i > 23 ? 23 : 0, (j) => `V${j} `)].join('')}) { default 0.3 0.7; }\n`,
        ),
      ],
    },
    commands: ['count f --memory 200', 'count f', 'count f --task mc --memory 2000'],
  },
  'ten million empty queries': {
    files: { f: () => cnf(2, 1, ['1 2 0\n']), q: () => ['\n'.repeat(1e7)] },
    commands: ['count f --queries q --memory 200'],
  },
  'a query of 300 MB': {
    files: { f: () => cnf(2, 1, ['1 2 0\n']), q: () => times(300, () => '1 '.repeat(5e5)) },
    commands: ['count f --queries q --memory 200', 'count f --queries q', 'count f --queries q --memory 1500'],
  },
  'a thousand jobs': one(
    generated(() => families.random3Sat(56, 2.4, 1)),
    'split f.cnf --jobs 1000 -o run',
    ...THEN_JOBS,
  ),
};
