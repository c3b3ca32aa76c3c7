import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { MAX_INPUT_BYTES, MAX_VARIABLES } from '../../formula/bounds.js';
import { TASKS, type Task } from '../../formula/formula.js';
import type { Scope } from '../../formula/names.js';
import { ONE, Rational, times } from '../../numbers/rational.js';
import { isNumeral, parseWeight } from '../../numbers/weight.js';
import { NameLines } from '../names/name-lines.js';
import { UnreadDirectives } from '../text/directives.js';
import { Transcoder } from '../text/encodings.js';
import { firstUnlike, wordsOf } from '../text/words.js';
import { WeightLines } from '../weights/weight-lines.js';
import { DimacsScanner, type ScannerClient } from './dimacs-scanner.js';

/** What a file says, before the task is settled. Each `line` is the first of its kind. */
export interface CnfFile extends Scope {
  readonly file: string | undefined;
  readonly clauses: Int32Array;
  readonly xors: number[][];
  readonly task?: { readonly name: Task; readonly line?: number };
  readonly shown?: { readonly variables: ArrayLike<number>; readonly line?: number };
  readonly weights: WeightLines;
  readonly multiplier?: { readonly value: Rational; readonly line?: number };
  readonly globalWeight?: { readonly value: Rational; readonly line?: number };
}

interface Header {
  readonly kind: string;
  readonly variables: number;
  readonly clauses: number;
  readonly line: number;
}

const INTEGER = /^[+-]?\d+$/;
/** The headers of the 2020 competition and of DPMC, after which a `w` line weighs one literal. */
const WEIGHTED_HEADER = /^(w|wp|pw)cnf$/;
const MAXSAT = 'this looks like MaxSAT, whose clause weights are no input for counting';
const NO_HEADER = 'expected a header such as "p cnf 3 2" before the first clause';

/** Reads every dialect of DIMACS CNF from a stream of bytes. */
export class CnfReader implements ScannerClient {
  private readonly transcoder: Transcoder;
  private readonly scanner: DimacsScanner;
  private bytes = 0;
  private header: Header | undefined;
  private readonly xors: number[][] = [];
  private readonly names: NameLines;
  private readonly directives: UnreadDirectives;
  private readonly weights: WeightLines;
  private readonly shown = new IntList();
  private firstShowLine = 0;
  /** Show lines may precede the header, so their range is checked at the end. */
  private largestShown = { variable: 0, line: 0 };
  private task: CnfFile['task'];
  private readonly factors: Pick<{ -readonly [K in keyof CnfFile]: CnfFile[K] }, 'multiplier' | 'globalWeight'> = {};
  /** How much had been read at SATLIB's closing `%`. */
  private ending: { size: number; clauseCount: number; inClause: boolean } | undefined;

  constructor(
    private readonly file: string | undefined,
    private readonly warn: Warn,
    private readonly budget: Budget,
  ) {
    this.transcoder = new Transcoder(file);
    this.scanner = new DimacsScanner(this, budget);
    this.names = new NameLines(budget);
    this.directives = new UnreadDirectives(warn);
    this.weights = new WeightLines(file, budget);
  }

  push(chunk: Uint8Array): Steps {
    if ((this.bytes += chunk.length) > MAX_INPUT_BYTES) this.refuse(`past the limit of ${MAX_INPUT_BYTES} bytes`);
    return this.scanner.push(this.transcoder.push(chunk));
  }

  *end(): Steps<CnfFile> {
    const { scanner, file, weights } = this;
    yield* scanner.push(this.transcoder.push(new Uint8Array(0), true));
    yield* scanner.end();
    const { header } = this;
    if (header === undefined)
      throw new InputError(this.bytes === 0 ? 'the file is empty' : 'no "p cnf" header', { file });
    const { variables } = header;
    if (header.kind === 'wcnf' && weights.dialect === undefined) {
      throw new InputError(`"p wcnf" without "w" lines: ${MAXSAT}`, { file, line: header.line });
    }
    weights.end(variables, WEIGHTED_HEADER.test(header.kind));
    if (this.largestShown.variable > variables) {
      const { variable, line } = this.largestShown;
      throw new InputError(`variable ${variable} is shown, but the header declares ${variables}`, { file, line });
    }
    const scope = yield* this.names.end(variables);
    const shown = this.firstShowLine === 0 ? undefined : { variables: this.shown.view(), line: this.firstShowLine };
    const clauses = this.closeClauses(header);
    return { ...scope, file, clauses, xors: this.xors, task: this.task, shown, weights, ...this.factors };
  }

