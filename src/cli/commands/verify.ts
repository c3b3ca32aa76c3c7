import { InputError } from '../../base/errors.js';
import { isStandardInput } from '../../node/input.js';
import { verifyFile } from '../../node/proof-files.js';
import { INPUT_FLAGS, LIMIT_FLAGS, RESULT_FLAGS, type Command } from '../flags.js';
import type { Flags } from '../session.js';

export const verify: Command<Flags & { proof: string }> = {
  usage: 'verify <file..> <proof>',
  summary: 'Check a proof in the SCPOG format, and print the count that it proves',
  yieldsToFile: true,
  flags: { json: RESULT_FLAGS.json, quiet: RESULT_FLAGS.quiet, ...INPUT_FLAGS, ...LIMIT_FLAGS },
  examples: [
    ['$0 verify car.cnf car.scpog', 'Prints the same lines as count'],
    ['$0 verify car.cnf car.scpog --weights w.txt', 'One proof serves any weights'],
  ],
  async run(session, { proof }) {
    if (isStandardInput(proof) && session.readsStandardInput)
      throw new InputError('standard input can stand for only one of the files');
    await session.report(await verifyFile(await session.readCnf(), proof, session.context, session));
  },
};
