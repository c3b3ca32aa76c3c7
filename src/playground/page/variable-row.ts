import type { State, Variable } from '../protocol.js';
import { button, element } from './dom.js';
import { percentage } from './numbers.js';
import type { Words } from './words.js';

/** Deeper levels would leave no room for the name. */
const DEEPEST_INDENT = 8;
const GROUP_WORDS: Readonly<Record<string, string | undefined>> = {
  mandatory: 'mandatory',
  or: 'one or more',
  alternative: 'alternative',
};

export interface RowActions {
  choose(variable: Variable, value: boolean | undefined): void;
  askWhy(variable: Variable, state: State): void;
  fold(variable: Variable): void;
}

export interface RowState {
  readonly choice: boolean | undefined;
  readonly state: State;
  readonly probability: number;
  readonly clashes: boolean;
  /** Only in a tree. A row without children cannot be folded. */
  readonly branch?: { readonly isFolded: boolean | undefined };
}

/** One variable with its marginal, which can be set to either value. */
export class VariableRow {
  readonly root: HTMLTableRowElement;
  private now: RowState | undefined;
  private readonly fold: HTMLButtonElement;
  private readonly badge: HTMLButtonElement;
  private readonly toggles: HTMLButtonElement[];
  private readonly fill = element('span', 'fill');
  private readonly share = element('span', 'share');

  constructor(
    private readonly variable: Variable,
    private readonly words: Words,
    actions: RowActions,
  ) {
    const { name, feature } = variable;
    this.fold = button('', 'fold', () => actions.fold(variable), `The features below ${name}`);
    this.badge = button('', 'badge', () => actions.askWhy(variable, this.now?.state ?? 'open'));
    this.toggles = words.values.map((word, index) => {
      const value = index === 0;
      const own = element('button', value ? 'on' : 'off', word);
      own.setAttribute('aria-label', `${name} ${word}`);
      // The second click of a double click would take the choice back.
      own.addEventListener(
        'click',
        ({ detail }) => detail < 2 && actions.choose(variable, this.now?.choice === value ? undefined : value),
      );
      return own;
    });
    const kind = [feature?.abstract && 'abstract', feature?.parent && GROUP_WORDS[feature.group]]
      .filter(Boolean)
      .join(', ');
    const title = element('span', '', element('bdi', 'name', name), ' ', element('span', 'kind', kind));
    this.root = element(
      'tr',
      '',
      element('td', '', element('span', 'label', this.fold, title)),
      element('td', '', element('span', 'measure', element('span', 'bar', this.fill), this.badge, this.share)),
      element('td', '', element('span', 'toggles', ...this.toggles)),
    );
  }

  update(now: RowState): void {
    const [{ root, fold, badge }, { name, depth = 0 }] = [this, this.variable];
    const { choice, state, probability, clashes, branch } = (this.now = now);
    root.dataset.state = clashes ? 'clash' : choice === undefined ? state : 'chosen';
    root.style.setProperty('--indent', `${branch === undefined ? 0 : 1 + Math.min(depth, DEEPEST_INDENT)}`);
    fold.hidden = branch?.isFolded === undefined;
    fold.setAttribute('aria-expanded', `${!branch?.isFolded}`);
    badge.hidden = state === 'open' || choice !== undefined;
    if (state !== 'open') {
      badge.textContent = `${this.words.states[state]} · why?`;
      badge.setAttribute('aria-label', `Why is ${name} ${this.words.states[state]}?`);
    }
    this.fill.style.width = `${100 * Math.min(1, Math.max(0, probability || 0))}%`;
    this.share.textContent = percentage(probability, state === 'open');
    this.toggles.forEach((own, index) => own.setAttribute('aria-pressed', `${choice === (index === 0)}`));
  }
}
