import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { asLimit } from '../../base/drive.js';
import { LimitError } from '../../base/errors.js';
import { CircuitCounter } from '../../circuit/count.js';
import type { Query } from '../../circuit/evaluate.js';
import { shownMarks, withUnits, type CheckedFormula } from '../../formula/formula.js';
import { isExact, type Answer } from '../../formula/result.js';
import { equalScalars } from '../../numbers/complex.js';
import { FLOAT_DIGITS, round, roundComplex } from '../../numbers/decimal.js';
import { Rational, ZERO } from '../../numbers/rational.js';
import { compileForQueries } from '../compile.js';
import { countCnf } from '../count.js';
import { Contender, type Assumptions, type Way } from './contender.js';
import { KeptSearch } from './kept-search.js';

/** Compiling is cheap if it takes no more than the lead, about a second, and is given up at the other figure. */
const COMPILING = { lead: 100e6, most: 3e9 };
/** A circuit is seldom beaten. Beside a search, something better is worth building. */
const TOLLS = { circuit: 0.02, search: 0.25 };

/**
 * Counts one formula under one list of assumptions after another. A circuit, a kept search and a fresh count contend
 * for each. The first two go on from query to query, so they are built in a share of the time that they stand to save.
 */
export class Oracle {
  private contenders: Contender[] = [];
  private compiler: Contender | undefined;
  private circuit: CircuitCounter | undefined;
  private readonly shown: Uint8Array;

  constructor(
    private readonly cnf: CheckedFormula,
    private readonly float: boolean,
    private readonly context: Context,
  ) {
    const { budget, techniques } = context;
    const searches = techniques.engine === 'auto' || techniques.engine === 'search';
    this.shown = shownMarks(cnf);
    if (techniques.queryCircuit && (searches || techniques.engine === 'bottom-up'))
      this.contenders.push((this.compiler = new Contender(this.byCircuit(), budget, -context.scaled(COMPILING.lead))));
    const ways = techniques.keptSearch && searches ? [this.bySearch(false), this.bySearch(true)] : [];
    for (const way of [...ways, this.afresh()]) this.contenders.push(new Contender(way, budget));
  }

  *answer(assumptions: Assumptions): Steps<Answer> {
    const { budget } = this.context;
    // A contender knows its query by identity.
    const query = assumptions.slice();
    budget.dropCaches = () => this.shed();
    for (const contender of this.contenders) contender.rest();
    for (; ; yield) {
      const racing = this.contenders.filter(({ way }) => way.takes(query));
      const next = racing.reduce((a, b) => (b.account < a.account ? b : a));
      try {
        const answer = next.turn(query);
        if (answer !== undefined) {
          for (const contender of racing) contender.isFavourite = contender === next;
          return yield* this.inWantedForm(answer);
        }
      } catch (error) {
        if (!next.way.lasts || !(asLimit(error) instanceof LimitError)) throw error;
        this.retire(next);
      }
      if (next === this.compiler && next.pending > COMPILING.most) this.retire(next);
    }
  }

  /** For any other question: the circuit, if there is one by now, and else the formula. */
  under(assumptions: Assumptions): CheckedFormula | Query {
    return this.circuit && this.areShown(assumptions)
      ? this.circuit.under(assumptions)
      : withUnits(this.cnf, assumptions);
  }

  private areShown(assumptions: Assumptions): boolean {
    return assumptions.every((literal) => this.shown[Math.abs(literal)] === 1);
  }

  private byCircuit(): Way {
    return {
      lasts: true,
      toll: TOLLS.circuit,
      takes: (query) => this.areShown(query),
      answer: (query) => this.askCircuit(query),
    };
  }

  private *askCircuit(query: Assumptions): Steps<Answer> {
    const { cnf, context } = this;
    if (this.circuit === undefined) {
      const circuit = yield* compileForQueries(cnf, context);
      this.circuit = yield* CircuitCounter.of(
        { circuit, assumptions: [], weights: circuit.vocabulary.weights },
        context,
      );
    }
    return yield* this.circuit.answer(query);
  }

  /** Some ways are exact even where floating point was asked for. The form of an answer must not show which one won. */
  private *inWantedForm(answer: Answer): Steps<Answer> {
    const { value } = answer;
    if (!this.float || this.cnf.weights === undefined || !isExact(value) || equalScalars(value, ZERO)) return answer;
    const { budget } = this.context;
    const rounded = yield* value instanceof Rational
      ? round(value, FLOAT_DIGITS.most, budget)
      : roundComplex(value, FLOAT_DIGITS.most, budget);
    return { ...answer, value: rounded };
  }

  private bySearch(assumesHidden: boolean): Way {
    const { cnf, float, context } = this;
    let search: KeptSearch | undefined;
    return {
      lasts: true,
      toll: TOLLS.search,
      takes: (query) => this.areShown(query) !== assumesHidden,
      *answer(query) {
        search ??= yield* KeptSearch.of(cnf, assumesHidden, context);
        return yield* search.answer(query, float);
      },
      dropCaches: () => search?.dropCaches(),
    };
  }

  /** It has every rewrite and engine, so no query takes much longer than it would alone. */
  private afresh(): Way {
    const { cnf, float, context } = this;
    return {
      lasts: false,
      toll: TOLLS.search,
      takes: () => true,
      answer: (query) => countCnf(withUnits(cnf, query), { float }, context),
    };
  }

  /** What is only half built goes too, so that it is never the cause of a memory limit. */
  private shed(): void {
    for (const contender of this.contenders) {
      contender.dropCaches();
      if (contender.way.lasts && contender.pending > 0) this.retire(contender);
    }
  }

  private retire(contender: Contender): void {
    this.contenders = this.contenders.filter((other) => other !== contender);
    if (contender === this.compiler) this.compiler = undefined;
  }
}
