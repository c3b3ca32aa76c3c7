import { cubeLine, stepLine } from '../../formats/cube-lines.js';
import { Rational, times } from '../../formula/rational.js';
import { enumerateCubes, vocabularyOf, type Enumeration, type Subject } from '../../plan/queries.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, NAMES_FLAG, text, toggle, VERBOSE_FLAG, whole, type Command } from '../flags.js';
import type { Flags, Session } from '../session.js';
import { multiplierLine, stream } from '../stream.js';

interface EnumerateFlags extends Flags, Enumeration {
  readonly trace?: boolean;
  readonly names?: boolean;
  readonly summary?: boolean;
}

export const enumerate: Command<EnumerateFlags> = {
  usage: 'enumerate [file]',
  summary: 'List the models as disjoint cubes',
  flags: {
    limit: whole('--limit', 'Stop after this many', 0),
    total: toggle('List complete models'),
    via: text('The default for a CNF is the calculus', { choices: ['calculus', 'circuit'] }),
    shrink: toggle('With --no-shrink, take a model as soon as every clause is satisfied'),
    trace: toggle('Print each step of the calculus with its rule, trail and levels'),
    summary: toggle('Print only how many cubes and models there are'),
    ...NAMES_FLAG,
    ...VERBOSE_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 enumerate car.cnf --names --limit 5', 'Five partial configurations'],
    ['$0 enumerate small.cnf --trace --no-shrink', 'The calculus as published'],
  ],
  async run(session, flags) {
    await stream(session, lines(await session.readSubject(), flags, session));
  },
};

function* lines(subject: Subject, flags: EnumerateFlags, session: Session): Generator<string | void> {
  const { names, multiplier, projection, variables } = vocabularyOf(subject);
  let steps = '';
  const onStep: Enumeration['onStep'] = flags.trace
    ? ({ rule, trail }) => (steps += stepLine(rule, trail, names))
    : undefined;
  /** By length. */
  const tally = new Float64Array((projection?.length ?? variables) + 1);
  for (const cube of enumerateCubes(subject, { ...flags, onStep }, session.context, !flags.summary)) {
    if (steps !== '') yield steps;
    steps = '';
    if (cube === undefined) yield;
    else {
      tally[cube.length]++;
      if (!flags.summary) yield cubeLine(cube, flags.names ? names : undefined);
    }
  }
  const cubes = tally.reduce((a, b) => a + b);
  const models = tally.reduce(
    (sum, count, length) => (count === 0 ? sum : sum + (BigInt(count) << BigInt(tally.length - 1 - length))),
    0n,
  );
  yield `${steps}${session.statisticsLines()}${multiplierLine(multiplier)}c o cubes ${cubes}\n`;
  if (cubes === flags.limit) yield 'c o stopped at the limit; there may be more\n';
  else yield `c o models ${times(new Rational(models), multiplier).toString()}\n`;
  if (flags.limit !== 0) yield cubes > 0 ? 's SATISFIABLE\n' : 's UNSATISFIABLE\n';
}
