import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { fold } from '../../base/fold.js';
import type { Builder } from '../../logic/builder.js';
import { between } from '../../logic/linear.js';
import { FALSE, TRUE, type Term, type Terms } from '../../logic/terms.js';
import { complement, Rational } from '../../numbers/rational.js';
import type { Gap } from '../cnf/annotations.js';
import type { XmlElement } from '../text/xml.js';
import { CommonCauses, type CommonCause } from './common-causes.js';
import { contentOf, refuseCycle, type Definition, type Definitions, type Node } from './definitions.js';
import type { Probabilities } from './expressions.js';
import type { Settings } from './settings.js';

export const REFERENCES = ['event', 'gate', 'basic-event', 'house-event'];

/** The house events that an event tree has set on the way to some point. */
export type Flavour = ReadonlyMap<Definition, boolean>;

/** Turns the formulas of a model into terms. A basic event becomes a variable when it is first met. */
export class Formulas {
  readonly missing: Gap[] = [];
  private readonly causes: CommonCauses;
  private readonly variables = new Map<Definition, Term>();
  /** By the text of a flavour: the terms of the gates. */
  private readonly known = new Map<string, Map<Node, Term | undefined>>();

  constructor(
    readonly builder: Builder,
    readonly definitions: Definitions,
    readonly probabilities: Probabilities,
    private readonly settings: Settings,
    readonly isWeighted: boolean,
  ) {
    this.causes = new CommonCauses(definitions);
  }

  termOf(root: Node, flavour: Flavour = new Map()): Steps<Term> {
    const key = JSON.stringify(Array.from(flavour, ([{ name }, value]) => [name, value]).sort());
    if (!this.known.has(key)) this.known.set(key, new Map());
    const folding = {
      childrenOf: (node: Node): Node[] => this.childrenOf(node),
      combine: (node: Node, operands: Term[]): Steps<Term> => this.combine(node, operands, flavour),
      onCycle: refuseCycle,
    };
    return fold(root, folding, this.builder.budget, this.known.get(key));
  }

  private childrenOf(node: Node): Node[] {
    if (REFERENCES.includes(node.element.name)) return [this.definitions.resolve(node)];
    if (node.element.name !== 'define-basic-event') return contentOf(node);
    return (node as Definition).group ? this.causes.of(node as Definition) : [];
  }

  private *combine(node: Node, operands: Term[], flavour: Flavour): Steps<Term> {
    const [{ terms }, definition] = [this.builder, node as Definition];
    if (node.element.name === 'define-basic-event')
      return definition.group
        ? terms.or(operands)
        : (this.variables.get(definition) ?? (yield* this.declare(definition)));
    if (node.element.name === 'define-house-event') {
      const setting = flavour.get(definition) ?? this.settings.valueOf(definition)?.numerator;
      if (setting !== undefined) return setting ? TRUE : FALSE;
    }
    return yield* termOf(node.element, operands, terms);
  }

  private *declare(event: Definition): Steps<Term> {
    const variable = this.builder.declare(event.name);
    this.variables.set(event, variable);
    const setting = this.settings.valueOf(event);
    if (!this.isWeighted) return variable;
    const { file, line } = event.element;
    const probability = setting ?? (yield* this.probabilityOf(event));
    if (probability instanceof Rational) this.builder.weigh(variable, probability, complement(probability));
    else this.missing.push({ variable, file, line, ...(probability && { fault: probability }) });
    return variable;
  }

  private *probabilityOf(event: Definition & Partial<CommonCause>): Steps<Rational | InputError | undefined> {
    for (const input of event.inputs ?? []) {
      const value = yield* this.probabilities.of(input);
      if (value instanceof InputError) return value;
    }
    return contentOf(event).length === 0 ? undefined : yield* this.probabilities.of(event.law ?? event);
  }
}

function* termOf(element: XmlElement, operands: Term[], terms: Terms): Steps<Term> {
  const taking = (least: number, most = least): Term[] => (element.expectCount(operands.length, least, most), operands);
  const bound = (name: string): number => {
    const text = element.attribute(name).trim();
    return /^\d+$/.test(text) ? Number(text) : element.refuse(`"${name}" is a whole number, not ${quote(text)}`);
  };
  if (REFERENCES.includes(element.name)) return operands[0];
  switch (element.name) {
    case 'define-gate':
      return taking(1)[0];
    case 'define-house-event':
      return taking(0, 1)[0] ?? FALSE;
    case 'constant':
    case 'bool':
      return element.flag('value') ? TRUE : FALSE;
    case 'not':
      return -taking(1)[0];
    case 'and':
      return terms.and(taking(1, Infinity));
    case 'or':
      return terms.or(taking(1, Infinity));
    case 'nand':
      return -terms.and(taking(1, Infinity));
    case 'nor':
      return -terms.or(taking(1, Infinity));
    case 'xor':
      return terms.parity(taking(1, Infinity));
    case 'iff':
      return taking(2, Infinity).reduce((a, b) => terms.iff(a, b));
    case 'imply':
      return terms.implies(taking(2)[0], operands[1]);
    case 'atleast':
      return yield* between(terms, taking(1, Infinity), bound('min'), Infinity);
    case 'cardinality':
      return yield* between(terms, taking(1, Infinity), bound('min'), bound('max'));
    default:
      return element.refuse(`${element.tag} is not supported in a gate`);
  }
}
