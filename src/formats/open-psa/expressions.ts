import type { Steps } from '../../base/budget.js';
import { quote } from '../../base/errors.js';
import { fold, type Folding } from '../../base/fold.js';
import { abs, bitLength } from '../../numbers/integers.js';
import { ONE, Rational } from '../../numbers/rational.js';
import { parseWeight } from '../../numbers/weight.js';
import type { Reading } from '../reading.js';
import type { XmlElement } from '../text/xml.js';
import { contentOf, refuseCycle, type Definition, type Definitions, type Node } from './definitions.js';

/** Parameters can square each other, so without a bound a short file could ask for any length. */
const MOST_BITS = 2 ** 17;

type Binary = (a: Rational, b: Rational) => Rational | undefined;

const plus = (a: Rational, b: Rational): Rational =>
  new Rational(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
const negative = (a: Rational): Rational => new Rational(-a.numerator, a.denominator);
const times: Binary = (a, b) => new Rational(a.numerator * b.numerator, a.denominator * b.denominator);
const over: Binary = (a, b) => (b.numerator === 0n ? undefined : times(a, new Rational(b.denominator, b.numerator)));
const isLess = (a: Rational, b: Rational): boolean => a.numerator * b.denominator < b.numerator * a.denominator;

/** Each takes any number of operands, from the left. */
const CHAINS = new Map<string, Binary>([
  ['add', plus],
  ['sub', (a, b) => plus(a, negative(b))],
  ['mul', times],
  ['div', over],
  ['min', (a, b) => (isLess(a, b) ? a : b)],
  ['max', (a, b) => (isLess(a, b) ? b : a)],
]);

/** By name and number of operands. A random deviate stands for its mean. */
const EXACT = new Map<string, (...operands: Rational[]) => Rational | undefined>([
  ['neg/1', negative],
  ['abs/1', (a) => new Rational(abs(a.numerator), a.denominator)],
  ['uniform-deviate/2', (least, most) => over(plus(least, most), new Rational(2n))],
  ['normal-deviate/2', (mean) => mean],
  ['lognormal-deviate/3', (mean) => mean],
  ['gamma-deviate/2', times],
  ['beta-deviate/2', (alpha, beta) => over(alpha, plus(alpha, beta))],
]);

/** The same for those whose values are not rational. */
const ROUNDED = new Map<string, (...operands: number[]) => number>([
  ['exponential/2', (rate, time) => -Math.expm1(-rate * time)],
  ['Weibull/4', (scale, shape, shift, time) => (time <= shift ? 0 : -Math.expm1(-(((time - shift) / scale) ** shape)))],
  [
    'GLM/4',
    (onDemand, failure, repair, time) =>
      onDemand - (failure / (failure + repair) - onDemand) * Math.expm1(-(failure + repair) * time),
  ],
  ['lognormal-deviate/2', (mu, sigma) => Math.exp(mu + sigma ** 2 / 2)],
  ['pi/0', () => Math.PI],
  ['pow/2', Math.pow],
  ['exp/1', Math.exp],
  ['log/1', Math.log],
  ['log10/1', Math.log10],
  ['sqrt/1', Math.sqrt],
]);

/** The probabilities of basic events, from their expressions and the parameters. */
export class Probabilities implements Folding<Node, Rational> {
  private readonly known = new Map<Node, Rational | undefined>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly definitions: Definitions,
    private readonly reading: Reading,
  ) {}

  *of(event: Definition): Steps<Rational> {
    if (contentOf(event).length === 0) event.element.refuse(`the basic event ${quote(event.name)} has no probability`);
    const value = yield* fold(event, this, this.reading.budget, this.known);
    if (value.numerator >= 0n && !isLess(ONE, value)) return value;
    return event.element.refuse(
      `the probability of ${quote(event.name)} is ${value.toNumber()}, which is outside [0, 1]`,
    );
  }

  childrenOf(node: Node): Node[] {
    return node.element.name === 'parameter' ? [this.definitions.resolve(node)] : contentOf(node);
  }

  onCycle(node: Node): never {
    refuseCycle(node);
  }

  *combine({ element }: Node, operands: Rational[]): Steps<Rational> {
    const { budget, missionTime } = this.reading;
    const { name } = element;
    if (['parameter', 'define-parameter', 'define-basic-event'].includes(name)) {
      element.expectCount(operands.length, 1);
      return operands[0];
    }
    if (name === 'float' || name === 'int')
      return yield* parseWeight(element.attribute('value').trim(), element, budget);
    if (name === 'bool') return new Rational(element.flag('value') ? 1n : 0n);
    if (name === 'system-mission-time')
      return missionTime ?? element.refuse('the model needs a mission time: give --mission-time');
    if (name.endsWith('-deviate')) this.warnOnce(element, 'is taken at its mean');

    const chain = CHAINS.get(name === 'mean' ? 'add' : name);
    if (chain !== undefined) {
      element.expectCount(operands.length, 1, Infinity);
      let value = operands[0];
      yield* budget.each(operands.slice(1), 0, (operand) => (value = this.checked(chain(value, operand), element)));
      return name === 'mean' ? new Rational(value.numerator, value.denominator * BigInt(operands.length)) : value;
    }
    const key = `${name}/${operands.length}`;
    const exact = EXACT.get(key);
    if (exact !== undefined) return this.checked(exact(...operands), element);
    const rounded =
      ROUNDED.get(key) ?? element.refuse(`${element.tag} with ${operands.length} operands is not supported`);
    const value = rounded(...operands.map((operand) => operand.toNumber()));
    if (!Number.isFinite(value)) element.refuse(`${element.tag} has no finite value for these operands`);
    this.warnOnce(element, 'is computed in doubles, so the result has only about 15 true digits');
    return yield* parseWeight(`${value}`, element, budget);
  }

  private checked(value: Rational | undefined, element: XmlElement): Rational {
    if (value === undefined) element.refuse(`${element.tag} divides by zero`);
    const bits = bitLength(abs(value.numerator) | value.denominator);
    this.reading.budget.work += 100 + 50 * bits;
    return bits <= MOST_BITS ? value : element.refuse(`this value is past the limit of ${MOST_BITS} bits`);
  }

  private warnOnce(element: XmlElement, what: string): void {
    if (!this.warned.has(what)) this.reading.warn(`${element.tag} ${what}`, element);
    this.warned.add(what);
  }
}
