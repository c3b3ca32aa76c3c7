import { CIRCUIT_FORMATS, circuitLines, type CircuitFormat } from '../../formats/nnf/write-circuit.js';
import { checkWritable, descriptorOf } from '../../node/output.js';
import { saveCircuit } from '../../node/write-circuit.js';
import { compileCnf } from '../../schedule/compile.js';
import { choice, FORMULA_FLAGS, outputFlag, VERBOSE_FLAG, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { stream } from '../stream.js';

export const compile: Command<Flags & { output: string; format: CircuitFormat }> = {
  usage: 'compile [file]',
  summary: 'Write a decision-DNNF of a CNF',
  flags: {
    output: outputFlag('FILE', 'The circuit; its names and weights go to FILE.json', { demandOption: true }),
    format: choice(CIRCUIT_FORMATS, 'c2d (the default) is smooth; dot is a picture', { default: 'c2d' }),
    ...VERBOSE_FLAG,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 compile car.cnf -o car.nnf', 'Then count or sample car.nnf']],
  async run(session, { output, format }) {
    checkWritable(output);
    const circuit = await session.run(compileCnf(await session.readCnf(), session.context));
    if (descriptorOf(output) === 1) await stream(session, circuitLines(circuit, format));
    else await saveCircuit(circuit, output, format, session.context.budget, session);
    await session.conclude([session.statisticsLines()]);
  },
};
