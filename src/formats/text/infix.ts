import type { Steps } from '../../base/budget.js';
import { MAX_NESTING } from '../../formula/bounds.js';
import type { Bookmark, Scanner } from './scanner.js';

/** The operators of one precedence. */
export interface Level<V> {
  readonly marks: readonly string[];
  /** Gets a whole run of them, with one mark between every two operands. */
  combine(operands: V[], marks: string[]): V;
}

export interface Grammar<V> {
  /** The tightest last. */
  readonly levels: readonly Level<V>[];
  readonly negations: readonly string[];
  negate(operand: V): V;
  /** Takes an operand that has no brackets. */
  atom(): V;
  /** Hears of each token after an operand that is no operator. It may give the mark that has been left out before it. */
  afterOperand?(): string | undefined;
  /** Hears of each operand outside all brackets, while the mark after it is still to be taken. */
  onOuterOperand?(operand: V, start: Bookmark, mark: string | undefined): void;
}

/** A run of operators that is still open, or with level -1, a bracket. */
interface Run<V> {
  readonly level: number;
  readonly operands: V[];
  readonly marks: string[];
  readonly sign: number;
}

/** Reads an expression with brackets, without recursion. It ends before the first token that cannot go on with it. */
export function* parseInfix<V>(scanner: Scanner, grammar: Grammar<V>): Steps<V> {
  const { levels, negations } = grammar;
  const levelOf = (mark: string | undefined): number => levels.findIndex(({ marks }) => marks.includes(mark ?? ''));
  const signed = (operand: V, sign: number): V => (sign < 0 ? grammar.negate(operand) : operand);
  const runs: Run<V>[] = [];
  for (let sign = 1, depth = 0, start = scanner.bookmark; ;) {
    if (scanner.budget.spend(20)) yield;
    if (negations.some((mark) => scanner.take(mark))) sign = -sign;
    else if (scanner.token === '(') {
      if (++depth > MAX_NESTING) scanner.refuse(`brackets are nested past the limit of ${MAX_NESTING}`);
      scanner.next();
      runs.push({ level: -1, operands: [], marks: [], sign });
      sign = 1;
    } else {
      let operand = signed(grammar.atom(), sign);
      for (sign = 1; ; depth--) {
        const isWritten = levelOf(scanner.token) >= 0;
        const mark = isWritten ? scanner.token : grammar.afterOperand?.();
        if (depth === 0) grammar.onOuterOperand?.(operand, start, mark);
        const level = levelOf(mark);
        let run = runs.at(-1);
        for (; run !== undefined && run.level > level; runs.pop(), run = runs.at(-1)) {
          run.operands.push(operand);
          operand = levels[run.level].combine(run.operands, run.marks);
        }
        if (mark !== undefined) {
          if (run?.level !== level) runs.push((run = { level, operands: [], marks: [], sign }));
          run.operands.push(operand);
          run.marks.push(mark);
          if (isWritten) scanner.next();
          if (depth === 0) start = scanner.bookmark;
          break;
        }
        if (run === undefined) return operand;
        if (!scanner.take(')')) scanner.expected('an operator or ")"');
        operand = signed(operand, run.sign);
        runs.pop();
        if (scanner.budget.spend(20)) yield;
      }
    }
  }
}
