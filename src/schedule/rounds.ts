import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { countClauses, DEFINED, type Problem, type Reduction } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import type { Guidance } from '../order/guide.js';
import type { ValueType } from '../values/value-types.js';
import { Attempt, type Solution } from './attempt.js';
import { MAIN_ENGINE, TRIAL_ENGINES } from './engines.js';
import { Portfolio, type Helpers } from './portfolio.js';
import { readyForSearch, simplifyFurther, unreduced } from './prepare.js';

export interface RoundsOptions {
  /** For compiling: only shown variables are decided, and their models stay as they are. */
  readonly keepModels?: boolean;
  readonly helpers?: Helpers;
}

/** The work of the first rounds. Each later one takes twice that of the one before. */
const SCHEDULE = [
  { simplify: 0, repeat: false, decompose: 0.5e6, trial: 0, search: 5e6, overtime: 60e6 },
  { simplify: 2e6, repeat: false, decompose: 3e6, trial: 2e6, search: 25e6, overtime: 160e6 },
  { simplify: 10e6, repeat: true, decompose: 12e6, trial: 15e6, search: 250e6, overtime: 300e6 },
  { simplify: 10e6, repeat: true, decompose: 10e6, trial: 60e6, search: 1500e6, overtime: 1500e6 },
];
/** On top of that, for each literal: enough for a large formula in which nothing is hard. */
const SEARCH_WORK_PER_LITERAL = 100;
const OVERTIME_PER_LITERAL = 1000;
const SIMPLIFY_WORK_PER_LITERAL = 15;
/** Simplifying is repeated at once while it shrinks the problem to this share. */
const STILL_SHRINKING = 0.85;
/** From this round on, each tries one other strategy for this share of its search. */
const FIRST_TRIAL_ROUND = 4;
const TRIAL_SHARE = 0.05;
/** The search starts again on a problem that has shrunk to this share. */
const SHRUNK = 0.93;
/** Or on a decomposition whose cost is lower by both this much and this share. */
const NARROWER = 1.5;
const NARROWER_SHARE = 0.07;

/** One simplified problem, and the search for its decomposition. */
interface Stage {
  readonly reduction: Reduction;
  readonly decomposer: Decomposer | undefined;
  /** Of the decomposition that the main attempt follows. */
  cost: number;
}

/**
 * Spends effort in doubling rounds: search briefly; if that does not finish, simplify and decompose harder, try another
 * strategy, and search for longer. So an easy formula pays for no preparation, and a hard one gets plenty.
 */
export class Rounds<T> {
  /** What the next simplification starts from. */
  private latest: Reduction;
  private stage: Stage | undefined;
  private readonly portfolio: Portfolio<T>;
  private readonly random = new Random(1);
  private readonly keepModels: boolean;
  private readonly decideDefined: boolean;

  constructor(
    problem: Problem,
    private readonly type: ValueType<T>,
    private readonly context: Context,
    { keepModels = false, helpers }: RoundsOptions = {},
  ) {
    this.latest = unreduced(problem);
    this.portfolio = new Portfolio(context, type, helpers);
    this.keepModels = keepModels;
    this.decideDefined = context.techniques.decideDefined && !keepModels;
  }

