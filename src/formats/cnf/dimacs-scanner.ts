import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { MAX_LINE_BYTES } from '../../formula/bounds.js';
import { concatenate, decodeText } from '../text/encodings.js';

export interface ScannerClient {
  /** Gets each line that is not part of a clause. It may leave steps to take before the next one. */
  text(line: string): Steps | undefined;
  /** Gets a token of a clause that is no literal of the declared variables. */
  reject(token: string): never;
  refuse(message: string): never;
}

const [TAB, LF, CR, CTRL_Z, SPACE, PLUS, MINUS, ZERO, LETTER_C] = [9, 10, 13, 26, 32, 43, 45, 48, 99];
const [LESS, GREATER] = [60, 62];
/** Numbers stop growing here, above every variable and within a small integer. */
const SATURATED = 100_000_000;
const NO_DIGITS = -1;
const WINDOW_BYTES = 2048;

/** Cuts a stream of bytes into the literals of clauses and other lines. A chunk may end anywhere. */
export class DimacsScanner {
  /** Each clause closed by 0, but perhaps for the last. */
  readonly literals = new IntList(1024);
  line = 1;
  clauseCount = 0;
  /** Where it is set, it gets the line on which each clause begins. */
  clauseLines: IntList | undefined = undefined;
  /** How many lines have ended in a literal, and the first of them. */
  openLines = 0;
  firstOpenLine = 0;
  /** The line of the last number. */
  numberLine = 0;
  /** The largest variable allowed; below 0, no clause is. */
  variables = -1;
  /** Whether `<`, `=` or `>` may follow some literals, and begin a text. */
  takesRelations = false;
  private value = NO_DIGITS;
  /** 0 until a sign is read. */
  private sign = 0;
  private previous = 0;
  /** The pieces of a line of text that has not ended yet. */
  private pieces: Uint8Array[] | undefined;
  private pieceBytes = 0;
  /** The text of the present chunk just before `windowEnd`. */
  private window = '';
  private windowEnd = 0;

  constructor(
    private readonly client: ScannerClient,
    private readonly budget: Budget,
  ) {}

  get inClause(): boolean {
    return this.literals.size > 0 && this.literals.items[this.literals.size - 1] !== 0;
  }

  takeOpenClause(): number[] {
    const literals: number[] = [];
    if (this.inClause) this.clauseLines?.pop();
    while (this.inClause) literals.push(this.literals.pop());
    return literals.reverse();
  }

  *push(chunk: Uint8Array): Steps {
    this.windowEnd = 0;
    this.literals.reserve((chunk.length >> 1) + 2);
    for (let at = 0; at < chunk.length;) {
      if (this.pieces === undefined) at = this.scanNumbers(chunk, at);
      if (this.pieces === undefined) continue;
      const from = at;
      at = this.endOfLine(chunk, from);
      const line = this.takeText(chunk, from, at, this.pieces);
      const steps = line === undefined ? undefined : this.client.text(line);
      if (steps !== undefined) yield* steps;
      if (this.budget.spend(100)) yield;
    }
    if (this.budget.spend(chunk.length)) yield;
    this.previous = chunk[chunk.length - 1] ?? this.previous;
  }

  end(): Steps {
    return this.push(Uint8Array.of(LF));
  }

  /** Returns where it stopped: at the end, or at the first byte of some text. */
  private scanNumbers(chunk: Uint8Array, at: number): number {
    const { variables, clauseLines } = this;
    const { items } = this.literals;
    let { value, sign } = this;
    let { size } = this.literals;
    for (; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte >= ZERO && byte <= ZERO + 9) {
        if (value < SATURATED) value = (value === NO_DIGITS ? 0 : 10 * value) + byte - ZERO;
      } else if (byte === SPACE || (byte >= TAB && byte <= CR) || byte === CTRL_Z) {
        if (value !== NO_DIGITS || sign !== 0) {
          if (value > variables || (value <= 0 && sign !== 0)) this.rejectToken(chunk, at, value, sign);
          if (clauseLines !== undefined && (size === 0 || items[size - 1] === 0)) clauseLines.push(this.line);
          items[size++] = sign < 0 ? -value : value;
          if (value === 0) this.clauseCount++;
          this.numberLine = this.line;
          value = NO_DIGITS;
          sign = 0;
        }
        if (byte === CR || (byte === LF && (at === 0 ? this.previous : chunk[at - 1]) !== CR)) {
          const isOpen = size > 0 && items[size - 1] !== 0 && this.numberLine === this.line;
          if (isOpen && this.openLines++ === 0) this.firstOpenLine = this.line;
          this.line++;
        }
      } else if (value !== NO_DIGITS || sign !== 0) this.rejectToken(chunk, at, value, sign);
      else if (byte === MINUS || byte === PLUS) sign = byte === MINUS ? -1 : 1;
      else {
        const commentAfterClause = byte === LETTER_C && items[size - 1] === 0;
        const isRelation = this.takesRelations && byte >= LESS && byte <= GREATER;
        if (this.numberLine === this.line && !commentAfterClause && !isRelation)
          this.rejectToken(chunk, at, value, sign);
        this.pieces = [];
        this.pieceBytes = 0;
        break;
      }
    }
    this.value = value;
    this.sign = sign;
    this.literals.size = size;
    return at;
  }

  private endOfLine(chunk: Uint8Array, from: number): number {
    let to = from;
    for (; to < chunk.length && chunk[to] !== LF && chunk[to] !== CR; to++) {
      if (chunk[to] === 0) this.client.refuse('a NUL byte: this is no text file, or it is damaged');
    }
    return to;
  }

  /** The whole line, if it ends here. */
  private takeText(chunk: Uint8Array, from: number, to: number, pieces: Uint8Array[]): string | undefined {
    if ((this.pieceBytes += to - from) > MAX_LINE_BYTES) {
      this.client.refuse(`this line is longer than the limit of ${MAX_LINE_BYTES} bytes`);
    }
    if (to === chunk.length) {
      // The caller may use its buffer again, so an unfinished piece is copied.
      pieces.push(new Uint8Array(chunk.subarray(from)));
      return undefined;
    }
    this.pieces = undefined;
    if (pieces.length === 0) return this.decode(chunk, from, to).trim();
    return decodeText(concatenate([...pieces, chunk.subarray(from, to)])).trim();
  }

  /** Decoding line by line is slow, so a stretch of ASCII is decoded at once and then cut. */
  private decode(chunk: Uint8Array, from: number, to: number): string {
    if (to > this.windowEnd) {
      const limit = Math.min(chunk.length, from + WINDOW_BYTES);
      let end = from;
      while (end < limit && chunk[end] < 0x80) end++;
      if (end < to) return decodeText(chunk.subarray(from, to));
      this.window = decodeText(chunk.subarray(from, end));
      this.windowEnd = end;
    }
    const start = this.windowEnd - this.window.length;
    return this.window.slice(from - start, to - start);
  }

  private rejectToken(chunk: Uint8Array, at: number, value: number, sign: number): never {
    let [from, to] = [at, at];
    while (from > 0 && at - from < 60 && chunk[from - 1] > SPACE) from--;
    while (to < chunk.length && to - at < 60 && chunk[to] > SPACE) to++;
    // The start of a token that began in an earlier chunk is known only by its value.
    const start = from > 0 ? decodeText(chunk.subarray(from, at)) : `${sign < 0 ? '-' : ''}${value < 0 ? '' : value}`;
    return this.client.reject(start + decodeText(chunk.subarray(at, Math.max(to, chunk[at] < TAB ? at + 1 : at))));
  }
}
