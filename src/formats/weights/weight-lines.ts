import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { MAX_VARIABLES, MAX_WEIGHTED_VARIABLES } from '../../formula/bounds.js';
import { shownMarks } from '../../formula/formula.js';
import { fromDimacs } from '../../formula/problem.js';
import { WeightList, WeightTable } from '../../formula/weight-table.js';
import type { Weights } from '../../formula/weights.js';
import { Complex, equalScalars, type Scalar } from '../../numbers/complex.js';
import { ONE } from '../../numbers/rational.js';
import { looksComplex, parseParts, parseScalar } from '../../numbers/scalar-text.js';
import { isNumeral, parseShortWeight } from '../../numbers/weight.js';
import { firstUnlike } from '../text/words.js';
import { PlainWeight } from './plain-weight.js';

export type Dialect = 'competition' | '2020' | 'Cachet' | 'd4' | 'miniC2D' | 'PBCount' | 'PBCounter' | 'pairs';
export type MissingWeight = 'complement' | 'one';

export interface Completion {
  readonly variables: number;
  readonly projection: readonly number[] | undefined;
  readonly missingWeight: MissingWeight | undefined;
  readonly describe: (literal: number) => string;
  readonly warn: Warn;
}

const CHOOSE = 'choose with --missing-weight complement|one';

/** The weights that a file gives, before any rule fills in the rest. */
export class WeightLines {
  dialect: Dialect | undefined;
  /** Whether some weight is written as a complex number, or the file says so. */
  isComplex = false;
  /** In the file's order, with repeats. */
  readonly literals = new IntList();
  private readonly weights = new WeightList();
  private readonly plain = new PlainWeight();
  private readonly lines = new IntList();
  /** The length of a miniC2D line, which must fit the number of variables. */
  private listLength = 0;

  constructor(
    readonly file: string | undefined,
    private readonly budget: Budget,
  ) {}

  /** Weights that are already settled: a literal that is not listed weighs 1. */
  static *of(weights: Weights, file: string | undefined, budget: Budget): Steps<WeightLines> {
    const lines = new WeightLines(file, budget);
    lines.isComplex = weights.isComplex;
    yield* budget.each(weights, 30, ([literal, weight]) => {
      for (const own of weights.get(-literal) === undefined ? [literal, -literal] : [literal]) {
        lines.store('pairs', own, 0);
        lines.weights.push(own === literal ? weight : ONE);
      }
    });
    return lines;
  }

  get firstLine(): number | undefined {
    return this.placeOf(0).line;
  }

  /** The fast way through millions of lines. Says whether it was a plain one; `closed` is the dialect of `w L W 0`. */
  readPlainLine(text: string, line: number, closed: Dialect): boolean {
    const { plain, weights } = this;
    if (!plain.scan(text)) return false;
    const other = plain.other === undefined || plain.isDecimal ? plain.other : parseShortWeight(plain.other);
    if (other !== undefined) weights.push(other);
    else if (plain.other === undefined) weights.pushDecimal(plain.digits, plain.places);
    else return false;
    this.store(text[0] === 'c' ? 'competition' : plain.closed ? closed : 'Cachet', plain.literal, line);
    return true;
  }

  /** Takes a comment's words after the `c`, and says whether they were weights. */
  *readComment(words: readonly string[], line: number): Steps<boolean> {
    if (words[0] === 'p' && /^(weight|complex)$/.test(words[1]) && /^[+-]?\d/.test(words[2] ?? '')) {
      const hasTwoParts = words[1] === 'complex' || (words.length === 6 && isNumeral(words[4]));
      yield* hasTwoParts ? this.readParts(words.slice(2), line) : this.readPair('competition', words.slice(2), line);
      return true;
    }
    if (words[0] !== 'weights' || words.length === 1) return false;
    if ((yield* firstUnlike(words.slice(1), isListedWeight, this.budget)) >= 0) return false;
    this.listLength = words.length - 1;
    for (let i = 1; i < words.length; i++) yield* this.add('miniC2D', i % 2 ? (i + 1) / 2 : -i / 2, words[i], line);
    return true;
  }

  /** `LITERAL WEIGHT`, and perhaps a closing 0. A complex weight may be several words. */
  *readPair(dialect: Dialect, words: readonly string[], line: number): Steps {
    const end = Math.max(2, words.findLastIndex(looksComplex) + 1);
    const literal = this.literalOf(words, end, 'its weight', line);
    yield* this.add(dialect, literal, words.slice(1, end).join(' '), line);
  }

  *add(dialect: Dialect, literal: number, text: string, line: number): Steps {
    this.addScalar(dialect, literal, yield* parseScalar(text, { file: this.file, line }, this.budget), line);
  }

