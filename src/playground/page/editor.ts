import type { Fault, NamedFile, Source } from '../protocol.js';
import { byId, grouped } from './dom.js';

/** A longer text would make typing slow, so only its beginning is shown. */
const MOST_EDITABLE = 2 ** 19;
const PREVIEW_LENGTH = 2 ** 14;
const TYPING_MILLISECONDS = 350;
const FIELDS = ['weights', 'evidence', 'project', 'top', 'missionTime', 'variables'] as const;

export type Settings = Partial<Pick<Source, (typeof FIELDS)[number]>>;

/** The input and its settings. */
export class Editor {
  private readonly text = byId<HTMLTextAreaElement>('text');
  private readonly gutter = byId('gutter');
  private readonly marker = byId('marker');
  private readonly float = byId<HTMLInputElement>('float');
  private name = 'input';
  /** The content, where the text area cannot hold it. */
  private held: Source['content'] | undefined;
  private beside: readonly NamedFile[] = [];
  /** What an example has filled in. */
  private lent: Settings = {};
  private timer = 0;

  constructor(onEdit: () => void) {
    byId('input').addEventListener('input', ({ target }) => {
      if (target === this.text) this.numberLines();
      else if (!byId('settings').contains(target as Node)) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(onEdit, TYPING_MILLISECONDS);
    });
    this.text.addEventListener('scroll', () => this.alignLines());
    this.text.addEventListener('beforeinput', () => {
      if (this.text.selectionEnd - this.text.selectionStart < this.text.value.length) return;
      // All is being replaced, so neither the old name nor an example's settings may bear on what comes.
      this.rename('input');
      for (const id of FIELDS) if (field(id).value === this.lent[id]) field(id).value = '';
      byId<HTMLSelectElement>('examples').value = '';
    });
  }

  /** Nothing while there is no input. */
  read(): Source | undefined {
    clearTimeout(this.timer);
    const { name, beside, held } = this;
    if (held === undefined && this.text.value.trim() === '') return undefined;
    const filled = FIELDS.map((id) => [id, field(id).value] as const).filter(([, value]) => value.trim() !== '');
    return { name, content: held ?? this.text.value, beside, float: this.float.checked, ...Object.fromEntries(filled) };
  }

  /** Takes the files that were opened together. Their names tell what each is for. */
  open(files: readonly NamedFile[], example?: Settings): void {
    const rest = [...files];
    const take = (ending: RegExp): string | undefined => {
      const index = rest.findIndex(({ name, content }) => ending.test(name) && typeof content === 'string');
      return index < 0 ? undefined : (rest.splice(index, 1)[0].content as string);
    };
    const given: Settings = { weights: take(/\.(csv|tsv|lmap)$/i), evidence: take(/\.evid$/i), ...example };
    this.lent = example === undefined ? {} : given;
    const inputs = rest.filter(({ name }) => !name.endsWith('.json'));
    const main =
      inputs.find((file) => !inputs.some((other) => other !== file && isImported(file, other))) ?? inputs.at(0);
    if (main !== undefined) this.show(main);
    this.beside = rest.filter((file) => file !== main).concat(main === undefined ? this.beside : []);
    for (const id of FIELDS) field(id).value = given[id] ?? (main === undefined ? field(id).value : '');
    byId<HTMLDetailsElement>('settings').open = FIELDS.some((id) => field(id).value !== '');
  }

  /** Marks the line of a fault, or none. */
  mark(fault: Fault | undefined): void {
    const line = fault?.file === this.name && this.held === undefined ? fault.line : undefined;
    this.marker.hidden = line === undefined;
    this.marker.style.setProperty('--line', `${line ?? 1}`);
    this.text.setAttribute('aria-invalid', `${line !== undefined}`);
  }

  /** Nothing if the line is in no field. */
  wayTo({ file, line }: Fault): (() => void) | undefined {
    const area =
      file === this.name && this.held === undefined
        ? this.text
        : file === 'weights' || file === 'evidence'
          ? field(file)
          : undefined;
    if (area === undefined || line === undefined) return undefined;
    return () => {
      const lines = area.value.split('\n');
      const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
      if (area !== this.text) byId<HTMLDetailsElement>('settings').open = true;
      area.focus();
      area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
      area.scrollTop = (line - 1) * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
    };
  }

  private show({ name, content }: NamedFile): void {
    const isText = typeof content === 'string';
    this.held = isText && content.length <= MOST_EDITABLE ? undefined : content;
    this.text.readOnly = this.held !== undefined;
    this.text.value = !isText ? '' : this.held === undefined ? content : content.slice(0, PREVIEW_LENGTH);
    this.text.scrollTo(0, 0);
    const note = isText ? `the start of ${grouped(content.length)} characters, read-only` : 'a binary file';
    this.rename(name, this.held === undefined ? '' : ` (${note})`);
    this.numberLines();
  }

  private rename(name: string, note = ''): void {
    this.name = name;
    byId('name').textContent = name + note;
  }

  private numberLines(): void {
    const { length } = this.text.value.split('\n');
    if (this.gutter.dataset.lines === `${length}`) return;
    this.gutter.dataset.lines = `${length}`;
    this.gutter.textContent = Array.from({ length }, (_, index) => index + 1).join('\n');
    this.alignLines();
  }

  private alignLines(): void {
    for (const own of [this.gutter, this.marker]) own.style.translate = `0 ${-this.text.scrollTop}px`;
  }
}

function field(id: (typeof FIELDS)[number]): HTMLTextAreaElement {
  return byId(id);
}

/** Whether a UVL model names the file among its imports. */
function isImported({ name }: NamedFile, { content }: NamedFile): boolean {
  const imports = typeof content === 'string' ? (/^imports\b(?:.|\r?\n(?!\w))*/m.exec(content)?.[0] ?? '') : '';
  return imports.split(/[\s."]+/).includes(name.replace(/\.uvl$/i, ''));
}
