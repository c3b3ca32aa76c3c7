import type { Steps } from '../base/budget.js';
import { metered, type Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { Random } from '../base/random.js';
import { noteAnswer } from '../base/statistics.js';
import type { Allowance, Instance, Source } from '../engines/instance.js';
import type { Divisible } from '../engines/jobs.js';
import type { Run } from '../engines/run.js';
import { DEFINED, withoutDefinitions, type Problem, type Reduction } from '../formula/problem.js';
import { hasLongComponent } from '../order/length.js';
import { withOrTrees } from '../simplify/or-trees.js';
import { mergePrivateLiterals } from '../simplify/private-literals.js';
import type { Outcome } from '../values/outcome.js';
import type { ValueType } from '../values/value-types.js';
import type { Counted } from './components.js';
import type { Entry } from './entry.js';
import { LONG_COMPONENTS, PARAMETERS, PER_LITERAL, ROUNDS } from './parameters.js';
import { readyForSearch, unreduced } from './prepare.js';
import { isBetter, Preprocessor, withLearned } from './preprocessor.js';
import { race, Scheduler, type Answered } from './scheduler.js';
import { problemStrategies, SIDE_SEARCH, type Round, type Strategy } from './strategies.js';

/** The value of a problem, but for what the rewrites took out of it. */
export interface Count<T> extends Outcome<T>, Omit<Reduction, 'problem'> {
  /** Lists of the variables that the value covers, in the user's numbering. */
  readonly covered: readonly Int32Array[];
}

/** Other threads. They work on the divisible run that last had a turn, also while this thread does something else. */
export interface Workers {
  share<T>(run: Divisible<T>, type: ValueType<T>): Run<Outcome<T>>;
  /** Takes their reports, and gives them new jobs. */
  serve(): Steps;
}

export interface RoundsOptions {
  readonly source?: Source;
  /** For compiling: the shown variables and their models stay as they are. */
  readonly keepModels?: boolean;
  /** If false, only shown variables are decided. */
  readonly decideDefined?: boolean;
  readonly workers?: Workers;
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
      if (options.workers !== undefined) yield* options.workers.serve();
    }
  } finally {
    rounds.scheduler.close();
  }
}

/** The name of the one engine that is to run, or `auto`. */
export function engineFor({ vtree }: Pick<Source, 'vtree'>, { techniques }: Context): string {
  return vtree === undefined ? techniques.engine : 'vtree';
}

/** What a round's preprocessing has made. */
interface Simplified extends Pick<Instance<unknown>, 'decomposition' | 'allowance'> {
  readonly reduction: Reduction;
}

