import type { Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { excludedBy } from '../circuit/query.js';
import { parseQuery } from '../formats/names/literal-list.js';
import { formatResult } from '../formats/results/result-lines.js';
import { linesOf } from '../formats/text/words.js';
import { ownScope } from '../formula/distribution.js';
import { clauseEnd } from '../formula/problem.js';
import { isLive, isStandardInput, liveLinesOf, nameOf, readWhole } from '../node/input.js';
import { vocabularyOf } from '../tasks/input.js';
import { openOracle } from '../tasks/queries/oracle.js';
import { idleOnCounted } from './idle-flags.js';
import { EXIT } from './print.js';
import type { CountFlags } from './run-count.js';
import type { Session } from './session.js';

/** Prints one line for each line of the queries. */
export async function runQueries(session: Session, path: string, flags: CountFlags): Promise<void> {
  const { context } = session;
  const { budget } = context;
  const { float = false, json, quiet } = flags;
  if (isStandardInput(path) && session.readsStandardInput)
    throw new InputError('standard input can stand for only one of the files');
  const content = isLive(path) ? undefined : await readWhole(path, budget);
  const input = await session.readInput();
  session.warnOfIdle(idleOnCounted(input));
  const [oracle, scope] = [await session.run(openOracle(input, float, context)), ownScope(vocabularyOf(input))];

  const warnOfNone = (): void => session.warnAt('there is no query', { file: nameOf(path) });
  function* parse(text: string, line: number): Steps<number[] | undefined> {
    const place = { file: nameOf(path), line };
    const assumptions = yield* parseQuery(text, scope, place, session.warnAt, budget);
    if (assumptions !== undefined && 'circuit' in input) excludedBy({ ...input, assumptions }, place);
    return assumptions;
  }
  /** Each is closed by 0. */
  function* parseAll(bytes: Uint8Array): Steps<Int32Array> {
    const queries = new IntList();
    let [line, last] = [0, ''];
    for (last of linesOf(bytes, path)) {
      if (budget.spend(20 + last.length)) yield;
      const query = yield* parse(last, ++line);
      if (query === undefined) continue;
      queries.append(query);
      queries.push(0);
    }
    // The end of the last line does not begin another.
    if (last === '') queries.pop();
    return queries.view();
  }
  function* answer(assumptions: number[]): Steps<string> {
    const result = { ...(yield* oracle.answer(assumptions)), statistics: undefined };
    return yield* formatResult(result, json ? 'json' : quiet ? 'quiet' : 'line', budget);
  }

  if (content === undefined) {
    let line = 0;
    for await (const text of liveLinesOf(path, budget)) {
      try {
        const query = await session.run(parse(text, ++line));
        if (query !== undefined) await session.print(await session.run(answer(query)));
      } catch (error) {
        if (!(error instanceof InputError) || error.line === undefined) throw error;
        // The other program may have much more to ask, and waits for a line.
        session.note(error.message);
        session.exitCode = EXIT.badInput;
        const refusal = json
          ? JSON.stringify({ status: 'ERROR', line, reason: error.message })
          : quiet
            ? 'error'
            : 's ERROR';
        await session.print(`${refusal}\n`);
      }
    }
    if (line === 0) warnOfNone();
  } else {
    const queries = await session.run(parseAll(content));
    if (queries.length === 0) warnOfNone();
    for (let from = 0, to; from < queries.length; from = to + 1) {
      to = clauseEnd(queries, from);
      budget.reserve(8 * (to - from));
      await session.print(await session.run(answer(Array.from(queries.subarray(from, to)))));
    }
  }
  await session.conclude([session.statisticsLines()]);
}
