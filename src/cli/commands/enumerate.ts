import type { Pieces } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Speller } from '../../formats/names/speller.js';
import { cubeLine, stepLine } from '../../formats/results/cube-lines.js';
import { ownScope } from '../../formula/distribution.js';
import { spellRational } from '../../numbers/digits.js';
import { add } from '../../numbers/long.js';
import { Rational, times } from '../../numbers/rational.js';
import { ENTAILMENTS } from '../../tasks/enumerate/entailment.js';
import { enumerateCubes, enumeratorFor, ENUMERATORS, type Enumeration } from '../../tasks/enumerate/enumerate.js';
import { vocabularyOf, type Input } from '../../tasks/input.js';
import {
  choice,
  CIRCUIT_FLAGS,
  FORMULA_FLAGS,
  NAMES_FLAG,
  toggle,
  VERBOSE_FLAG,
  whole,
  type Command,
} from '../flags.js';
import { idleInEnumeration } from '../idle-flags.js';
import type { Flags, Session } from '../session.js';
import { conclude, multiplierLine, stream } from '../stream.js';

interface EnumerateFlags extends Flags, Enumeration {
  readonly trace?: boolean;
  readonly summary?: boolean;
}

export const enumerate: Command<EnumerateFlags> = {
  usage: 'enumerate [file..]',
  summary: 'List the models as disjoint cubes',
  flags: {
    limit: whole('--limit', 'Stop after this many', 0),
    total: toggle('List complete models'),
    via: choice(ENUMERATORS, 'The default for a CNF is the calculus'),
    entailment: choice(ENTAILMENTS, 'Stop by this test'),
    shrink: toggle('--no-shrink takes a model once every clause is true'),
    trace: toggle('Print each step of the calculus, with its trail'),
    summary: toggle('Print only how many cubes and models there are'),
    ...NAMES_FLAG,
    ...VERBOSE_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 enumerate car.cnf --names --limit 5', 'Five configurations'],
    ['$0 enumerate small.cnf --trace --no-shrink', 'As published'],
  ],
  async run(session, flags) {
    const input = await session.readInput({ ignoresWeights: true });
    session.warnOfIdle(idleInEnumeration(enumeratorFor(input, flags), flags.summary));
    const vocabulary = vocabularyOf(input);
    const shown = vocabulary.projection?.length ?? ownScope(vocabulary).variables;
    const tally = new Map<number, number>();
    await stream(session, cubeLines(input, flags, await session.spellerFor(input), tally, session.context));
    await conclude(session, closingLines(tally, shown, vocabulary.multiplier, flags.limit, session));
  },
};

/** Counts the cubes in `tally`, by their length. */
function* cubeLines(
  input: Input,
  flags: EnumerateFlags,
  speller: Speller | undefined,
  tally: Map<number, number>,
  context: Context,
): Pieces {
  // A trace has names wherever there are some.
  const tracer = flags.trace ? yield* Speller.of(ownScope(vocabularyOf(input)), context.budget) : undefined;
  let steps = '';
  const onStep: Enumeration['onStep'] = flags.trace
    ? ({ rule, trail }) => (steps += stepLine(rule, trail, tracer))
    : undefined;
  for (const cube of enumerateCubes(input, { ...flags, onStep }, context, !flags.summary)) {
    if (steps !== '') yield steps;
    steps = '';
    if (cube === undefined) yield;
    else {
      tally.set(cube.length, (tally.get(cube.length) ?? 0) + 1);
      if (!flags.summary) yield* cubeLine(cube, speller);
    }
  }
  yield steps;
}

function* closingLines(
  tally: ReadonlyMap<number, number>,
  shown: number,
  multiplier: Rational,
  limit: number | undefined,
  session: Session,
): Pieces {
  const { budget } = session.context;
  let [cubes, models] = [0, 0n];
  for (const [length, count] of tally) {
    cubes += count;
    models = yield* add(models, BigInt(count) << BigInt(shown - length), budget);
  }
  yield session.statisticsLines();
  yield* multiplierLine(multiplier, budget);
  yield `c o cubes ${cubes}\n`;
  if (cubes === limit) yield 'c o stopped at the limit; there may be more\n';
  else yield `c o models ${yield* spellRational(yield* times(new Rational(models), multiplier, budget), budget)}\n`;
  if (limit !== 0) yield cubes > 0 ? 's SATISFIABLE\n' : 's UNSATISFIABLE\n';
}
