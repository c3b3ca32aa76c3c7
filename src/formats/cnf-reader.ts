import { MAX_INPUT_BYTES, MAX_MULTIPLIER_DIGITS, MAX_VARIABLES } from '../formula/bounds.js';
import { InputError, quote, type Place } from '../formula/errors.js';
import { TASKS, type Task } from '../formula/formula.js';
import { IntList } from '../formula/int-list.js';
import type { Names } from '../formula/names.js';
import { ONE, Rational, times } from '../formula/rational.js';
import { isNumeral, parseWeight } from '../formula/weight.js';
import { DimacsScanner, type ScannerClient } from './dimacs-scanner.js';
import { Transcoder } from './encodings.js';
import { WeightLines, type Warn } from './weight-lines.js';

/** What a file says, before the task is settled. Each `line` is the first of its kind. */
export interface CnfFile {
  readonly file: string | undefined;
  readonly variables: number;
  readonly clauses: Int32Array;
  readonly xors: number[][];
  readonly names: Names;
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
const NAME = /^c\s+(\d+)\$?\s+(.+)$/;
/** The most entries that a Map takes. */
const MOST_NAMES = 2 ** 24;
const MAXSAT = 'this looks like MaxSAT, whose clause weights are no input for counting';
const NO_HEADER = 'expected a header such as "p cnf 3 2" before the first clause';

/** Reads every dialect of DIMACS CNF from a stream of bytes. */
export class CnfReader implements ScannerClient {
  private readonly transcoder: Transcoder;
  private readonly scanner = new DimacsScanner(this);
  private bytes = 0;
  private header: Header | undefined;
  private readonly xors: number[][] = [];
  private readonly names = new Map<number, string>();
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
  ) {
    this.transcoder = new Transcoder(file);
    this.weights = new WeightLines(file);
  }

  /** The bytes that would be copied to make room for the chunk. */
  growthFor(chunk: Uint8Array): number {
    const { size, items } = this.scanner.literals;
    return size + chunk.length > items.length ? 4 * size : 0;
  }

  push(chunk: Uint8Array): void {
    if ((this.bytes += chunk.length) > MAX_INPUT_BYTES) this.refuse(`past the limit of ${MAX_INPUT_BYTES} bytes`);
    this.scanner.push(this.transcoder.push(chunk));
  }

  end(): CnfFile {
    const { scanner, file, weights, names } = this;
    scanner.push(this.transcoder.push(new Uint8Array(0), true));
    scanner.end();
    const { header } = this;
    if (header === undefined)
      throw new InputError(this.bytes === 0 ? 'the file is empty' : 'no "p cnf" header', { file });
    const { variables } = header;
    if (header.kind === 'wcnf' && weights.dialect === undefined) {
      throw new InputError(`"p wcnf" without "w" lines: ${MAXSAT}`, { file, line: header.line });
    }
    weights.check(variables);
    if (this.largestShown.variable > variables) {
      const { variable, line } = this.largestShown;
      throw new InputError(`variable ${variable} is shown, but the header declares ${variables}`, { file, line });
    }
    for (const variable of names.keys()) if (variable > variables) names.delete(variable);
    const shown = this.firstShowLine === 0 ? undefined : { variables: this.shown.view(), line: this.firstShowLine };
    const clauses = this.closeClauses(header);
    return { file, variables, clauses, xors: this.xors, names, task: this.task, shown, weights, ...this.factors };
  }

