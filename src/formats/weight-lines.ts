import { MAX_WEIGHTED_VARIABLES } from '../formula/bounds.js';
import { InputError, quote, type Place } from '../formula/errors.js';
import { complement, equal, ONE, Rational } from '../formula/rational.js';
import { isNumeral, parseWeight } from '../formula/weight.js';

export type Dialect = 'competition' | '2020' | 'Cachet' | 'miniC2D' | 'pairs';

export interface GivenWeight {
  readonly weight: Rational;
  readonly line?: number;
}

export type Warn = (message: string, place: Place) => void;

/** The weights that a file gives, before any rule fills in the rest. */
export class WeightLines {
  /** By literal. */
  readonly given = new Map<number, GivenWeight>();
  dialect: Dialect | undefined;
  firstLine: number | undefined;
  /** The length of a miniC2D line, which must fit the number of variables. */
  private listLength = 0;
  private contradiction: { literal: number; line: number } | undefined;
  /** Most files repeat a few spellings. */
  private readonly parsed = new Map<string, Rational>();

  constructor(readonly file: string | undefined) {}

  /** Weights that are already settled: a literal that is not listed weighs 1. */
  static of(weights: ReadonlyMap<number, Rational>, file: string | undefined): WeightLines {
    const lines = new WeightLines(file);
    for (const [literal, weight] of weights) {
      lines.given.set(literal, { weight }).set(-literal, { weight: weights.get(-literal) ?? ONE });
      lines.dialect = 'pairs';
    }
    return lines;
  }

  /** Takes a comment's words after the `c`, and says whether they were weights. */
  readComment(words: readonly string[], line: number): boolean {
    if (words[0] === 'p' && words[1] === 'weight' && /^[+-]?\d/.test(words[2] ?? '')) {
      this.readPair('competition', words.slice(2), line);
    } else if (words[0] === 'weights' && words.length > 1 && words.slice(1).every(isListedWeight)) {
      this.listLength = words.length - 1;
      for (let i = 1; i < words.length; i++) this.add('miniC2D', i % 2 ? (i + 1) / 2 : -i / 2, words[i], line);
    } else return false;
    return true;
  }

  /** `LITERAL WEIGHT`, and perhaps a closing 0. */
  readPair(dialect: Dialect, words: readonly string[], line: number): void {
    const place = { file: this.file, line };
    if (words.some((word) => /\d[ij]$/.test(word))) throw new InputError('complex weights are not supported', place);
    if (words.length < 2 || words.length > 3 || (words.length === 3 && words[2] !== '0')) {
      throw new InputError(`expected a literal and its weight, but found ${quote(words.join(' '))}`, place);
    }
    if (!/^[+-]?\d+$/.test(words[0])) throw new InputError(`${quote(words[0])} is not a literal`, place);
    this.add(dialect, Number(words[0]), words[1], line);
  }

  add(dialect: Dialect, literal: number, text: string, line: number): void {
    const place = { file: this.file, line };
    if (this.dialect === undefined) [this.dialect, this.firstLine] = [dialect, line];
    if (this.dialect !== dialect) {
      throw new InputError(`a weight in ${dialect} style after ${this.dialect} style; their defaults differ`, place);
    }
    let weight = this.parsed.get(text);
    if (weight === undefined) {
      weight = parseWeight(text, place);
      if (this.parsed.size < 1000) this.parsed.set(text, weight);
    }
    const earlier = this.given.get(literal);
    if (earlier !== undefined && !equal(earlier.weight, weight)) this.contradiction ??= { literal, line };
    this.given.set(literal, { weight, line });
    if (this.given.size > MAX_WEIGHTED_VARIABLES * 2) throw tooMany(place);
  }

  /** How many literals `complete` may weigh. */
  completedSize(variables: number): number {
    return 2 * (this.dialect === 'Cachet' ? variables : Math.min(variables, this.given.size));
  }

