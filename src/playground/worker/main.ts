// The entry point of the page's worker, in which all reading and counting is done.
import { Budget, type Steps } from '../../base/budget.js';
import { Context } from '../../base/context.js';
import { driveAsync, type Watchers } from '../../base/drive.js';
import { InputError, LimitError } from '../../base/errors.js';
import { linesOf } from '../../formats/text/words.js';
import type { Fault, Kind, Reply, Request, Source, Subject } from '../protocol.js';
import { Study } from './study.js';
import { unpack } from './unpack.js';

/** A browser does not say how much it will allow. */
const MEGABYTES = 1024;
const LONGEST_EXCERPT = 200;

let study: Study | undefined;
let stopper = new AbortController();
let queue = Promise.resolve();

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request === 'stop') {
    stopper.abort();
    stopper = new AbortController();
    return;
  }
  const [{ id, kind, subject }, { signal }] = [request, stopper];
  const reply = (message: Reply): void => postMessage(message);
  queue = queue.then(async () => {
    if (signal.aborted) return;
    try {
      reply({ id, answer: await answer(kind, subject, { signal, onProgress: (progress) => reply({ id, progress }) }) });
    } catch (error) {
      reply({ id, fault: faultOf(error, kind === 'load' ? (subject as Source) : undefined) });
    }
  });
});

async function answer(kind: Kind, subject: unknown, watchers: Watchers): Promise<unknown> {
  if (kind === 'unpack') return await unpack(subject as Subject<'unpack'>);
  if (kind === 'load') {
    study = undefined;
    const context = new Context(new Budget({ memory: MEGABYTES }, { pause }));
    study = await driveAsync(Study.of(subject as Source, context), context.budget, watchers);
    return study.outline;
  }
  if (study === undefined) throw new InputError('nothing has been read yet');
  const steps: Steps<unknown> = study[kind](subject as number[]);
  study.context.budget.restartClock();
  return await driveAsync(steps, study.context.budget, watchers);
}

/** A timer would wait 4 ms. */
function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

function faultOf(error: unknown, source: Source | undefined): Fault {
  if (error instanceof LimitError) return { message: error.message };
  if (!(error instanceof InputError))
    return { message: `internal error; please report it with the input: ${String(error)}` };
  const { message, file, line } = error;
  const content =
    file === source?.name ? source?.content : file === 'weights' || file === 'evidence' ? source?.[file] : undefined;
  let number = 0;
  for (const text of typeof content === 'string' && line !== undefined ? linesOf(content, file) : [])
    if (++number === line) return { message, file, line, excerpt: text.slice(0, LONGEST_EXCERPT) };
  return { message, file, line };
}