  text(line: string): void {
    if (line[0] === 'c') return this.readComment(line);
    const [kind, ...words] = line.split(/\s+/);
    if (kind === '' || kind === '\x1a') return;
    if (kind === 'p') this.readHeader(line, words);
    else if (kind === 'w')
      this.weights.readPair(this.requireHeader().kind === 'wcnf' ? '2020' : 'Cachet', words, this.line);
    else if (kind === 'vp') this.readShown(words);
    else if (/^x([+-]?\d+)?$/.test(kind)) this.readXor(kind === 'x' ? words : [kind.slice(1), ...words]);
    else if (line === '%') this.readEnding();
    else if (kind === 'h') this.refuse(`an "h" line: ${MAXSAT}`);
    else if (/^[aerd]$/.test(kind)) this.refuse(`quantifier lines ("${kind} ...") are not supported`);
    else this.refuse(`${quote(line)} is no clause, comment or "p cnf" header`);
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

  private readHeader(line: string, [kind, ...numbers]: string[]): void {
    const wellFormed = numbers.length >= 2 && numbers.length <= 3 && numbers.every((word) => /^\d+$/.test(word));
    if (!/^[wp]?cnf$/.test(kind) || !wellFormed) {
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
  private readComment(line: string): void {
    if (readName(line, this.names) || !/^c(r|\s+(p|t|ind|max|weights|MUST))\s/.test(line)) return;
    const [mark, ...words] = line.split(/\s+/);
    const [first, second] = words;
    if (mark === 'cr') return isList(words) ? this.readShown(words) : undefined;
    if (this.weights.readComment(words, this.line)) return;
    if (first === 'ind' && isList(words.slice(1))) this.readShown(words.slice(1));
    else if (first === 'max' && isList(words.slice(1)) && words.length > 2 && words.at(-1) === '0') {
      this.refuse('Max#SAT lines ("c max ...") are not supported');
    } else if (first === 't' && words.length === 2) this.readTask(second);
    else if (first === 'MUST' && words[2] === 'BY') this.readMultiplier(second, words.slice(3));
    else if (first !== 'p') return;
    else if (second === 'show' && /^([+-]?\d|$)/.test(words[2] ?? '')) this.readShown(words.slice(2));
    else if (second === 'gweight' && isNumeral(words[2] ?? ''))
      this.multiply('globalWeight', this.parseFactor(words[2]));
    else if (/^(semirings|quantify|transform)$/.test(second)) {
      this.refuse(`algebraic counting ("c p ${second}") is not supported`);
    }
  }

  private readTask(word: string): void {
    if (word.startsWith('amc'))
      this.refuse(`algebraic counting with complex weights (${quote(word)}) is not supported`);
    const name = word === 'wpmc' ? 'pwmc' : TASKS.find((task) => task === word.toLowerCase());
    if (name === undefined) return;
    this.task ??= { name, line: this.line };
    if (this.task.name !== name) this.refuse(`this task contradicts the one on line ${this.task.line}`);
  }

  private readShown(words: readonly string[]): void {
    this.firstShowLine ||= this.line;
    for (const variable of this.readList(words)) {
      if (variable < 0) this.refuse(`a projection lists variables, but ${variable} is a negative literal`);
      if (variable > this.largestShown.variable) this.largestShown = { variable, line: this.line };
      this.shown.push(variable);
    }
  }

  private readXor(words: readonly string[]): void {
    const { variables } = this.requireHeader();
    if (this.scanner.inClause) this.refuse('an XOR line inside a clause that has no closing 0');
    const literals = this.readList(words);
    for (const literal of literals) if (Math.abs(literal) > variables) this.reject(`${literal}`);
    if (words[literals.length] === undefined) this.refuse('this XOR line has no closing 0');
    this.xors.push(literals);
  }

  /** The integers up to a closing 0 or the end of the line. A remark may follow the 0, but no further number. */
  private readList(words: readonly string[]): number[] {
    const list: number[] = [];
    for (const [index, word] of words.entries()) {
      if (!INTEGER.test(word)) this.refuse(`${quote(word)} is not a whole number`);
      if (Number(word) !== 0) list.push(Number(word));
      else if (INTEGER.test(words[index + 1] ?? '')) this.refuse('this list goes on after its closing 0');
      else break;
    }
    return list;
  }

  private readMultiplier(verb: string, [text = '', ...rest]: readonly string[]): void {
    if (!/^(MULTIPLY|SHIFT)$/.test(verb) || !/^[+-]?\.?\d/.test(text)) return;
    if (rest.length > 0 && rest.join() !== '0') this.refuse(`expected one number after "MUST ${verb} BY"`);
    const shift = verb === 'SHIFT' ? text : /^2(?:\*\*|\^)(.*)$/.exec(text)?.[1];
    if (shift === undefined) return this.multiply('multiplier', this.parseFactor(text));
    if (!/^\d+$/.test(shift) || Number(shift) > MAX_VARIABLES) {
      this.refuse(`the power of two must be a whole number up to ${MAX_VARIABLES}, not ${quote(shift)}`);
    }
    this.multiply('multiplier', new Rational(1n << BigInt(shift)));
  }

  private parseFactor(text: string): Rational {
    return parseWeight(text, this.place, MAX_MULTIPLIER_DIGITS);
  }

  private multiply(kind: 'multiplier' | 'globalWeight', factor: Rational): void {
    const { value, line } = this.factors[kind] ?? { value: ONE, line: this.line };
    this.factors[kind] = { value: times(value, factor), line };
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

/** Takes a `c 12 NAME` line, and says whether it was one. */
export function readName(line: string, names: Map<number, string>): boolean {
  const match = NAME.exec(line);
  if (match === null) return false;
  if (Number(match[1]) > 0 && names.size < MOST_NAMES) names.set(Number(match[1]), match[2].replace(/^\$(?=.)/, ''));
  return true;
}

/** Whether words are meant as a list of numbers: nothing else, or from a number up to a closing 0. */
function isList(words: readonly string[]): boolean {
  const other = words.findIndex((word) => !/^[+-]?\d[\d,;]*$/.test(word));
  return words.length > 0 && other !== 0 && (other < 0 || words[other - 1] === '0' || words.at(-1) === '0');
}
