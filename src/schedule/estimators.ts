import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { noteAnswer } from '../base/statistics.js';
import {
  Evidence,
  type Finding,
  type Guaranteed,
  type Mandate,
  type Subject,
  type Tolerance,
} from '../engines/evidence.js';
import { countByHashing } from '../engines/hashing/engine.js';
import type { Source } from '../engines/instance.js';
import { countByTerms } from '../engines/karp-luby/engine.js';
import { runOf } from '../engines/run.js';
import type { Problem, Reduction } from '../formula/problem.js';
import { logOfPowers } from '../numbers/logs.js';
import type { Powers } from '../numbers/powers.js';
import { logWeightsOf, type Bounds } from '../values/bounds.js';
import { consensusOf } from './consensus.js';
import type { Entry } from './entry.js';
import { ESTIMATING, PARAMETERS } from './parameters.js';
import { unreduced } from './prepare.js';
import { Sampling } from './sampling.js';
import { Scheduler } from './scheduler.js';
import { isEasierToHash, isEasierToSample, runPass, type Pass } from './subjects.js';

/** Other threads, which do nothing but sample. */
export interface SamplingThreads {
  /** Has them leave their subject for this one. Gives a function that reads what they have found on it. */
  sample(subject: Subject, seeds: Random): () => Evidence[];
}

export interface EstimatorSettings extends Tolerance {
  readonly seed: number;
  readonly samplers?: SamplingThreads;
}

/** The value of the encoded problem is that of the estimate times `factor`. */
export interface ScaledEstimate extends Guaranteed {
  readonly factor: Powers;
}

/** An estimator, and the problem that it is on. */
interface Open {
  readonly entry: Entry<Pass | ScaledEstimate>;
  readonly problem: Problem;
}

/** Whether more samples would gain little. */
export function isSettled(findings: readonly Finding[]): boolean {
  return (consensusOf(findings)?.error ?? Infinity) < ESTIMATING.settledError;
}

/**
 * Runs the estimators side by side, while preprocessing goes on in passes of growing effort. An estimator begins again on a
 * much better problem, and what it has found before still counts.
 */
export class Estimators {
  private readonly scheduler: Scheduler<Pass | ScaledEstimate>;
  private readonly seeds: Random;
  /** `shift` is the logarithm of the factor of the problem that the evidence is on. */
  private readonly sources: { readonly read: () => readonly Evidence[]; readonly shift: number }[] = [];
  private hashing: (Open & { readonly evidence: Evidence }) | undefined;
  private sampling: Open | undefined;
  private passes = 0;
  private readonly mandate: Mandate;
  private isClaimed = false;

  constructor(
    private readonly source: Source,
    private readonly settings: EstimatorSettings,
    /** Hears after each turn what is known of the encoded problem, and whether the end of hashing is in sight. */
    private readonly report: (findings: readonly Finding[], bounds: Bounds, isPromising: boolean) => void,
    private readonly context: Context,
  ) {
    this.scheduler = new Scheduler(context);
    this.seeds = new Random(settings.seed);
    this.mandate = { ...settings, claim: () => !this.isClaimed && (this.isClaimed = true) };
  }

  /** Gives nothing once all estimators have given up. The samplers never do, unless memory is short. */
  *run(): Steps<ScaledEstimate | undefined> {
    const { scheduler, context } = this;
    let latest = unreduced(this.source.encoding.problem);
    try {
      if (context.techniques.karpLuby) this.openKarpLuby();
      this.openPass(latest, ESTIMATING.gainingWeight);
      while (scheduler.isAlive) {
        const won = yield* scheduler.runUntil(scheduler.clock + context.scaled(PARAMETERS.shortestTurn));
        this.takeStock();
        if (won === undefined) continue;
        const { answer, entry } = won;
        if ('log' in answer) return (noteAnswer(context.statistics, entry.name ?? ''), answer);
        scheduler.remove(entry);
        yield* this.takeUp(answer, latest.problem);
        ({ latest } = answer);
      }
      if (scheduler.failure !== undefined) throw scheduler.failure;
      return undefined;
    } finally {
      scheduler.close();
    }
  }

