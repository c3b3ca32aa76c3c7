import type { Budget, Steps } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { interpret, warnerFor, type Overrides } from '../../formats/cnf/interpret.js';
import { parseVariables } from '../../formats/names/literal-list.js';
import { NnfReader } from '../../formats/nnf/nnf-reader.js';
import { assemble, vocabularyOf } from '../../formats/nnf/parse-circuit.js';
import { parseSidecar } from '../../formats/nnf/sidecar.js';
import { readBytes } from '../../formats/parse-formula.js';
import { checkModelOptions } from '../../formats/readers.js';
import { sniff } from '../../formats/sniff.js';
import { parseWeightFile } from '../../formats/weights/weight-file.js';
import { ownScope } from '../../formula/distribution.js';
import type { Scope } from '../../formula/names.js';
import type { Input } from '../../tasks/input.js';
import type { Source } from '../protocol.js';

/** Reads what the user has given, as the command reads its files. */
export function* loadInput(source: Source, onWarning: (message: string) => void, budget: Budget): Steps<Input> {
  const { name: file, content, beside, evidence, top, missionTime } = source;
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  // A browser does not say from which folder a file came.
  const imports = (path: string): Source['content'] | undefined =>
    beside.find(({ name }) => name === path.split('/').at(-1))?.content;
  const options = { file, evidence, top, missionTime, imports, onWarning };
  function* overrides(scope: Scope): Steps<Overrides> {
    const { project, weights } = source;
    const warn = warnerFor(options);
    return {
      projection:
        project === undefined ? undefined : yield* parseVariables(project, scope, { file: 'projection' }, warn, budget),
      weights: weights === undefined ? undefined : yield* parseWeightFile(weights, 'weights', scope, warn, budget),
    };
  }

  if (sniff(bytes, true, file) !== 'nnf') {
    if (source.variables !== undefined)
      throw new InputError('the number of variables is for circuits, but this is none', { file });
    const read = yield* readBytes(bytes, options, budget);
    return yield* interpret(read, options, yield* overrides(read), budget);
  }
  checkModelOptions('nnf', options, evidence !== undefined);
  if (!/^\d*$/.test(source.variables ?? '')) throw new InputError('the number of variables must be a whole number');
  const reader = new NnfReader(file, budget);
  yield* reader.push(bytes);
  const read = yield* reader.end();
  const json = beside.find(({ name }) => name.endsWith('.json'));
  const stored = json && (yield* parseSidecar(json.content, read.fingerprint, json.name, budget));
  const known = vocabularyOf(read, stored, {
    file,
    variables: source.variables === undefined ? undefined : Number(source.variables),
  });
  const circuit = yield* assemble(read, known, options, yield* overrides(ownScope(known)), budget);
  return { circuit, assumptions: [], weights: circuit.vocabulary.weights };
}
