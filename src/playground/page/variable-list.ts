import type { Shares, State, Variable } from '../protocol.js';
import { button, byId, counted, element, grouped, setUsable } from './dom.js';
import { Grid } from './grid.js';
import { VariableRow, type RowActions } from './variable-row.js';
import { WORDS, type Words } from './words.js';

/** Only one page of rows is in the document, however many variables there are. */
const PAGE_ROWS = 50;

/** The variables with their marginals: a list, or for a feature model a tree that folds. */
export class VariableList {
  private variables: readonly Variable[] = [];
  private words = WORDS.models;
  private shares: Shares | undefined;
  private choices: ReadonlyMap<string, boolean> = new Map();
  private clashing: ReadonlySet<number> = new Set();
  /** By key, where the user has said. */
  private readonly folded = new Map<string, boolean>();
  /** Positions in the outline. No choice changes them, even under a filter, so that no row moves from under the pointer. */
  private listed: number[] = [];
  private page = 0;
  /** By position. A row that stays keeps the focus. */
  private rows = new Map<number, VariableRow>();
  private readonly body = byId<HTMLTableSectionElement>('rows');
  private readonly grid = new Grid(this.body);
  private readonly search = byId<HTMLInputElement>('search');
  private readonly filter = byId<HTMLSelectElement>('filter');
  private readonly actions: RowActions;

  constructor(actions: Omit<RowActions, 'fold'>) {
    const fold = (variable: Variable): void => {
      this.folded.set(variable.key, !this.isFolded(variable));
      this.select();
    };
    this.actions = { ...actions, fold };
    for (const control of [this.search, this.filter])
      control.addEventListener('input', () => (this.select(), this.turnTo(0)));
    byId('earlier').addEventListener('click', () => this.turnTo(Math.max(0, this.page - 1)));
    byId('later').addEventListener('click', () => this.turnTo(this.page + 1));
  }

  /** For another model, which neither the old rows nor the old search may bear on. */
  reset(): void {
    this.folded.clear();
    this.setVariables([], WORDS.models);
    this.showAll();
  }

  setVariables(variables: readonly Variable[], words: Words): void {
    [this.variables, this.words, this.shares, this.rows] = [
      variables,
      words,
      undefined,
      new Map<number, VariableRow>(),
    ];
    byId('variable-heading').textContent = words.variable;
    byId('share-heading').textContent = words.share;
    byId('list').style.setProperty('--toggle', `${Math.max(...words.values.map(({ length }) => length))}ch`);
    for (const option of Array.from(this.filter.options))
      if (option.value === 'forced' || option.value === 'dead') option.text = `Only ${words.states[option.value]}`;
    this.select();
  }

  setChoices(choices: ReadonlyMap<string, boolean>, clashing: ReadonlySet<number>): void {
    [this.choices, this.clashing] = [choices, clashing];
    this.render();
  }

  setShares(shares: Shares | undefined): void {
    const isFirst = this.shares === undefined;
    this.shares = shares;
    this.body.classList.remove('stale');
    if (isFirst && this.filter.value !== 'all') this.select();
    else this.render();
  }

  /** The shares on show are those of earlier choices, or of an earlier text. */
  expire(): void {
    this.body.classList.add('stale');
  }

  private get isTree(): boolean {
    return this.variables[0]?.depth !== undefined && this.search.value.trim() === '' && this.filter.value === 'all';
  }

  /** A large tree begins with only its top open. */
  private isFolded({ key, depth = 0 }: Variable): boolean {
    return this.folded.get(key) ?? (depth > 0 && this.variables.length > PAGE_ROWS);
  }

  private stateOf(position: number): State | 'chosen' {
    return this.choices.has(this.variables[position].key) ? 'chosen' : (this.shares?.states[position] ?? 'open');
  }

  private select(): void {
    const [{ isTree }, text, wanted] = [this, this.search.value.trim().toLowerCase(), this.filter.value];
    let foldedAt = Infinity;
    this.listed = [...this.variables.keys()].filter((position) => {
      const variable = this.variables[position];
      const { name, depth = 0 } = variable;
      if (!isTree) return (wanted === 'all' || wanted === this.stateOf(position)) && name.toLowerCase().includes(text);
      if (depth > foldedAt) return false;
      foldedAt = this.isFolded(variable) ? depth : Infinity;
      return true;
    });
    this.render();
  }

  private showAll(): void {
    [this.search.value, this.filter.value, this.page] = ['', 'all', 0];
    this.select();
  }

  private turnTo(page: number): void {
    this.page = page;
    this.render();
    byId('list').scrollTop = 0;
  }

  private render(): void {
    const { variables, shares, listed, body, isTree } = this;
    const pages = Math.max(1, Math.ceil(listed.length / PAGE_ROWS));
    this.page = Math.min(this.page, pages - 1);
    const visible = listed.slice(this.page * PAGE_ROWS, (this.page + 1) * PAGE_ROWS);
    this.rows = new Map(
      visible.map((position) => [
        position,
        this.rows.get(position) ?? new VariableRow(variables[position], this.words, this.actions),
      ]),
    );
    const roots = Array.from(this.rows.values(), ({ root }) => root);
    if (roots.length !== body.rows.length || roots.some((root, index) => root !== body.rows[index])) {
      const focused = body.contains(document.activeElement) ? (document.activeElement as HTMLElement) : undefined;
      body.replaceChildren(...roots);
      (focused && !focused.isConnected ? this.filter : focused)?.focus();
    }
    for (const [position, row] of this.rows) {
      const variable = variables[position];
      const hasChildren = (variables[position + 1]?.depth ?? 0) > (variable.depth ?? 0);
      row.update({
        choice: this.choices.get(variable.key),
        state: shares?.states[position] ?? 'open',
        probability: shares?.probabilities[position] ?? NaN,
        clashes: this.clashing.has(variable.variable),
        branch: isTree ? { isFolded: hasChildren ? this.isFolded(variable) : undefined } : undefined,
      });
    }
    this.grid.refresh();
    this.renderFooting(pages);
  }

  private renderFooting(pages: number): void {
    const { variables, listed, words } = this;
    const tally = (state: 'forced' | 'dead'): string =>
      ` · ${grouped([...variables.keys()].filter((position) => this.stateOf(position) === state).length)} ${words.states[state]}`;
    const isNarrowed = !this.isTree && listed.length < variables.length;
    const all = `${isNarrowed ? `${grouped(listed.length)} of ` : ''}${counted(variables.length, words.variable)}`;
    byId('tally').textContent = all + (this.shares === undefined ? '' : tally('forced') + tally('dead'));
    const showAll = button('Show all', 'link', () => (this.showAll(), this.search.focus()));
    byId('no-rows').replaceChildren(
      ...(isNarrowed && listed.length === 0
        ? [element('span', '', 'Nothing fits the search and the filter. '), showAll]
        : []),
    );
    byId('pager').hidden = pages === 1;
    byId('page').textContent = `Page ${this.page + 1} of ${grouped(pages)}`;
    setUsable(byId('earlier'), this.page > 0);
    setUsable(byId('later'), this.page < pages - 1);
  }
}