  /** Call once all lines are read. */
  check(variables: number): void {
    if (this.completedSize(variables) > 2 * MAX_WEIGHTED_VARIABLES)
      throw tooMany({ file: this.file, line: this.firstLine });
    if (this.dialect === 'miniC2D' && this.listLength !== 2 * variables) {
      const message = `"c weights" lists ${this.listLength} numbers, but ${variables} variables need ${2 * variables}`;
      throw new InputError(message, { file: this.file, line: this.firstLine });
    }
    for (const [literal, { line }] of this.given) {
      if (literal !== 0 && Math.abs(literal) <= variables) continue;
      throw new InputError(`a weight for ${literal}, but the variables are 1..${variables}`, { file: this.file, line });
    }
  }

  /** The weights of the shown variables, with the dialect's rules applied where the file is silent. */
  complete({ variables, projection, missingWeight, describe, warn }: Completion): Map<number, Rational> {
    const { given, dialect, file } = this;
    const weights = new Map<number, Rational>();
    const shown = projection && new Set(projection);
    const rule = missingWeight ?? (dialect === 'competition' ? 'complement' : 'one');
    let hidden: number | undefined;
    let lonely: number | undefined;
    for (const [literal, { weight, line }] of given) {
      if (shown?.has(Math.abs(literal)) === false) {
        if (!equal(weight, ONE) && !(dialect === 'Cachet' && isUnweighted(weight))) hidden ??= literal;
        continue;
      }
      if (dialect === 'Cachet' && isUnweighted(weight)) continue;
      weights.set(literal, weight);
      if (given.has(-literal)) continue;
      const isProbability = weight.numerator >= 0n && weight.numerator <= weight.denominator;
      if (!isProbability && (dialect === 'Cachet' || (rule === 'complement' && missingWeight === undefined))) {
        const fix = dialect === 'Cachet' ? 'a Cachet weight is a probability, or -1' : `weigh both or ${CHOOSE}`;
        throw new InputError(`only ${describe(literal)} has a weight, and it is outside [0, 1]; ${fix}`, {
          file,
          line,
        });
      }
      weights.set(-literal, dialect === 'Cachet' || rule === 'complement' ? complement(weight) : ONE);
      if (dialect !== 'Cachet' && missingWeight === undefined) lonely ??= literal;
    }
    for (let variable = 1; dialect === 'Cachet' && variable <= variables; variable++) {
      if (given.has(variable) || given.has(-variable) || shown?.has(variable) === false) continue;
      weights.set(variable, HALF).set(-variable, HALF);
    }
    const warnAbout = (literal: number | undefined, message: (name: string) => string, line?: number): void => {
      if (literal !== undefined) warn(message(describe(literal)), { file, line: line ?? given.get(literal)?.line });
    };
    const { literal: twice, line } = this.contradiction ?? {};
    warnAbout(twice, (name) => `${name} has two different weights; the later one counts`, line);
    warnAbout(hidden, (name) => `the weights of variables that are not shown, such as ${name}, are dropped`);
    const assumed = rule === 'one' ? '1' : '1 - w';
    warnAbout(
      lonely,
      (name) => `where only one literal has a weight w, as ${name}, the other weighs ${assumed}; ${CHOOSE}`,
    );
    return weights;
  }
}

export type MissingWeight = 'complement' | 'one';

export interface Completion {
  readonly variables: number;
  readonly projection: readonly number[] | undefined;
  readonly missingWeight: MissingWeight | undefined;
  readonly describe: (literal: number) => string;
  readonly warn: Warn;
}

const HALF = new Rational(1n, 2n);
const CHOOSE = 'choose with --missing-weight complement|one';

function tooMany(place: Place): InputError {
  return new InputError(`past the limit of ${MAX_WEIGHTED_VARIABLES} weighted variables`, place);
}

/** Cachet's mark for a variable whose literals both weigh 1. */
function isUnweighted({ numerator, denominator }: Rational): boolean {
  return numerator === -1n && denominator === 1n;
}

/** A decimal comma still marks the line as weights, so that it is refused and not skipped as prose. */
function isListedWeight(word: string): boolean {
  return isNumeral(word) || /^[+-]?\d*,\d+$/.test(word);
}
