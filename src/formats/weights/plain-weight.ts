import { SHORT_SPELLING } from '../../numbers/weight.js';

const [TAB, SPACE, MINUS, POINT, ZERO, LETTER_W] = [9, 32, 45, 46, 48, 119];
const COMPETITION_START = 'c p weight';
const MOST_PLACES = 22;

/** Scans a line such as `c p weight -3 0.25 0` or `w 3 0.25` without allocating, since a file may have millions. */
export class PlainWeight {
  literal = 0;
  /** The weight is `digits` over 10^`places`, unless it is spelled in another way and stands in `other`. */
  digits = 0.5;
  places = 0;
  other: string | undefined = undefined;
  /** Whether `other` is a plain decimal too, only too long for a double. */
  isDecimal = false;
  /** Whether the line ends in a 0. */
  closed = false;
  private at = 0;

  /** Says whether the trimmed line has that shape. */
  scan(line: string): boolean {
    this.at = line.charCodeAt(0) === LETTER_W ? 1 : line.startsWith(COMPETITION_START) ? COMPETITION_START.length : 0;
    if (this.at === 0 || !this.skipBlanks(line) || !this.scanDecimal(line, false)) return false;
    this.literal = this.digits;
    if (!this.skipBlanks(line)) return false;
    const start = this.at;
    const hasDigits = this.scanDecimal(line, true);
    const end = this.at;
    while (this.at < line.length && line.charCodeAt(this.at) > SPACE) this.at++;
    this.isDecimal = hasDigits && this.at === end && end - start <= SHORT_SPELLING;
    const fits = Math.abs(this.digits) <= Number.MAX_SAFE_INTEGER && this.places <= MOST_PLACES;
    this.other = this.isDecimal && fits ? undefined : line.slice(start, this.at);
    this.closed = this.skipBlanks(line);
    return this.closed ? this.at === line.length - 1 && line.charCodeAt(this.at) === ZERO : this.at === line.length;
  }

  private skipBlanks(line: string): boolean {
    const start = this.at;
    while (this.at < line.length && (line.charCodeAt(this.at) === SPACE || line.charCodeAt(this.at) === TAB)) this.at++;
    return this.at > start;
  }

  private scanDecimal(line: string, mayHavePoint: boolean): boolean {
    const negative = line.charCodeAt(this.at) === MINUS;
    const start = this.at + (negative ? 1 : 0);
    let digits = 0;
    let point = -1;
    let at = start;
    for (; at < line.length; at++) {
      const digit = line.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (digit === POINT - ZERO && mayHavePoint && point < 0) point = at;
      else break;
    }
    this.at = at;
    this.digits = negative ? -digits : digits;
    this.places = point < 0 ? 0 : at - point - 1;
    return at - start > (point < 0 ? 0 : 1);
  }
}
