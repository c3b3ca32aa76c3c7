import type { Progress } from '../../index.js';
import type { Answer, Argument, Kind, Remark, Reply, Request } from '../protocol.js';

export class Refusal extends Error {
  constructor(readonly fault: Remark) {
    super(fault.message);
  }
}

export function faultOf(error: unknown): Remark {
  return error instanceof Refusal ? error.fault : { message: String(error) };
}

interface Waiting {
  readonly resolve: (answer: never) => void;
  readonly reject: (refusal: Refusal) => void;
  readonly onProgress?: (progress: Progress) => void;
}

/** The page's end of the worker. */
export class Client {
  private readonly worker = new Worker('worker.js');
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;
  private failure: Refusal | undefined;

  /** `onActivity` hears whether anything is being asked, and how far the answer is. */
  constructor(private readonly onActivity: (isBusy: boolean, progress?: Progress) => void) {
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => this.receive(data));
    this.worker.addEventListener('error', () => {
      const failure = (this.failure = new Refusal({ message: 'the worker has failed; reload the page' }));
      for (const { reject } of this.waiting.values()) reject(failure);
      this.stop();
    });
  }

  /** After a stop it never settles, so whatever was to follow is dropped with it. */
  ask<K extends Kind>(kind: K, argument: Argument<K>, onProgress?: Waiting['onProgress']): Promise<Answer<K>> {
    return new Promise((resolve, reject) => {
      if (this.failure !== undefined) return reject(this.failure);
      this.waiting.set(++this.lastId, { resolve, reject, onProgress });
      this.send({ id: this.lastId, kind, argument });
      this.onActivity(true);
    });
  }

  stop(): void {
    this.waiting.clear();
    this.send('stop');
    this.onActivity(false);
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }

  private receive(reply: Reply): void {
    const waiting = this.waiting.get(reply.id);
    if (waiting === undefined) return;
    if ('progress' in reply) {
      this.onActivity(true, reply.progress);
      return waiting.onProgress?.(reply.progress);
    }
    this.waiting.delete(reply.id);
    this.onActivity(this.waiting.size > 0);
    if ('fault' in reply) waiting.reject(new Refusal(reply.fault));
    else waiting.resolve(reply.answer as never);
  }
}
