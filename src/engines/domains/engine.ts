import type { Steps } from '../../base/budget.js';
import { partition, separate } from '../../formula/parts.js';
import { HIDDEN, SHOWN } from '../../formula/problem.js';
import { isNumeric, type Algebra, type Numeric } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { decline, type Instance } from '../instance.js';
import type { SavedJobs } from '../jobs.js';
import type { Run, Turn } from '../run.js';
import { Groups, MOST_VALUES } from './groups.js';
import { hasMachine } from './machine.js';
import { networkBytes } from './network.js';
import { DomainSearch, type DomainBlueprint } from './search.js';
import { UnionSearch } from './union-search.js';

/** Of a component. Each decision scans a set of groups for each group. */
const MOST_GROUPS = 512;
/** With fewer variables in groups, a formula is about something else, and the search on clauses does better. */
const LEAST_GROUPED_SHARE = 0.75;

export interface DomainSettings {
  /** Whether hidden groups may be decided before shown ones. That makes a difference only under a projection. */
  readonly anyOrder: boolean;
  /** Whether it is for just the formulas that are not mostly groups. It is then a look-ahead solver that counts. */
  readonly isLoose: boolean;
}

/** What a checkpoint holds of the engine. */
interface SavedParts {
  readonly parts: readonly DomainBlueprint[];
  /** Of the first parts. */
  readonly values: readonly unknown[];
  readonly current?: SavedJobs;
}

export function* openDomains<T>(instance: Instance<T>, settings: DomainSettings): Steps<Run<Outcome<T>> | undefined> {
  const { problem, type, isForced, context } = instance;
  const saved = instance.saved as SavedParts | undefined;
  const parts = saved?.parts ?? (yield* findParts(instance, settings));
  if (parts === undefined) return undefined;
  if (!hasMachine()) return decline(isForced, 'domains', 'needs WebAssembly with SIMD, which cannot be had here');
  const algebra = yield* type.algebraFor(problem, context.budget);
  if (!isNumeric(algebra)) return decline(isForced, 'domains', 'only counts: it makes no circuit, and names no model');
  return yield* PartByPart.of(saved ?? { parts, values: [] }, settings.anyOrder, algebra, instance);
}

/** The components with their groups, if the problem suits. */
function* findParts(
  { problem, isForced, context }: Pick<Instance<unknown>, 'problem' | 'isForced' | 'context'>,
  { anyOrder, isLoose }: DomainSettings,
): Steps<DomainBlueprint[] | undefined> {
  const { budget } = context;
  if (isLoose && (isForced || problem.variables > MOST_GROUPS)) return undefined;
  if (anyOrder && !(problem.roles.includes(HIDDEN, 1) && problem.roles.includes(SHOWN))) return undefined;
  const tooLarge = (): undefined =>
    decline(
      isForced,
      'domains',
      `takes components of up to ${MOST_GROUPS} groups, whose conflicts fit into the memory`,
    );
  const whole = yield* partition(problem, context);
  if (whole.sizes.some((size) => size > MOST_GROUPS * MOST_VALUES)) return tooLarge();
  const parts: DomainBlueprint[] = [];
  // At a small scale every formula suits, so that tests reach all kinds of groups.
  const mostUngrouped = isForced ? Infinity : ((1 - LEAST_GROUPED_SHARE) * problem.variables) / context.scale;
  const room = budget.ledger.room();
  let ungrouped = 0;
  for (const part of yield* separate(problem, whole, budget)) {
    const { variables, domains, groupOf, valuesWhere, loners } = yield* Groups.of(part, context);
    if ((ungrouped += loners) > mostUngrouped && !isLoose) return undefined;
    if (domains.length > MOST_GROUPS || networkBytes(domains, part.clauses.length) > room) return tooLarge();
    parts.push({ engine: 'domains', problem: part, settings: { variables, domains, groupOf, valuesWhere } });
  }
  return isLoose && ungrouped <= mostUngrouped ? undefined : parts;
}

/** Counts the components in turn, each as a network of its own. */
class PartByPart<T> implements Run<Outcome<T>> {
  private readonly values: T[] = [];
  private current: Run<Outcome<T>> | undefined = undefined;

  private constructor(
    private readonly parts: readonly DomainBlueprint[],
    private readonly anyOrder: boolean,
    private readonly algebra: Algebra<T>,
    private readonly instance: Instance<T>,
  ) {}

  /** The first network is built at once, so that the first turn already shows the pace. */
  static *of<T>(
    { parts, values, current }: SavedParts,
    anyOrder: boolean,
    algebra: Algebra<T>,
    instance: Instance<T>,
  ): Steps<PartByPart<T>> {
    const run = new PartByPart(parts, anyOrder, algebra, instance);
    for (const value of values) run.values.push(instance.type.transfer?.revive(value) as T);
    run.current = yield* run.open(parts[values.length], current);
    return run;
  }

  get share(): number {
    return (this.values.length + (this.current?.share ?? 0)) / this.parts.length;
  }

  get bytes(): number {
    return this.current?.bytes ?? 0;
  }

  get isFinished(): boolean {
    return this.current?.isFinished ?? false;
  }

  *save(cacheBytes: number): Steps<SavedParts> {
    const current = this.current?.save && ((yield* this.current.save(cacheBytes)) as SavedJobs | undefined);
    return { parts: this.parts, values: this.values.slice(), current };
  }

  shrink(): void {
    this.current?.shrink?.();
  }

  close(): void {
    this.current?.close?.();
    this.current = undefined;
  }

  *step(work: number): Steps<Turn<Outcome<T>>> {
    const { parts, values, algebra } = this;
    const { budget } = this.instance.context;
    for (const end = budget.work + work; values.length < parts.length; this.close()) {
      this.current ??= yield* this.open(parts[values.length]);
      if (this.current === undefined) return { satisfiable: false, value: algebra.zero };
      const turn = yield* this.current.step(end - budget.work);
      if (typeof turn === 'string' || !turn.satisfiable) return turn;
      values.push(turn.value);
    }
    return { satisfiable: true, value: algebra.product(values, 0, values.length) };
  }

  /** Gives nothing if the part has an empty clause. */
  private *open(part: DomainBlueprint, saved?: SavedJobs): Steps<Run<Outcome<T>> | undefined> {
    const { instance } = this;
    const { type, context } = instance;
    const algebra = (yield* type.algebraFor(part.problem, context.budget)) as Numeric<T>;
    if (this.anyOrder) return yield* UnionSearch.of(part, algebra, instance, saved);
    const search = yield* DomainSearch.of(part, algebra, false, context);
    return search && instance.onAllThreads(search, type.transfer, saved);
  }
}
