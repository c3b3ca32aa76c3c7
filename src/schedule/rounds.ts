import type { Steps } from '../base/budget.js';
import { metered, type Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { Random } from '../base/random.js';
import { noteAnswer } from '../base/statistics.js';
import type { Allowance, Instance, Source } from '../engines/instance.js';
import type { BlockWorkers, Divisible, SavedJobs } from '../engines/jobs.js';
import type { Run } from '../engines/run.js';
import { DEFINED, withoutDefinitions, type Problem, type Reduction } from '../formula/problem.js';
import { logOfPowers } from '../numbers/logs.js';
import { hasLongComponent } from '../order/length.js';
import { withOrTrees } from '../simplify/or-trees.js';
import { mergePrivateLiterals } from '../simplify/private-literals.js';
import type { Algebra } from '../values/algebra.js';
import { atMost, exactly, logWeightsOf, multiplyBounds, UNBOUNDED, type Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer, ValueType } from '../values/value-types.js';
import type { Counted } from './components.js';
import type { Entry } from './entry.js';
import { PARAMETERS, ROUNDS } from './parameters.js';
import { readyForSearch, unreduced } from './prepare.js';
import { isBetter, Preprocessor, withLearned, type Stage } from './preprocessor.js';
import { allowanceForLong, allowanceOfRound, workOfRound, type RoundWork } from './round-work.js';
import { Roster } from './roster.js';
import type { Keeper, Position, SavedRounds } from './saved.js';
import { race, Scheduler, type Answered } from './scheduler.js';
import { problemStrategies, type Round } from './strategies.js';

/** The value of a problem, but for what the rewrites took out of it. */
export interface Count<T> extends Outcome<T>, Omit<Reduction, 'problem'> {
  /** Lists of the variables that the value covers, in the user's numbering. */
  readonly covered: readonly Int32Array[];
}

/** Other threads. They work on the divisible run that last had a turn, also while this thread does something else. */
export interface Workers extends BlockWorkers {
  share<T>(run: Divisible<T>, transfer: Transfer<T>, saved?: SavedJobs): Run<Outcome<T>>;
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
  readonly keeper?: Keeper;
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

/** Components that have been counted, and that the preprocessor's problem no longer has. */
interface Settled<T> {
  /** Of the engine. */
  readonly name: string;
  readonly value: T;
  readonly covered: Int32Array;
  /** One that can multiply the value with that of the rest. */
  readonly algebra: Algebra<T>;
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
  private readonly roster: Roster<T>;
  private readonly preprocessor: Preprocessor;
  private position: Position = { index: -1, interruptions: 0, isRefuting: false };
  /** The stage of the main search, as it was when that began. */
  private followed: Stage | undefined;
  /** The last run that was given an allowance. */
  private attempt: { entry: Entry<Counted<T>>; unconditional: number } | undefined;
  private readonly settled: Settled<T>[] = [];
  private readonly random = new Random(1);
  private readonly decideDefined: boolean;

  constructor(
    private readonly encoded: Reduction,
    private readonly type: ValueType<T>,
    private readonly options: RoundsOptions,
    private readonly context: Context,
  ) {
    const { keepModels = false, source, workers } = options;
    this.scheduler = new Scheduler(context, PARAMETERS.turnGrowth);
    if (options.onBounds !== undefined) this.scheduler.afterTurn = (entry) => this.askForBounds(entry);
    this.engine = engineFor(source ?? {}, context);
    const decideDefined = (this.decideDefined = context.techniques.decideDefined && options.decideDefined !== false);
    this.preprocessor = new Preprocessor({ ...encoded }, keepModels, decideDefined, context);
    const common: Omit<Instance<T>, 'problem'> = {
      ...{
        type,
        source,
        decomposition: undefined,
        decideDefined,
        isForced: this.isForced,
        allowance: NO_ALLOWANCE,
        context,
      },
      race: (runs, most) => race(runs, most, context),
      onAllThreads: (run, transfer, saved) => (workers && transfer ? workers.share(run, transfer, saved) : run),
    };
    this.roster = new Roster(problemStrategies(this.engine, context.techniques), this.scheduler, common, context);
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
    const { context, scheduler, options } = this;
    if (this.roster.strategies.length === 0)
      throw new InputError(`the engine "${this.engine}" cannot answer this question`);
    context.budget.estimateShare = () => scheduler.share;
    yield* this.boundByVariables(this.encoded);
    yield* this.restore(options.keeper?.saved());
    options.keeper?.onRestored(() => this.save());
    let won = this.position.index < 0 ? yield* this.beforeRounds() : undefined;
    while (won === undefined) {
      context.statistics.rounds++;
      const result = yield* this.runRound();
      // A round that has counted some components begins again on the others.
      this.beginRound(this.position.index + (result === undefined ? 1 : 0));
      won = this.settle(result);
    }
    return this.countOf(won);
  }

  private *save(): Steps<SavedRounds> {
    const { position, preprocessor, followed } = this;
    const { latest, stage } = preprocessor;
    const interruptions = position.interruptions + (position.searchEnd === undefined ? 1 : 0);
    const isFollowed = followed?.reduction === stage?.reduction && this.roster.main?.entry.run !== undefined;
    const cost = isFollowed && followed !== undefined ? followed.cost : Infinity;
    return {
      position: { ...position, interruptions },
      latest,
      stage: stage && { reduction: stage.reduction, decomposition: stage.decomposer?.best, cost },
      settled: this.settled.map(({ name, value, covered }) => ({ name, value, covered })),
      ...(yield* this.roster.save()),
    };
  }

  private *restore(saved: SavedRounds | undefined): Steps {
    const { type, context, preprocessor } = this;
    if (saved === undefined) return;
    yield* this.roster.restore(saved, this.encoded);
    if (saved.position.index < 0) return;
    this.position = { ...saved.position };
    yield* preprocessor.restore(saved);
    this.followed = preprocessor.stage && { ...preprocessor.stage };
    if (saved.settled.length === 0) return;
    const algebra = yield* type.algebraFor(this.encoded.problem, context.budget);
    for (const part of saved.settled)
      this.settled.push({ ...part, value: type.transfer?.revive(part.value) as T, algebra });
  }

  private *beforeRounds(): Steps<Won<T> | undefined> {
    const { context } = this;
    if (!this.options.keepModels) yield* this.rewrite((problem) => mergePrivateLiterals(problem, context));
    const won = (yield* this.openDue(BEFORE_ROUNDS)) ?? this.settle(yield* this.attemptLongComponents());
    if (won === undefined && !this.isForced) yield* this.rewrite((problem) => withOrTrees(problem, context.budget));
    // Without rounds there is one thorough preparation, and one search to the end.
    if (won === undefined) this.beginRound(context.techniques.rounds ? 0 : ROUNDS.length - 1);
    return won;
  }

  private beginRound(index: number): void {
    this.position = { index, interruptions: 0, isRefuting: this.position.isRefuting };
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

  private *runRound(): Steps<Won<T> | undefined> {
    const { context, scheduler, preprocessor, roster } = this;
    const { index, isRefuting, searchEnd, interruptions } = this.position;
    const work = workOfRound(index, preprocessor.latest.problem.clauses.length, context);
    const round = { ...BEFORE_ROUNDS, index, search: work.search, searched: scheduler.clock, isRefuting };
    if (searchEnd === undefined) scheduler.closeIdle();
    for (const { entry, strategy } of this.isForced ? [] : roster.running)
      if (strategy.input === 'encoded') entry.terms.weight = strategy.terms(round).weight;
    // A preparation that has twice been stopped may be longer than any run that the user can give it.
    const isPrepared = roster.main !== undefined && (searchEnd !== undefined || interruptions > 1);
    return (
      (yield* this.openDue(round)) ??
      (isPrepared ? undefined : yield* this.prepare(round, work)) ??
      (yield* this.search(work))
    );
  }

  /** Simplifies and decomposes further, and opens the strategies on the result. */
  private *prepare(round: Round, work: RoundWork): Steps<Won<T> | undefined> {
    const { context, scheduler, preprocessor } = this;
    preprocessor.latest = this.withLearned(preprocessor.latest);
    const stage = yield* metered('preprocessing', preprocessor.advance(work), context);
    const [{ reduction }, decomposition] = [stage, stage.decomposer?.best];
    if (round.index > 0) yield* this.boundByVariables(reduction);
    const allowance = allowanceOfRound(work, scheduler.remaining, this.isForced, this.random);
    const findings = {
      hasAllowance: allowance.unconditional > 0,
      isBetter: isBetter(stage),
      canBlock: this.decideDefined && context.techniques.bce && reduction.problem.roles.includes(DEFINED),
      hasDecomposition: decomposition !== undefined,
    };
    if (findings.isBetter) context.statistics.width = decomposition?.width ?? 0;
    return yield* this.openDue({ ...round, ...findings }, { reduction, decomposition, allowance });
  }

  /** Gives out the round's work, and overtime while the end of the search is near. */
  private *search({ search, overtime }: RoundWork): Steps<Won<T> | undefined> {
    const { scheduler, position } = this;
    const end = (position.searchEnd ??= this.context.techniques.rounds ? scheduler.clock + search : Infinity);
    const { statistics } = this.context;
    const lead = statistics.conflicts - statistics.decisions;
    let won = yield* scheduler.runUntil(end);
    position.isRefuting = statistics.conflicts - statistics.decisions > lead;
    while (
      won === undefined &&
      scheduler.clock < end + overtime &&
      scheduler.remaining < PARAMETERS.speedUp * overtime
    ) {
      const stretch = Math.max(1, PARAMETERS.turnGrowth * (this.roster.main?.entry.work ?? 0));
      won = yield* scheduler.runUntil(scheduler.clock + stretch);
    }
    if (won === undefined && !scheduler.isAlive && scheduler.failure !== undefined) throw scheduler.failure;
    return won;
  }

  private withLearned(reduction: Reduction): Reduction {
    const { main } = this.roster;
    return main === undefined ? reduction : withLearned(reduction, main.entry.run, main.reduction.problem);
  }

  /**
   * Opens the strategies that are due, and gives each its lead: those on the simplified problem if that is given, and else
   * those on the encoded one. A forced engine that can go on to the end does so.
   */
  private *openDue(round: Round, simplified?: Simplified): Steps<Won<T> | undefined> {
    const { scheduler, roster, context, isForced } = this;
    const { decomposition, allowance = NO_ALLOWANCE } = simplified ?? {};
    // A forced engine may have come from a checkpoint.
    let isLast = isForced && scheduler.isAlive;
    for (const strategy of roster.strategies) {
      const { input } = strategy;
      if ((input === 'encoded') !== (simplified === undefined)) continue;
      if (!strategy.isDue(round) && !(isForced && input === 'encoded')) continue;
      let terms = strategy.terms(round);
      if (isForced && terms.lead !== Infinity) [terms, isLast] = [{ weight: 1 }, true];
      const isMain = input === 'simplified' && terms.weight === 1;
      let reduction = simplified?.reduction ?? this.encoded;
      if (input === 'blocked')
        reduction = yield* readyForSearch(reduction, false, this.options.keepModels ?? false, context);
      if (isMain) reduction = this.withLearned(reduction);
      const member = yield* roster.open(strategy, reduction, terms, { decomposition, allowance });
      if (member === undefined) continue;
      if (isMain) roster.promote(member);
      if (isMain) this.followed = this.preprocessor.stage && { ...this.preprocessor.stage };
      if (terms.lead === Infinity) this.attempt = { entry: member.entry, unconditional: allowance.unconditional };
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
    const { scheduler, preprocessor, roster } = this;
    if (won?.answer.partial === undefined) return won;
    const { rest, covered, algebra } = won.answer.partial;
    this.settled.push({ name: won.entry.name ?? '', value: won.answer.value, covered, algebra });
    preprocessor.latest = { ...roster.memberOf(won.entry).reduction, problem: rest };
    preprocessor.stage = roster.main = undefined;
    for (const { entry, reduction } of roster.running) if (reduction !== this.encoded) scheduler.remove(entry);
    return undefined;
  }

  private *boundByVariables(reduction: Reduction): Steps {
    if (this.options.onBounds === undefined) return;
    this.report(atMost((yield* logWeightsOf(reduction.problem, this.context.budget)).whole), reduction);
  }

  private *askForBounds(entry: Entry<Counted<T>>): Steps {
    const { timer, reduction } = this.roster.memberOf(entry);
    const work = timer.allowanceAt(entry.work);
    if (work === 0 || entry.run?.bounds === undefined) return;
    this.report(yield* metered('bounds', entry.run.bounds(work), this.context), reduction);
  }

  private report(bounds: Bounds, reduction: Reduction): void {
    const factors = this.settledBeside(reduction).map(({ value, algebra }) => algebra.boundsOf?.(value) ?? UNBOUNDED);
    this.options.onBounds?.([...factors, exactly(logOfPowers(reduction.factor))].reduce(multiplyBounds, bounds));
  }

  private countOf({ answer, entry }: Won<T>): Count<T> {
    const { reduction } = this.roster.memberOf(entry);
    const [{ satisfiable }, { factor, fixed, removals }, covered] = [answer, reduction, [reduction.problem.origin]];
    let { value } = answer;
    noteAnswer(this.context.statistics, entry.name ?? '');
    for (const part of this.settledBeside(reduction).toReversed()) {
      noteAnswer(this.context.statistics, part.name);
      if (satisfiable) value = part.algebra.product([part.value, value], 0, 2);
      covered.push(part.covered);
    }
    return { satisfiable, value, factor, fixed, removals, covered };
  }

  /** A run on the encoded problem counts the settled components as well. */
  private settledBeside(reduction: Reduction): readonly Settled<T>[] {
    return reduction === this.encoded ? [] : this.settled;
  }
}
