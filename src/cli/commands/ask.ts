import { InputError } from '../../base/errors.js';
import { liveLinesOf, nameOf, STANDARD_INPUT } from '../../node/input.js';
import { vocabularyOf } from '../../tasks/input.js';
import { PreparedInput } from '../../tasks/queries/prepared.js';
import { keepingBestSoFar } from '../best-so-far.js';
import { CIRCUIT_FLAGS, FLOAT_FLAG, FORMULA_FLAGS, toggle, type Command } from '../flags.js';
import { EXIT } from '../print.js';
import { respond } from '../requests.js';

export const ask: Command = {
  usage: 'ask [file..]',
  summary: 'Answer one JSON object a line from standard input',
  yieldsToFile: true,
  flags: {
    sequences: toggle('Read all sequences of an event tree, for that question'),
    ...FLOAT_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [[`echo '{"ask":"marginals","assume":["Cargo"]}' | $0 ask bike.uvl`, 'One line']],
  async run(session, { float = false }) {
    const { context } = session;
    session.printsJson = true;
    if (session.readsStandardInput)
      throw new InputError('"ask" takes its questions from standard input, so it needs a file');
    const prepared = await session.run(
      PreparedInput.of(await session.readInput({ mayMaximize: true, origins: true }), float, context),
    );
    const onImprove = keepingBestSoFar(session, vocabularyOf(prepared.input).names);
    let line = 0;
    for await (const request of liveLinesOf(STANDARD_INPUT, context.budget)) {
      const place = { file: nameOf(STANDARD_INPUT), line: ++line };
      if (request.trim() === '') continue;
      context.budget.reserve(10 * request.length);
      const { text, refusal } = await session.run(
        respond(request, place, prepared, { warn: session.warnAt, onImprove }),
      );
      session.partial = undefined;
      // The other program may have much more to ask, and waits for a line.
      if (refusal !== undefined) session.note(refusal);
      if (refusal !== undefined) session.exitCode = EXIT.badInput;
      await session.print(text);
    }
  },
};
