// The constraints of UVL: Boolean operators on features, and comparisons of arithmetic on their attributes.
import type { Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import type { Constraint } from '../../formula/origins.js';
import type { Relation } from '../../logic/linear.js';
import { Terms, type Term } from '../../logic/terms.js';
import { parseInfix, type Grammar, type Level } from '../text/infix.js';
import type { Scanner } from '../text/scanner.js';

export const LETTER = '\\w\\u00c0-\\u1fff\\u3040-\\uffff';
export const NAME = new RegExp(`^(".+"|(?![\\d.]+$)[${LETTER}].*)$`);

export interface Reference {
  /** Its parts are joined by dots. */
  readonly name: string;
  readonly place: Place;
}

/** A number, an attribute such as `Tent.Mass`, a `sum(...)`, or an operator on two expressions. */
export type Expression = { readonly place: Place } & (
  | { readonly numeral: string }
  | { readonly name: string }
  | { readonly summed: readonly Reference[] }
  | { readonly operator: string; readonly operands: readonly Expression[] }
);

export interface Comparison {
  readonly relation: Relation;
  /** Its left side less its right one. */
  readonly difference: Expression;
}

/** A name may be a feature or an attribute, which only its operator tells. A `!` before a comparison belongs to all of it. */
type Operand = Term | { readonly expression: Expression; readonly sign: number };

/** Collects the constraints of one file. */
export class ConstraintParser {
  readonly terms: Terms;
  /** Terms of `terms`, in which variable v stands for `atoms[v - 1]`. */
  readonly constraints: { readonly term: Term; readonly describe: () => Constraint }[] = [];
  readonly atoms: (Reference | Comparison)[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly grammar: Grammar<Operand>;

  constructor(private readonly scanner: Scanner) {
    const terms = (this.terms = new Terms(scanner.budget));
    const logical = (mark: string, combine: (operands: Term[]) => Term): Level<Operand> => ({
      marks: [mark],
      combine: (operands) => combine(operands.map((operand) => this.termOf(operand))),
    });
    this.grammar = {
      levels: [
        logical('<=>', (operands) => operands.reduce((a, b) => terms.iff(a, b))),
        logical('=>', (operands) => operands.reduce((a, b) => terms.implies(a, b))),
        logical('|', (operands) => terms.or(operands)),
        logical('&', (operands) => terms.and(operands)),
        { marks: ['==', '!=', '<', '<=', '>', '>='], combine: (operands, marks) => this.compare(operands, marks) },
        { marks: ['+', '-'], combine: (operands, marks) => this.calculate(operands, marks) },
        { marks: ['*', '/'], combine: (operands, marks) => this.calculate(operands, marks) },
      ],
      negations: ['!'],
      negate: (operand) => (typeof operand === 'number' ? -operand : { ...operand, sign: -operand.sign }),
      atom: () => ({ expression: this.primary(), sign: 1 }),
    };
  }

  *parse(): Steps {
    const { scanner } = this;
    const { bookmark } = scanner;
    const term = this.termOf(yield* parseInfix(scanner, this.grammar));
    const end = scanner.bookmark;
    this.constraints.push({ term, describe: () => scanner.since(bookmark, end) });
  }

  private primary(): Expression {
    const { scanner } = this;
    const { place, token } = scanner;
    if (token[0] === "'") scanner.refuse(`strings (${quote(token)}) are not supported in a constraint`);
    const numeral = takeNumeral(scanner);
    if (numeral !== undefined) return { numeral, place };
    if (token === '-') scanner.expected('a number after "-"');
    const reference = takeReference(scanner);
    if (scanner.token !== '(') return reference;
    if (token !== 'sum') scanner.refuse(`the function ${quote(reference.name)} is not supported, only "sum"`);
    scanner.next();
    const summed = [takeReference(scanner)];
    if (scanner.take(',')) summed.push(takeReference(scanner));
    scanner.expect(')');
    return { summed, place };
  }

  private termOf(operand: Operand): Term {
    if (typeof operand === 'number') return operand;
    const { expression, sign } = operand;
    if (!('name' in expression))
      throw new InputError('expected a feature or a comparison, but found a number', expression.place);
    if (!this.numbers.has(expression.name)) this.numbers.set(expression.name, this.atoms.push(expression));
    return sign * (this.numbers.get(expression.name) as number);
  }

  private calculate(operands: Operand[], marks: string[]): Exclude<Operand, Term> {
    const [first, ...others] = operands.map((operand, index) => {
      if (typeof operand !== 'number' && (index === 0 || operand.sign > 0)) return operand;
      return this.scanner.refuse('expected a number or an attribute, but found a condition');
    });
    const { place } = first.expression;
    const expression = others.reduce<Expression>(
      (left, right, index) => ({ operator: marks[index], operands: [left, right.expression], place }),
      first.expression,
    );
    return { expression, sign: first.sign };
  }

  private compare(operands: Operand[], [mark, second]: string[]): Term {
    if (second !== undefined) this.scanner.refuse('a chain of comparisons ends here; join them by "&"');
    const { expression: difference, sign } = this.calculate(operands, ['-']);
    return sign * this.atoms.push({ relation: mark === '==' ? '=' : (mark as Relation), difference });
  }
}

export function takeReference(scanner: Scanner): Reference {
  const { place } = scanner;
  const parts: string[] = [];
  do parts.push(scanner.expectLike(NAME, 'a name').replace(/^"(.*)"$/, '$1'));
  while (scanner.take('.'));
  return { name: parts.join('.'), place };
}

/** With its sign. A minus that no digits follow is taken all the same. */
export function takeNumeral(scanner: Scanner): string | undefined {
  const sign = scanner.take('-') ? '-' : '';
  return /^\d*\.?\d+$/.test(scanner.token) ? sign + scanner.next() : undefined;
}
