import type { Steps } from '../base/budget.js';
import { answering, metered, type Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { openDomainEngines } from '../engines/domains/engine.js';
import { countClauses, DEFINED, withoutDefinitions, type Problem, type Reduction } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import type { Guidance } from '../order/guide.js';
import { hasLongComponent } from '../order/length.js';
import { openSearch } from '../engines/search/open.js';
import { withOrTrees } from '../simplify/or-trees.js';
import type { Outcome } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import { Attempt, type Solution } from './attempt.js';
import { tryCubes } from './cube-trial.js';
import { specialistsFor } from './engines.js';
import { Portfolio, type Helpers } from './portfolio.js';
import { readyForSearch, simplifyFurther, unreduced } from './prepare.js';
import { runTrial, type TrialResult, type TrialSettings } from './trial.js';

/** The value of a problem, but for what the rewrites took out of it. */
export interface Count<T> extends Outcome<T>, Omit<Reduction, 'problem'> {
  /** Lists of the variables that the value covers, in the user's numbering. */
  readonly covered: readonly Int32Array[];
}

export interface RoundsOptions {
  /** For compiling: the shown variables and their models stay as they are. */
  readonly keepModels?: boolean;
  /** If false, only shown variables are decided. */
  readonly decideDefined?: boolean;
  readonly helpers?: Helpers;
}

/** The work of the first rounds. Each later one takes twice that of the one before. */
const SCHEDULE = [
  { simplify: 0, repeat: false, decompose: 0.5e6, trial: 0, optimism: 0, search: 5e6, overtime: 60e6 },
  { simplify: 2e6, repeat: false, decompose: 3e6, trial: 2e6, optimism: 4, search: 25e6, overtime: 160e6 },
  { simplify: 10e6, repeat: true, decompose: 12e6, trial: 15e6, optimism: 30, search: 250e6, overtime: 300e6 },
  {
    simplify: 10e6,
    repeat: true,
    decompose: 10e6,
    trial: 60e6,
    optimism: 36,
    search: 1500e6,
    overtime: 1500e6,
  },
];
/** On top of that, for each literal: enough for a large formula in which nothing is hard. */
const SEARCH_WORK_PER_LITERAL = 100;
const OVERTIME_PER_LITERAL = 1000;
const TRIAL_WORK_PER_LITERAL = 100;
const SIMPLIFY_WORK_PER_LITERAL = 15;
/** A long, narrow formula takes less work to count than to simplify, so one with this many variables gets a trial first. */
const LONG_VARIABLES = 2000;
const FIRST_LOOK = { patiencePerLiteral: 300, workPerLiteral: 5000, optimism: 4 };
/** Before this round the search is likely to finish before another engine's code has warmed up. */
const FIRST_FULL_TRIAL = 2;
/** Simplifying is repeated at once while it shrinks the problem to this share. */
const STILL_SHRINKING = 0.85;
/** Sweeping seldom makes a difference, so it waits until its cost is small beside the search. */
const FIRST_SWEEPING_ROUND = 3;
/** From this round on, each tries one other strategy for this share of its search. */
const FIRST_RIVAL_ROUND = 4;
const RIVAL_SHARE = 0.05;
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
  private readonly original: Reduction;
  private isChallenged = false;
  private stage: Stage | undefined;
  private readonly portfolio: Portfolio<T>;
  /** The components that trials have counted, and that `latest` no longer has. */
  private readonly settled: TrialResult<T>[] = [];
  private readonly random = new Random(1);
  private readonly keepModels: boolean;
  private readonly decideDefined: boolean;

  constructor(
    problem: Problem,
    private readonly type: ValueType<T>,
    private readonly context: Context,
    { keepModels = false, decideDefined = true, helpers }: RoundsOptions = {},
  ) {
    this.original = unreduced(problem);
    this.latest = { ...this.original };
    this.portfolio = new Portfolio(context, type, helpers);
    this.keepModels = keepModels;
    this.decideDefined = context.techniques.decideDefined && decideDefined;
  }

  *finish(): Steps<Count<T>> {
    const { context, portfolio } = this;
    let solution = context.techniques.rounds ? yield* this.firstLook() : undefined;
    if (solution === undefined && !this.alone)
      this.latest = { ...this.latest, problem: yield* withOrTrees(this.latest.problem, context.budget) };
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let round = context.techniques.rounds ? 0 : SCHEDULE.length - 1; solution === undefined; round++) {
      context.statistics.rounds++;
      solution = yield* this.runRound(round);
    }
    portfolio.close();
    const { satisfiable, reduction } = solution;
    // A challenger has counted the settled components as well.
    const settled = reduction === this.original ? [] : this.settled;
    const value = settled.reduceRight(
      (rest, part) => (satisfiable ? part.algebra.product([part.value, rest], 0, 2) : rest),
      solution.value,
    );
    const covered = [reduction.problem.origin, ...settled.map((part) => part.covered)];
    return { satisfiable, value, factor: reduction.factor, fixed: reduction.fixed, covered };
  }

  /** Whether a specialist has been chosen in place of the search. */
  private get alone(): boolean {
    return !['auto', 'search'].includes(this.context.techniques.engine);
  }

  private *firstLook(): Steps<Solution<T> | undefined> {
    const { variables, clauses } = this.latest.problem;
    const least = this.context.scaled(LONG_VARIABLES);
    if (variables < least || !(yield* hasLongComponent(this.latest.problem, least, this.context.budget)))
      return undefined;
    const { patiencePerLiteral, workPerLiteral, optimism } = FIRST_LOOK;
    const [patience, work] = [patiencePerLiteral * clauses.length, workPerLiteral * clauses.length];
    // A decision-DNNF may branch on shown variables only.
    const reduction = this.decideDefined
      ? this.latest
      : { ...this.latest, problem: withoutDefinitions(this.latest.problem) };
    return yield* this.trySpecialists(reduction, {
      decomposition: undefined,
      sweeps: true,
      patience,
      optimism,
      work,
      least,
    });
  }

  /** Where one counts only some components, the rest is a new problem, and the stage is over. */
  private *trySpecialists(
    reduction: Reduction,
    settings: Omit<TrialSettings, 'random' | 'alone' | 'showsProgress'>,
  ): Steps<Solution<T> | undefined> {
    const { context, random, alone } = this;
    const showsProgress = this.portfolio.main === undefined;
    for (const kind of specialistsFor(context.techniques)) {
      const result = yield* answering(
        kind.name,
        runTrial(kind, reduction.problem, this.type, { ...settings, random, alone, showsProgress }, context),
        context,
      );
      if (result === undefined) continue;
      if (result.rest === undefined) return { ...result, reduction };
      this.settled.push(result);
      this.latest = { ...reduction, problem: result.rest };
      this.stage = undefined;
      this.portfolio.clear();
      break;
    }
    return undefined;
  }

  private *runRound(round: number): Steps<Solution<T> | undefined> {
    const { context } = this;
    const { rounds } = context.techniques;
    const { alone } = this;
    const last = SCHEDULE.length - 1;
    const work = SCHEDULE[Math.min(round, last)];
    const size = this.latest.problem.clauses.length;
    const growth = 2 ** Math.max(0, round - last);
    const scaled = (amount: number, perLiteral = 0): number => context.scaled((amount + perLiteral * size) * growth);
    const searchWork = scaled(work.search, SEARCH_WORK_PER_LITERAL);
    const overtime = scaled(work.overtime, OVERTIME_PER_LITERAL);

    const simplifying = this.simplify(
      work.simplify === 0 ? 0 : scaled(work.simplify, SIMPLIFY_WORK_PER_LITERAL),
      work.repeat,
      round >= FIRST_SWEEPING_ROUND,
    );
    const stage = yield* metered('preprocessing', simplifying, context);
    const decomposition =
      stage.decomposer && (yield* metered('preprocessing', stage.decomposer.improve(scaled(work.decompose)), context));
    const patience = (work.trial === 0 ? 0 : scaled(work.trial, TRIAL_WORK_PER_LITERAL)) + (alone ? searchWork / 4 : 0);
    // A trial may take what the search would get in this round, but not more than that seems to need.
    const isFull = round >= FIRST_FULL_TRIAL;
    const most = patience + Math.min(isFull ? searchWork + overtime : searchWork / 2, this.portfolio.remaining);
    const sweeps = isFull || alone || decomposition === undefined;
    const trial = { decomposition, sweeps, patience, optimism: work.optimism * growth, least: 0, work: most };
    const settled = patience > 0 ? yield* this.trySpecialists(stage.reduction, trial) : undefined;
    if (settled !== undefined || alone) return settled;
    if (this.stage === undefined) return yield* this.runRound(round);
    const byCubes = isFull ? yield* tryCubes(stage.reduction, this.type, searchWork, context) : undefined;
    if (byCubes !== undefined) return byCubes;
    yield* this.restartIfBetter(stage, decomposition);
    const solution =
      round >= FIRST_RIVAL_ROUND ? yield* this.tryRival(stage, round, RIVAL_SHARE * searchWork) : undefined;
    return (
      solution ??
      (yield* this.portfolio.search(rounds ? searchWork : Infinity, overtime)) ??
      (yield* this.admitChallengers())
    );
  }

  /** Rewrites break up groups of variables, so the engine on finite domains takes the problem as it came. */
  private *admitChallengers(): Steps<Solution<T> | undefined> {
    const { context, original } = this;
    if (this.isChallenged || !context.techniques.domains || context.techniques.engine !== 'auto') return undefined;
    this.isChallenged = true;
    const engines = yield* openDomainEngines(original.problem, this.type, context);
    return yield* this.portfolio.admit(engines.map((engine) => new Attempt(original, engine, 'domains', context)));
  }

  /** A new stage begins only if the problem has shrunk enough. */
  private *simplify(work: number, repeat: boolean, sweep: boolean): Steps<Stage> {
    const { context, keepModels } = this;
    const { statistics, techniques } = context;
    this.latest = this.portfolio.main?.withLearned(this.latest) ?? this.latest;
    for (let size = Infinity; this.latest.problem.clauses.length < STILL_SHRINKING * size;) {
      size = repeat ? this.latest.problem.clauses.length : 0;
      this.latest = yield* simplifyFurther(this.latest, { work, keepModels, sweep }, context);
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
  private *restartIfBetter(stage: Stage, decomposition: Decomposition | undefined): Steps {
    const { portfolio } = this;
    const { cost = 0, width = 0, useful = false } = decomposition ?? {};
    const isBetter = useful && stage.cost - cost >= Math.max(NARROWER, NARROWER_SHARE * cost);
    if (stage.cost < Infinity && !isBetter) return;
    stage.cost = cost;
    this.context.statistics.width = width;
    const reduction = portfolio.main?.withLearned(stage.reduction) ?? stage.reduction;
    portfolio.replaceMain(yield* this.begin(reduction, decomposition, 'weighed'));
  }

  /** The strategies take turns: blocking on the defined variables, and the two extremes of guidance. */
  private *tryRival({ reduction, decomposer }: Stage, round: number, work: number): Steps<Solution<T> | undefined> {
    const { context } = this;
    const canBlock = this.decideDefined && context.techniques.bce && reduction.problem.roles.includes(DEFINED);
    let rival: Attempt<T>;
    if (canBlock && (round - FIRST_RIVAL_ROUND) % 3 === 0) {
      rival = yield* this.begin(yield* readyForSearch(reduction, false, this.keepModels, context), undefined, 'none');
    } else if (decomposer === undefined) return undefined;
    else rival = yield* this.begin(reduction, decomposer.best, round % 2 === 0 ? 'strict' : 'none');
    return yield* this.portfolio.tryRival(rival, work);
  }

  private *begin(
    reduction: Reduction,
    decomposition: Decomposition | undefined,
    guidance: Guidance,
  ): Steps<Attempt<T>> {
    const { context } = this;
    const algebra = yield* this.type.algebraFor(reduction.problem, context.budget);
    const engine = yield* openSearch(reduction.problem, algebra, { decomposition, guidance }, context);
    return new Attempt(reduction, engine, 'search', context);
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
