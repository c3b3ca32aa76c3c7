import type { Context } from '../base/context.js';
import type { Random } from '../base/random.js';
import { addStatistics } from '../base/statistics.js';
import type { Evidence, Subject } from '../engines/evidence.js';
import type { SamplingThreads } from '../schedule/estimators.js';
import type { Pool } from './pool.js';

/** Each worker of a pool runs all samplers, with a seed of its own, and reports its evidence now and then. */
export class SamplingPool implements SamplingThreads {
  /** By run, of which each worker has one for each subject. */
  private readonly evidence = new Map<number, Evidence>();
  /** By worker: what it is still to be sent, once all have started. */
  private waiting: { readonly runId: number; readonly subject: Subject; readonly seed: number }[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly context: Context,
  ) {}

  sample(subject: Subject, seeds: Random): () => Evidence[] {
    const { pool } = this;
    const runs = Array.from({ length: pool.size }, () => ({ runId: pool.nextId(), subject, seed: seeds.word() >>> 0 }));
    const runIds = (this.waiting = runs).map(({ runId }) => runId);
    return () => {
      this.exchange();
      return runIds.flatMap((runId) => this.evidence.get(runId) ?? []);
    };
  }

  private exchange(): void {
    const { pool } = this;
    if (!pool.start()) return;
    this.waiting.splice(0).forEach((run, worker) => pool.send(worker, { kind: 'sample', ...run }));
    // Reports come far less often than they are asked for.
    for (let worker = 0; worker < pool.size; worker++) {
      const report = pool.receive();
      if (report?.kind !== 'evidence') return;
      this.evidence.set(report.runId, report.evidence);
      addStatistics(this.context.statistics, report.statistics);
    }
  }
}
