import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { fold, type Folding } from '../../base/fold.js';
import { rounded } from '../../numbers/elementary.js';
import { abs, bitLength } from '../../numbers/integers.js';
import { complement, nearestDouble, ONE, Rational, ZERO, type Fraction } from '../../numbers/rational.js';
import { parseWeight } from '../../numbers/weight.js';
import type { Reading } from '../reading.js';
import type { XmlElement } from '../text/xml.js';
import { contentOf, refuseCycle, type Definition, type Definitions, type Node } from './definitions.js';
import { CHAINS, compare, COMPARISONS, EXACT, minus, ROUNDED } from './operations.js';
import type { Settings } from './settings.js';

/** Parameters can square each other, so without a bound a short file could ask for any length. */
const MOST_BITS = 2 ** 17;
/** Above this it is the complement of a probability that is rounded, so that both keep their digits. */
const NEARLY_CERTAIN = 0.9;
const WORK_OF_A_SERIES = 20_000;

/** A `Rational` is exact, and any other fraction is rounded. A fault counts only if the value is used. */
type Value = Fraction | InputError;

/** Tells whether a `<test-initiating-event>` or a `<test-functional-event>` holds. */
export type Tester = (test: XmlElement) => boolean;

/** The probabilities of basic events, from their expressions and the parameters. */
export class Probabilities implements Folding<Node, Value> {
  private readonly known = new Map<Node, Value | undefined>();
  private readonly warned = new Set<string>();
  private tester: Tester | undefined;

  constructor(
    private readonly definitions: Definitions,
    private readonly settings: Settings,
    private readonly reading: Reading,
  ) {}

  /** Of an event that has an expression. */
  *of(event: Definition): Steps<Rational | InputError> {
    const value = yield* fold<Node, Value>(event, this, this.reading.budget, this.known);
    if (value instanceof InputError) return value;
    const near = nearestDouble(value);
    const probability = value instanceof Rational ? value : Number.isFinite(near) && (yield* this.shorten(value));
    if (probability && probability.numerator >= 0n && probability.numerator <= probability.denominator)
      return probability;
    return new InputError(`the probability of ${quote(event.name)} is ${near}, which is outside [0, 1]`, event.element);
  }

  /** Of an expression at one point of an event tree. No value is kept, since any may depend on the path. */
  *along(node: Node, tester: Tester): Steps<Rational> {
    this.tester = tester;
    const value = yield* fold<Node, Value>(node, this, this.reading.budget);
    this.tester = undefined;
    if (value instanceof InputError) throw value;
    if (value instanceof Rational) return value;
    return Number.isFinite(nearestDouble(value))
      ? yield* this.shorten(value)
      : node.element.refuse('this value is too large');
  }

  childrenOf(node: Node): Node[] {
    if (this.settingOf(node) !== undefined) return [];
    if (node.element.name === 'switch')
      return contentOf(node).flatMap((own) => (own.element.name === 'case' ? contentOf(own) : own));
    if (node.element.name !== 'parameter') return contentOf(node);
    const parameter = this.definitions.lookUp(node);
    return parameter === undefined ? [] : [parameter];
  }

  onCycle(node: Node): never {
    refuseCycle(node);
  }

