import type { Steps } from '../base/budget.js';
import { metered, type Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { Random } from '../base/random.js';
import { noteAnswer } from '../base/statistics.js';
import type { Allowance, Instance, Source } from '../engines/instance.js';
import type { BlockWorkers, Divisible } from '../engines/jobs.js';
import type { Run } from '../engines/run.js';
import { DEFINED, withoutDefinitions, type Problem, type Reduction } from '../formula/problem.js';
import { logOfPowers } from '../numbers/logs.js';
import { hasLongComponent } from '../order/length.js';
import { withOrTrees } from '../simplify/or-trees.js';
import { mergePrivateLiterals } from '../simplify/private-literals.js';
import { atMost, exactly, logWeightsOf, multiplyBounds, UNBOUNDED, type Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer, ValueType } from '../values/value-types.js';
import { BoundsTimer } from './bounding.js';
import type { Counted } from './components.js';
import type { Entry } from './entry.js';
import { PARAMETERS, ROUNDS } from './parameters.js';
import { readyForSearch, unreduced } from './prepare.js';
import { isBetter, Preprocessor, withLearned } from './preprocessor.js';
import { allowanceForLong, allowanceOfRound, workOfRound, type RoundWork } from './round-work.js';
import { race, Scheduler, type Answered } from './scheduler.js';
import { problemStrategies, SIDE_SEARCH, type Round, type Strategy } from './strategies.js';

/** The value of a problem, but for what the rewrites took out of it. */
export interface Count<T> extends Outcome<T>, Omit<Reduction, 'problem'> {
  /** Lists of the variables that the value covers, in the user's numbering. */
  readonly covered: readonly Int32Array[];
}

/** Other threads. They work on the divisible run that last had a turn, also while this thread does something else. */
export interface Workers extends BlockWorkers {
  share<T>(run: Divisible<T>, transfer: Transfer<T>): Run<Outcome<T>>;
  /** Takes their reports, and gives them new jobs. */
  serve(): Steps;
  /** Has them wait, unless their run has the turn, until they are next served. */
  rest(): void;
}

export interface RoundsOptions {
  readonly source?: Source;
  /** For compiling: the shown variables and their models stay as they are. */
  readonly keepModels?: boolean;
  /** If false, only shown variables are decided. */
  readonly decideDefined?: boolean;
  readonly workers?: Workers;
  /** Hears now and then what is certain about the value. */
  readonly onBounds?: (bounds: Bounds) => void;
}

/**
 * Spends effort in doubling rounds: search briefly; if that does not finish, simplify and decompose harder, open the
 * strategies that are due, and search for longer. So an easy formula pays for no preparation, and a hard one gets plenty.
 */
export function* countInRounds<T>(
  problem: Problem,
  type: ValueType<T>,
  options: RoundsOptions,
  context: Context,
): Steps<Count<T>> {
  const rounds = new Rounds(unreduced(problem), type, options, context);
  try {
    for (const steps = rounds.finish(); ; yield) {
      const step = steps.next();
      if (step.done) return step.value;
      if (rounds.expectsAnswer) options.workers?.rest();
      else if (options.workers !== undefined) yield* options.workers.serve();
    }
  } finally {
    rounds.scheduler.close();
  }
}

/** The name of the one engine that is to run, or `auto`. */
export function engineFor({ vtree }: Pick<Source, 'vtree'>, { techniques }: Context): string {
  return vtree === undefined ? techniques.engine : 'vtree';
}

type Won<T> = Answered<Counted<T>>;

/** What a round's preprocessing has made. */
interface Simplified extends Pick<Instance<unknown>, 'decomposition' | 'allowance'> {
  readonly reduction: Reduction;
}

const BEFORE_ROUNDS: Round = {
  index: -1,
  search: 0,
  searched: 0,
  hasAllowance: false,
  isBetter: false,
  canBlock: false,
  hasDecomposition: false,
  isRefuting: false,
};
const NO_ALLOWANCE: Allowance = {
  unconditional: 0,
  limit: 0,
  slack: 0,
  findsOrders: false,
  leastVariables: 0,
  random: new Random(1),
};

class Rounds<T> {
  readonly scheduler: Scheduler<Counted<T>>;
  private readonly engine: string;
  /** Those that can still be opened. */
  private strategies: Strategy[];
  private readonly preprocessor: Preprocessor;
  /** By entry: what its run was given. */
  private readonly reductions = new WeakMap<Entry<Counted<T>>, Reduction>();
  private readonly timers = new WeakMap<Entry<Counted<T>>, BoundsTimer>();
  /** The runs on the encoded problem. Their weights may change from round to round. */
  private readonly lasting = new Map<Entry<Counted<T>>, Strategy>();
  /** The last search of weight 1. */
  private main: { entry: Entry<Counted<T>>; problem: Problem } | undefined;
  /** The last run that was given an allowance. */
  private attempt: { entry: Entry<Counted<T>>; unconditional: number } | undefined;
  /** The components that have been counted, and that the preprocessor's problem no longer has. */
  private readonly settled: Won<T>[] = [];
  private isRefuting = false;
  private readonly random = new Random(1);
  private readonly decideDefined: boolean;

  constructor(
    private readonly encoded: Reduction,
    private readonly type: ValueType<T>,
    private readonly options: RoundsOptions,
    private readonly context: Context,
  ) {
    const { keepModels = false, decideDefined = true, source = {} } = options;
    this.scheduler = new Scheduler(context, PARAMETERS.turnGrowth);
    if (options.onBounds !== undefined) this.scheduler.afterTurn = (entry) => this.askForBounds(entry);
    this.engine = engineFor(source, context);
    this.strategies = problemStrategies(this.engine, context.techniques);
    this.decideDefined = context.techniques.decideDefined && decideDefined;
    this.preprocessor = new Preprocessor({ ...encoded }, keepModels, this.decideDefined, context);
  }

  /**
   * Whether the turn is that of a run whose end is in sight, or of an attempt that has long gone on by its forecast.
   * Workers on another run would then only slow it, by taking the cores that collect its garbage.
   */
  get expectsAnswer(): boolean {
    const { attempt } = this;
    if (this.scheduler.isBoosting) return true;
    return attempt?.entry.run !== undefined && attempt.entry.work > PARAMETERS.promisingAttempt * attempt.unconditional;
  }

  /** Whether there is no search to fall back on. */
  private get isForced(): boolean {
    return this.engine !== 'auto' && this.engine !== 'search';
  }

  *finish(): Steps<Count<T>> {
    const { context, scheduler } = this;
    if (this.strategies.length === 0) throw new InputError(`the engine "${this.engine}" cannot answer this question`);
    context.budget.estimateShare = () => scheduler.share;
    yield* this.boundByVariables(this.encoded);
    if (!this.options.keepModels) yield* this.rewrite((problem) => mergePrivateLiterals(problem, context));
    let won = (yield* this.openDue(BEFORE_ROUNDS)) ?? this.settle(yield* this.attemptLongComponents());
    if (won === undefined && !this.isForced) yield* this.rewrite((problem) => withOrTrees(problem, context.budget));
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let index = context.techniques.rounds ? 0 : ROUNDS.length - 1; won === undefined;) {
      context.statistics.rounds++;
      const result = yield* this.runRound(index);
      // A round that has counted some components begins again on the others.
      if (result === undefined) index++;
      won = this.settle(result);
    }
    return this.countOf(won);
  }

  private *rewrite(rule: (problem: Problem) => Steps<Problem>): Steps {
    const { latest } = this.preprocessor;
    const problem = yield* metered('preprocessing', rule(latest.problem), this.context);
    this.preprocessor.latest = { ...latest, problem };
  }

  private *attemptLongComponents(): Steps<Won<T> | undefined> {
    const { context } = this;
    const { latest } = this.preprocessor;
    const { problem } = latest;
    const allowance = allowanceForLong(problem.clauses.length, this.random, context);
    if (!context.techniques.rounds || problem.variables < allowance.leastVariables) return undefined;
    if (!(yield* hasLongComponent(problem, allowance.leastVariables, context.budget))) return undefined;
    // A decision-DNNF may branch on shown variables only.
    const reduction = this.decideDefined ? latest : { ...latest, problem: withoutDefinitions(problem) };
    return yield* this.openDue(
      { ...BEFORE_ROUNDS, hasAllowance: true },
      { reduction, decomposition: undefined, allowance },
    );
  }

  private *runRound(index: number): Steps<Won<T> | undefined> {
    const { context, scheduler, preprocessor } = this;
    const work = workOfRound(index, preprocessor.latest.problem.clauses.length, context);
    const round = {
      ...BEFORE_ROUNDS,
      index,
      search: work.search,
      searched: scheduler.clock,
      isRefuting: this.isRefuting,
    };
    scheduler.closeIdle();
    for (const [entry, strategy] of this.lasting) entry.terms.weight = strategy.terms(round).weight;
    const early = yield* this.openDue(round);
    if (early !== undefined) return early;

    preprocessor.latest = this.withLearned(preprocessor.latest);
    const stage = yield* metered('preprocessing', preprocessor.advance(work), context);
    const [{ reduction }, decomposition] = [stage, stage.decomposer?.best];
    if (index > 0) yield* this.boundByVariables(reduction);
    const allowance = allowanceOfRound(work, scheduler.remaining, this.isForced, this.random);
    const findings = {
      hasAllowance: allowance.unconditional > 0,
      isBetter: isBetter(stage),
      canBlock: this.decideDefined && context.techniques.bce && reduction.problem.roles.includes(DEFINED),
      hasDecomposition: decomposition !== undefined,
    };
    if (findings.isBetter) context.statistics.width = decomposition?.width ?? 0;
    return (
      (yield* this.openDue({ ...round, ...findings }, { reduction, decomposition, allowance })) ??
      (yield* this.search(work))
    );
  }

  /** Gives out the round's work, and overtime while the end of the search is near. */
  private *search({ search, overtime }: RoundWork): Steps<Won<T> | undefined> {
    const { scheduler } = this;
    const end = this.context.techniques.rounds ? scheduler.clock + search : Infinity;
    const { statistics } = this.context;
    const lead = statistics.conflicts - statistics.decisions;
    let won = yield* scheduler.runUntil(end);
    this.isRefuting = statistics.conflicts - statistics.decisions > lead;
    while (
      won === undefined &&
      scheduler.clock < end + overtime &&
      scheduler.remaining < PARAMETERS.speedUp * overtime
    ) {
      const stretch = Math.max(1, PARAMETERS.turnGrowth * (this.main?.entry.work ?? 0));
      won = yield* scheduler.runUntil(scheduler.clock + stretch);
    }
    if (won === undefined && !scheduler.isAlive && scheduler.failure !== undefined) throw scheduler.failure;
    return won;
  }

  private withLearned(reduction: Reduction): Reduction {
    const { main } = this;
    return main === undefined ? reduction : withLearned(reduction, main.entry.run, main.problem);
  }

  /**
   * Opens the strategies that are due, and gives each its lead: those on the simplified problem if that is given, and else
   * those on the encoded one. A forced engine that can go on to the end does so.
   */
  private *openDue(round: Round, simplified?: Simplified): Steps<Won<T> | undefined> {
    const { scheduler, context, type, isForced, decideDefined } = this;
    const { source, workers, keepModels = false } = this.options;
    const { decomposition, allowance = NO_ALLOWANCE } = simplified ?? {};
    let isLast = false;
    for (const strategy of this.strategies) {
      const { name, input } = strategy;
      if ((input === 'encoded') !== (simplified === undefined)) continue;
      if (!strategy.isDue(round) && !(isForced && input === 'encoded')) continue;
      if (input === 'encoded') this.strategies = this.strategies.filter((other) => other !== strategy);
      let terms = strategy.terms(round);
      if (isForced && terms.lead !== Infinity) [terms, isLast] = [{ weight: 1 }, true];
      const isMain = input === 'simplified' && terms.weight === 1;
      let reduction = simplified?.reduction ?? this.encoded;
      if (input === 'blocked') reduction = yield* readyForSearch(reduction, false, keepModels, context);
      if (isMain) reduction = this.withLearned(reduction);
      const { problem } = reduction;
      const instance: Instance<T> = {
        ...{ problem, type, source, decomposition, decideDefined, isForced, allowance, context },
        race: (runs, most) => race(runs, most, context),
        onAllThreads: (run, transfer) => (workers && transfer ? workers.share(run, transfer) : run),
      };
      const entry = yield* scheduler.admit(name, strategy.open(instance), terms);
      if (entry === undefined) continue;
      this.reductions.set(entry, reduction);
      if (input === 'encoded' && !isForced) this.lasting.set(entry, strategy);
      this.timers.set(entry, new BoundsTimer(problem, context));
      // The search that is replaced may be nearly done, so it stays for the boost.
      if (isMain && this.main !== undefined) this.main.entry.terms = { ...SIDE_SEARCH };
      if (isMain) this.main = { entry, problem };
      if (terms.lead === Infinity) this.attempt = { entry, unconditional: allowance.unconditional };
      const won = isLast ? undefined : yield* scheduler.runUntil(0);
      if (won !== undefined) return won;
    }
    if (!isLast) return undefined;
    const won = yield* scheduler.runUntil(Infinity);
    if (won === undefined) throw scheduler.failure ?? context.budget.outOfMemory();
    return won;
  }

  /** Passes on the answer for a whole problem. After one for some components, the others are a new problem. */
  private settle(won: Won<T> | undefined): Won<T> | undefined {
    const { scheduler, preprocessor, reductions } = this;
    if (won?.answer.partial === undefined) return won;
    this.settled.push(won);
    preprocessor.latest = { ...this.reductionOf(won), problem: won.answer.partial.rest };
    preprocessor.stage = this.main = undefined;
    for (const entry of scheduler.entries) if (reductions.get(entry) !== this.encoded) scheduler.remove(entry);
    return undefined;
  }

  private *boundByVariables(reduction: Reduction): Steps {
    if (this.options.onBounds === undefined) return;
    this.report(atMost((yield* logWeightsOf(reduction.problem, this.context.budget)).whole), reduction);
  }

  private *askForBounds(entry: Entry<Counted<T>>): Steps {
    const work = this.timers.get(entry)?.allowanceAt(entry.work) ?? 0;
    if (work === 0 || entry.run?.bounds === undefined) return;
    this.report(yield* metered('bounds', entry.run.bounds(work), this.context), this.reductionOf({ entry }));
  }

  private report(bounds: Bounds, reduction: Reduction): void {
    const settled = reduction === this.encoded ? [] : this.settled;
    const factors = settled.map(({ answer }) => answer.partial?.algebra.boundsOf?.(answer.value) ?? UNBOUNDED);
    this.options.onBounds?.([...factors, exactly(logOfPowers(reduction.factor))].reduce(multiplyBounds, bounds));
  }

  private countOf(won: Won<T>): Count<T> {
    const reduction = this.reductionOf(won);
    // A run on the encoded problem has counted the settled components as well.
    const parts = [won, ...(reduction === this.encoded ? [] : this.settled.toReversed())];
    const { satisfiable } = won.answer;
    let { value } = won.answer;
    for (const { answer, entry } of parts) {
      noteAnswer(this.context.statistics, entry.name ?? '');
      if (satisfiable && answer.partial) value = answer.partial.algebra.product([answer.value, value], 0, 2);
    }
    const covered = parts.map(({ answer }) => answer.partial?.covered ?? reduction.problem.origin);
    return {
      satisfiable,
      value,
      factor: reduction.factor,
      fixed: reduction.fixed,
      removals: reduction.removals,
      covered,
    };
  }

  private reductionOf({ entry }: Pick<Won<T>, 'entry'>): Reduction {
    return this.reductions.get(entry) as Reduction;
  }
}
