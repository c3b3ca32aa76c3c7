import type { Budget, Pieces, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Speller } from '../../formats/names/speller.js';
import { cubeLine, stepLine } from '../../formats/results/cube-lines.js';
import { csvRows, jsonList } from '../../formats/results/model-lists.js';
import { statusOf } from '../../formats/results/result-lines.js';
import type { Cubes } from '../../formula/cubes.js';
import { ownScope, reportedVariables } from '../../formula/distribution.js';
import type { Vocabulary } from '../../formula/formula.js';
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
  TABLE_FLAGS,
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
    ...TABLE_FLAGS,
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
    const { context } = session;
    const [vocabulary, speller] = [vocabularyOf(input), await session.spellerFor(input)];
    const tally = new Tally(vocabulary, flags.limit, context.budget);
    const cubes = (): Cubes => tally.of(enumerateCubes(input, flags, context, !flags.summary));
    if (flags.csv) return await stream(session, csvRows(cubes(), reportedVariables(vocabulary), speller));
    if (flags.json) return await conclude(session, json(cubes(), flags, tally));
    await stream(session, cubeLines(input, flags, speller, tally, context));
    await conclude(session, closingLines(tally, session));
  },
};

/** Counts the cubes that pass, and the models in them. */
class Tally {
  cubes = 0;
  /** By length: the number of cubes. */
  private readonly lengths = new Map<number, number>();

  constructor(
    readonly vocabulary: Vocabulary,
    private readonly limit: number | undefined,
    private readonly budget: Budget,
  ) {}

  /** Nothing if no cube was asked for. */
  get status(): string | undefined {
    return this.limit === 0 ? undefined : statusOf(this.cubes > 0);
  }

  *of(cubes: Cubes): Cubes {
    for (const cube of cubes) {
      if (cube !== undefined) this.lengths.set(cube.length, (this.lengths.get(cube.length) ?? 0) + 1);
      if (cube !== undefined) this.cubes++;
      yield cube;
    }
  }

  /** In digits, with the multiplier. Nothing if the limit was reached, since there may be more. */
  *models(): Steps<string | undefined> {
    const { vocabulary, budget } = this;
    if (this.cubes === this.limit) return undefined;
    const shown = vocabulary.projection?.length ?? ownScope(vocabulary).variables;
    let models = 0n;
    for (const [length, count] of this.lengths)
      models = yield* add(models, BigInt(count) << BigInt(shown - length), budget);
    return yield* spellRational(yield* times(new Rational(models), vocabulary.multiplier, budget), budget);
  }
}

function* cubeLines(
  input: Input,
  flags: EnumerateFlags,
  speller: Speller | undefined,
  tally: Tally,
  context: Context,
): Pieces {
  // A trace has names wherever there are some.
  const tracer = flags.trace ? yield* Speller.of(ownScope(vocabularyOf(input)), context.budget) : undefined;
  let steps = '';
  const onStep: Enumeration['onStep'] = flags.trace
    ? ({ rule, trail }) => (steps += stepLine(rule, trail, tracer))
    : undefined;
  for (const cube of tally.of(enumerateCubes(input, { ...flags, onStep }, context, !flags.summary))) {
    if (steps !== '') yield steps;
    steps = '';
    if (cube === undefined) yield;
    else if (!flags.summary) yield* cubeLine(cube, speller);
  }
  yield steps;
}

function* closingLines(tally: Tally, session: Session): Pieces {
  const models = yield* tally.models();
  yield session.statisticsLines();
  yield* multiplierLine(tally.vocabulary.multiplier, session.context.budget);
  yield `c o cubes ${tally.cubes}\n`;
  yield models === undefined ? 'c o stopped at the limit; there may be more\n' : `c o models ${models}\n`;
  if (tally.status !== undefined) yield `s ${tally.status}\n`;
}

function* json(cubes: Cubes, { summary, total }: EnumerateFlags, tally: Tally): Pieces {
  yield summary ? '{' : '{"cubes":';
  if (!summary) yield* jsonList(cubes, tally.vocabulary.names, !total);
  else for (const cube of cubes) if (cube === undefined) yield;
  const closing = { status: tally.status, cubeCount: tally.cubes, modelCount: (yield* tally.models()) ?? null };
  yield `${summary ? '' : ','}${JSON.stringify(closing).slice(1)}\n`;
}
