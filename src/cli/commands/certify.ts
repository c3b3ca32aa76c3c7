import { TECHNIQUE_NAMES } from '../../base/techniques.js';
import { checkWritable, descriptorOf } from '../../node/output.js';
import { certifyToFile } from '../../node/proof-files.js';
import { CERTIFIED, certifyCnf } from '../../tasks/certify.js';
import { FORMULA_FLAGS, outputFlag, RESULT_FLAGS, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { stream } from '../stream.js';

export const certify: Command<Flags & { output: string }> = {
  usage: 'certify [file..]',
  summary: 'Count, and write a proof of the count in the SCPOG format',
  yieldsToFile: true,
  flags: { output: outputFlag('FILE', 'The proof', { needed: true }), ...RESULT_FLAGS, ...FORMULA_FLAGS },
  examples: [['$0 certify car.cnf -o car.scpog', 'Then verify car.cnf car.scpog']],
  async run(session, { output }) {
    checkWritable(output);
    session.warnOfIdle([
      [['engine', ...TECHNIQUE_NAMES.filter((name) => !CERTIFIED.includes(name))], 'it has no proof step'],
    ]);
    const cnf = await session.readCnf();
    // On standard output, result lines would be read as steps of the proof.
    if (descriptorOf(output) === 1) await stream(session, certifyCnf(cnf, session.context));
    else await session.report(await certifyToFile(cnf, output, session.context, session));
  },
};
