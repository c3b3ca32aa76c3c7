import type { Steps } from '../../base/budget.js';
import { quote } from '../../base/errors.js';
import { fold } from '../../base/fold.js';
import { between } from '../../logic/linear.js';
import type { Term } from '../../logic/terms.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { parseXml, type XmlElement } from '../text/xml.js';
import { FeatureModel, GROUP_KINDS } from './feature-model.js';

export const FEATUREIDE_ROOTS = ['featureModel', 'extendedFeatureModel'];
/** They have no bearing on which configurations are valid. */
const REMARKS = ['description', 'graphics', 'property', 'properties', 'attribute', 'tags', 'calculations', 'comments', 'featureOrder', 'colorSchemes']; // prettier-ignore

const MARKS: Readonly<Record<string, string>> = { conj: ' & ', disj: ' | ', imp: ' => ', eq: ' <=> ' };

/** FeatureIDE's `model.xml`. */
export function* readFeatureIde(reading: Reading): Steps<CnfFile> {
  const { budget } = reading;
  const root = yield* parseXml(reading, FEATUREIDE_ROOTS, budget);
  const model = new FeatureModel(reading);
  const parts = contentOf(root);
  const trees = parts.filter(({ name }) => name === 'struct').flatMap(contentOf);
  if (trees.length !== 1) (trees.at(1) ?? root).refuse('a feature model has a <struct> with exactly one root feature');
  model.requireRoot(yield* readTree(trees[0], model, reading));
  for (const part of parts) {
    if (part.name === 'struct') continue;
    if (part.name !== 'constraints') part.refuse(`${part.tag} is not supported in a feature model`);
    for (const rule of contentOf(part)) {
      if (rule.name !== 'rule') rule.refuse(`expected <rule>, but found ${rule.tag}`);
      const formulas = contentOf(rule);
      rule.expectCount(formulas.length, 1);
      const combine = (element: XmlElement, operands: Term[]): Steps<Term> => termOf(element, operands, model);
      const term = yield* fold(formulas[0], { childrenOf: contentOf, combine }, budget);
      const spelled =
        reading.keepsOrigins && (yield* fold(formulas[0], { childrenOf: contentOf, combine: spell }, budget));
      model.builder.require(term, () => ({ file: rule.file, line: rule.line, text: spelled ? spelled.text : '' }));
    }
  }
  return yield* model.finish();
}

function contentOf(element: XmlElement): XmlElement[] {
  return element.children.filter(({ name }) => !REMARKS.includes(name));
}

/** Features are numbered from the top down, as they stand in the file. */
function readTree(root: XmlElement, model: FeatureModel, { warn, budget }: Reading): Steps<Term> {
  let isWarned = false;
  function isMandatory(element: XmlElement): boolean {
    const [isSet, spelling = ''] = [element.flag('mandatory', false), element.attributes.mandatory];
    if (!isSet || spelling === 'true' || isWarned) return isSet;
    warn(`mandatory=${quote(spelling)} is taken as true, but FeatureIDE takes only "true" for that`, element);
    return (isWarned = true);
  }
  function childrenOf(element: XmlElement): XmlElement[] {
    if (!['feature', 'and', 'or', 'alt'].includes(element.name))
      element.refuse(`expected <feature>, <and>, <or> or <alt>, but found ${element.tag}`);
    model.declare(element.attribute('name'), /^\s*(true|1)\s*$/i.test(element.attributes.abstract ?? ''), element);
    return contentOf(element);
  }
  function* combine(element: XmlElement, members: Term[]): Steps<Term> {
    const parent = model.feature(element.attribute('name'), element);
    if (members.length === 0) return parent;
    const group = { parent, members, place: element };
    if (element.name === 'or') yield* model.require({ ...group, ...GROUP_KINDS.or });
    else if (element.name === 'alt') yield* model.require({ ...group, ...GROUP_KINDS.alternative });
    else {
      for (const [index, child] of contentOf(element).entries()) {
        const kind = isMandatory(child) ? GROUP_KINDS.mandatory : GROUP_KINDS.optional;
        yield* model.require({ ...group, members: [members[index]], ...kind });
      }
    }
    return parent;
  }
  return fold(root, { childrenOf, combine }, budget);
}

function* termOf(element: XmlElement, operands: Term[], model: FeatureModel): Steps<Term> {
  const { terms } = model.builder;
  const taking = (least: number, most = least): Term[] => (element.expectCount(operands.length, least, most), operands);
  switch (element.name) {
    case 'var':
      taking(0);
      return model.builder.find(element.text) ?? model.feature(element.text.trim(), element);
    case 'not':
      return -taking(1)[0];
    case 'conj':
      return terms.and(taking(1, Infinity));
    case 'disj':
      return terms.or(taking(1, Infinity));
    case 'imp':
      return terms.implies(taking(2)[0], operands[1]);
    case 'eq':
      return terms.iff(taking(2)[0], operands[1]);
    case 'atmost1':
      return yield* between(terms, operands, 0, 1);
    default:
      return element.refuse(`${element.tag} is not supported in a constraint`);
  }
}

/** A part of a rule as UVL would write it, alone and as an operand. */
interface Spelling {
  readonly text: string;
  readonly operand: string;
}

function spell({ name, text: own }: XmlElement, parts: Spelling[]): Spelling {
  const operands = parts.map(({ operand }) => operand);
  if (name in MARKS) {
    const text = operands.reduce((left, right) => left + MARKS[name] + right);
    return { text, operand: `(${text})` };
  }
  const text = name === 'var' ? own.trim() : name === 'not' ? `!${operands[0]}` : `${name}(${operands.join(', ')})`;
  return { text, operand: text };
}
