import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Warn } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { MAX_INPUT_BYTES, MAX_VARIABLES } from '../../formula/bounds.js';
import { countClauses } from '../../formula/problem.js';
import type { Relation, Summand } from '../../logic/linear.js';
import { parseInteger } from '../../numbers/digits.js';
import { Transcoder } from '../text/encodings.js';
import { firstUnlike, wordsOf } from '../text/words.js';
import { Annotations, INTEGER, type CnfFile } from './annotations.js';
import { encodeCardinalities, encodeDnf, type Cardinality } from './beyond-clauses.js';
import { DimacsScanner, type ScannerClient } from './dimacs-scanner.js';
import { warnerFor, type ParseOptions } from './interpret.js';

interface Header {
  readonly kind: string;
  readonly variables: number;
  readonly clauses: number;
  readonly line: number;
}

/** The headers of the 2020 competition and of DPMC, after which a `w` line weighs one literal. */
const WEIGHTED_HEADER = /^(w|wp|pw)cnf$/;
const MAXSAT = 'this looks like MaxSAT, whose clause weights are no input for counting';
const NEEDS_PLUS = 'a cardinality constraint needs the header "p cnf+"';
const NO_HEADER = 'expected a header such as "p cnf 3 2" before the first clause';

/** Reads every dialect of DIMACS from a stream of bytes. */
export class CnfReader implements ScannerClient {
  private readonly file: string | undefined;
  private readonly warn: Warn;
  private readonly transcoder: Transcoder;
  private readonly scanner: DimacsScanner;
  private bytes = 0;
  private header: Header | undefined;
  private readonly xors: number[][] = [];
  private readonly xorLines: number[] = [];
  private readonly cardinalities: Cardinality[] = [];
  private readonly annotations: Annotations;
  /** How much had been read at SATLIB's closing `%`. */
  private ending: { size: number; clauseCount: number; inClause: boolean } | undefined;

  constructor(
    options: ParseOptions,
    private readonly budget: Budget,
  ) {
    const [file, warn] = ([this.file, this.warn] = [options.file, warnerFor(options)]);
    this.transcoder = new Transcoder(file);
    this.scanner = new DimacsScanner(this, budget);
    if (options.origins) this.scanner.clauseLines = new IntList();
    this.annotations = new Annotations(file, this.scanner, warn, budget);
  }

  push(chunk: Uint8Array): Steps {
    if ((this.bytes += chunk.length) > MAX_INPUT_BYTES) this.refuse(`past the limit of ${MAX_INPUT_BYTES} bytes`);
    return this.scanner.push(this.transcoder.push(chunk));
  }

  *end(): Steps<CnfFile> {
    const { scanner, file, annotations, cardinalities, xors, budget } = this;
    yield* scanner.push(this.transcoder.push(new Uint8Array(0), true));
    yield* scanner.end();
    const { header } = this;
    if (header === undefined)
      throw new InputError(this.bytes === 0 ? 'the file is empty' : 'no "p cnf" header', { file });
    const { variables } = header;
    if (header.kind === 'wcnf' && annotations.weights.dialect === undefined) {
      throw new InputError(`"p wcnf" without "w" lines: ${MAXSAT}`, { file, line: header.line });
    }
    const annotated = { ...(yield* annotations.end(variables, WEIGHTED_HEADER.test(header.kind))), xors };
    const clauses = this.closeClauses(header);
    // SATLIB's closing 0 has a line, but is no clause.
    const clauseLines = scanner.clauseLines?.view().subarray(0, countClauses(clauses));
    const plain = { variables, clauses, origins: clauseLines && { file, clauseLines, xorLines: this.xorLines } };
    if (header.kind === 'dnf') return { ...annotated, ...(yield* encodeDnf(plain, header.line, budget)) };
    if (cardinalities.length === 0) return { ...annotated, ...plain };
    return { ...annotated, ...(yield* encodeCardinalities(plain, cardinalities, budget)) };
  }

  text(line: string): Steps | undefined {
    if (this.annotations.weights.readPlainLine(line, this.line, 'Cachet')) return undefined;
    return line[0] === 'c' ? this.annotations.readComment(line) : this.readOtherLine(line);
  }

