import { CIRCUIT_FORMATS, type CircuitFormat } from '../../formats/write-circuit.js';
import { checkWritable } from '../../node/output.js';
import { saveCircuit } from '../../node/write-circuit.js';
import { compileCnf } from '../../plan/compile.js';
import { FORMULA_FLAGS, text, VERBOSE_FLAG, type Command } from '../flags.js';
import type { Flags } from '../session.js';

export const compile: Command<Flags & { output: string; format: CircuitFormat }> = {
  usage: 'compile [file]',
  summary: 'Write a decision-DNNF of a CNF',
  flags: {
    output: text('The circuit goes here, and what its format cannot hold to OUTPUT.json', {
      alias: 'o',
      demandOption: true,
    }),
    format: text('c2d is smooth; dot is a picture', { choices: CIRCUIT_FORMATS, default: 'c2d' }),
    ...VERBOSE_FLAG,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 compile car.cnf -o car.nnf', 'Then count, sample or ask for marginals on car.nnf']],
  async run(session, { output, format }) {
    checkWritable(output);
    const circuit = await session.run(compileCnf(await session.readCnf(), session.context));
    await saveCircuit(circuit, output, format, session.context, session);
    await session.print(session.statisticsLines());
  },
};
