// What the SAT solver alone can say: why there is no model, and what is forced.
import type { Pieces } from '../../base/budget.js';
import { jsonText, locate, printable } from '../../base/errors.js';
import type { Backbone, Explanation } from '../../formula/analyses.js';
import type { Names } from '../../formula/names.js';
import type { Speller } from '../names/speller.js';
import { listLine } from '../text/words.js';
import { statusOf } from './result-lines.js';

export function* explanationLines({ satisfiable, assumptions, constraints }: Explanation, speller: Speller): Pieces {
  yield `s ${statusOf(satisfiable)}\n`;
  yield satisfiable ? 'c o there is a model, so nothing contradicts\n' : 'c o these cannot hold together:\n';
  for (const literal of assumptions) yield `assumed: ${speller.word(literal)}\n`;
  for (const constraint of constraints) yield `${locate(printable(constraint.text), constraint)}\n`;
}

export function* explanationJson({ satisfiable, assumptions, constraints }: Explanation, names: Names): Pieces {
  const assumed = assumptions.map((literal) => ({ literal, name: names.get(Math.abs(literal)) }));
  yield `${jsonText({ status: statusOf(satisfiable), assumptions: assumed, constraints })}\n`;
}

export function* backboneLines({ satisfiable, core, dead, falseOptional }: Backbone, speller: Speller): Pieces {
  yield `s ${statusOf(satisfiable)}\n`;
  if (!satisfiable) return yield 'c o "chronocount explain" says why\n';
  yield* listLine('core', core, '', speller.word);
  yield* listLine('dead', dead, '', speller.word);
  if (falseOptional !== undefined) yield* listLine('false-optional', falseOptional, '', speller.word);
}

export function* backboneJson({ satisfiable, ...lists }: Backbone, names: Names): Pieces {
  yield `{"status":"${statusOf(satisfiable)}"`;
  for (const [key, variables] of Object.entries(lists))
    yield `,"${key}":${jsonText(variables.map((variable) => ({ variable, name: names.get(variable) })))}`;
  yield '}\n';
}