  reject(token: string): never {
    const { variables, kind } = this.requireHeader();
    if (kind === 'wcnf' && this.annotations.weights.dialect === undefined)
      this.refuse(`${quote(token)} is no literal: ${MAXSAT}`);
    if (/^[<>]=/.test(token) && kind !== 'cnf+') this.refuse(NEEDS_PLUS);
    if (!INTEGER.test(token) || Number(token) === 0) this.refuse(`${quote(token)} is not a literal`);
    if (this.ending !== undefined) this.refuse('a clause after the closing "%"');
    this.refuse(`literal ${token} is out of range: the header declares ${variables} variables`);
  }

  refuse(message: string): never {
    throw new InputError(message, { file: this.file, line: this.line });
  }

  private get line(): number {
    return this.scanner.line;
  }

  private requireHeader(): Header {
    return this.header ?? this.refuse(`${NO_HEADER} (MaxSAT files, which have none, are not supported)`);
  }

  private *readOtherLine(line: string): Steps {
    const words = yield* wordsOf(line, this.budget);
    const kind = words.shift() ?? '';
    if (kind === '' || kind === '\x1a') return;
    if (kind === 'p') this.readHeader(line, words);
    else if (kind === 'w' && /^[+-]?\d+\*/.test(words[0] ?? '')) yield* this.readWeightedSum(words);
    else if (kind === 'w') yield* this.annotations.weights.readPair('Cachet', words, this.line);
    else if (kind === 'vp') yield* this.annotations.readShown(words);
    else if (/^x([+-]?\d+)?$/.test(kind)) yield* this.readXor(kind === 'x' ? words : [kind.slice(1)].concat(words));
    else if (kind === 'k' && this.header?.kind === 'knf') yield* this.readAtLeast(words);
    else if (/^[<>=]/.test(line) && this.scanner.takesRelations) this.readRelation(line);
    else if (line === '%') this.readEnding();
    else if (kind === 'h') this.refuse(`an "h" line: ${MAXSAT}`);
    else if (/^[aerd]$/.test(kind)) this.refuse(`quantifier lines ("${kind} ...") are not supported`);
    else this.refuse(`${quote(line)} is no clause, comment or "p cnf" header`);
  }

  private readHeader(line: string, [kind, ...numbers]: string[]): void {
    const wellFormed = numbers.length >= 2 && numbers.length <= 3 && numbers.every((word) => /^\d+$/.test(word));
    if (!/^((w|p|wp|pw)?cnf|cnf\+|dnf|knf)$/.test(kind) || !wellFormed) {
      this.refuse(`expected "p cnf VARIABLES CLAUSES", but found ${quote(line)}`);
    }
    if (kind === 'wcnf' && numbers.length === 3) this.refuse(`a top weight in the header: ${MAXSAT}`);
    const [variables, clauses] = numbers.map(Number);
    if (variables > MAX_VARIABLES) this.refuse(`${quote(numbers[0])} variables are past the limit of ${MAX_VARIABLES}`);
    const header = (this.header ??= { kind, variables, clauses, line: this.line });
    if (header.kind !== kind || header.variables !== variables || header.clauses !== clauses) {
      this.refuse(`this header contradicts the one on line ${header.line}`);
    }
    if (this.ending === undefined) this.scanner.variables = variables;
    this.scanner.takesRelations = kind === 'cnf+';
  }

  private *readXor(words: readonly string[]): Steps {
    if (this.requireHeader().kind === 'dnf') this.refuse('XOR lines are not supported in a DNF');
    this.xors.push(yield* this.readLiterals(words, 'XOR'));
    this.xorLines.push(this.line);
  }

  /** `k BOUND LITERAL... 0`. */
  private *readAtLeast([bound = '', ...words]: readonly string[]): Steps {
    if (!INTEGER.test(bound)) this.refuse(`expected a bound after "k", but found ${quote(bound)}`);
    const members = yield* this.readLiterals(words, '"k"');
    this.cardinalities.push({ members, least: Number(bound), most: Infinity, line: this.line });
  }

