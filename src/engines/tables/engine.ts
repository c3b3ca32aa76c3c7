// A formula that is a product of tables is eliminated as it stands.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { LimitError } from '../../base/errors.js';
import { scaleOf } from '../../values/readout.js';
import { decline, type Answers, type Question } from '../instance.js';
import { runOf, type Run } from '../run.js';
import { exactArithmetic, roundedArithmetic } from './arithmetic.js';
import { domainsOf, networkOf, type Network } from './network.js';
import { findPlan, type Mode, type Plan } from './plan.js';
import { dropBarren, dropImpossible } from './prune.js';
import { ANSWERS } from './questions.js';
import { SharedTables } from './shared.js';

/** Offsets are 32-bit integers, and exact entries live on the heap. */
const MOST_BYTES = { doubles: 2 ** 32, exact: 2 ** 30 };
/** With less work than this, the tables are done before the workers have started. */
const SHARING_WORK = 100e6;
/** The store of the shared tables is this many times what they need at once, since gaps stay between them. */
const STORE_FACTOR = 1.5;

export function* openTables<K extends keyof Answers>(
  question: Question<K>,
  isForced: boolean,
  context: Context,
): Steps<Run<Answers[K]> | undefined> {
  const { cnf, kind, reported = [] } = question;
  const { budget, statistics } = context;
  if (cnf.tables === undefined && !isForced) return undefined;
  const network = cnf.multiplier.numerator > 0n ? yield* networkOf(cnf, budget) : undefined;
  if (network === undefined)
    return decline(
      isForced,
      'tables',
      'takes only tables, short clauses and positive weights that fit, and no projection',
    );
  const kept = domainsOf(reported, network);
  if (kind === 'maximum' && !areDetermined(kept, new Set(reported), network))
    return decline(
      isForced,
      'tables',
      'maximises over whole variables of a network, and not over some of their states',
    );
  const possible = yield* dropImpossible(network, budget);
  if (possible === undefined) return undefined;
  const mode = { ...modeFor(question), last: kind === 'maximum' ? kept : undefined };
  // A model has a value for every domain, so only a sum can leave some out.
  const isSum = kind !== 'sample' && kind !== 'best';
  const pruned = isSum ? yield* dropBarren(possible, kept, mode.isExact, budget) : possible;
  const plan = yield* findPlan(pruned, mode, context);
  const { order, work, bytes } = plan;
  if (!(bytes <= Math.min(MOST_BYTES[mode.isExact ? 'exact' : 'doubles'], budget.ledger.room())))
    throw new LimitError('memory', 'the tables of the best order that was found do not fit into the memory');
  budget.phase = 'searching';
  statistics.eliminatedDomains = order.length;
  const [planned, scale] = [{ network, pruned, order }, scaleOf(cnf.multiplier, network.denominator)];
  const shared = mode.isExact || mode.isTraced ? undefined : sharedFor(plan, question, context);
  const answer = mode.isExact
    ? ANSWERS[kind]({ ...planned, arithmetic: exactArithmetic(pruned.sizes, scale, budget) }, question, context)
    : ANSWERS[kind](
        { ...planned, arithmetic: yield* roundedArithmetic(pruned.sizes, scale, budget, shared) },
        question,
        context,
      );
  return Object.assign(
    runOf(() => answer, budget),
    { bytes, plannedWork: work },
  );
}

/** Whether the values of these variables tell that of each of the domains. */
function areDetermined(domains: ReadonlySet<number>, variables: ReadonlySet<number>, network: Network): boolean {
  const openIn = (domain: number): number =>
    network.domains[domain].filter((own) => !variables.has(Math.abs(own))).length;
  return [...domains].every((domain) => openIn(domain) <= 1);
}

/** The best models are found on doubles, and only they are then weighed exactly. A count without weights is always exact. */
function modeFor({ kind, float = false, cnf }: Question<keyof Answers>): Mode {
  const isRounded = kind === 'best' || (float && (kind !== 'count' || cnf.weights !== undefined));
  return { isExact: !isRounded, isTraced: kind !== 'count', passes: kind === 'marginals' ? 4 : 1 };
}

function sharedFor(
  { work, bytes }: Plan,
  { workers }: Question<keyof Answers>,
  context: Context,
): SharedTables | undefined {
  const pays = work >= context.scaled(SHARING_WORK) && STORE_FACTOR * bytes <= context.budget.ledger.room();
  return workers && pays ? new SharedTables(STORE_FACTOR * bytes, workers, context) : undefined;
}