  private openKarpLuby(): void {
    const { source, mandate, context } = this;
    this.openGuaranteed('karp-luby', [], (random, own) => countByTerms(source, mandate, random, own, context));
  }

  private openPass(from: Reduction, weight: number): void {
    const work = ESTIMATING.passes.at(this.passes++);
    if (work === undefined) return;
    const run = runOf(() => runPass(from, work, this.context), this.context.budget);
    this.scheduler.add('preprocessing', run, { weight });
  }

  private *takeUp({ latest, subject, factor }: Pass, before: Problem): Steps {
    const { scheduler, hashing, sampling, settings, context } = this;
    const { problem } = subject;
    const shift = logOfPowers(factor);
    this.takeStock(shift + (yield* logWeightsOf(problem, context.budget)).whole);
    // The first pass has no technique that could shrink the support, so it says nothing about the second.
    const isGaining =
      this.passes === 1 || isEasierToHash(latest.problem, before) || isEasierToSample(latest.problem, before);
    this.openPass(latest, isGaining ? ESTIMATING.gainingWeight : ESTIMATING.stalledWeight);

    const mayHash = context.techniques.hashing && !this.isClaimed;
    if (mayHash && (hashing === undefined || isEasierToHash(problem, hashing.problem))) {
      if (hashing !== undefined) scheduler.remove(hashing.entry);
      const start = (random: Random, own: Evidence): Steps<Guaranteed | undefined> =>
        countByHashing(subject, this.mandate, random, own, context);
      this.hashing = { ...this.openGuaranteed('hashing', factor, start), problem };
    }
    if (sampling === undefined || isEasierToSample(problem, sampling.problem)) {
      if (sampling !== undefined) scheduler.remove(sampling.entry);
      const run = new Sampling(subject, this.seeds.word() >>> 0, context);
      const readOthers = settings.samplers?.sample(subject, this.seeds);
      this.sources.push({ read: () => [run.evidence, ...(readOthers?.() ?? [])], shift });
      this.sampling = { entry: scheduler.add(undefined, run, { weight: 1 }), problem };
    }
  }

  private openGuaranteed(
    name: string,
    factor: Powers,
    start: (random: Random, evidence: Evidence) => Steps<Guaranteed | undefined>,
  ): { entry: Open['entry']; evidence: Evidence } {
    const [random, evidence] = [new Random(this.seeds.word() >>> 0), new Evidence()];
    this.sources.push({ read: () => [evidence], shift: logOfPowers(factor) });
    const run = runOf(function* () {
      const answer = yield* start(random, evidence);
      return answer && { ...answer, factor };
    }, this.context.budget);
    return { entry: this.scheduler.add(name, run, { weight: 1 }), evidence };
  }

  /** Reports what is known, and gives the work to where it promises most. */
  private takeStock(upper = Infinity): void {
    const { hashing, sampling, context } = this;
    const findings: Finding[] = [];
    let lower = -Infinity;
    for (const { read, shift } of this.sources) {
      for (const evidence of read()) {
        findings.push(...evidence.findings.map((finding) => ({ ...finding, log: finding.log + shift })));
        lower = Math.max(lower, evidence.lower + shift);
      }
    }
    const isPromising =
      hashing?.entry.run !== undefined &&
      hashing.evidence.findings.some(({ samples }) => samples >= ESTIMATING.promisingModels);
    this.report(findings, { lower, upper }, isPromising);
    if (sampling !== undefined)
      sampling.entry.terms.weight = isSettled(findings) ? ESTIMATING.settledSamplingWeight : 1;
    if (hashing === undefined) return;
    const { entry } = hashing;
    if (isPromising) entry.terms.weight = ESTIMATING.promisingWeight;
    else if (entry.work > context.scaled(ESTIMATING.hashingPatience)) entry.terms.weight = ESTIMATING.hopelessWeight;
  }
}
