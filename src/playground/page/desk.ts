import type { Outline, Remark } from '../protocol.js';
import { button, byId, setUsable } from './dom.js';
import { Editor } from './editor.js';
import { showFiles } from './file-list.js';
import { Inquiry, type Desk } from './inquiry.js';
import type { LineLink } from './result.js';
import { without, withRole, withText, withWholeText, type Change } from './roles.js';
import { showSettings, wireSettings } from './settings.js';
import { Storage } from './storage.js';
import { EMPTY, History, isEditable, modelOf, type WorkFile, type Workspace } from './workspace.js';

const TYPING_MILLISECONDS = 350;
/** After a pause of this length, typing begins a new step of the history. */
const PHRASE_MILLISECONDS = 1000;

/** The input's side of the page. Every change goes through the history, and is then shown, stored and counted. */
export class InputDesk implements Desk {
  readonly linkTo: LineLink = ({ file, line }) => {
    const own = this.workspace.files.find(({ name }) => name === file);
    if (own === undefined || line === undefined) return [];
    if (!isEditable(own.content)) return [];
    return [button(`Go to line ${line}`, 'link', () => (this.amend({ shown: own.name }), this.editor.select(line)))];
  };
  readonly inquiry = new Inquiry(this);
  givenId: string | undefined;
  /** The literals that the command has assumed, until the outline gives their variables' keys. */
  assumptions: readonly number[] = [];
  /** How often the text or a setting has been typed in. */
  edits = 0;
  private history = new History(EMPTY);
  private readonly storage = new Storage(() =>
    this.notify('This browser cannot keep all of your work across a reload.'),
  );
  private readonly editor = new Editor((content, isWhole) => {
    if (isWhole) this.history.endRun();
    this.type(isWhole ? withWholeText(this.workspace, content) : { next: withText(this.workspace, content) }, 'text');
  });
  private timer = 0;
  private typedAt = 0;

  constructor() {
    wireSettings((settings) => this.type({ next: { ...this.workspace, settings } }, 'settings'));
  }

  get workspace(): Workspace {
    return this.history.present;
  }

  /** Says whether there was anything to restore. */
  async restore(): Promise<boolean> {
    const saved = await this.storage.read();
    const [present = EMPTY, past = []] = [saved?.workspaces.at(-1), saved?.workspaces.slice(0, -1)];
    [this.history, this.givenId] = [new History(present, past), saved?.givenId];
    this.render();
    return saved !== undefined;
  }

  /** Changes of the same run are undone together. */
  change({ next, notice = '' }: Change, run?: string): void {
    this.update(() => this.history.push(next, run), 0);
    this.notify(notice);
  }

  /** For the first workspace of a visit that has found none. */
  begin(first: Workspace): void {
    this.update(() => (this.history = new History(first)), 0);
  }

  travel(direction: 'undo' | 'redo'): void {
    this.update(() => this.history[direction](), 0);
    this.notify('');
  }

  recount(): void {
    clearTimeout(this.timer);
    this.inquiry.expire(true);
    this.inquiry.start();
  }

  save(): void {
    this.storage.write({ workspaces: [...this.history.past, this.workspace], givenId: this.givenId });
  }

  notify(notice: string): void {
    byId('notice').textContent = notice;
  }

  /** A notice stays, since on a narrow screen the rows would move up into its place. */
  setChoices(choices: Workspace['choices']): void {
    this.update(() => this.history.push({ ...this.workspace, choices }), 0);
  }

  setTop(top: string): void {
    this.change({ next: { ...this.workspace, settings: { ...this.workspace.settings, top } } });
  }

  onLoad({ variables, warnings }: Outline): void {
    const isUsed = ({ name, role }: WorkFile): boolean =>
      role !== 'unused' && !warnings.some(({ message }) => message.startsWith(`${name} is not used`));
    const files = this.workspace.files.map((file) => (isUsed(file) ? { ...file, isPaired: true } : file));
    const keys = new Map(this.assumptions.length > 0 ? variables.map(({ variable, key }) => [variable, key]) : []);
    const assumed = this.assumptions.map(
      (literal) => [keys.get(Math.abs(literal)) ?? `${Math.abs(literal)}`, literal > 0] as const,
    );
    this.assumptions = [];
    this.amend({ files, choices: [...this.workspace.choices, ...assumed] });
  }

  onFault(fault: Remark | undefined): void {
    this.editor.mark(fault);
  }

  private type({ next, notice }: Change, field: string): void {
    if (Date.now() - this.typedAt > PHRASE_MILLISECONDS) this.history.endRun();
    this.typedAt = Date.now();
    this.edits++;
    this.update(() => this.history.push(next, field), TYPING_MILLISECONDS);
    if (notice !== undefined) this.notify(notice);
  }

  /** For a change that is neither a step of the history nor a reason to count again. */
  private amend(changes: Partial<Workspace>): void {
    this.history.present = { ...this.workspace, ...changes };
    this.render();
    this.save();
  }

  private update(move: () => unknown, delay: number): void {
    const before = this.workspace;
    move();
    const { files, settings } = this.workspace;
    const isSame = (file: WorkFile, index: number): boolean =>
      (['name', 'role', 'content'] as const).every((key) => file[key] === before.files[index][key]);
    const isTextChanged = settings !== before.settings || files.length !== before.files.length || !files.every(isSame);
    if (modelOf(before).name !== modelOf(this.workspace).name) this.inquiry.list.reset();
    this.render();
    this.inquiry.expire(isTextChanged);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.inquiry.start(), this.save()), delay);
  }

  private render(): void {
    const { workspace, history } = this;
    this.editor.show(workspace.files.find(({ name }) => name === workspace.shown) ?? modelOf(workspace));
    showSettings(workspace.settings);
    showFiles(workspace, {
      show: (shown) => this.amend({ shown }),
      setRole: (name, role) => this.change({ next: withRole(this.workspace, name, role) }),
      remove: (name) => this.change({ next: without(this.workspace, name), notice: `Removed ${name}.` }),
    });
    byId<HTMLSelectElement>('examples').value = workspace.example ?? '';
    setUsable(byId('undo'), history.past.length > 0);
    setUsable(byId('redo'), history.canRedo);
  }
}
