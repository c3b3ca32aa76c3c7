import { MAX_VARIABLES, MAX_WEIGHTED_VARIABLES } from '../formula/bounds.js';
import type { Budget, Steps } from '../formula/budget.js';
import { InputError, quote, type Place, type Warn } from '../formula/errors.js';
import { shownMarks } from '../formula/formula.js';
import { IntList } from '../formula/int-list.js';
import { bitLength } from '../formula/integers.js';
import { isShort } from '../formula/long.js';
import { fromDimacs } from '../formula/problem.js';
import { complement, coprime, equal, ONE, type Rational } from '../formula/rational.js';
import { isNumeral, parseShortWeight, parseWeight } from '../formula/weight.js';
import { firstUnlike } from './words.js';

export type Dialect = 'competition' | '2020' | 'Cachet' | 'd4' | 'miniC2D' | 'pairs';
export type MissingWeight = 'complement' | 'one';

export interface Completion {
  readonly variables: number;
  readonly projection: readonly number[] | undefined;
  readonly missingWeight: MissingWeight | undefined;
  readonly describe: (literal: number) => string;
  readonly warn: Warn;
}

const PLAIN_LINE = /^(?:c\s+p\s+weight|w)\s+(-?\d+)\s+(\S+)(\s+0)?$/;
const HALF = coprime(1n, 2n);
const CHOOSE = 'choose with --missing-weight complement|one';
/** A Map doubles its table at once, and the old one lingers. */
const BYTES_PER_WEIGHT = 80;

/** The weights that a file gives, before any rule fills in the rest. */
export class WeightLines {
  dialect: Dialect | undefined;
  /** In the file's order, with repeats. */
  readonly literals = new IntList();
  private readonly weights: Rational[] = [];
  private readonly lines = new IntList();
  /** The length of a miniC2D line, which must fit the number of variables. */
  private listLength = 0;

  constructor(
    readonly file: string | undefined,
    private readonly budget: Budget,
  ) {}

  /** Weights that are already settled: a literal that is not listed weighs 1. */
  static *of(weights: ReadonlyMap<number, Rational>, file: string | undefined, budget: Budget): Steps<WeightLines> {
    const lines = new WeightLines(file, budget);
    yield* budget.each(weights, 30, ([literal, weight]) => {
      lines.store('pairs', literal, weight, 0);
      if (!weights.has(-literal)) lines.store('pairs', -literal, ONE, 0);
    });
    return lines;
  }

  get firstLine(): number | undefined {
    return this.placeOf(0).line;
  }

  /** The fast way through millions of lines. Says whether it was a plain one; `closed` is the dialect of `w L W 0`. */
  readPlainLine(text: string, line: number, closed: Dialect): boolean {
    const match = PLAIN_LINE.exec(text);
    const weight = match === null ? undefined : parseShortWeight(match[2]);
    if (match === null || weight === undefined) return false;
    this.store(text[0] === 'c' ? 'competition' : match[3] ? closed : 'Cachet', Number(match[1]), weight, line);
    return true;
  }

  /** Takes a comment's words after the `c`, and says whether they were weights. */
  *readComment(words: readonly string[], line: number): Steps<boolean> {
    if (words[0] === 'p' && words[1] === 'weight' && /^[+-]?\d/.test(words[2] ?? '')) {
      yield* this.readPair('competition', words.slice(2), line);
      return true;
    }
    if (words[0] !== 'weights' || words.length === 1) return false;
    if ((yield* firstUnlike(words.slice(1), isListedWeight, this.budget)) >= 0) return false;
    this.listLength = words.length - 1;
    for (let i = 1; i < words.length; i++) yield* this.add('miniC2D', i % 2 ? (i + 1) / 2 : -i / 2, words[i], line);
    return true;
  }

  /** `LITERAL WEIGHT`, and perhaps a closing 0. */
  *readPair(dialect: Dialect, words: readonly string[], line: number): Steps {
    const place = { file: this.file, line };
    const hasTwoParts = words.length === 4 && isNumeral(words[2]) && words[3] === '0';
    if (hasTwoParts || words.some((word) => /\d[ij]$/.test(word.slice(-2))))
      throw new InputError('complex weights are not supported', place);
    if (words.length < 2 || words.length > 3 || (words.length === 3 && words[2] !== '0')) {
      throw new InputError(`expected a literal and its weight, but found ${quote(words.join(' '))}`, place);
    }
    if (!/^[+-]?\d+$/.test(words[0])) throw new InputError(`${quote(words[0])} is not a literal`, place);
    yield* this.add(dialect, Number(words[0]), words[1], line);
  }

  *add(dialect: Dialect, literal: number, text: string, line: number): Steps {
    this.store(dialect, literal, yield* parseWeight(text, { file: this.file, line }, this.budget), line);
  }

  /** Call once all lines are read. Only then is it known whose `w` lines they are: Cachet has none for a negative literal. */
  end(variables: number, after2020Header = false): void {
    const literals = this.literals.view();
    if (this.dialect === 'Cachet' && after2020Header) this.dialect = '2020';
    if (this.dialect === 'Cachet' && literals.some((literal) => literal < 0)) this.dialect = 'd4';
    if (this.halvesUnlisted && variables > MAX_WEIGHTED_VARIABLES) throw tooMany(this.placeOf(0));
    if (this.dialect === 'miniC2D' && this.listLength !== 2 * variables) {
      const message = `"c weights" lists ${this.listLength} numbers, but ${variables} variables need ${2 * variables}`;
      throw new InputError(message, this.placeOf(0));
    }
    const stray = literals.findIndex((literal) => literal === 0 || Math.abs(literal) > variables);
    if (stray >= 0)
      throw new InputError(
        `a weight for ${literals[stray]}, but the variables are 1..${variables}`,
        this.placeOf(stray),
      );
  }