  /** The `<= BOUND` after some literals, which the scanner has taken for the start of a clause. */
  private readRelation(text: string): void {
    const [, relation, bound] = this.relationIn(text);
    if (this.ending !== undefined) this.refuse('a constraint after the closing "%"');
    this.cardinalities.push({
      members: this.scanner.takeOpenClause(),
      least: relation === '<=' ? 0 : Number(bound),
      most: relation === '>=' ? Infinity : Number(bound),
      line: this.line,
    });
  }

  /** PySAT's `w 2*1 1*-2 >= 3`. */
  private *readWeightedSum(words: readonly string[]): Steps {
    const { kind, variables } = this.requireHeader();
    if (kind !== 'cnf+') this.refuse(NEEDS_PLUS);
    if (this.scanner.inClause) this.refuse('this "w" line is inside a clause that has no closing 0');
    if (this.ending !== undefined) this.refuse('a constraint after the closing "%"');
    const at = yield* firstUnlike(words, (word) => /^[+-]?\d+\*-?[1-9]\d*$/.test(word), this.budget);
    const rest = at < 0 ? '' : words.slice(at).join(' ');
    const [, relation, bound] = this.relationIn(rest);
    const sum: Summand[] = [];
    for (const word of words.slice(0, at)) {
      const [coefficient, literal] = word.split('*');
      if (Math.abs(Number(literal)) > variables) this.reject(literal);
      sum.push([yield* parseSigned(coefficient, this.budget), Number(literal)]);
      if (this.budget.spend(50)) yield;
    }
    const limit = yield* parseSigned(bound, this.budget);
    this.cardinalities.push({ sum, relation: relation as Relation, bound: limit, line: this.line });
  }

  private relationIn(text: string): string[] {
    return (
      /^([<>]?=)\s*([+-]?\d+)(?:\s+0)?$/.exec(text) ??
      this.refuse(`expected "<= BOUND" or ">= BOUND", but found ${quote(text)}`)
    );
  }

  private *readLiterals(words: readonly string[], kind: string): Steps<number[]> {
    const { variables } = this.requireHeader();
    if (this.scanner.inClause) this.refuse(`this ${kind} line is inside a clause that has no closing 0`);
    const literals = yield* this.annotations.readList(words);
    for (const literal of literals) if (Math.abs(literal) > variables) this.reject(`${literal}`);
    if (words[literals.length] === undefined) this.refuse(`this ${kind} line has no closing 0`);
    return literals;
  }

  /** SATLIB's files end in `%` and a 0, which is no clause. */
  private readEnding(): void {
    const { scanner } = this;
    this.requireHeader();
    this.ending ??= { size: scanner.literals.size, clauseCount: scanner.clauseCount, inClause: scanner.inClause };
    scanner.variables = 0;
  }

  private closeClauses(header: Header): Int32Array {
    const { scanner, file } = this;
    const { clauseCount, inClause } = this.ending ?? scanner;
    scanner.literals.size = this.ending?.size ?? scanner.literals.size;
    if (inClause) {
      scanner.literals.push(0);
      this.warn('the last clause has no closing 0; the file may be cut off', { file, line: scanner.numberLine });
    }
    const found = clauseCount + (inClause ? 1 : 0) + this.cardinalities.length;
    if (header.clauses !== found && header.clauses !== found + this.xors.length) {
      const mismatch = `the header declares ${header.clauses} clauses, but the file has ${found}`;
      // A clause may span lines, but not if just that explains the missing ones.
      if (header.clauses - found === scanner.openLines - (inClause ? 1 : 0))
        this.warn(`this line has no closing 0, so its clause runs on into the next: ${mismatch}`, {
          file,
          line: scanner.firstOpenLine,
        });
      else this.warn(`${mismatch}${found < header.clauses ? '; it may be cut off' : ''}`, { file, line: header.line });
    }
    return scanner.literals.view();
  }
}

function* parseSigned(text: string, budget: Budget): Steps<bigint> {
  const size = yield* parseInteger(text.replace(/^[+-]/, ''), budget);
  return text[0] === '-' ? -size : size;
}
