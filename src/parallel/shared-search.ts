import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Statistics } from '../base/statistics.js';
import type { Attempt } from '../schedule/attempt.js';
import type { Outcome } from '../search/search.js';
import type { Arithmetic } from '../values/value-types.js';
import { JobTree, type Slot } from './job-tree.js';
import type { Crew, Order, Report } from './pool.js';
import { Member, SHIFT_WORK } from './search-worker.js';

/** What the team knows of one member. */
interface Post<T> {
  readonly send: (order: Order) => void;
  ticket: number;
  slot: Slot<T> | undefined;
  asked: boolean;
  share: number;
  cacheBytes: number;
}

/**
 * Carries on a search with a crew, by work stealing: whenever a member is idle, a busy one gives away the lowest branch
 * or component that it has waiting. This thread is a member too, and serves the others between its shifts.
 */
export class Team<T> {
  private readonly tree: JobTree<T>;
  private readonly posts: Post<T>[];
  private readonly local: Member<T>;
  private readonly localOrders: Order[] = [];

  constructor(
    private readonly attempt: Attempt<T>,
    arithmetic: Arithmetic<T>,
    private readonly crew: Crew,
    private readonly context: Context,
  ) {
    const { search, algebra } = attempt;
    const { problem } = attempt.plan;
    const settings = { ...attempt.settings, cacheBytes: attempt.settings.cacheBytes / (crew.size + 1) };
    search.limitCache(settings.cacheBytes);
    this.tree = new JobTree(algebra, arithmetic.revive);
    this.posts = Array.from({ length: crew.size + 1 }, (_, index) => ({
      send: (order) => (index === 0 ? this.localOrders.push(order) : crew.send(index - 1, order)),
      ...{ ticket: 0, slot: undefined, asked: false, share: 0, cacheBytes: 0 },
    }));
    const [own, ...others] = this.posts;
    own.ticket = crew.nextTicket();
    own.slot = this.tree.root;
    this.local = new Member(context, (report) => this.handle(report), search, own.ticket);
    for (const { send } of others) send({ kind: 'plan', problem, settings, arithmetic: arithmetic.name });
  }

  get share(): number {
    this.posts[0].share = this.attempt.search.share;
    return this.posts.reduce((sum, { slot, share }) => sum + (slot?.weight ?? 0) * share, this.tree.share);
  }

  /** The crew goes on with its jobs after this returns. */
  *run(work: number): Steps<Outcome<T> | undefined> {
    const { budget } = this.context;
    const limit = budget.work + work;
    for (;;) {
      for (let report = this.crew.receive(); report; report = this.crew.receive()) this.handle(report as Report<T>);
      if (this.tree.outcome !== undefined) this.disband();
      if (this.tree.outcome !== undefined || budget.work >= limit) return this.tree.outcome;
      this.dispatch();
      for (const order of this.localOrders.splice(0)) yield* this.local.obey(order);
      budget.crewCacheBytes = this.posts.reduce((sum, { cacheBytes }) => sum + cacheBytes, 0);
      if (this.local.busy) yield* this.local.workShift();
      else {
        this.crew.wait();
        budget.work += this.context.scaled(SHIFT_WORK);
        yield;
      }
    }
  }

  disband(): void {
    for (const { send } of this.posts) send({ kind: 'rest' });
  }

  private handle(report: Report<T>): void {
    const { statistics } = this.context;
    if (report.kind === 'progress') {
      for (const name of Object.keys(statistics) as (keyof Statistics)[]) statistics[name] += report.statistics[name];
    }
    const post = this.posts.find(({ ticket }) => ticket === report.ticket);
    if (post?.slot === undefined) return;
    if (report.kind === 'progress') [post.share, post.cacheBytes] = [report.share, report.cacheBytes];
    else {
      if (report.kind === 'done') this.tree.fill(post.slot, report.outcome);
      post.slot = report.kind === 'done' ? undefined : this.tree.divide(post.slot, report.division);
      post.asked = false;
      post.share = 0;
    }
  }

  private dispatch(): void {
    let idle = 0;
    for (const post of this.posts) {
      if (post.slot?.needed) continue;
      const next = this.tree.take();
      if (next === undefined && post.slot !== undefined) post.send({ kind: 'rest' });
      post.slot = next?.slot;
      post.asked = false;
      post.share = 0;
      if (next === undefined) idle++;
      else {
        post.send({ kind: 'job', ticket: (post.ticket = this.crew.nextTicket()), job: next.job });
        this.context.statistics.jobs++;
      }
    }
    if (idle === 0) return;
    const busy = this.posts.filter(({ slot }) => slot !== undefined);
    for (const post of busy.sort((a, b) => (b.slot?.weight ?? 0) - (a.slot?.weight ?? 0)).slice(0, idle)) {
      if (!post.asked) post.send({ kind: 'divide' });
      post.asked = true;
    }
  }
}
