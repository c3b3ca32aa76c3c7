import { countWithCheckpoint } from '../../node/checkpoint.js';
import { isQuery } from '../../tasks/input.js';
import {
  CHECKPOINT_EVERY_FLAG,
  CHECKPOINT_FLAG,
  CIRCUIT_FLAGS,
  FLOAT_FLAG,
  FORMULA_FLAGS,
  QUERIES_FLAG,
  RESULT_FLAGS,
  THREADS_FLAG,
  VTREE_FLAG,
  type Command,
} from '../flags.js';
import { idleInCount } from '../idle-flags.js';
import { runCount, type CountFlags } from '../run-count.js';
import { runQueries } from '../run-queries.js';

export const count: Command<CountFlags & { queries?: string; checkpoint?: string; checkpointEvery?: number }> = {
  usage: 'count [file..]',
  summary: 'Count the models of a formula or a circuit',
  flags: {
    ...FLOAT_FLAG,
    ...QUERIES_FLAG,
    ...THREADS_FLAG,
    ...CHECKPOINT_FLAG,
    ...CHECKPOINT_EVERY_FLAG,
    ...VTREE_FLAG,
    ...RESULT_FLAGS,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 FILE', 'A CNF, feature model, fault tree...'],
    ['$0 bike.uvl --assume Cargo,-Belt', 'Under assumptions'],
    ["$0 linux.cnf --project 'NET_*'", 'On some variables'],
    ['$0 net.bif --evidence seen.txt', 'The weight of the evidence'],
  ],
  run(session, flags) {
    session.warnOfIdle(idleInCount(flags));
    const { queries, checkpoint: path, checkpointEvery: every } = flags;
    if (queries !== undefined) return runQueries(session, queries, flags);
    return runCount(session, flags, (input, settings) => {
      if (path === undefined || isQuery(input)) return undefined;
      session.advice = 'the same command goes on from the checkpoint';
      const checkpoint = { path, every, onWarning: session.warn };
      return session.guarded((watchers) => countWithCheckpoint(input, settings, checkpoint, session.context, watchers));
    });
  },
};
