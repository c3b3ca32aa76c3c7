import type { Steps } from '../../base/budget.js';
import { answering, type Context } from '../../base/context.js';
import { LimitError } from '../../base/errors.js';
import { CircuitCounter } from '../../circuit/count.js';
import { runOf } from '../../engines/run.js';
import { refuseReported } from '../../formula/distribution.js';
import { shownMarks, withUnits, type CheckedFormula } from '../../formula/formula.js';
import { asRounded, type Answer } from '../../formula/result.js';
import type { Entry } from '../../schedule/entry.js';
import { PARAMETERS } from '../../schedule/parameters.js';
import { race, Scheduler } from '../../schedule/scheduler.js';
import { compileForQueries } from '../compile.js';
import { countCnf } from '../count.js';
import { isQuery, vocabularyOf, type Input } from '../input.js';
import { Answerer, type Assumptions, type QueryMethod, type Reply, type Request, type Task } from './answerer.js';
import { KeptSearch } from './kept-search.js';

/**
 * Answers one query after another on one formula. A circuit, a kept search and a fresh run race for each.
 * The first two go on from query to query, so they are built in a share of the time that they stand to save.
 */
export class Oracle {
  private readonly scheduler: Scheduler<Reply>;
  private readonly answerers = new Map<Entry<Reply>, Answerer>();
  private circuit: CircuitCounter | undefined;
  private readonly shown: Uint8Array;

  constructor(
    private readonly cnf: CheckedFormula,
    private readonly float: boolean,
    private readonly context: Context,
  ) {
    const { engine, queryCircuit, keptSearch } = context.techniques;
    const searches = engine === 'auto' || engine === 'search';
    this.scheduler = new Scheduler(context);
    this.shown = shownMarks(cnf);
    if (queryCircuit && (searches || engine === 'bottom-up' || engine === 'gates'))
      this.add(this.byCircuit()).account = -context.scaled(PARAMETERS.compilingLead);
    for (const assumesHidden of keptSearch && searches ? [false, true] : []) this.add(this.bySearch(assumesHidden));
  }

  /** The count. Some methods are exact even where floating point was asked for, and their values are rounded here. */
  *answer(assumptions: Assumptions): Steps<Answer> {
    const answer = (yield* this.firstReply({ assumptions: assumptions.slice() })) as Answer;
    if (!this.float || this.cnf.weights === undefined) return answer;
    return { ...answer, value: yield* asRounded(answer.value, this.context.budget) };
  }

  /** Any other question. */
  ask<R>(assumptions: Assumptions, task: Task<R>, needs?: readonly number[]): Steps<R> {
    return this.firstReply({ assumptions: assumptions.slice(), task, needs }) as Steps<R>;
  }

  private *firstReply(request: Request): Steps<unknown> {
    const { scheduler, answerers } = this;
    for (const entry of answerers.keys()) if (entry.run === undefined) answerers.delete(entry);
    // A fresh count that lacked memory for one query may have enough for the next.
    if ([...answerers.values()].every(({ method }) => method.builds)) this.add(this.afresh());
    const racing = new Map([...answerers].filter(([, { method }]) => method.takes(request)));
    for (const [entry, answerer] of answerers) {
      answerer.ask(request);
      entry.terms.isKept = !answerer.method.builds || answerer.isWinning;
      entry.terms.weight = !racing.has(entry) ? 0 : answerer.isWinning ? answerer.method.winningWeight : 1;
    }
    const won = yield* scheduler.runUntil(Infinity);
    if (won === undefined) throw scheduler.failure ?? this.context.budget.outOfMemory();
    for (const [entry, answerer] of racing) answerer.isWinning = entry === won.entry;
    if ('refusal' in won.answer) throw won.answer.refusal;
    return won.answer.result;
  }

  private add(method: QueryMethod): Entry<Reply> {
    const answerer = new Answerer(method, this.context.budget);
    const entry = this.scheduler.add(undefined, answerer, { weight: 0 });
    this.answerers.set(entry, answerer);
    return entry;
  }

  private areShown(assumptions: Assumptions): boolean {
    return assumptions.every((literal) => this.shown[Math.abs(literal)] === 1);
  }

  private byCircuit(): QueryMethod {
    return {
      builds: true,
      winningWeight: PARAMETERS.circuitWeight,
      takes: ({ assumptions, needs = [] }) => this.areShown(assumptions) && this.areShown(needs),
      answer: (request) => this.askCircuit(request),
    };
  }

  private *askCircuit({ assumptions, task }: Request): Steps<unknown> {
    const { cnf, context } = this;
    if (this.circuit === undefined) {
      const run = runOf(() => compileForQueries(cnf, context), context.budget);
      const circuit = yield* race([run], PARAMETERS.mostCompiling, context);
      if (circuit === undefined) throw new LimitError('memory', 'the circuit is too large');
      this.circuit = yield* CircuitCounter.of(
        { circuit, assumptions: [], weights: circuit.vocabulary.weights },
        this.float,
        context,
      );
    }
    if (task !== undefined) return yield* task(this.circuit.under(assumptions), context);
    return yield* answering('circuit', this.circuit.answer(assumptions), context);
  }

  private bySearch(assumesHidden: boolean): QueryMethod {
    const { cnf, float, context } = this;
    let search: KeptSearch | undefined;
    return {
      builds: true,
      winningWeight: PARAMETERS.searchWeight,
      takes: ({ assumptions, task }) => task === undefined && this.areShown(assumptions) !== assumesHidden,
      *answer({ assumptions }) {
        search ??= yield* KeptSearch.of(cnf, assumesHidden, context);
        return yield* search.answer(assumptions, float);
      },
      built: () => search,
    };
  }

  /** It has every rewrite and engine, so no query takes much longer than it would alone. */
  private afresh(): QueryMethod {
    const { cnf, float, context } = this;
    return {
      builds: false,
      winningWeight: PARAMETERS.searchWeight,
      takes: () => true,
      answer({ assumptions, task }) {
        const assumed = withUnits(cnf, assumptions);
        return task === undefined ? countCnf(assumed, { float }, context) : task(assumed, context);
      },
    };
  }
}

export type AnyOracle = Pick<Oracle, 'answer' | 'ask'>;

/** For a formula or a circuit. */
export function* openOracle(input: Input, float: boolean, context: Context): Steps<AnyOracle> {
  refuseReported(vocabularyOf(input));
  if (!isQuery(input)) return new Oracle(input, float, context);
  const counter = yield* CircuitCounter.of(input, float, context);
  return {
    answer: (assumptions) => counter.answer(assumptions),
    ask: (assumptions, task) => task(counter.under(assumptions), context),
  };
}
