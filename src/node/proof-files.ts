import type { Pieces } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { Checker } from '../checker/checker.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import { certifyCnf } from '../tasks/certify.js';
import { chunksOf, nameOf } from './input.js';
import { inBatches, writeFiles } from './output.js';

/** Counts, and writes the certificate whole or not at all. */
export async function certifyToFile(
  cnf: CheckedFormula,
  path: string,
  context: Context,
  watchers: Watchers,
): Promise<Answer> {
  let answer: Answer | undefined;
  function* lines(): Pieces {
    answer = yield* certifyCnf(cnf, context);
  }
  await writeFiles([path, inBatches(lines(), context.budget, watchers)]);
  return answer as Answer;
}

/** The count that a certificate proves. The file is read as a stream. */
export async function verifyFile(
  cnf: CheckedFormula,
  path: string,
  { budget, statistics }: Context,
  watchers: Watchers,
): Promise<Answer> {
  const checker = await driveAsync(Checker.of(cnf, nameOf(path), budget), budget, watchers);
  for await (const chunk of chunksOf(path)) {
    await driveAsync(checker.push(chunk), budget, watchers);
    budget.renew();
  }
  return { ...(await driveAsync(checker.end(), budget, watchers)), statistics };
}