const NO_ROUND: Round = {
  index: -1,
  search: 0,
  searched: 0,
  hasAllowance: false,
  isBetter: false,
  canBlock: false,
  hasDecomposition: false,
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
  /** The last search of weight 1. */
  private main: { entry: Entry<Counted<T>>; problem: Problem } | undefined;
  /** The components that have been counted, and that the preprocessor's problem no longer has. */
  private readonly settled: Answered<Counted<T>>[] = [];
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
    this.engine = engineFor(source, context);
    this.strategies = problemStrategies(this.engine, context.techniques);
    this.decideDefined = context.techniques.decideDefined && decideDefined;
    this.preprocessor = new Preprocessor({ ...encoded }, keepModels, this.decideDefined, context);
  }

  /** Whether there is no search to fall back on. */
  private get isForced(): boolean {
    return this.engine !== 'auto' && this.engine !== 'search';
  }

  *finish(): Steps<Count<T>> {
    const { context, scheduler, preprocessor } = this;
    if (this.strategies.length === 0) throw new InputError(`the engine "${this.engine}" cannot answer this question`);
    context.budget.estimateShare = () => scheduler.share;
    if (!this.options.keepModels) yield* this.rewrite((problem) => mergePrivateLiterals(problem, context));
    let won = yield* this.beforeSimplifying();
    if (won?.answer.partial !== undefined) won = this.settle(won);
    if (won === undefined && !this.isForced) yield* this.rewrite((problem) => withOrTrees(problem, context.budget));
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let index = context.techniques.rounds ? 0 : ROUNDS.length - 1; won === undefined;) {
      won = yield* this.runRound(index);
      if (won?.answer.partial === undefined)
        [index, context.statistics.rounds] = [index + 1, context.statistics.rounds + 1];
      else won = this.settle(won);
    }
    const reduction = this.reductions.get(won.entry) ?? preprocessor.latest;
    // A run on the encoded problem has counted the settled components as well.
    const parts = [won, ...(reduction === this.encoded ? [] : this.settled.toReversed())];
    const { satisfiable } = won.answer;
    let { value } = won.answer;
    for (const { answer, entry } of parts) {
      noteAnswer(context.statistics, entry.name ?? '');
      if (satisfiable && answer.partial) value = answer.partial.algebra.product([answer.value, value], 0, 2);
    }
    const covered = parts.map(({ answer }) => answer.partial?.covered ?? reduction.problem.origin);
    return { satisfiable, value, factor: reduction.factor, fixed: reduction.fixed, covered };
  }

  private *rewrite(rule: (problem: Problem) => Steps<Problem>): Steps {
    const { latest } = this.preprocessor;
    this.preprocessor.latest = {
      ...latest,
      problem: yield* metered('preprocessing', rule(latest.problem), this.context),
    };
  }

  private *beforeSimplifying(): Steps<Answered<Counted<T>> | undefined> {
    const early = yield* this.openDue(NO_ROUND);
    if (early !== undefined) return early;
    const { context } = this;
    const { latest } = this.preprocessor;
    const { problem } = latest;
    const [leastVariables, size] = [context.scaled(LONG_COMPONENTS.leastVariables), problem.clauses.length];
    if (!context.techniques.rounds || problem.variables < leastVariables) return undefined;
    if (!(yield* hasLongComponent(problem, leastVariables, context.budget))) return undefined;
    const allowance = {
      unconditional: LONG_COMPONENTS.attemptPerLiteral * size,
      limit: LONG_COMPONENTS.limitPerLiteral * size,
      slack: LONG_COMPONENTS.slack,
      findsOrders: true,
      leastVariables,
      random: this.random,
    };
    // A decision-DNNF may branch on shown variables only.
    const reduction = this.decideDefined ? latest : { ...latest, problem: withoutDefinitions(problem) };
    return yield* this.openDue({ ...NO_ROUND, hasAllowance: true }, { reduction, decomposition: undefined, allowance });
  }

  private *runRound(index: number): Steps<Answered<Counted<T>> | undefined> {
    const { context, scheduler, preprocessor, main, isForced } = this;
    const { techniques } = context;
    const row = ROUNDS[Math.min(index, ROUNDS.length - 1)];
    const [size, growth] = [preprocessor.latest.problem.clauses.length, 2 ** Math.max(0, index + 1 - ROUNDS.length)];
    const workFor = (name: keyof typeof PER_LITERAL): number =>
      row[name] && context.scaled((row[name] + PER_LITERAL[name] * size) * growth);
    const [search, overtime] = [workFor('search'), workFor('overtime')];

    scheduler.closeIdle();
    const early = yield* this.openDue({ ...NO_ROUND, index, search, searched: scheduler.clock });
    if (early !== undefined) return early;
    if (main !== undefined) preprocessor.latest = withLearned(preprocessor.latest, main.entry.run, main.problem);
    const sweeps = index >= PARAMETERS.firstSweepingRound;
    const work = {
      simplify: workFor('simplify'),
      repeats: row.repeats,
      sweeps,
      decompose: context.scaled(row.decompose * growth),
    };
    const stage = yield* metered('preprocessing', preprocessor.advance(work), context);
    const [{ reduction }, decomposition] = [stage, stage.decomposer?.best];

    const isFull = index >= PARAMETERS.firstFullRound;
    const unconditional = workFor('attempt') + (isForced ? PARAMETERS.forcedShare * search : 0);
    const allowance = {
      unconditional,
      // An attempt may take what the search would get in this round, but not more than that seems to need.
      limit:
        unconditional + Math.min(isFull ? search + overtime : search / 2, scheduler.remaining / PARAMETERS.speedUp),
      slack: row.slack * growth,
      findsOrders: isFull || isForced || decomposition === undefined,
      leastVariables: 0,
      random: this.random,
    };
    const round = {
      index,
      search,
      searched: scheduler.clock,
      hasAllowance: unconditional > 0,
      isBetter: isBetter(stage),
      canBlock: this.decideDefined && techniques.bce && reduction.problem.roles.includes(DEFINED),
      hasDecomposition: decomposition !== undefined,
    };
    if (round.isBetter) context.statistics.width = decomposition?.width ?? 0;
    let won = yield* this.openDue(round, { reduction, decomposition, allowance });
    const end = techniques.rounds ? scheduler.clock + search : Infinity;
    won ??= yield* scheduler.runUntil(end);
    while (won === undefined && scheduler.clock < end + overtime && scheduler.remaining < PARAMETERS.speedUp * overtime)
      won = yield* scheduler.runUntil(
        scheduler.clock + Math.max(1, PARAMETERS.turnGrowth * (this.main?.entry.work ?? 0)),
      );
    if (won === undefined && !scheduler.isAlive && scheduler.failure !== undefined) throw scheduler.failure;
    return won;
  }

  /**
   * Opens the strategies that are due, and gives each its lead: those on the simplified problem if that is given, and else
   * those on the encoded one. A forced engine that can go on to the end does so.
   */
  private *openDue(round: Round, simplified?: Simplified): Steps<Answered<Counted<T>> | undefined> {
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
      if (isMain && this.main !== undefined) reduction = withLearned(reduction, this.main.entry.run, this.main.problem);
      const { problem } = reduction;
      const instance: Instance<T> = {
        ...{ problem, type, source, decomposition, decideDefined, isForced, allowance, context },
        race: (runs, most) => race(runs, most, context),
        onAllThreads: (run) => workers?.share(run, type) ?? run,
      };
      const entry = yield* scheduler.admit(name, strategy.open(instance), terms);
      if (entry === undefined) continue;
      this.reductions.set(entry, reduction);
      // The search that is replaced may be nearly done, so it stays for the boost.
      if (isMain && this.main !== undefined) this.main.entry.terms = { ...SIDE_SEARCH };
      if (isMain) this.main = { entry, problem };
      const won = isLast ? undefined : yield* scheduler.runUntil(0);
      if (won !== undefined) return won;
    }
    if (!isLast) return undefined;
    const won = yield* scheduler.runUntil(Infinity);
    if (won === undefined) throw scheduler.failure ?? context.budget.outOfMemory();
    return won;
  }

  /** The other components are a new problem, so the runs on the old one end. */
  private settle(won: Answered<Counted<T>>): undefined {
    const { scheduler, preprocessor, reductions } = this;
    const reduction = reductions.get(won.entry) ?? preprocessor.latest;
    this.settled.push(won);
    preprocessor.latest = { ...reduction, problem: won.answer.partial?.rest ?? reduction.problem };
    preprocessor.stage = this.main = undefined;
    for (const entry of scheduler.entries) if (reductions.get(entry) !== this.encoded) scheduler.remove(entry);
    return undefined;
  }
}
