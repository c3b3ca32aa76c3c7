import type { Variable } from '../protocol.js';
import { button, byId, replaceKeepingFocus } from './dom.js';
import type { Words } from './words.js';
import type { Workspace } from './workspace.js';

type Choices = Workspace['choices'];

/** A value of `undefined` takes the choice back. */
export function withChoice(choices: Choices, key: string, value: boolean | undefined): Choices {
  const others = choices.filter(([own]) => own !== key);
  return value === undefined ? others : [...others, [key, value]];
}

/** Of the choices whose variables the input has. */
export function literalsOf(choices: Choices, byKey: ReadonlyMap<string, Variable>): number[] {
  return choices.flatMap(([key, value]) => {
    const variable = byKey.get(key)?.variable;
    return variable === undefined ? [] : value ? variable : -variable;
  });
}

export interface ChipContext {
  readonly byKey: ReadonlyMap<string, Variable>;
  readonly words: Words;
  /** The variables of the choices that contradict each other. */
  readonly clashing: ReadonlySet<number>;
}

/** Those that clash come first, and then the latest. */
export function showChoices(
  choices: Choices,
  { byKey, words, clashing }: ChipContext,
  onChange: (choices: Choices) => void,
): void {
  const chips = choices.toReversed().map(([key, value]) => {
    const variable = byKey.get(key)?.variable;
    const state = variable === undefined ? 'dormant' : clashing.has(variable) ? 'clash' : value ? 'on' : 'off';
    const text = `${key}: ${variable === undefined ? 'not in this model' : words.values[value ? 0 : 1]}`;
    return button(
      text,
      `chip choice ${state}`,
      () => onChange(withChoice(choices, key, undefined)),
      `Drop the choice of ${key}`,
    );
  });
  chips.sort((a, b) => Number(b.classList.contains('clash')) - Number(a.classList.contains('clash')));
  if (chips.length > 1) chips.unshift(button('Drop all', 'chip', () => onChange([])));
  replaceKeepingFocus(byId('choices'), chips, byId('recount'));
}
