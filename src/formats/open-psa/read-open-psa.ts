import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { Builder } from '../../logic/builder.js';
import { ONE } from '../../numbers/rational.js';
import type { CnfFile } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';
import { askForTop } from '../text/choice.js';
import { contentOf, Definitions, type Definition, type Node } from './definitions.js';
import { findSequences, type Sequence } from './event-trees.js';
import { Probabilities } from './expressions.js';
import { Formulas, REFERENCES } from './formulas.js';
import { joinParts } from './parts.js';
import { termOfSequence } from './sequence-terms.js';
import { Settings } from './settings.js';

/** A fault tree in the Open-PSA Model Exchange Format. Its variables are the basic events below the top, depth first. */
export function* readOpenPsa(reading: Reading): Steps<CnfFile> {
  const { budget, file, warn } = reading;
  const definitions = yield* Definitions.of(yield* joinParts([reading, ...reading.more], budget), warn, budget);
  const [builder, settings] = [new Builder(budget, reading.keepsOrigins), new Settings(reading.settings, definitions)];
  builder.isDistribution = true;
  const probabilities = new Probabilities(definitions, settings, reading);
  const formulas = new Formulas(builder, definitions, probabilities, settings, reading.isWeighted);
  let multiplier = ONE;
  if (reading.wantsSequences) {
    for (const sequence of yield* findSequences(formulas))
      builder.sequences.push({ name: sequence.name, ...(yield* termOfSequence(sequence, formulas)) });
    if (builder.sequences.length === 0)
      throw new InputError('the model has no event tree; if another file has it, give that file too', { file });
  } else {
    const top = yield* findTop(formulas, reading);
    const { term, factor } =
      'paths' in top ? yield* termOfSequence(top, formulas) : { term: yield* formulas.termOf(top), factor: ONE };
    builder.require(term, () => ({ file: top.element.file, line: top.element.line, text: `${top.name} occurs` }));
    multiplier = factor;
  }
  settings.checkUse(warn);
  const read = { ...(yield* named(builder, file)), multiplier: { value: multiplier } };
  const { missing } = formulas;
  if (missing.length === 0) return read;
  return { ...read, distribution: { parameters: 0, weights: read.distribution?.weights, missing } };
}

/** The gate or the sequence that the user names, or else the one gate that no other uses. */
function* findTop(formulas: Formulas, { top, file, warn, budget }: Reading): Steps<Definition | Sequence> {
  const { definitions } = formulas;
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
  if (top === undefined && tops.length === 1) {
    const tree = definitions.eventLayer.find(({ element }) => element.name === 'define-event-tree')?.element;
    if (tree) warn(`${tree.tag} is not used: only the fault tree is evaluated, unless --top names a sequence`, tree);
    return tops[0];
  }

  let sequences: Sequence[] = [];
  try {
    sequences = yield* findSequences(formulas);
  } catch (error) {
    // A flaw of the event trees must not keep the user from choosing a gate.
    if (!(error instanceof InputError) || top || gates.length === 0) throw error;
  }
  const meant = sequences.filter(({ name, fullName }) => top === undefined || top === name || top === fullName);
  if (meant.length === 1 && (top !== undefined || gates.length === 0)) return meant[0];
  const choices = [...tops, ...sequences];
  if (gates.length === 0 && choices.length === 0)
    throw new InputError('the model has no gate; if another file has the tree, give that file too', { file });
  if (gates.length > 0 && tops.length === 0)
    gates[0].element.refuse('there is no top event, since the gates form a cycle');
  const names = choices.map(({ name }) => name);
  if (top === undefined) throw askForTop(`there are ${names.length} top events`, names, choices[1].element);
  throw askForTop(`no gate ${sequences.length > 0 ? 'or sequence ' : ''}is named ${quote(top)}`, names, { file });
}
