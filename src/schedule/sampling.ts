// The samplers that run side by side, and how they share their work.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { anneal } from '../engines/annealing/engine.js';
import { Evidence, type Subject } from '../engines/evidence.js';
import { runOf, type Gauge, type Run, type Turn } from '../engines/run.js';
import type { CubeCounter } from '../engines/sampling/endings.js';
import { sampleByTours, type Design } from '../engines/sampling/engine.js';
import { Search } from '../engines/search/search.js';
import { HIDDEN, type Problem } from '../formula/problem.js';
import { FLOAT } from '../values/value-types.js';
import { credibleAmong } from './consensus.js';
import type { Entry } from './entry.js';
import { ESTIMATING } from './parameters.js';
import { Scheduler } from './scheduler.js';

/** Where nothing is hidden. Their orders and their scores differ, so that they do not all miss the same models. */
const DESIGNS: readonly Design[] = [
  { order: 'busy', trust: 0.3, sharpness: 0.5 },
  { order: 'busy' },
  { order: 'near', trust: 0.3, sharpness: 0.25, followsRisk: true },
  { order: 'near', trust: 0.6, followsRisk: true },
  { order: 'busy', trust: 0.7 },
  { order: 'inputs', trust: 0.5 },
  { order: 'busy', isChecked: true },
];

/** Beliefs count each value of a hidden variable, and propagation sees little through them. So the solver checks more. */
const PROJECTED_DESIGNS: readonly Design[] = [
  { order: 'inputs' },
  { order: 'busy', isChecked: true },
  { order: 'near', isChecked: true },
  { order: 'busy', trust: 0.3, sharpness: 0.25 },
];

/** A sampler's copy of the problem: for each variable, and for each literal. */
const BYTES = { variable: 500, literal: 100 };

/** All samplers of one thread, as one run. It never answers. */
export class Sampling implements Run<never> {
  readonly bytes = 0;
  private readonly scheduler: Scheduler<never>;
  private readonly samplers: { readonly entry: Entry<never>; readonly evidence: Evidence }[] = [];

  constructor(subject: Subject, seed: number, context: Context) {
    const { techniques, budget } = context;
    const { problem } = subject;
    const seeds = new Random(seed);
    const bytes = BYTES.variable * problem.variables + BYTES.literal * problem.clauses.length;
    this.scheduler = new Scheduler(context);
    const open = (
      name: string,
      start: (random: Random, evidence: Evidence, gauge: Gauge) => Steps<undefined>,
    ): void => {
      if (this.samplers.length > 0 && (this.samplers.length + 1) * bytes > budget.ledger.room()) return;
      const [random, evidence] = [new Random(seeds.word() >>> 0), new Evidence()];
      const run = runOf<never>((gauge) => start(random, evidence, gauge), budget);
      this.samplers.push({ entry: this.scheduler.add(name, run, { weight: 1 }), evidence });
    };
    for (const design of problem.roles.includes(HIDDEN, 1) ? PROJECTED_DESIGNS : DESIGNS) {
      if (!techniques.sampling || (design.trust !== undefined && !techniques.beliefs)) continue;
      open('sampling', function* (random, evidence, gauge) {
        gauge.bytes = bytes + ESTIMATING.endingBytes;
        const counter = techniques.endings ? yield* counterFor(problem, context) : undefined;
        return yield* sampleByTours(subject, design, counter, random, evidence, context);
      });
    }
    if (techniques.annealing) open('annealing', (random, evidence) => anneal(problem, random, evidence, context));
  }

  get evidence(): Evidence {
    const all = this.samplers.map(({ evidence }) => evidence);
    return { findings: all.flatMap(({ findings }) => findings), lower: Math.max(...all.map(({ lower }) => lower)) };
  }

  *step(work: number): Steps<Turn<never>> {
    const { scheduler } = this;
    this.reweigh();
    const weight = scheduler.entries.reduce((sum, { terms }) => sum + terms.weight, 0);
    yield* scheduler.runUntil(scheduler.clock + work / weight);
    return scheduler.isAlive ? 'paused' : 'gave-up';
  }

  close(): void {
    this.scheduler.close();
  }

  /** More goes to those that gain precision fastest, unless they are too low. The others go on, to find that out. */
  private reweigh(): void {
    const credible = credibleAmong(this.evidence.findings);
    const efficiencies = this.samplers.map(({ entry, evidence }) => {
      const own = evidence.findings.filter((finding) => credible.includes(finding));
      return own.reduce((sum, { error }) => sum + error ** -2, 0) / (entry.work + 1);
    });
    const best = Math.max(Number.MIN_VALUE, ...efficiencies);
    this.samplers.forEach(({ entry }, index) => {
      entry.terms.weight = 1 + (ESTIMATING.samplerBonus * efficiencies[index]) / best;
    });
  }
}

export function* counterFor(problem: Problem, context: Context): Steps<CubeCounter> {
  const { budget, techniques } = context;
  const algebra = yield* FLOAT.algebraFor(problem, budget);
  const priority = new Float64Array(problem.variables + 1);
  const settings = { priority, cacheBytes: ESTIMATING.endingBytes, kernel: techniques.kernel };
  const search = yield* Search.of(problem, algebra, settings, context);
  return function* (cube, work) {
    search.assume(cube);
    const outcome = yield* search.step(work);
    return outcome === 'paused' ? undefined : algebra.boundsOf?.(outcome.value);
  };
}