  *combine(node: Node, operands: Value[]): Steps<Value> {
    try {
      const { name } = node.element;
      const setting = this.settingOf(node);
      if (setting !== undefined) return setting;
      if (name === 'parameter') this.definitions.resolve(node);
      if (name === 'ite' || name === 'switch') return choose(node, operands);
      return operands.find(isFault) ?? (yield* this.apply(node.element, operands as Fraction[]));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  private settingOf(node: Node): Rational | undefined {
    return node.element.name === 'define-parameter' ? this.settings.valueOf(node as Definition) : undefined;
  }

  private *apply(element: XmlElement, operands: Fraction[]): Steps<Fraction> {
    const { budget, missionTime } = this.reading;
    const { name } = element;
    if (['parameter', 'define-parameter', 'define-basic-event'].includes(name)) {
      element.expectCount(operands.length, 1);
      return operands[0];
    }
    if (name === 'float' || name === 'int')
      return yield* parseWeight(element.attribute('value').trim(), element, budget);
    if (name === 'bool') return element.flag('value') ? ONE : ZERO;
    if (this.tester && /^test-(initiating|functional)-event$/.test(name)) return this.tester(element) ? ONE : ZERO;
    if (name === 'system-mission-time')
      return missionTime ?? element.refuse('the model needs a mission time: give --mission-time');
    if (name.endsWith('-deviate')) this.warnOnce(element, 'is taken at its mean');

    const isRounded = operands.some((operand) => !(operand instanceof Rational));
    const checked = (value: Fraction | undefined): Fraction => this.checked(value, isRounded, element);
    const signs = COMPARISONS.get(name);
    if (signs !== undefined) {
      element.expectCount(operands.length, 2);
      return signs.includes(compare(operands[0], operands[1], isRounded)) ? ONE : ZERO;
    }
    const chain = CHAINS.get(name === 'mean' ? 'add' : name);
    if (chain !== undefined) {
      element.expectCount(operands.length, 1, Infinity);
      let value = operands[0];
      yield* budget.each(operands.slice(1), 0, (operand) => (value = checked(chain(value, operand))));
      const divisor = name === 'mean' ? BigInt(operands.length) : 1n;
      return checked({ numerator: value.numerator, denominator: value.denominator * divisor });
    }
    const key = `${name}/${operands.length}`;
    const exact = EXACT.get(key);
    if (exact !== undefined) return checked(exact(...operands));
    const operation =
      ROUNDED.get(key) ?? element.refuse(`${element.tag} with ${operands.length} operands is not supported`);
    budget.work += WORK_OF_A_SERIES;
    const value = operation(...operands) ?? element.refuse(`${element.tag} has no finite value for these operands`);
    this.warnOnce(element, 'is not rational, so the result has only about 15 true digits');
    return this.checked(value, true, element);
  }

  private checked(value: Fraction | undefined, isRounded: boolean, element: XmlElement): Fraction {
    if (value === undefined) element.refuse(`${element.tag} divides by zero`);
    const own = isRounded ? rounded(value) : new Rational(value.numerator, value.denominator);
    const bits = bitLength(abs(own.numerator) | own.denominator);
    this.reading.budget.work += 100 + (isRounded ? 1 : 50) * bits;
    return bits <= MOST_BITS ? own : element.refuse(`this value is past the limit of ${MOST_BITS} bits`);
  }

  /** The digits of a double are enough, and longer weights would slow the count. */
  private *shorten(value: Fraction): Steps<Rational> {
    const decimal = (own: Fraction): Steps<Rational> => parseWeight(`${nearestDouble(own)}`, {}, this.reading.budget);
    if (nearestDouble(value) <= NEARLY_CERTAIN) return yield* decimal(value);
    return complement(yield* decimal(minus(ONE, value)));
  }

  private warnOnce(element: XmlElement, what: string): void {
    if (!this.warned.has(what)) this.reading.warn(`${element.tag} ${what}`, element);
    this.warned.add(what);
  }
}

function isFault(value: Value): value is InputError {
  return value instanceof InputError;
}

/** The operands are pairs of a condition and a value, and then the value for when no condition holds. */
function choose(node: Node, operands: readonly Value[]): Value {
  const { element } = node;
  if (element.name === 'ite') element.expectCount(operands.length, 3);
  const parts = element.name === 'switch' ? contentOf(node) : [];
  for (const [index, part] of parts.entries()) {
    if ((part.element.name === 'case') !== index < parts.length - 1)
      part.element.refuse('a <switch> has cases, and then one value for when none holds');
    if (part.element.name === 'case') part.element.expectCount(contentOf(part).length, 2);
  }
  element.expectCount(operands.length, 1, Infinity);
  for (let i = 0; i + 1 < operands.length; i += 2) {
    const condition = operands[i];
    if (isFault(condition)) return condition;
    if (condition.numerator !== 0n) return operands[i + 1];
  }
  return operands[operands.length - 1];
}
