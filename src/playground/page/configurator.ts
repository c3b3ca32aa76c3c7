import type { Model, Outline } from '../protocol.js';
import { button, byId, element, grouped } from './dom.js';
import { figureNodes } from './result.js';
import { VariableList } from './variable-list.js';

/** Of one model. The others come when they are asked for. */
const FIRST_NAMES = 60;

/** The user's choices, and the variables and models under them. */
export class Configurator {
  private readonly choices = new Map<number, boolean>();
  readonly list = new VariableList(this.choices, (variable, value) => this.choose(variable, value));
  private names = new Map<number, string>();

  constructor(private readonly onChange: () => void) {}

  get literals(): number[] {
    return Array.from(this.choices, ([variable, value]) => (value ? variable : -variable));
  }

  /** A choice outlasts an edit that leaves its variable alone. */
  setVariables(variables: Outline['variables']): void {
    const names = new Map(variables.map(({ variable, name }) => [variable, name]));
    for (const variable of this.choices.keys())
      if (names.get(variable) !== this.names.get(variable)) this.choices.delete(variable);
    this.names = names;
    this.list.setVariables(variables);
    this.showChoices();
  }

  forget(): void {
    this.choices.clear();
  }

  showModels(title: string, models: readonly Model[]): void {
    const heading = element('h3', '', models.length === 0 ? 'There is no model' : title);
    byId('models').replaceChildren(heading, element('ol', '', ...models.map((model) => this.itemFor(model))));
  }

  private itemFor({ literals, weight }: Model): HTMLElement {
    const names = literals.filter((literal) => literal > 0).map((variable) => this.names.get(variable) ?? '');
    const item = element('li', '', ...names.slice(0, FIRST_NAMES).map((name) => element('bdi', 'chip', name)));
    const more = button(`and ${grouped(names.length - FIRST_NAMES)} more`, 'chip', () => {
      const rest = element('span', 'rest', names.slice(FIRST_NAMES).join(', '));
      rest.tabIndex = -1;
      more.replaceWith(rest);
      rest.focus();
    });
    if (names.length > FIRST_NAMES) item.append(more);
    if (names.length === 0) item.append('Everything is off.');
    if (weight !== undefined)
      item.append(Object.assign(element('span', 'weight', 'weight ', ...figureNodes(weight)), { title: weight.full }));
    return item;
  }

  private choose(variable: number, value: boolean | undefined): void {
    if (value === undefined) this.choices.delete(variable);
    else this.choices.set(variable, value);
    this.changed();
  }

  private changed(): void {
    const hadFocus = byId('choices').contains(document.activeElement);
    this.showChoices();
    if (hadFocus)
      (byId('choices').querySelector('button') ?? document.querySelector<HTMLElement>('[aria-selected=true]'))?.focus();
    this.list.expire();
    this.onChange();
  }

  private showChoices(): void {
    const chips = Array.from(this.choices, ([variable, value]) => {
      const name = this.names.get(variable) ?? '';
      const undo = (): void => this.choose(variable, undefined);
      return button(`${value ? '' : '¬'}${name}`, `chip ${value ? 'on' : 'off'}`, undo, `Undo the choice of ${name}`);
    });
    if (chips.length > 1) chips.push(button('Undo all', 'chip', () => (this.forget(), this.changed())));
    byId('choices').replaceChildren(...chips.reverse());
    byId('models').replaceChildren();
  }
}
