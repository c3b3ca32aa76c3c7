import type { Known } from '../../index.js';
import type { Count, Outline, Printed, Remark, State, Variable } from '../protocol.js';
import { showCutSets, showImportance } from './causes.js';
import { literalsOf, showChoices, withChoice } from './choices.js';
import { Client, faultOf, Refusal } from './client.js';
import { byId, counted, sentence } from './dom.js';
import { hideExplanation, showExplanation } from './explanation.js';
import { showModels } from './models.js';
import { figureNodes } from './numbers.js';
import { Result, type LineLink } from './result.js';
import { Stepper } from './stepper.js';
import type { Takeable } from './taking.js';
import { VariableList } from './variable-list.js';
import { WORDS } from './words.js';
import { isBlank, modelOf, type Workspace } from './workspace.js';

/** What the answers' side of the page needs from the input's side. */
export interface Desk {
  readonly workspace: Workspace;
  readonly linkTo: LineLink;
  setChoices(choices: Workspace['choices']): void;
  setTop(name: string): void;
  onLoad(outline: Outline): void;
  onFault(fault: Remark | undefined): void;
}

/** Asks the worker about the workspace, and shows the answers. */
export class Inquiry {
  readonly result: Result;
  readonly list: VariableList;
  private readonly client = new Client((isBusy, progress) => this.result.showActivity(isBusy, progress));
  private readonly stepper = new Stepper();
  /** Whether the worker holds the present text. The outline outlasts a text that cannot be read. */
  private isLoaded = false;
  private words = WORDS.models;
  private byKey = new Map<string, Variable>();
  private names = new Map<number, string>();
  private clashing = new Set<number>();
  /** The last one that had a model. */
  private lastCount: Count | undefined;
  /** What has been answered under the present choices. */
  private printed: Partial<Record<Takeable, Printed>> = {};
  /** The tabs that have been filled under them. */
  private readonly filled = new Set<string>();

  constructor(private readonly desk: Desk) {
    this.result = new Result(desk.linkTo, (name) => desk.setTop(name));
    this.list = new VariableList({
      choose: ({ key }, value) => desk.setChoices(withChoice(desk.workspace.choices, key, value)),
      askWhy: (variable, state) => this.attempt(() => this.askWhy(variable, state)),
    });
  }

  /** Drops all that is under way, and greys what is on show. */
  expire(isTextChanged: boolean): void {
    this.client.stop();
    if (isTextChanged) [this.isLoaded, this.lastCount] = [false, undefined];
    [this.printed, this.clashing] = [{}, new Set()];
    this.filled.clear();
    this.result.expire();
    this.list.expire();
    this.showFault(undefined);
    hideExplanation();
    for (const id of ['models', 'importance', 'cutSets', 'taken']) byId(id).replaceChildren();
    this.stepper.show('There is no formula yet.');
    this.showChoices();
  }

  start(): void {
    this.attempt(async () => {
      if (this.isLoaded || (await this.load())) await this.count();
    });
  }

  /** Bounds and estimates stay on show. */
  stop(): void {
    this.client.stop();
    if (this.result.isStale) this.result.show('Stopped');
    for (const id of ['importance', 'cutSets', 'no-run'])
      if (byId(id).textContent.endsWith('…')) byId(id).textContent = 'Stopped.';
    this.filled.clear();
  }

  estimate(): void {
    this.stop();
    this.attempt(async () => {
      const { caption } = this;
      this.result.show(`${caption}: estimating`, ['?']);
      const found = await this.client.ask(
        'estimate',
        this.literals,
        ({ estimate }) => estimate && this.result.showEstimate(caption, estimate),
      );
      if ('full' in found) return await this.showCount(found);
      this.printed.count = found;
      this.result.showEstimate(caption, found);
    });
  }

  draw(kind: 'sample' | 'best'): void {
    this.attempt(() => this.drawModels(kind));
  }

  /** Asks for what the open tab shows, once for each set of choices. */
  fillTab(): void {
    const tab = ['causes', 'calculus'].find((id) => !byId(id).hidden);
    if (tab === undefined || !this.isLoaded || this.filled.has(tab)) return;
    this.filled.add(tab);
    const { client, literals, stepper } = this;
    const why = (error: unknown): string => sentence(faultOf(error).message);
    if (tab === 'calculus') {
      stepper.show('Recording the steps…');
      return void client
        .ask('trace', literals)
        .catch(why)
        .then((run) => stepper.show(run));
    }
    for (const id of ['importance', 'cutSets']) byId(id).textContent = 'Working…';
    client.ask('importance', literals).then(showImportance, (error) => (byId('importance').textContent = why(error)));
    client.ask('cutSets', literals).then(
      (found) => showCutSets(found, (variable) => this.names.get(variable) ?? `event ${variable}`),
      (error) => (byId('cutSets').textContent = why(error)),
    );
  }

  /** Samples are those on show. */
  async textOf(what: Takeable): Promise<string> {
    const printed = this.printed[what];
    if (printed !== undefined) return printed.text;
    if (what === 'count' || !this.isLoaded) throw new Refusal({ message: 'there is no count yet' });
    return (await (what === 'sample' || what === 'best' ? this.drawModels(what) : this.client.ask(what, this.literals)))
      .text;
  }