  *addParts(dialect: Dialect, literal: number, [real, imaginary]: readonly string[], line: number): Steps {
    this.addScalar(dialect, literal, yield* parseParts(real, imaginary, { file: this.file, line }, this.budget), line);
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
  *complete(completion: Completion): Steps<Weights> {
    const { variables, describe, warn } = completion;
    const { dialect, weights, budget } = this;
    const literals = this.literals.view();
    const latest = yield* this.latestEntries(completion);
    const shown = shownMarks(completion);
    const slots = new Int32Array(latest.length);
    const [one, half] = [weights.pushDecimal(1, 0), weights.pushDecimal(5, 1)];
    let [hidden, lone, unlisted, weighted] = [-1, -1, 0, 0];
    for (let entry = 0; entry < literals.length; entry++) {
      const literal = fromDimacs(literals[entry]);
      if (budget.spend(10)) yield;
      // In Cachet's dialect, -1 marks a variable whose literals both weigh 1.
      if (latest[literal] !== entry + 1 || (dialect === 'Cachet' && weights.compare(entry, -1) === 0)) continue;
      if (shown[literal >> 1] === 0) {
        if (hidden < 0 && weights.compare(entry, 1) !== 0) hidden = entry;
        continue;
      }
      if (slots[literal ^ 1] === 0 && ++weighted > MAX_WEIGHTED_VARIABLES) throw tooMany(this.placeOf(entry));
      slots[literal] = entry + 1;
      if (latest[literal ^ 1] !== 0) continue;
      const rule = this.ruleForLone(entry, completion);
      if (rule === 'complement') this.checkProbability(entry, completion);
      slots[literal ^ 1] = rule === 'one' ? one + 1 : -slots[literal];
      if (lone < 0) lone = entry;
    }
    for (let variable = 1; this.halvesUnlisted && variable <= variables; variable++) {
      if (latest[2 * variable] !== 0 || latest[2 * variable + 1] !== 0 || shown[variable] === 0) continue;
      slots[2 * variable] = slots[2 * variable + 1] = half + 1;
      unlisted ||= variable;
    }
    if (hidden >= 0)
      warn(
        `the weights of variables that are not shown, such as ${describe(literals[hidden])}, are dropped`,
        this.placeOf(hidden),
      );
    if (lone >= 0 && dialect !== 'Cachet' && completion.missingWeight === undefined) {
      const assumed = this.ruleForLone(lone, completion) === 'one' ? '1' : '1 - w';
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
    return new WeightTable(weights, slots, this.isComplex);
  }

  private get halvesUnlisted(): boolean {
    return this.dialect === 'Cachet' || this.dialect === 'd4';
  }

  /** `LITERAL REAL IMAGINARY`, and perhaps a closing 0. */
  private readParts(words: readonly string[], line: number): Steps {
    const literal = this.literalOf(words, 3, 'the two parts of its complex weight', line);
    return this.addParts('competition', literal, words.slice(1), line);
  }

  /** The first of the words. There must be `count` of them before any closing 0. */
  private literalOf(words: readonly string[], count: number, expected: string, line: number): number {
    const place = { file: this.file, line };
    if (words.length !== count && (words.length !== count + 1 || words[count] !== '0'))
      throw new InputError(`expected a literal and ${expected}, but found ${quote(words.join(' '))}`, place);
    if (!/^[+-]?\d+$/.test(words[0])) throw new InputError(`${quote(words[0])} is not a literal`, place);
    return Number(words[0]);
  }

  private addScalar(dialect: Dialect, literal: number, weight: Scalar, line: number): void {
    this.isComplex ||= weight instanceof Complex;
    this.weights.push(weight);
    this.store(dialect, literal, line);
  }

  private placeOf(entry: number): Place {
    return { file: this.file, line: this.lines.items[entry] || undefined };
  }

  private store(dialect: Dialect, literal: number, line: number): void {
    if ((this.dialect ??= dialect) !== dialect) {
      throw new InputError(`a weight in ${dialect} style after ${this.dialect} style; their defaults differ`, {
        file: this.file,
        line,
      });
    }
    if (Math.abs(literal) > MAX_VARIABLES)
      throw new InputError(`a weight for ${literal}, which is past the limit on variables`, { file: this.file, line });
    this.literals.push(literal);
    this.lines.push(line);
  }

  /** By literal, as the engines number them: its last entry plus one, or 0. */
  private *latestEntries({ variables, describe, warn }: Completion): Steps<Int32Array> {
    const { literals, weights } = this;
    const latest = new Int32Array(2 * variables + 2);
    let warned = false;
    for (let entry = 0; entry < literals.size; entry++) {
      const slot = fromDimacs(literals.items[entry]);
      if (latest[slot] !== 0 && !warned && !equalScalars(weights.at(latest[slot] - 1), weights.at(entry))) {
        warn(`${describe(literals.items[entry])} has two different weights; the later one counts`, this.placeOf(entry));
        warned = true;
      }
      if (this.budget.spend(latest[slot] === 0 ? 4 : 50)) yield;
      latest[slot] = entry + 1;
    }
    return latest;
  }

  private ruleForLone(entry: number, { missingWeight }: Completion): MissingWeight {
    if (this.dialect === 'Cachet') return 'complement';
    if (this.dialect === 'PBCount') return missingWeight ?? (this.weights.compare(entry, 1) < 0 ? 'complement' : 'one');
    return missingWeight ?? (this.dialect === 'competition' || this.dialect === 'd4' ? 'complement' : 'one');
  }

  /** Unless the user has asked for it, 1 - w is taken only of a probability. */
  private checkProbability(entry: number, { missingWeight, describe }: Completion): void {
    const isProbability = this.weights.compare(entry, 0) >= 0 && this.weights.compare(entry, 1) <= 0;
    if (isProbability || (missingWeight !== undefined && this.dialect !== 'Cachet')) return;
    const fix = this.dialect === 'Cachet' ? 'a Cachet weight is a probability, or -1' : `weigh both or ${CHOOSE}`;
    const message = `only ${describe(this.literals.items[entry])} has a weight, and it is outside [0, 1]; ${fix}`;
    throw new InputError(message, this.placeOf(entry));
  }
}

function tooMany(place: Place): InputError {
  return new InputError(`past the limit of ${MAX_WEIGHTED_VARIABLES} weighted variables`, place);
}

/** A decimal comma still marks the line as weights, so that it is refused and not skipped as prose. */
function isListedWeight(word: string): boolean {
  return isNumeral(word) || (/^[\d.(+-]/.test(word) && looksComplex(word)) || /^[+-]?\d*,\d+$/.test(word);
}
