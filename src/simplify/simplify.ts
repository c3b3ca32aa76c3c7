import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { HIDDEN, type Problem, type Reduction } from '../formula/problem.js';
import { fixBackbone } from './backbone.js';
import { dropBlockedClauses } from './block.js';
import { closeCongruence } from './congruence.js';
import { Elimination } from './eliminate.js';
import { mergeEquivalences, wantsEquivalences } from './equivalences.js';
import { defineByGates } from './gates.js';
import { eliminateXors } from './gauss.js';
import { defineHidden, hideDefined } from './padoa.js';
import { probe } from './probe.js';
import { renumber } from './renumber.js';
import { Subsumption } from './subsume.js';
import { vivify } from './vivify.js';
import { Workspace } from './workspace.js';

export interface Effort {
  /** For each technique that propagates or solves; 0 leaves them out. Or else only drop the blocked clauses. */
  readonly work: number | 'blocking';
  /** Keeps the shown variables and their models as they are, and not just the count. */
  readonly keepModels: boolean;
  /** Whether to look for equivalences with the solver, too. */
  readonly sweep?: boolean;
}

/** The near-linear techniques get this much work for each literal, on top of the effort. */
const WORK_PER_LITERAL = 150;
const MOST_PASSES = 12;

/** Rewrites a problem into a smaller one with the same count. */
export function* simplify(problem: Problem, effort: Effort, context: Context): Steps<Reduction> {
  context.budget.phase = 'simplifying';
  const workspace = yield* Workspace.of(problem, context, effort.keepModels);
  const { techniques } = context;
  const { work } = effort;
  const schedule = new Schedule(
    workspace,
    (work === 'blocking' ? 0 : work) + WORK_PER_LITERAL * problem.clauses.length,
  );
  if (work === 'blocking') {
    workspace.touched.fill(0);
    workspace.checkedClauses = workspace.clauseCount;
    yield* schedule.apply(techniques.staticBce, dropBlockedClauses);
    yield* schedule.eliminate();
    return yield* renumber(workspace);
  }
  const hasHidden = problem.roles.includes(HIDDEN, 1);
  yield* schedule.dropUnusedGates();
  // Gates and XORs are looked for before subsumption can take a clause from one.
  yield* schedule.apply(techniques.equivalences, mergeEquivalences);
  // Two hidden variables are easier to eliminate apart than merged, so elimination has the first round to itself.
  const closes = techniques.congruence && wantsEquivalences(workspace) && (work > 0 || !hasHidden);
  yield* schedule.findEquivalences(closes, closeCongruence);
  yield* schedule.findEquivalences(techniques.gauss, eliminateXors);
  yield* schedule.subsume();
  if (work > 0) {
    yield* schedule.apply(techniques.probing, probe, work);
    yield* schedule.tidy();
  }
  yield* schedule.apply(techniques.gates && hasHidden, defineByGates);
  yield* schedule.eliminate();
  if (work > 0) {
    const sweepWork = effort.sweep && techniques.sweeping && wantsEquivalences(workspace) ? work : 0;
    const solves = techniques.backbone || sweepWork > 0;
    yield* schedule.findEquivalences(solves, (_, limit) => fixBackbone(workspace, limit, sweepWork), work);
    yield* schedule.apply(techniques.probing, probe, work);
    yield* schedule.tidy();
    yield* schedule.apply(techniques.vivification || techniques.sparsification, vivify, work);
    yield* schedule.apply(techniques.padoa && techniques.decideDefined, defineHidden, 3 * work);
    yield* schedule.apply(techniques.padoa && !effort.keepModels, hideDefined, work);
    workspace.touched.fill(1);
    yield* schedule.tidy();
    yield* schedule.eliminate();
    yield* schedule.apply(techniques.vivification || techniques.sparsification, vivify, work);
    yield* schedule.tidy();
  }
  return yield* renumber(workspace);
}

type Technique = (workspace: Workspace, workLimit: number) => Steps<unknown>;

class Schedule {
  private readonly subsumption: Subsumption;
  private readonly elimination: Elimination;

  constructor(
    private readonly workspace: Workspace,
    private readonly allowance: number,
  ) {
    this.subsumption = new Subsumption(workspace);
    this.elimination = new Elimination(workspace);
  }

  /** Each technique finds the clauses free of fixed variables. */
  *apply(enabled: boolean, technique: Technique, work = this.allowance): Steps {
    const { workspace } = this;
    if (!enabled || workspace.refuted) return;
    yield* technique(workspace, workspace.context.budget.work + work);
    yield* workspace.propagate();
  }

  *tidy(): Steps {
    yield* this.apply(this.workspace.context.techniques.equivalences, mergeEquivalences);
    yield* this.subsume();
  }

  subsume(): Steps {
    return this.apply(this.workspace.context.techniques.subsumption, (_, limit) => this.subsumption.run(limit));
  }

  /** For a technique that may add equivalences, which are then merged. */
  *findEquivalences(enabled: boolean, technique: Technique, work = this.allowance): Steps {
    const { workspace } = this;
    const before = workspace.clauseCount;
    yield* this.apply(enabled, technique, work);
    yield* this.apply(workspace.context.techniques.equivalences && workspace.clauseCount > before, mergeEquivalences);
  }

  dropUnusedGates(): Steps {
    return this.apply(this.workspace.context.techniques.elimination, (_, limit) =>
      this.elimination.dropUnusedGates(limit),
    );
  }

  *eliminate(): Steps {
    const { workspace } = this;
    const { techniques, budget } = workspace.context;
    const workLimit = budget.work + 2 * this.allowance;
    for (let pass = 0; pass < MOST_PASSES && techniques.elimination && budget.work < workLimit; pass++) {
      if ((yield* this.elimination.run(workLimit)) === 0) break;
      yield* this.subsume();
    }
  }
}