  text(line: string): Steps | undefined {
    if (this.weights.readPlainLine(line, this.line, 'Cachet')) return undefined;
    return line[0] === 'c' ? this.readComment(line) : this.readOtherLine(line);
  }

  reject(token: string): never {
    const { variables, kind } = this.requireHeader();
    if (kind === 'wcnf' && this.weights.dialect === undefined) this.refuse(`${quote(token)} is no literal: ${MAXSAT}`);
    if (!INTEGER.test(token) || Number(token) === 0) this.refuse(`${quote(token)} is not a literal`);
    if (this.ending !== undefined) this.refuse('a clause after the closing "%"');
    this.refuse(`literal ${token} is out of range: the header declares ${variables} variables`);
  }

  refuse(message: string): never {
    throw new InputError(message, this.place);
  }

  private get line(): number {
    return this.scanner.line;
  }

  private get place(): Place {
    return { file: this.file, line: this.line };
  }

  private requireHeader(): Header {
    return this.header ?? this.refuse(`${NO_HEADER} (MaxSAT files, which have none, are not supported)`);
  }

  private *readOtherLine(line: string): Steps {
    const words = yield* wordsOf(line, this.budget);
    const kind = words.shift() ?? '';
    if (kind === '' || kind === '\x1a') return;
    if (kind === 'p') this.readHeader(line, words);
    else if (kind === 'w') yield* this.weights.readPair('Cachet', words, this.line);
    else if (kind === 'vp') yield* this.readShown(words);
    else if (/^x([+-]?\d+)?$/.test(kind)) yield* this.readXor(kind === 'x' ? words : [kind.slice(1)].concat(words));
    else if (line === '%') this.readEnding();
    else if (kind === 'h') this.refuse(`an "h" line: ${MAXSAT}`);
    else if (/^[aerd]$/.test(kind)) this.refuse(`quantifier lines ("${kind} ...") are not supported`);
    else this.refuse(`${quote(line)} is no clause, comment or "p cnf" header`);
  }

