import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import type { Run } from '../engines/run.js';
import { countClauses, DEFINED, type Problem, type Reduction } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import { PARAMETERS } from './parameters.js';
import { readyForSearch, simplifyFurther } from './prepare.js';
import type { RoundWork } from './round-work.js';
import type { SavedRounds } from './saved.js';

/** One simplified problem, and the search for its decomposition. */
export interface Stage {
  readonly reduction: Reduction;
  readonly decomposer: Decomposer | undefined;
  /** Of the decomposition that the search follows. */
  cost: number;
}

/** Simplifies and decomposes a problem further in each round. */
export class Preprocessor {
  stage: Stage | undefined = undefined;

  constructor(
    /** What the next round starts from. */
    public latest: Reduction,
    private readonly keepModels: boolean,
    private readonly decideDefined: boolean,
    private readonly context: Context,
  ) {}

  /** A new stage begins only if the problem has shrunk enough. */
  *advance({ simplify: work, repeats, sweeps: sweep, decompose }: RoundWork): Steps<Stage> {
    const { context, keepModels } = this;
    const { statistics, techniques } = context;
    for (let size = Infinity; this.latest.problem.clauses.length < PARAMETERS.stillShrinking * size;) {
      size = repeats ? this.latest.problem.clauses.length : 0;
      this.latest = yield* simplifyFurther(this.latest, { work, keepModels, sweep }, context);
    }
    const reduction = yield* readyForSearch(this.latest, this.decideDefined, keepModels, context);
    const { problem } = reduction;
    if (this.stage === undefined || hasShrunk(problem, this.stage.reduction.problem)) {
      statistics.variables = problem.variables;
      statistics.clauses = countClauses(problem.clauses);
      const decomposer = techniques.decomposition ? yield* Decomposer.of(problem, context) : undefined;
      this.stage = { reduction, decomposer, cost: Infinity };
    }
    const { stage } = this;
    if (stage.decomposer !== undefined) yield* stage.decomposer.improve(decompose);
    return stage;
  }

  *restore({ latest, stage }: SavedRounds): Steps {
    this.latest = latest;
    if (stage === undefined) return;
    const { reduction, decomposition, cost } = stage;
    const decomposer = decomposition && (yield* Decomposer.of(reduction.problem, this.context));
    if (decomposer !== undefined) decomposer.best = decomposition;
    if (decomposer !== undefined || !this.context.techniques.decomposition)
      this.stage = { reduction, decomposer, cost };
  }
}

/** Whether the search should begin again on this stage. If so, it is taken to follow the present decomposition. */
export function isBetter(stage: Stage): boolean {
  const { cost = 0, useful = false }: Partial<Decomposition> = stage.decomposer?.best ?? {};
  const gain = Math.max(PARAMETERS.narrowerBits, PARAMETERS.narrowerShare * cost);
  if (stage.cost < Infinity && !(useful && stage.cost - cost >= gain)) return false;
  stage.cost = cost;
  return true;
}

/** Adds the units and the best clauses that a run has learned, if it was on the same clauses. */
export function withLearned(reduction: Reduction, run: Run<unknown> | undefined, runsOn: Problem): Reduction {
  const { problem } = reduction;
  const learned = problem.clauses === runsOn.clauses ? run?.learned?.() : undefined;
  if (learned === undefined) return reduction;
  const clauses = new IntList(problem.clauses.length + learned.units.length);
  clauses.append(problem.clauses);
  clauses.append(learned.units);
  return { ...reduction, problem: { ...problem, clauses: clauses.view(), redundant: learned.redundant } };
}

function hasShrunk(now: Problem, before: Problem): boolean {
  const { shrunk } = PARAMETERS;
  const hidden = ({ roles }: Problem): number => roles.filter((role) => role < DEFINED).length;
  return (
    now.variables < shrunk * before.variables ||
    now.clauses.length < shrunk ** 2 * before.clauses.length ||
    hidden(now) < shrunk * hidden(before)
  );
}
