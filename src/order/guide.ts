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
}
