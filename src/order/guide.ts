import type { Random } from '../base/random.js';
import type { Decomposition } from './decomposer.js';

/** How closely an engine follows the decomposition. */
export type Guidance = 'weighed' | 'strict' | 'none';

/** What the schedule offers an engine to choose its order by. */
export interface Guide {
  readonly decomposition: Decomposition | undefined;
  readonly guidance: Guidance;
  /** It goes on from round to round, so that each tries other orders. */
  readonly random: Random;
  /** The work that an engine on trial may take before its end must be in sight. */
  readonly patience: number;
  /** By how many bits an order may be too wide for the work, in the hope that the clauses rule out most states. */
  readonly optimism: number;
  /** Whether the engine may look for narrow orders besides that of the decomposition. */
  readonly sweeps: boolean;
  /** Whether no other engine could take over, so that a limit should end the run rather than the trial. */
  readonly alone: boolean;
}
