import type { Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import { MAX_NAMES } from '../../formula/bounds.js';
import { Builder } from '../../logic/builder.js';
import { compare, RELATIONS, type Summand } from '../../logic/linear.js';
import type { Term } from '../../logic/terms.js';
import { parseInteger } from '../../numbers/digits.js';
import { Annotations, type CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import { firstUnlike, wordsOf } from '../text/words.js';

/**
 * A star is a comment at the start of a line or of a statement. Elsewhere it multiplies, as in the format of 2005.
 * A comment is one token, and so is a line that begins with `w`.
 */
const LEXICON = { skipped: /\s+/y, token: /\*(?<=(?:^|;)[ \t]*\*).*|w(?<=^[ \t]*w)[ \t].*|[<>!]=|x-\d+|~?[\w.]+:?/my };
const LITERAL = /^(~?x|x-)[1-9]\d*$/i;

/** Pseudo-Boolean constraints, as in the competitions: linear, or with products of literals. */
export function readOpb(reading: Reading): Steps<CnfFile> {
  return new OpbReader(reading).read();
}

class OpbReader {
  private readonly scanner: Scanner;
  private readonly builder: Builder;
  private readonly annotations: Annotations;
  private header: (Place & { variables: number; constraints: number }) | undefined;
  private largest = 0;
  private readonly xors: number[][] = [];
  private readonly xorLines: number[] = [];
  /** The first constraint that has no semicolon, and whether some other has one. */
  private unclosed: Place | undefined;
  private hasSemicolons = false;

  constructor(private readonly reading: Reading) {
    const { file, warn, budget } = reading;
    this.scanner = new Scanner(reading, LEXICON, budget);
    this.builder = new Builder(budget, reading.keepsOrigins);
    this.annotations = new Annotations(file, this.scanner, warn, budget);
  }

  *read(): Steps<CnfFile> {
    const { scanner, builder } = this;
    const { file, warn, budget } = this.reading;
    let constraints = 0;
    while (!scanner.isDone) {
      if (scanner.token[0] === '*') yield* this.readComment();
      else if (/^w\s/.test(scanner.token)) yield* this.readBareWeight();
      else if (/^(min|max):?$/i.test(scanner.token)) yield* this.readObjective();
      else {
        const { bookmark } = scanner;
        builder.require(yield* this.readConstraint(), () => scanner.since(bookmark));
        constraints++;
      }
      if (budget.spend(0)) yield;
    }
    const { header, xors, unclosed } = this;
    if (header === undefined && constraints + xors.length === 0)
      throw new InputError('no constraint and no header', { file });
    if (unclosed !== undefined && this.hasSemicolons)
      warn('this constraint has no ";", but others have one; it may be cut off', unclosed);
    if (header === undefined)
      warn(`no "* #variable=" line, so the variables are taken as x1 to x${this.largest}`, { file });
    else if (header.constraints !== constraints && header.constraints !== constraints + xors.length)
      warn(`the header declares ${header.constraints} constraints, but the file has ${constraints}`, header);
    const variables = header?.variables ?? this.largest;
    while (builder.variables < variables) {
      builder.declare(`x${builder.variables + 1}`);
      if (budget.spend(0)) yield;
    }
    const { clauses, gates, names, origins: own } = yield* builder.finish();
    const origins = own && { ...own, file, xorLines: this.xorLines };
    return { ...(yield* this.annotations.end(variables)), clauses, xors, gates, names, origins, isNamed: true };
  }

  private *readComment(): Steps {
    const { scanner, annotations } = this;
    const text = scanner.token.replace(/^\*\s*(c\s+)?/, '').trim();
    const [, variables, constraints] = /^#variable=\s*(\d+)\s+#constraint=\s*(\d+)/.exec(text) ?? [];
    const directive = withNumbers(text);
    if (variables !== undefined) this.readHeader(Number(variables), Number(constraints));
    else if (/^w\s+-?\d+(\s+[\d.(+-]|$)/.test(directive)) yield* this.readStarredWeight(directive);
    else if (/^xor\s+-?\d/i.test(directive)) yield* this.readXor(text);
    else if (/^(p|t|ind|MUST)\s/.test(directive)) yield* annotations.readComment(`c ${directive}`);
    scanner.next();
  }

  /** PBCount's `* w 1 0.3`. */
  private *readStarredWeight(directive: string): Steps {
    const { scanner } = this;
    const words = (yield* wordsOf(directive, scanner.budget)).slice(1);
    if (words.length > 1 && !/\s\W*[a-z]{2}/i.test(directive))
      return yield* this.annotations.weights.readPair('PBCount', words, scanner.line);
    this.reading.warn('this begins like "* w 1 0.3", but is no weight, so it is taken as a comment', scanner.place);
  }

  /** PBCounter's `w x1 0.3`. */
  private *readBareWeight(): Steps {
    const { scanner } = this;
    const words = yield* wordsOf(withNumbers(scanner.token.trim()), scanner.budget);
    yield* this.annotations.weights.readPair('PBCounter', words.slice(1), scanner.line);
    scanner.next();
  }

  /** `* xor x1 x2 1`, where the last number is the parity. */
  private *readXor(text: string): Steps {
    const { scanner } = this;
    const words = (yield* wordsOf(text.replace(/\s*;$/, ''), scanner.budget)).slice(1);
    const parity = words.pop() ?? '';
    if (!/^[01]$/.test(parity) || (yield* firstUnlike(words, (word) => LITERAL.test(word), scanner.budget)) >= 0)
      return this.reading.warn(
        'this begins like "* xor x1 x2 1", but is no XOR, so it is taken as a comment',
        scanner.place,
      );
    const literals: number[] = [];
    yield* scanner.budget.each(words, 30, (word) => literals.push(this.literalOf(word)));
    if (parity === '0' && literals.length === 0) return;
    if (parity === '0') literals[0] = -literals[0];
    this.xors.push(literals);
    this.xorLines.push(scanner.line);
  }

  private readHeader(variables: number, constraints: number): void {
    const { scanner } = this;
    if (variables > MAX_NAMES) scanner.refuse(`the variables are past the limit of ${MAX_NAMES}`);
    this.header ??= { ...scanner.place, variables, constraints };
    if (this.header.variables !== variables || this.largest > variables)
      scanner.refuse('this header contradicts the lines above it');
  }

  private *readObjective(): Steps {
    const { scanner } = this;
    this.reading.warn('the objective is not used: all solutions are counted', scanner.place);
    if (!scanner.next().endsWith(':')) scanner.expect(':');
    yield* this.readSum();
    scanner.expect(';');
  }

  private *readConstraint(): Steps<Term> {
    const { scanner } = this;
    if (/^(soft:?|\[)$/.test(scanner.token)) scanner.refuse('soft constraints (WBO) are not supported');
    const sum = yield* this.readSum();
    const relation = RELATIONS.find((own) => scanner.take(own)) ?? scanner.expected('a term such as "+2 x1", or ">="');
    const { place } = scanner;
    const bound = yield* this.readInteger();
    if (scanner.take(';')) this.hasSemicolons = true;
    else if (scanner.isDone || scanner.gap.includes('\n')) this.unclosed ??= place;
    else scanner.expected('";"');
    return yield* compare(this.builder.terms, sum, relation, bound);
  }

  private *readSum(): Steps<Summand[]> {
    const { scanner } = this;
    const sum: Summand[] = [];
    while (/^[\d+-]/.test(scanner.token)) {
      const coefficient = yield* this.readInteger();
      scanner.take('*');
      const product = [this.readLiteral()];
      while (LITERAL.test(scanner.token)) product.push(this.readLiteral());
      sum.push([coefficient, this.builder.terms.and(product)]);
      if (scanner.budget.spend(0)) yield;
    }
    return sum;
  }

  private *readInteger(): Steps<bigint> {
    const { scanner } = this;
    const isNegative = !scanner.take('+') && scanner.take('-');
    const size = yield* parseInteger(scanner.expectLike(/^\d+$/, 'a whole number'), scanner.budget);
    return isNegative ? -size : size;
  }

  private readLiteral(): number {
    const { scanner } = this;
    if (!LITERAL.test(scanner.token)) scanner.expected('a literal such as x1 or ~x1');
    const literal = this.literalOf(scanner.token);
    scanner.next();
    return literal;
  }

  private literalOf(word: string): number {
    const { scanner, header } = this;
    const variable = Number(word.replace(/^\D+/, ''));
    if (variable > (header?.variables ?? MAX_NAMES)) {
      const why = header ? `the header declares ${header.variables}` : `the limit is ${MAX_NAMES}`;
      scanner.refuse(`${quote(word)} is out of range: ${why} variables`);
    }
    this.largest = Math.max(this.largest, variable);
    return /[~-]/.test(word) ? -variable : variable;
  }
}

/** Spells the literals of a directive as a CNF does. */
function withNumbers(text: string): string {
  return text.replace(/(?<=\s)(?:([~-]x|x-)|\+?x)(?=\d)/g, (_, negation?: string) => (negation ? '-' : ''));
}