  /** The weights of the shown variables, with the dialect's rules applied where the file is silent. */
  *complete(completion: Completion): Steps<Map<number, Rational>> {
    const { variables, describe, warn } = completion;
    const { dialect, budget } = this;
    const literals = this.literals.view();
    budget.reserve(BYTES_PER_WEIGHT * (this.halvesUnlisted ? 2 * variables : literals.length));
    const latest = yield* this.latestEntries(completion);
    const shown = shownMarks(completion);
    const weights = new Map<number, Rational>();
    const rule = this.ruleForLoneWeights(completion);
    let [hidden, lone, unlisted] = [-1, -1, 0];
    for (let entry = 0; entry < literals.length; entry++) {
      const literal = literals[entry];
      const weight = this.weights[entry];
      if (budget.spend(40)) yield;
      if (latest[fromDimacs(literal)] !== entry + 1 || (dialect === 'Cachet' && isUnweighted(weight))) continue;
      if (shown[Math.abs(literal)] === 0) {
        if (hidden < 0 && !equal(weight, ONE)) hidden = entry;
        continue;
      }
      weights.set(literal, weight);
      if (latest[fromDimacs(-literal)] === 0) {
        weights.set(-literal, rule === 'one' ? ONE : this.complementOf(entry, completion));
        if (lone < 0) lone = entry;
        budget.work += isShort(weight.denominator) ? 0 : bitLength(weight.denominator) >> 6;
      }
      if (weights.size > 2 * MAX_WEIGHTED_VARIABLES) throw tooMany(this.placeOf(entry));
    }
    for (let variable = 1; this.halvesUnlisted && variable <= variables; variable++) {
      if (latest[2 * variable] !== 0 || latest[2 * variable + 1] !== 0 || shown[variable] === 0) continue;
      weights.set(variable, HALF).set(-variable, HALF);
      unlisted ||= variable;
      if (budget.spend(80)) yield;
    }
    if (hidden >= 0)
      warn(
        `the weights of variables that are not shown, such as ${describe(literals[hidden])}, are dropped`,
        this.placeOf(hidden),
      );
    if (lone >= 0 && dialect !== 'Cachet' && completion.missingWeight === undefined) {
      const assumed = rule === 'one' ? '1' : '1 - w';
      warn(
        `where only one literal has a weight w, as ${describe(literals[lone])}, the other weighs ${assumed}; ${CHOOSE}`,
        this.placeOf(lone),
      );
    }
    if (unlisted > 0 && dialect === 'd4') {
      warn(
        `where a variable has no "w" line, as that of ${describe(unlisted)}, both literals weigh 1/2; d4 would take 1`,
        this.placeOf(0),
      );
    }
    return weights;
  }

  private get halvesUnlisted(): boolean {
    return this.dialect === 'Cachet' || this.dialect === 'd4';
  }

  private placeOf(entry: number): Place {
    return { file: this.file, line: this.lines.items[entry] || undefined };
  }

  private store(dialect: Dialect, literal: number, weight: Rational, line: number): void {
    if ((this.dialect ??= dialect) !== dialect) {
      throw new InputError(`a weight in ${dialect} style after ${this.dialect} style; their defaults differ`, {
        file: this.file,
        line,
      });
    }
    if (Math.abs(literal) > MAX_VARIABLES)
      throw new InputError(`a weight for ${literal}, which is past the limit on variables`, { file: this.file, line });
    this.literals.push(literal);
    this.weights.push(weight);
    this.lines.push(line);
  }

  /** By literal, as the engines number them: its last entry plus one, or 0. */
  private *latestEntries({ variables, describe, warn }: Completion): Steps<Int32Array> {
    const { literals, weights } = this;
    const latest = new Int32Array(2 * variables + 2);
    let warned = false;
    for (let entry = 0; entry < literals.size; entry++) {
      const slot = fromDimacs(literals.items[entry]);
      if (latest[slot] !== 0 && !warned && !equal(weights[latest[slot] - 1], weights[entry])) {
        warn(`${describe(literals.items[entry])} has two different weights; the later one counts`, this.placeOf(entry));
        warned = true;
      }
      latest[slot] = entry + 1;
      if (this.budget.spend(4)) yield;
    }
    return latest;
  }

  private ruleForLoneWeights({ missingWeight }: Completion): MissingWeight {
    if (this.dialect === 'Cachet') return 'complement';
    return missingWeight ?? (this.dialect === 'competition' || this.dialect === 'd4' ? 'complement' : 'one');
  }

  /** Unless the user has asked for it, 1 - w is taken only of a probability. */
  private complementOf(entry: number, { missingWeight, describe }: Completion): Rational {
    const weight = this.weights[entry];
    const isProbability = weight.numerator >= 0n && weight.numerator <= weight.denominator;
    if (isProbability || (missingWeight !== undefined && this.dialect !== 'Cachet')) return complement(weight);
    const fix = this.dialect === 'Cachet' ? 'a Cachet weight is a probability, or -1' : `weigh both or ${CHOOSE}`;
    const message = `only ${describe(this.literals.items[entry])} has a weight, and it is outside [0, 1]; ${fix}`;
    throw new InputError(message, this.placeOf(entry));
  }
}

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
