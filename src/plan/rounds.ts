import type { Algebra } from '../count/algebra.js';
import type { Outcome } from '../count/search.js';
import type { Steps } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import { IntList } from '../formula/int-list.js';
import { countClauses, DEFINED, type Problem } from '../formula/problem.js';
import { Random } from '../formula/random.js';
import { Decomposer } from '../order/decomposer.js';
import { usefulClauses } from '../sat/reduce.js';
import type { Simplified } from '../simplify/renumber.js';
import { evaluate } from '../symbolic/evaluate.js';
import { Attempt } from './attempt.js';
import { tryDiagram } from './diagram.js';
import { planFor, readyForSearch, simplifyFurther, unsimplified, type Guidance } from './prepare.js';
import type { Team } from './team.js';

export interface Solution<T, A extends Algebra<T> = Algebra<T>> extends Outcome<T> {
  /** The problem whose value was found, and what had been taken out. */
  readonly plan: Simplified;
  readonly algebra: A;
}

export interface RoundsOptions<T> {
  /** For compiling: only shown variables are decided, and their models stay as they are. */
  readonly keepModels?: boolean;
  /** Brings other threads to a search that has lasted. */
  readonly recruit?: (attempt: Attempt<T>) => Team<T>;
}

const env = process.env;
const N = (name: string, d: number): number => Number(env[name] ?? d);
const log = (context: Context, text: string): void => {
  if (env.LOG)
    console.log(`c o ${context.budget.seconds.toFixed(2)}s ${(context.budget.work / 1e6).toFixed(1)}M ${text}`);
};

/** The work of the first rounds. Each later one takes twice that of the one before. */
const SCHEDULE = [
  { simplify: 0, decompose: N('D0', 0.5) * 1e6, diagram: 0, search: N('S0', 5) * 1e6 },
  { simplify: N('A1', 2) * 1e6, decompose: N('D1', 3) * 1e6, diagram: 2e6, search: N('S1', 25) * 1e6 },
  { simplify: N('A2', 10) * 1e6, decompose: N('D2', 12) * 1e6, diagram: 15e6, search: 250e6 },
  { simplify: 10e6, decompose: 10e6, diagram: 60e6, search: 1500e6 },
];
/** A search gets at least this much work for each literal, which is enough where nothing is hard. */
const SEARCH_WORK_PER_LITERAL = 100;
/** And each simplification technique, from the second round on, this much. */
const SIMPLIFY_WORK_PER_LITERAL = 15;
/** From this round on, each tries one other strategy for this share of its search. */
const FIRST_TRIAL_ROUND = 4;
const TRIAL_SHARE = 0.05;
/** A rival must promise to be this much faster than the main attempt. */
const RIVAL_HANDICAP = 2;
/** An estimate of more than this many times the work so far says nothing. */
const HORIZON = 300;
/** A search is worth starting again on a problem that has shrunk to this share, or on a cost that is lower by this. */
const SHRUNK = 0.95;
const NARROWER = 1.5;
/** Other threads are started once a search has had this much work. */
const RECRUITING_WORK = 30e6;

/** One simplified problem, and the search for its decomposition. */
interface Stage {
  readonly simplified: Simplified;
  readonly decomposer: Decomposer | undefined;
  /** Of the decomposition that the main attempt follows. */
  cost: number;
}

/**
 * Spends effort in doubling rounds: search briefly; if that does not finish, simplify and decompose harder, try another
 * strategy, and search for longer. So an easy formula pays for no preparation, and a hard one gets plenty.
 */
export class Rounds<T, A extends Algebra<T> = Algebra<T>> {
  /** What the next simplification starts from. */
  private latest: Simplified;
  private stage: Stage | undefined;
  /** The main attempt comes first. */
  private attempts: Attempt<T, A>[] = [];
  private readonly random = new Random(1);
  private readonly keepModels: boolean;
  private readonly decideDefined: boolean;

  constructor(
    problem: Problem,
    private readonly algebraFor: (problem: Problem) => A & Algebra<T>,
    private readonly context: Context,
    private readonly options: RoundsOptions<T> = {},
  ) {
    this.latest = unsimplified(problem);
    this.keepModels = options.keepModels ?? false;
    this.decideDefined = context.techniques.decideDefined && !this.keepModels;
  }