  private readHeader(line: string, [kind, ...numbers]: string[]): void {
    const wellFormed = numbers.length >= 2 && numbers.length <= 3 && numbers.every((word) => /^\d+$/.test(word));
    if (!/^(w|p|wp|pw)?cnf$/.test(kind) || !wellFormed) {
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
  }

  /** A comment is a directive only if it has a directive's whole shape; anything else is prose. */
  private *readComment(line: string): Steps {
    const { budget } = this;
    if (!/^c(r|\s+(p|t|ind|max|weights|MUST))\s/.test(line)) return void (yield* this.names.read(line));
    const words = yield* wordsOf(line, budget);
    if (words.shift() === 'cr') return (yield* isList(words, budget)) ? yield* this.readShown(words) : undefined;
    if (yield* this.weights.readComment(words, this.line)) return;
    const [first, second] = words;
    if (first === 'ind' && (yield* isList(words.slice(1), budget))) yield* this.readShown(words.slice(1));
    else if (first === 'max' && words.length > 2 && words.at(-1) === '0' && (yield* isList(words.slice(1), budget))) {
      this.refuse('Max#SAT lines ("c max ...") are not supported');
    } else if (first === 't' && words.length === 2) this.readTask(second);
    else if (first === 'MUST' && words[2] === 'BY') yield* this.readMultiplier(second, words.slice(3));
    else if (first !== 'p') return;
    else if (second === 'show' && /^([+-]?\d|$)/.test(words[2] ?? '')) yield* this.readShown(words.slice(2));
    else if (second === 'gweight' && isNumeral(words[2] ?? '')) {
      yield* this.multiply('globalWeight', yield* parseWeight(words[2], this.place, budget));
    } else this.directives.report(second, this.place);
  }

  private readTask(word: string): void {
    if (word.startsWith('amc'))
      this.refuse(`algebraic counting with complex weights (${quote(word)}) is not supported`);
    const name = word === 'wpmc' ? 'pwmc' : TASKS.find((task) => task === word.toLowerCase());
    if (name === undefined) return;
    this.task ??= { name, line: this.line };
    if (this.task.name !== name) this.refuse(`this task contradicts the one on line ${this.task.line}`);
  }

  private *readShown(words: readonly string[]): Steps {
    this.firstShowLine ||= this.line;
    for (const variable of yield* this.readList(words)) {
      if (variable < 0) this.refuse(`a projection lists variables, but ${variable} is a negative literal`);
      if (variable > this.largestShown.variable) this.largestShown = { variable, line: this.line };
      this.shown.push(variable);
    }
  }

  private *readXor(words: readonly string[]): Steps {
    const { variables } = this.requireHeader();
    if (this.scanner.inClause) this.refuse('an XOR line inside a clause that has no closing 0');
    const literals = yield* this.readList(words);
    for (const literal of literals) if (Math.abs(literal) > variables) this.reject(`${literal}`);
    if (words[literals.length] === undefined) this.refuse('this XOR line has no closing 0');
    this.xors.push(literals);
  }

  /** The integers up to a closing 0 or the end of the line. A remark may follow the 0, but no further number. */
  private *readList(words: readonly string[]): Steps<number[]> {
    const list: number[] = [];
    for (const [index, word] of words.entries()) {
      if (!INTEGER.test(word)) this.refuse(`${quote(word)} is not a whole number`);
      if (Number(word) !== 0) list.push(Number(word));
      else if (INTEGER.test(words[index + 1] ?? '')) this.refuse('this list goes on after its closing 0');
      else break;
      if (this.budget.spend(30)) yield;
    }
    return list;
  }

  private *readMultiplier(verb: string, [text = '', ...rest]: readonly string[]): Steps {
    if (!/^(MULTIPLY|SHIFT)$/.test(verb) || !/^[+-]?\.?\d/.test(text)) return;
    if (rest.length > 0 && rest.join() !== '0') this.refuse(`expected one number after "MUST ${verb} BY"`);
    const shift = verb === 'SHIFT' ? text : /^2(?:\*\*|\^)(.*)$/.exec(text)?.[1];
    if (shift === undefined)
      return yield* this.multiply('multiplier', yield* parseWeight(text, this.place, this.budget));
    if (!/^\d+$/.test(shift) || Number(shift) > MAX_VARIABLES) {
      this.refuse(`the power of two must be a whole number up to ${MAX_VARIABLES}, not ${quote(shift)}`);
    }
    yield* this.multiply('multiplier', new Rational(1n << BigInt(shift)));
  }

  private *multiply(kind: 'multiplier' | 'globalWeight', factor: Rational): Steps {
    const { value, line } = this.factors[kind] ?? { value: ONE, line: this.line };
    this.factors[kind] = { value: yield* times(value, factor, this.budget), line };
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
    const found = clauseCount + (inClause ? 1 : 0);
    if (header.clauses !== found && header.clauses !== found + this.xors.length) {
      const hint = found < header.clauses ? '; it may be cut off' : '';
      this.warn(`the header declares ${header.clauses} clauses, but the file has ${found}${hint}`, {
        file,
        line: header.line,
      });
    }
    return scanner.literals.view();
  }
}

/** Whether words are meant as a list of numbers: nothing else, or from a number up to a closing 0. */
function* isList(words: readonly string[], budget: Budget): Steps<boolean> {
  const other = yield* firstUnlike(words, (word) => /^[+-]?\d[\d,;]*$/.test(word), budget);
  return words.length > 0 && other !== 0 && (other < 0 || words[other - 1] === '0' || words.at(-1) === '0');
}
