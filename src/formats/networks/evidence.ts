import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import type { Document } from '../reading.js';
import { someOf } from '../text/choice.js';
import { linesOf, wordsOf } from '../text/words.js';

export interface RandomVariable {
  readonly name: string;
  readonly states: readonly string[];
}

type Item = readonly [text: string, place: Place];
type Observation = readonly [variable: number, state: number, place: Place];

/** By index of a variable: that of its observed state. The file has UAI's numbers, or pairs such as `Rain=yes`. */
export function* parseEvidence(
  { content, file }: Document,
  variables: readonly RandomVariable[],
  warn: Warn,
  budget: Budget,
): Steps<Map<number, number>> {
  const lines: Item[] = [];
  let line = 0;
  yield* budget.each(linesOf(content, file), 50, (text) => {
    const place = { file, line: ++line };
    if (!/^\s*(#|\/\/|$)/.test(text)) lines.push([text.trim(), place]);
  });
  if (lines.length === 0) warn('the evidence is empty, so nothing is observed', { file });
  const read = lines.every(([text]) => /^[\d\s]+$/.test(text)) ? byNumber : byName;
  const observed = new Map<number, number>();
  yield* budget.each(
    lines.length === 0 ? [] : yield* read(lines, variables, budget),
    20,
    ([variable, state, place]) => {
      if ((observed.get(variable) ?? state) !== state)
        throw new InputError(`${quote(variables[variable].name)} is observed in two different states`, place);
      observed.set(variable, state);
    },
  );
  return observed;
}

/** A count and that many pairs. Until 2010 the number of samples came first, which makes the length even. */
function* byNumber(lines: readonly Item[], variables: readonly RandomVariable[], budget: Budget): Steps<Observation[]> {
  const words: Item[] = [];
  for (const [text, place] of lines) for (const word of yield* wordsOf(text, budget)) words.push([word, place]);
  const numbers = words.map(([word]) => Number(word));
  const start = numbers.length % 2 === 0 && numbers[0] === 1 ? 1 : 0;
  if (numbers.length !== start + 1 + 2 * numbers[start]) {
    const message = 'expected a count and that many pairs of a variable and its state, for one sample only';
    throw new InputError(message, words[start][1]);
  }
  const observations: Observation[] = [];
  for (let at = start + 1; at < numbers.length; at += 2) {
    const [variable, state, place] = [numbers[at], numbers[at + 1], words[at][1]];
    if (!(state < (variables.at(variable)?.states.length ?? 0)))
      throw new InputError(`there is no variable ${variable} with a state ${state}; both count from 0`, place);
    observations.push([variable, state, place]);
  }
  return observations;
}

function* byName(lines: readonly Item[], variables: readonly RandomVariable[], budget: Budget): Steps<Observation[]> {
  const indices = new Map(variables.map(({ name }, index) => [name, index]));
  const observations: Observation[] = [];
  for (const [text, place] of lines) {
    const items = text.split(/[,;]/).flatMap((part) => {
      const words = part.trim().split(/\s+/);
      return words.every((word) => word === '' || /.=./.test(word)) ? words.filter(Boolean) : [part.trim()];
    });
    yield* budget.each(items, 100, (item) => {
      const [, name, state] = /^("[^"]+"|[^\s=:]+)\s*[=:\s]\s*(.+)$/.exec(item)?.map(unquoted) ?? [];
      if (state === undefined) throw new InputError(`expected VARIABLE=STATE, but found ${quote(item)}`, place);
      const variable = indices.get(name);
      if (variable === undefined) throw new InputError(`the network has no variable ${quote(name)}`, place);
      const { states } = variables[variable];
      if (!states.includes(state))
        throw new InputError(`${quote(name)} has no state ${quote(state)}, only ${someOf(states)}`, place);
      observations.push([variable, states.indexOf(state), place]);
    });
  }
  return observations;
}

export function unquoted(word: string): string {
  return word.replace(/^"(.*)"$/, '$1');
}