  *finish(): Steps<Solution<T>> {
    const { context, portfolio } = this;
    const { rounds } = context.techniques;
    const last = SCHEDULE.length - 1;
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let round = rounds ? 0 : last; ; round++) {
      context.statistics.rounds++;
      const work = SCHEDULE[Math.min(round, last)];
      const scaled = (amount: number): number => context.scaled(amount * 2 ** Math.max(0, round - last));
      const size = this.latest.problem.clauses.length;
      const searchWork = scaled(work.search + SEARCH_WORK_PER_LITERAL * size);
      const simplifyWork = work.simplify === 0 ? 0 : scaled(work.simplify + SIMPLIFY_WORK_PER_LITERAL * size);

      const stage = yield* this.simplify(simplifyWork, work.repeat);
      yield* this.decompose(stage, scaled(work.decompose));
      let solution = yield* this.tryOtherEngines(stage, scaled(work.trial));
      if (round >= FIRST_TRIAL_ROUND) solution ??= yield* this.tryRival(stage, round, TRIAL_SHARE * searchWork);
      solution ??= yield* portfolio.search(
        rounds ? searchWork : Infinity,
        scaled(work.overtime + OVERTIME_PER_LITERAL * size),
      );
      if (solution === undefined) continue;
      portfolio.close();
      return solution;
    }
  }

  /** A new stage begins only if the problem has shrunk enough. */
  private *simplify(work: number, repeat: boolean): Steps<Stage> {
    const { context, keepModels } = this;
    const { statistics, techniques } = context;
    this.latest = this.portfolio.main?.withLearned(this.latest) ?? this.latest;
    for (let size = Infinity; this.latest.problem.clauses.length < STILL_SHRINKING * size;) {
      size = repeat ? this.latest.problem.clauses.length : 0;
      this.latest = yield* simplifyFurther(this.latest, { work, keepModels }, context);
    }
    const reduction = yield* readyForSearch(this.latest, this.decideDefined, keepModels, context);
    const { problem } = reduction;
    if (this.stage !== undefined && !hasShrunk(problem, this.stage.reduction.problem)) return this.stage;
    statistics.variables = problem.variables;
    statistics.clauses = countClauses(problem.clauses);
    const decomposer = techniques.decomposition ? yield* Decomposer.of(problem, context) : undefined;
    return (this.stage = { reduction, decomposer, cost: Infinity });
  }

  /** Starts the main attempt again if the stage is new, or its decomposition much better. */
  private *decompose(stage: Stage, work: number): Steps {
    const { portfolio } = this;
    const decomposition = stage.decomposer && (yield* stage.decomposer.improve(work));
    const { cost = 0, width = 0, useful = false } = decomposition ?? {};
    const isBetter = useful && stage.cost - cost >= Math.max(NARROWER, NARROWER_SHARE * cost);
    if (stage.cost < Infinity && !isBetter) return;
    stage.cost = cost;
    this.context.statistics.width = width;
    const reduction = portfolio.main?.withLearned(stage.reduction) ?? stage.reduction;
    portfolio.replaceMain(yield* this.begin(reduction, decomposition, 'weighed'));
  }

  private *tryOtherEngines({ reduction, decomposer }: Stage, work: number): Steps<Solution<T> | undefined> {
    for (const [technique, open] of TRIAL_ENGINES) {
      if (!this.context.techniques[technique] || work === 0) continue;
      const { engine } = yield* this.begin(reduction, decomposer?.best, 'weighed', open);
      const outcome = yield* engine.run(work);
      if (outcome !== undefined) return { ...outcome, reduction };
    }
    return undefined;
  }

  /** The strategies take turns: blocking on the defined variables, and the two extremes of guidance. */
  private *tryRival({ reduction, decomposer }: Stage, round: number, work: number): Steps<Solution<T> | undefined> {
    const { context } = this;
    const canBlock = this.decideDefined && context.techniques.bce && reduction.problem.roles.includes(DEFINED);
    let rival: Attempt<T>;
    if (canBlock && (round - FIRST_TRIAL_ROUND) % 3 === 0) {
      rival = yield* this.begin(yield* readyForSearch(reduction, false, this.keepModels, context), undefined, 'none');
    } else if (decomposer === undefined) return undefined;
    else rival = yield* this.begin(reduction, decomposer.best, round % 2 === 0 ? 'strict' : 'none');
    return yield* this.portfolio.tryRival(rival, work);
  }

  private *begin(
    reduction: Reduction,
    decomposition: Decomposition | undefined,
    guidance: Guidance,
    open = MAIN_ENGINE,
  ): Steps<Attempt<T>> {
    const { context, random } = this;
    const algebra = yield* this.type.algebraFor(reduction.problem, context.budget);
    const engine = yield* open(reduction.problem, algebra, { decomposition, guidance, random }, context);
    return new Attempt(reduction, engine, context.budget);
  }
}

function hasShrunk(now: Problem, before: Problem): boolean {
  const undecidable = ({ roles }: Problem): number => roles.filter((role) => role < DEFINED).length;
  return (
    now.variables < SHRUNK * before.variables ||
    now.clauses.length < SHRUNK ** 2 * before.clauses.length ||
    undecidable(now) < SHRUNK * undecidable(before)
  );
}
