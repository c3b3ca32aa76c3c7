import { CIRCUIT_FLAGS, FORMULA_FLAGS, RESULT_FLAGS, THREADS_FLAG, toggle, type Command } from '../flags.js';
import { runCount, type CountFlags } from '../run-count.js';

export const count: Command<CountFlags> = {
  usage: 'count [file]',
  summary: 'Count the models of a CNF or a circuit',
  flags: {
    float: toggle('Weigh in floating point; print only certain digits'),
    ...THREADS_FLAG,
    ...RESULT_FLAGS,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 formula.cnf', 'Count as the file says'],
    ['$0 car.cnf --assume Hybrid,-Towbar', 'Under assumptions'],
    ["$0 linux.cnf.xz --project 'CONFIG_*'", 'On some variables'],
    ['$0 network.cnf --weights table.csv', 'With weights'],
  ],
  run: runCount,
};
