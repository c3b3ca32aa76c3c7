import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { fold, type Folding } from '../../base/fold.js';
import { Builder } from '../../logic/builder.js';
import { between } from '../../logic/linear.js';
import { FALSE, TRUE, type Term, type Terms } from '../../logic/terms.js';
import { complement, Rational } from '../../numbers/rational.js';
import type { CnfFile, Gap } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';
import { askForTop } from '../text/choice.js';
import type { XmlElement } from '../text/xml.js';
import { contentOf, Definitions, refuseCycle, type Definition, type Node } from './definitions.js';
import { Probabilities } from './expressions.js';
import { joinParts } from './parts.js';

const REFERENCES = ['event', 'gate', 'basic-event', 'house-event'];

/** A fault tree in the Open-PSA Model Exchange Format. Its variables are the basic events below the top, depth first. */
export function* readOpenPsa(reading: Reading): Steps<CnfFile> {
  const { budget } = reading;
  const root = yield* joinParts([reading, ...reading.more], budget);
  const definitions = yield* Definitions.of(root, reading.warn, budget);
  const probabilities = new Probabilities(definitions, reading);
  const builder = new Builder(budget, reading.keepsOrigins);
  builder.isDistribution = true;
  const missing: Gap[] = [];
  const folding: Folding<Node, Term> = {
    childrenOf(node) {
      if (node.element.name === 'define-basic-event') return [];
      return REFERENCES.includes(node.element.name) ? [definitions.resolve(node)] : contentOf(node);
    },
    *combine(node, operands): Steps<Term> {
      if (node.element.name !== 'define-basic-event') return yield* termOf(node.element, operands, builder.terms);
      const variable = builder.declare((node as Definition).name);
      if (!reading.isWeighted) return variable;
      const { file, line } = node.element;
      const probability = contentOf(node).length === 0 ? undefined : yield* probabilities.of(node as Definition);
      if (probability instanceof Rational) builder.weigh(variable, probability, complement(probability));
      else missing.push({ variable, file, line, ...(probability && { fault: probability }) });
      return variable;
    },
    onCycle: refuseCycle,
  };
  const top = yield* findTop(definitions, reading);
  const { file, line } = top.element;
  builder.require(yield* fold(top, folding, budget), () => ({ file, line, text: `${top.name} occurs` }));
  const read = yield* named(builder, reading.file);
  if (missing.length === 0) return read;
  return { ...read, distribution: { parameters: 0, weights: read.distribution?.weights, missing } };
}

/** The gate that the user names, or else the one that no other uses. */
function* findTop(definitions: Definitions, { top, file, budget }: Reading): Steps<Definition> {
  const gates = definitions.all.filter(({ element }) => element.name === 'define-gate');
  const chosen = top === undefined ? undefined : definitions.find(top, '');
  if (chosen?.element.name === 'define-gate') return chosen;
  const unused = new Set<Node | undefined>(gates);
  const pending: Node[] = gates.slice();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (REFERENCES.includes(node.element.name)) unused.delete(definitions.lookUp(node));
    else for (const child of contentOf(node)) pending.push(child);
    if (budget.spend(100)) yield;
  }
  const tops = gates.filter((gate) => unused.has(gate));
  if (gates.length === 0)
    throw new InputError('the model has no gate; if another file has the tree, give that file too', { file });
  if (tops.length === 0) gates[0].element.refuse('there is no top event, since the gates form a cycle');
  const names = tops.map(({ name }) => name);
  if (top !== undefined) throw askForTop(`no gate is named ${quote(top)}`, names, { file });
  if (tops.length > 1) throw askForTop(`there are ${tops.length} top events`, names, tops[1].element);
  return tops[0];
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
