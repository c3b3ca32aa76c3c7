import type { Settings, Source, SourceFile } from '../protocol.js';

export interface WorkFile extends SourceFile {
  /** As it was when the file was opened. It is absent for a text that is no model. */
  readonly format?: string;
  /** Whether a count has used it. Such a file belongs to its model, and any other still waits for one. */
  readonly isPaired?: boolean;
}

/** All of the user's work. It is never changed, so that an old one can stay in the history. */
export interface Workspace extends Source {
  readonly files: readonly WorkFile[];
  /** The name of the file in the editor. */
  readonly shown: string;
  /** By the key of a variable. A choice stays while no variable has its key. */
  readonly choices: readonly (readonly [key: string, value: boolean])[];
  /** The settings that an example has filled in. */
  readonly lent?: Settings;
  /** The title of the example, until its model is replaced. */
  readonly example?: string;
}

export const UNNAMED = 'input';
export const EMPTY: Workspace = {
  files: [{ name: UNNAMED, content: '', role: 'model' }],
  shown: UNNAMED,
  settings: {},
  choices: [],
};

/** A longer text would make typing slow, so only its beginning is shown. */
const MOST_EDITABLE = 2 ** 19;
const MOST_UNDONE = 200;

export function isEditable(content: WorkFile['content']): content is string {
  return typeof content === 'string' && content.length <= MOST_EDITABLE;
}

export function modelOf({ files }: Pick<Workspace, 'files'>): WorkFile {
  return files.find(({ role }) => role === 'model') as WorkFile;
}

export function isBlank({ content }: WorkFile): boolean {
  return typeof content === 'string' && !/\S/.test(content);
}

/** The workspace of the moment, and those that undo and redo lead to. */
export class History {
  private future: Workspace[] = [];
  private lastRun: string | undefined;

  constructor(
    public present: Workspace,
    public past: Workspace[] = [],
  ) {}

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Changes of the same run, such as the keys of one phrase, are undone together. */
  push(next: Workspace, run?: string): void {
    if (run === undefined || run !== this.lastRun) this.past = [...this.past.slice(1 - MOST_UNDONE), this.present];
    [this.present, this.future, this.lastRun] = [next, [], run];
  }

  /** The next change is a step of its own. */
  endRun(): void {
    this.lastRun = undefined;
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private move(from: Workspace[], to: Workspace[]): void {
    const next = from.pop();
    if (next === undefined) return;
    to.push(this.present);
    [this.present, this.lastRun] = [next, undefined];
  }
}
