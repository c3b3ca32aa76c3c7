// The entry point of the page's worker, in which all reading and counting is done.
import { formatOf, InputError, unpack } from '../../index.js';
import type { Answer, Argument, Choices, Kind, Reply, Request, Source } from '../protocol.js';
import { load } from './load.js';
import { Remarks } from './remarks.js';
import { Study, type Watchers } from './study.js';

let study: Study | undefined;
let remarks = new Remarks();
let stopper = new AbortController();

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request === 'stop') {
    stopper.abort();
    stopper = new AbortController();
    return;
  }
  const { id, kind, argument } = request;
  const reply = (message: Reply): void => postMessage(message);
  answer(kind, argument, { signal: stopper.signal, onProgress: (progress) => reply({ id, progress }) }).then(
    (own) => reply({ id, answer: own }),
    (error: unknown) => reply({ id, fault: remarks.ofError(error) }),
  );
});

async function answer(kind: Kind, argument: unknown, watchers: Watchers): Promise<unknown> {
  if (kind === 'unpack') return await unpackFile(argument as Argument<'unpack'>);
  if (kind === 'load') {
    [study, remarks] = [undefined, new Remarks()];
    study = new Study(load(argument as Source, remarks), remarks);
    return study.outline;
  }
  if (study === undefined) throw new InputError('nothing has been read yet');
  return await study[kind](argument as Choices, watchers);
}

async function unpackFile(file: Argument<'unpack'>): Promise<Answer<'unpack'>> {
  const [name, content] = [file.name.replace(/\.(gz|xz)$/, ''), await unpack(file.content, file.name)];
  try {
    const format = formatOf(content, name);
    const isHeadless = format === 'cnf' && typeof content === 'string' && !/^\s*p\s+\w*nf/m.test(content);
    return { name, content, format: isHeadless ? undefined : format };
  } catch {
    // Loading it will say what it is.
    return { name, content };
  }
}
