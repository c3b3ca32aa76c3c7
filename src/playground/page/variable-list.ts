import type { Outline, Shares } from '../protocol.js';
import { button, byId, counted, element, grouped, setUsable } from './dom.js';

/** Only one page of rows is in the document, however many variables there are. */
const PAGE_ROWS = 50;

interface Row {
  readonly root: HTMLElement;
  readonly update: () => void;
}

/** The variables with their marginals, each of which can be set on or off. */
export class VariableList {
  private variables: Outline['variables'] = [];
  private shares: Shares | undefined;
  private page = 0;
  /** By position in the outline. A row that stays keeps the focus. */
  private rows = new Map<number, Row>();
  private readonly search = byId<HTMLInputElement>('search');
  private readonly filter = byId<HTMLSelectElement>('filter');

  constructor(
    private readonly choices: ReadonlyMap<number, boolean>,
    private readonly choose: (variable: number, value: boolean | undefined) => void,
  ) {
    const turnTo = (page: number): void => {
      this.page = page;
      this.render();
      byId('rows').scrollTop = 0;
    };
    for (const control of [this.search, this.filter]) control.addEventListener('input', () => turnTo(0));
    byId('earlier').addEventListener('click', () => turnTo(Math.max(0, this.page - 1)));
    byId('later').addEventListener('click', () => turnTo(this.page + 1));
  }

  setVariables(variables: Outline['variables']): void {
    [this.variables, this.shares, this.page, this.rows] = [variables, undefined, 0, new Map<number, Row>()];
    this.render();
  }

  setShares(shares: Shares | undefined): void {
    this.shares = shares;
    byId('rows').classList.remove('stale');
    this.render();
  }

  /** The choices have changed, and their shares are still to come. */
  expire(): void {
    byId('rows').classList.add('stale');
    this.render();
  }

  dropIfStale(): void {
    if (byId('rows').classList.contains('stale')) this.setShares(undefined);
  }

  private stateOf(position: number): string {
    return this.choices.has(this.variables[position].variable) ? 'chosen' : (this.shares?.states[position] ?? 'open');
  }

  private render(): void {
    const { variables } = this;
    const [text, wanted] = [this.search.value.trim().toLowerCase(), this.filter.value];
    const tally: Record<string, number> = { forced: 0, dead: 0 };
    const positions = [...variables.keys()].filter((position) => {
      const state = this.stateOf(position);
      if (state in tally) tally[state]++;
      return (wanted === 'all' || wanted === state) && variables[position].name.toLowerCase().includes(text);
    });
    const pages = Math.max(1, Math.ceil(positions.length / PAGE_ROWS));
    this.page = Math.min(this.page, pages - 1);
    const visible = positions.slice(this.page * PAGE_ROWS, (this.page + 1) * PAGE_ROWS);
    this.rows = new Map(visible.map((position) => [position, this.rows.get(position) ?? this.makeRow(position)]));
    const [list, roots] = [byId('rows'), Array.from(this.rows.values(), ({ root }) => root)];
    if (roots.length !== list.children.length || roots.some((root, index) => root !== list.children[index])) {
      const hadFocus = list.contains(document.activeElement);
      list.replaceChildren(...roots);
      if (hadFocus) (list.querySelector('button') ?? this.filter).focus();
    }
    for (const { update } of this.rows.values()) update();

    const known = this.shares === undefined ? '' : ` · ${grouped(tally.forced)} forced · ${grouped(tally.dead)} dead`;
    byId('tally').textContent = counted(variables.length, 'variable') + known;
    byId('pager').hidden = pages === 1;
    byId('page').textContent = `Page ${this.page + 1} of ${grouped(pages)}`;
    setUsable(byId('earlier'), this.page > 0);
    setUsable(byId('later'), this.page < pages - 1);
  }

  private makeRow(position: number): Row {
    const { variable, name } = this.variables[position];
    const [label, badge, fill, share] = [
      element('bdi', 'name', name),
      element('span', 'badge'),
      element('span', 'fill'),
      element('span', 'share'),
    ];
    const toggles = [true, false].map((value) => {
      const word = value ? 'on' : 'off';
      const toggle = (): void => this.choose(variable, this.choices.get(variable) === value ? undefined : value);
      return button(word, word, toggle, `${name} ${word}`);
    });
    label.title = name;
    const root = element(
      'li',
      '',
      element('span', 'label', label, badge),
      element('span', 'bar', fill),
      share,
      element('span', 'toggles', ...toggles),
    );
    const update = (): void => {
      const [state, probability = NaN] = [this.stateOf(position), this.shares?.probabilities[position]];
      root.dataset.state = state;
      badge.textContent = state === 'forced' || state === 'dead' ? state : '';
      fill.style.width = `${100 * Math.min(1, Math.max(0, probability || 0))}%`;
      share.textContent = percentage(probability, this.shares?.states[position] === 'open');
      toggles.forEach((own, index) =>
        own.setAttribute('aria-pressed', `${this.choices.get(variable) === (index === 0)}`),
      );
    };
    return { root, update };
  }
}

/** What is still open never shows as certain. */
function percentage(probability: number, isOpen: boolean): string {
  if (Number.isNaN(probability)) return '';
  const percent = Number((100 * probability).toPrecision(3));
  if (isOpen && percent === 100) return '>99.9%';
  return percent > 0 && percent < 0.01 ? '<0.01%' : `${percent}%`;
}