  *finish(): Steps<Solution<T, A>> {
    const { context } = this;
    const { rounds } = context.techniques;
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let round = rounds ? 0 : SCHEDULE.length - 1; ; round++) {
      context.statistics.rounds++;
      const work = SCHEDULE[Math.min(round, SCHEDULE.length - 1)];
      const scaled = (amount: number): number => context.scaled(amount * 2 ** Math.max(0, round - SCHEDULE.length + 1));
      const size = this.latest.problem.clauses.length;
      const searchWork = scaled(work.search + SEARCH_WORK_PER_LITERAL * size);
      const simplifyWork = work.simplify === 0 ? 0 : scaled(work.simplify + SIMPLIFY_WORK_PER_LITERAL * size);
      const stage = yield* this.prepare(simplifyWork, scaled(work.decompose));
      let solution = yield* this.viaDiagram(stage.simplified, scaled(work.diagram));
      if (rounds && round >= FIRST_TRIAL_ROUND)
        solution ??= yield* this.tryRival(stage, round, TRIAL_SHARE * searchWork);
      solution ??= yield* this.search(rounds ? searchWork : Infinity);
      if (solution === undefined) continue;
      for (const attempt of this.attempts) attempt.team?.disband();
      return solution;
    }
  }

  /** Simplifies and decomposes further, and starts the main attempt again if that has changed enough. */
  private *prepare(simplifyWork: number, decomposeWork: number): Steps<Stage> {
    const { context, keepModels } = this;
    const { statistics, techniques } = context;
    const [main] = this.attempts;
    if (main?.plan.problem.clauses === this.latest.problem.clauses) this.latest = withLearned(this.latest, main);
    this.latest = yield* simplifyFurther(this.latest, { work: simplifyWork, keepModels }, context);
    const simplified = yield* readyForSearch(this.latest, this.decideDefined, keepModels, context);
    let { stage } = this;
    log(
      context,
      `simplified ${simplified.problem.variables}v ${simplified.problem.roles.filter((r) => r === 2).length}s ${simplified.problem.roles.filter((r) => r === 1).length}d ${countClauses(simplified.problem.clauses)}c`,
    );
    if (stage === undefined || hasShrunk(simplified.problem, stage.simplified.problem)) {
      const decomposer = techniques.decomposition ? yield* Decomposer.of(simplified.problem, true, context) : undefined;
      stage = this.stage = { simplified, decomposer, cost: Infinity };
      statistics.variables = simplified.problem.variables;
      statistics.clauses = countClauses(simplified.problem.clauses);
    }
    const decomposition = stage.decomposer && (yield* stage.decomposer.improve(decomposeWork));
    const cost = decomposition?.cost ?? 0;
    log(context, `width ${decomposition?.width} cost ${cost.toFixed(1)}`);
    if (cost > stage.cost - NARROWER || (stage.cost < Infinity && decomposition?.useful === false)) return stage;
    stage.cost = cost;
    statistics.width = decomposition?.width ?? 0;
    // The best of the old attempts stays as a rival, since it may be nearly done.
    const rivals = this.attempts.length === 0 ? [] : [this.leader()];
    this.keepOnly(rivals);
    const start =
      main?.plan.problem.clauses === stage.simplified.problem.clauses
        ? withLearned(stage.simplified, main)
        : stage.simplified;
    this.attempts.unshift(yield* this.begin(start, stage, 'weighed'));
    log(context, 'new main');
    return stage;
  }

  private *begin(
    simplified: Simplified,
    { decomposer }: Pick<Stage, 'decomposer'>,
    guidance: Guidance,
  ): Steps<Attempt<T, A>> {
    const plan = yield* planFor(simplified, decomposer?.best, guidance, this.context);
    return yield* Attempt.of<T, A>(plan, this.algebraFor, this.context);
  }

  private *viaDiagram(plan: Simplified, work: number): Steps<Solution<T, A> | undefined> {
    const { context } = this;
    const projection =
      context.techniques.diagrams && work > 0 && (yield* tryDiagram(plan.problem, work, this.random, context));
    if (work > 0) log(context, 'diagram');
    if (!projection) return undefined;
    const algebra = this.algebraFor(plan.problem);
    context.statistics.diagramNodes += projection.bdd.size;
    return { ...(yield* evaluate(projection, plan.problem.roles, algebra, context.budget)), plan, algebra };
  }

  /** The strategies take turns: the other extreme of guidance, and blocking on the defined variables. */
  private *tryRival(stage: Stage, round: number, work: number): Steps<Solution<T, A> | undefined> {
    const { context } = this;
    const decomposition = stage.decomposer?.best;
    let rival: Attempt<T, A>;
    if (
      round % 3 === 1 &&
      this.decideDefined &&
      context.techniques.bce &&
      stage.simplified.problem.roles.includes(DEFINED)
    ) {
      const simplified = yield* readyForSearch(stage.simplified, false, this.keepModels, context);
      rival = yield* this.begin(simplified, { decomposer: undefined }, 'none');
    } else if (decomposition === undefined) return undefined;
    else rival = yield* this.begin(stage.simplified, stage, round % 2 === 0 ? 'strict' : 'none');
    this.keepOnly([this.attempts[0], this.leader()]);
    this.attempts.push(rival);
    return yield* this.advance(rival, work);
  }

  /** Gives each stretch of work to the attempt that promises to finish first. */
  private *search(work: number): Steps<Solution<T, A> | undefined> {
    const { budget } = this.context;
    const end = budget.work + work;
    // A search that is nearly done goes on beyond its round, for as long again.
    while (budget.work < end || budget.work + this.leader().remaining < end + work) {
      const leader = this.leader();
      if (budget.room() < budget.memoryBytes / 2) this.keepOnly([leader]);
      this.considerRecruiting(leader);
      const stretch = Math.max(Math.min(work / 4, this.context.scaled(RECRUITING_WORK / 3)), leader.work / 4);
      const solution = yield* this.advance(leader, stretch);
      if (solution !== undefined) return solution;
    }
    return undefined;
  }

  private *advance(attempt: Attempt<T, A>, work: number): Steps<Solution<T, A> | undefined> {
    const outcome = yield* attempt.run(work);
    log(
      this.context,
      `attempt ${this.attempts.indexOf(attempt)} work ${(attempt.work / 1e6).toFixed(0)} share ${attempt.share.toPrecision(3)} left ${(attempt.remaining / 1e6).toPrecision(3)}`,
    );
    return outcome && { ...outcome, plan: attempt.plan, algebra: attempt.algebra };
  }

  private leader(): Attempt<T, A> {
    const [main] = this.attempts;
    if (main.work === 0) return main;
    const promise = (attempt: Attempt<T, A>): number => (attempt === main ? 1 : RIVAL_HANDICAP) * attempt.remaining;
    const best = this.attempts.reduce((a, b) => (promise(b) < promise(a) ? b : a));
    return promise(best) < HORIZON * best.work ? best : main;
  }

  /** The crew goes to the attempt that has had the most work. The one that it leaves cannot go on. */
  private considerRecruiting(attempt: Attempt<T, A>): void {
    const { recruit } = this.options;
    const manned = this.attempts.find(({ team }) => team !== undefined);
    if (recruit === undefined || attempt.work <= (manned?.work ?? this.context.scaled(RECRUITING_WORK))) return;
    this.keepOnly(this.attempts.filter((other) => other !== manned));
    attempt.team = recruit(attempt);
  }

  private keepOnly(kept: readonly Attempt<T, A>[]): void {
    for (const attempt of this.attempts) if (!kept.includes(attempt)) attempt.team?.disband();
    this.attempts = [...new Set(kept)];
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

/** With the units and the best clauses that an attempt on the same problem has learned. */
function withLearned<T>(simplified: Simplified, { search: { propagator } }: Attempt<T>): Simplified {
  const { literals, levels, size } = propagator.trail;
  const clauses = new IntList();
  clauses.append(simplified.problem.clauses);
  for (let i = 0; i < size; i++) if (levels[literals[i] >> 1] === 0) clauses.append([literals[i], 0]);
  return {
    ...simplified,
    problem: { ...simplified.problem, clauses: clauses.view(), redundant: usefulClauses(propagator) },
  };
}
