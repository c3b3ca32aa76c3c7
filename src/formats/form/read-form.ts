import type { Steps } from '../../base/budget.js';
import type { Constraint } from '../../formula/origins.js';
import { Builder } from '../../logic/builder.js';
import { FALSE, TRUE, type Term, type Terms } from '../../logic/terms.js';
import type { CnfFile } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';
import { parseInfix, type Level } from '../text/infix.js';
import { Scanner, type Lexicon } from '../text/scanner.js';
import { linesOf } from '../text/words.js';

const LETTER = '[\\p{L}\\p{M}\\d_.[\\]$@]';
const NUMERAL = /^\d+$/;

/** One Boolean expression, in the union of limboole's and Dualiza's syntax. */
export function* readForm(reading: Reading): Steps<CnfFile> {
  const { budget, warn, keepsOrigins } = reading;
  const name = new RegExp(`^${LETTER}`, 'u');
  const lexicon = {
    skipped: /\s+|(?:%|--).*/y,
    token: new RegExp(`${LETTER}${LETTER.slice(0, -1)}-]*(?<!-)|<->|<-|->|&&|\\|\\||==`, 'uy'),
  };
  const builder = new Builder(budget, keepsOrigins);
  const hasConstants = yield* declareNumerals(reading, lexicon, builder);
  yield* warnOfDoubleNegation(reading);
  const scanner = new Scanner(reading, lexicon, budget);
  let isWarned = false;
  // For an explanation, each operand of a conjunction is a constraint of its own.
  let conjuncts: [Term, Constraint][] | undefined = keepsOrigins ? [] : undefined;
  const { bookmark } = scanner;
  const term = yield* parseInfix<Term>(scanner, {
    levels: levelsOf(builder.terms, scanner),
    negations: ['!', '~', '-'],
    negate: (operand) => -operand,
    atom() {
      const word = scanner.expectLike(name, 'a name, "!" or "("');
      return hasConstants && NUMERAL.test(word) ? (word === '1' ? TRUE : FALSE) : builder.variable(word);
    },
    afterOperand() {
      if (!name.test(scanner.token) && !['(', '!'].includes(scanner.token)) return undefined;
      if (!isWarned) warn('operands without an operator between them are joined by "&"', scanner.place);
      isWarned = true;
      return '&';
    },
    onOuterOperand(operand, start, mark = '&') {
      if (mark[0] === '&') conjuncts?.push([operand, scanner.since(start)]);
      else conjuncts = undefined;
    },
  });
  if (!scanner.isDone) scanner.expected('an operator');
  for (const [conjunct, constraint] of conjuncts ?? []) builder.require(conjunct, () => constraint);
  if (conjuncts === undefined) builder.require(term, () => scanner.since(bookmark));
  return yield* named(builder, reading.file);
}

/** `--b` is a comment to Dualiza, but two negations to limboole. */
function* warnOfDoubleNegation(reading: Reading): Steps {
  const doubtful = new RegExp(`^--+(${LETTER}|[(!~])`, 'u');
  let line = 0;
  for (const text of linesOf(reading.content, reading.file)) {
    line++;
    if (doubtful.test(/(?:%|--).*/.exec(text)?.[0] ?? ''))
      return reading.warn('"--" begins a comment; for two negations, write "!!"', { file: reading.file, line });
    if (reading.budget.spend(20 + text.length)) yield;
  }
}

/**
 * To Dualiza, 0 and 1 are constants, and to limboole, all numerals are names. Says whether there are only those two.
 * Other numerals become the first variables, in order, so that their numbers are the same as their names if they can be.
 */
function* declareNumerals(reading: Reading, lexicon: Lexicon, builder: Builder): Steps<boolean> {
  const numerals = new Set<string>();
  for (const scanner = new Scanner(reading, lexicon, reading.budget); !scanner.isDone; scanner.next()) {
    if (NUMERAL.test(scanner.token)) numerals.add(scanner.token);
    if (reading.budget.spend(0)) yield;
  }
  if ([...numerals].every((numeral) => numeral === '0' || numeral === '1')) return true;
  const rank = (numeral: string): number => Number(numeral) || Number.MAX_VALUE;
  const ascending = [...numerals].sort((a, b) => rank(a) - rank(b));
  yield* reading.budget.each(ascending, 0, (numeral) => builder.declare(numeral));
  return false;
}

function levelsOf(terms: Terms, scanner: Scanner): Level<Term>[] {
  const iff: Level<Term>['combine'] = (operands) => operands.reduce((a, b) => terms.iff(a, b));
  return [
    { marks: ['<->'], combine: iff },
    {
      marks: ['->', '<-'],
      combine([a, b], marks) {
        if (marks.length > 1) scanner.refuse('a chain of implications ends here; it needs brackets');
        return marks[0] === '->' ? terms.implies(a, b) : terms.implies(b, a);
      },
    },
    { marks: ['=', '=='], combine: iff },
    {
      marks: ['?', ':'],
      combine([condition, then, otherwise], marks) {
        if (marks.join('') !== '?:') scanner.refuse('a choice ends here, but it needs one "?" and then one ":"');
        return terms.ite(condition, then, otherwise);
      },
    },
    { marks: ['|', '||', '/'], combine: (operands) => terms.or(operands) },
    { marks: ['^'], combine: (operands) => terms.parity(operands) },
    { marks: ['&', '&&'], combine: (operands) => terms.and(operands) },
  ];
}