  private get literals(): number[] {
    return literalsOf(this.desk.workspace.choices, this.byKey);
  }

  private get caption(): string {
    const [{ total, under }, { length }] = [this.words, this.literals];
    return length === 0 ? total : `${total} ${under} ${counted(length, 'choice')}`;
  }

  private attempt(task: () => Promise<unknown>): void {
    task().catch((error: unknown) => {
      if (this.result.isStale) this.result.show('No count');
      this.showFault(faultOf(error));
    });
  }

  private showFault(fault: Remark | undefined): void {
    this.result.showFault(fault);
    this.desk.onFault(fault);
  }

  /** Says whether there is anything to count. */
  private async load(): Promise<boolean> {
    const { files, settings } = this.desk.workspace;
    this.result.showApplied([], []);
    if (isBlank(modelOf({ files }))) {
      this.result.show('Paste a formula, drop a file, or pick an example');
      this.list.setVariables([], this.words);
      return false;
    }
    const outline = await this.client.ask('load', { files: files.filter(({ role }) => role !== 'unused'), settings });
    const { subject, variables, applied, warnings } = outline;
    [this.isLoaded, this.words] = [true, WORDS[subject]];
    this.byKey = new Map(variables.map((own) => [own.key, own]));
    this.names = new Map(variables.map(({ variable, name }) => [variable, name]));
    this.desk.onLoad(outline);
    this.result.showApplied(applied, warnings);
    this.list.setVariables(variables, this.words);
    this.showChoices();
    const hasCauses = subject === 'faults' || subject === 'sequence';
    if (!hasCauses && !byId('causes').hidden) byId('configure-tab').click();
    for (const own of Array.from(document.querySelectorAll<HTMLOptionElement>('.for-faults')))
      own.hidden = own.disabled = !hasCauses;
    const menu = byId<HTMLSelectElement>('what');
    if (menu.selectedOptions[0].disabled) menu.value = 'count';
    byId('best').textContent = this.words.best;
    byId('sample').textContent = this.words.samples;
    return true;
  }

  private async count(): Promise<void> {
    const { client, literals, caption, result } = this;
    this.fillTab();
    const quick = await client.ask('quickCount', literals);
    if (quick !== undefined) return await this.showCount(quick);
    const showBounds = (known?: Known): void => result.showBounds(caption, known);
    showBounds();
    // What is forced in a feature model is known long before its count.
    if (this.words.variable === 'feature') {
      const states = await client.ask('states', literals);
      if (states === undefined) return await this.showContradiction();
      this.list.setShares(states);
    }
    await this.showCount(await client.ask('longCount', literals, ({ known }) => showBounds(known)));
  }

  private async showCount(count: Count): Promise<void> {
    this.printed.count = count;
    if (!count.satisfiable) return await this.showContradiction();
    this.lastCount = count;
    this.result.showCount(this.caption, count);
    this.list.setShares(await this.client.ask('shares', this.literals));
  }

  /** The rows keep the shares of the last choices that had a model. */
  private async showContradiction(): Promise<void> {
    const { literals, lastCount, words } = this;
    const before =
      lastCount === undefined
        ? []
        : ['Before the clash it was ', ...figureNodes(lastCount), ', as the grey rows show.'];
    this.result.show(
      literals.length === 0 ? words.none : `${words.none} with ${counted(literals.length, 'choice')}`,
      ['0'],
      before,
    );
    const explanation = await this.client.ask('explain', literals);
    this.clashing = new Set(explanation.assumptions.map(Math.abs));
    this.showChoices();
    showExplanation('These cannot hold together', this.inWords(explanation.assumptions), explanation, this.desk.linkTo);
  }

  private async askWhy({ variable, name }: Variable, state: State): Promise<void> {
    if (!this.isLoaded || state === 'open') return;
    const opposite = state === 'dead' ? variable : -variable;
    const explanation = await this.client.ask('explain', [...this.literals, opposite]);
    const title = `${name} is ${this.words.states[state]} because of`;
    const choices = this.inWords(explanation.assumptions.filter((literal) => literal !== opposite));
    if (explanation.satisfiable)
      showExplanation(`${title} a probability of 0, and no constraint`, [], explanation, this.desk.linkTo);
    else showExplanation(title, choices, explanation, this.desk.linkTo);
  }

  private async drawModels(kind: 'sample' | 'best'): Promise<Printed> {
    const found = (this.printed[kind] = await this.client.ask(kind, this.literals));
    showModels(kind === 'sample' ? this.words.samples : this.words.best, found, this.names, this.words);
    byId<HTMLSelectElement>('what').value = kind;
    return found;
  }

  private inWords(literals: readonly number[]): string[] {
    return literals.map((literal) => `${this.names.get(Math.abs(literal))}: ${this.words.values[literal > 0 ? 0 : 1]}`);
  }

  private showChoices(): void {
    const [{ choices }, { byKey, words, clashing }] = [this.desk.workspace, this];
    showChoices(choices, { byKey, words, clashing }, (next) => this.desk.setChoices(next));
    this.list.setChoices(new Map(choices), clashing);
  }
}
