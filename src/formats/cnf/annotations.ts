import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { MAX_VARIABLES } from '../../formula/bounds.js';
import { COMPLEX_TASK, TASKS, type CheckedFormula, type MissingProbability, type Task } from '../../formula/formula.js';
import type { Scope } from '../../formula/names.js';
import { ONE, Rational, times } from '../../numbers/rational.js';
import { looksComplex } from '../../numbers/scalar-text.js';
import { isNumeral, parseWeight } from '../../numbers/weight.js';
import { NameLines } from '../names/name-lines.js';
import { UnreadDirectives } from '../text/directives.js';
import { firstUnlike, wordsOf } from '../text/words.js';
import { WeightLines } from '../weights/weight-lines.js';
import { VariableLines } from './variable-lines.js';

/** What a file says beside its constraints. Each `line` is the first of its kind. */
export interface Annotated extends Scope {
  readonly file: string | undefined;
  readonly task?: { readonly name: Task; readonly line?: number };
  readonly shown?: { readonly variables: ArrayLike<number>; readonly line?: number };
  readonly maximized?: { readonly variables: ArrayLike<number>; readonly line?: number };
  readonly weights: WeightLines;
  readonly multiplier?: { readonly value: Rational; readonly line?: number };
  readonly globalWeight?: { readonly value: Rational; readonly line?: number };
}

/** What a file says, before the task is settled. */
export interface CnfFile
  extends
    Annotated,
    Pick<CheckedFormula, 'clauses' | 'xors' | 'gates' | 'tables' | 'isNamed' | 'features' | 'sequences' | 'origins'> {
  /** Its weights are settled, and take the place of weight lines. */
  readonly distribution?: {
    readonly parameters: number;
    readonly weights: CheckedFormula['weights'];
    readonly missing?: readonly Gap[];
  };
}

/** An event without a probability. With a fault, it has an expression that gives none. */
export type Gap = MissingProbability & { readonly fault?: InputError };

export const INTEGER = /^[+-]?\d+$/;

/** Reads the lines that give a task, shown variables, weights, factors and names. */
export class Annotations {
  readonly weights: WeightLines;
  private readonly names: NameLines;
  private readonly directives: UnreadDirectives;
  private readonly shown = new VariableLines('shown', 'a projection');
  private readonly maximized = new VariableLines('maximised', '"c max"');
  private task: { readonly name: Task | typeof COMPLEX_TASK; readonly line: number } | undefined;
  private readonly factors: Pick<{ -readonly [K in keyof Annotated]: Annotated[K] }, 'multiplier' | 'globalWeight'> =
    {};

  constructor(
    private readonly file: string | undefined,
    private readonly scanner: { readonly line: number },
    warn: Warn,
    private readonly budget: Budget,
  ) {
    this.names = new NameLines(budget);
    this.directives = new UnreadDirectives(warn);
    this.weights = new WeightLines(file, budget);
  }

  *end(variables: number, after2020Header = false): Steps<Annotated> {
    const { file, weights } = this;
    weights.end(variables, after2020Header);
    const [shown, maximized] = [this.shown.end(variables, file), this.maximized.end(variables, file)];
    const task: Annotated['task'] = this.task && {
      name: this.task.name === COMPLEX_TASK ? (shown ? 'pwmc' : 'wmc') : this.task.name,
      line: this.task.line,
    };
    return { ...(yield* this.names.end(variables)), file, task, shown, maximized, weights, ...this.factors };
  }

  /** A comment is a directive only if it has a directive's whole shape; anything else is prose. */
  *readComment(line: string): Steps {
    const { budget } = this;
    if (!/^c(r|\s+(p|t|ind|max|weights|MUST))\s/.test(line)) return void (yield* this.names.read(line));
    const words = yield* wordsOf(line, budget);
    if (words.shift() === 'cr') return (yield* isList(words, budget)) ? yield* this.readShown(words) : undefined;
    if (yield* this.weights.readComment(words, this.line)) return;
    const [first, second] = words;
    if (first === 'ind' && (yield* isList(words.slice(1), budget))) yield* this.readShown(words.slice(1));
    else if (first === 'max' && words.length > 2 && words.at(-1) === '0' && (yield* isList(words.slice(1), budget))) {
      this.maximized.add(yield* this.readList(words.slice(1)), this.place);
    } else if (first === 't' && words.length === 2) this.readTask(second);
    else if (first === 'MUST' && words[2] === 'BY') yield* this.readMultiplier(second, words.slice(3));
    else if (first !== 'p') return;
    else if (second === 'show' && /^([+-]?\d|$)/.test(words[2] ?? '')) yield* this.readShown(words.slice(2));
    else if (second === 'gweight' && /^[+-]?\.?\d/.test(words[2] ?? '') && words.some(looksComplex)) {
      this.refuse('the global weight must be real: put a complex factor on a literal that is true');
    } else if (second === 'gweight' && isNumeral(words[2] ?? '')) {
      yield* this.multiply('globalWeight', yield* parseWeight(words[2], this.place, budget));
    } else this.directives.report(second, this.place);
  }

  private readTask(word: string): void {
    const name =
      word === 'wpmc' ? 'pwmc' : ([...TASKS, COMPLEX_TASK] as const).find((task) => task === word.toLowerCase());
    if (name === undefined && word.startsWith('amc'))
      this.refuse(`algebraic counting (${quote(word)}) is not supported, except as ${COMPLEX_TASK}`);
    if (name === undefined) return;
    this.weights.isComplex ||= name === COMPLEX_TASK;
    this.task ??= { name, line: this.line };
    if (this.task.name !== name) this.refuse(`this task contradicts the one on line ${this.task.line}`);
  }

  *readShown(words: readonly string[]): Steps {
    this.shown.add(yield* this.readList(words), this.place);
  }

  /** The integers up to a closing 0 or the end of the line. A remark may follow the 0, but no further number. */
  *readList(words: readonly string[]): Steps<number[]> {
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

  private get line(): number {
    return this.scanner.line;
  }

  private get place(): Place {
    return { file: this.file, line: this.line };
  }

  private refuse(message: string): never {
    throw new InputError(message, this.place);
  }
}

/** Whether words are meant as a list of numbers: nothing else, or from a number up to a closing 0. */
function* isList(words: readonly string[], budget: Budget): Steps<boolean> {
  const other = yield* firstUnlike(words, (word) => /^[+-]?\d[\d,;]*$/.test(word), budget);
  return words.length > 0 && other !== 0 && (other < 0 || words[other - 1] === '0' || words.at(-1) === '0');
}
