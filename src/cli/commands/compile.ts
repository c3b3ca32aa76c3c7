import { InputError } from '../../base/errors.js';
import { CIRCUIT_FORMATS, circuitLines, type CircuitFormat } from '../../formats/nnf/write-circuit.js';
import { vtreeLines } from '../../formats/sdd/vtree-text.js';
import { sddLines } from '../../formats/sdd/write-sdd.js';
import { checkWritable, descriptorOf, inBatches, isStream, writeFiles } from '../../node/output.js';
import { saveCircuit } from '../../node/write-circuit.js';
import { compileCnf } from '../../tasks/compile.js';
import { compileToSdd } from '../../tasks/sdd.js';
import { choice, FORMULA_FLAGS, outputFlag, VERBOSE_FLAG, VTREE_FLAG, type Command } from '../flags.js';
import type { Flags, Session } from '../session.js';
import { stream } from '../stream.js';

export const compile: Command<Flags & { output: string; format: CircuitFormat | 'sdd' }> = {
  usage: 'compile [file..]',
  summary: 'Write a decision-DNNF of a CNF, or an SDD',
  flags: {
    output: outputFlag('FILE', 'The circuit; its names and weights go to FILE.json', { needed: true }),
    format: choice([...CIRCUIT_FORMATS, 'sdd'], 'c2d (the default) is smooth; dot is a picture', { default: 'c2d' }),
    ...VTREE_FLAG,
    ...VERBOSE_FLAG,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 compile car.cnf -o car.nnf', 'Then count or sample car.nnf'],
    ['$0 compile car.cnf -o car.sdd --format sdd', 'And car.vtree'],
  ],
  async run(session, { output, format, vtree }) {
    checkWritable(output);
    if (format === 'sdd') await writeSdd(session, output);
    else if (vtree === undefined) await writeCircuit(session, output, format);
    else throw new InputError('compiling along a --vtree gives an SDD: add --format sdd');
    await session.conclude([session.statisticsLines()]);
  },
};

async function writeCircuit(session: Session, output: string, format: CircuitFormat): Promise<void> {
  const circuit = await session.run(compileCnf(await session.readCnf(), session.context));
  if (descriptorOf(output) === 1) await stream(session, circuitLines(circuit, format));
  else await saveCircuit(circuit, output, format, session.context.budget, session);
}

async function writeSdd(session: Session, output: string): Promise<void> {
  const { context } = session;
  const { budget } = context;
  if (isStream(output)) throw new InputError('an SDD comes with its vtree, so -o must name a file');
  const beside = `${output.replace(/\.sdd$/i, '')}.vtree`;
  checkWritable(beside);
  const sdd = await session.run(compileToSdd(await session.readCnf(), await session.readVtree(), context));
  budget.phase = 'writing';
  await writeFiles(
    [output, inBatches(sddLines(sdd, budget), budget, session)],
    [beside, inBatches(vtreeLines(sdd.vtree), budget, session)],
  );
}
