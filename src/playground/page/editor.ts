import type { Remark } from '../protocol.js';
import { byId, grouped } from './dom.js';
import { isEditable, type WorkFile } from './workspace.js';

const PREVIEW_LENGTH = 2 ** 14;

const PLACEHOLDERS: Readonly<Record<string, string | undefined>> = {
  model: 'Paste a CNF, an expression, a feature model,\na fault tree or a network, or drop its file.',
  weights: 'A literal and its weight on each line:\nRain 0.2\n-Rain 0.8',
  evidence: 'An observation on each line:\nSlow=yes',
};

/** Shows one file. The text area is only a view of it: what is counted always comes from the workspace. */
export class Editor {
  private readonly text = byId<HTMLTextAreaElement>('text');
  private readonly gutter = byId('gutter');
  private readonly marker = byId('marker');
  private file: WorkFile | undefined;
  private fault: Remark | undefined;

  /** `isWhole` says that all of the old text has been replaced at once. */
  constructor(onEdit: (content: string, isWhole: boolean) => void) {
    const { text } = this;
    const isAllSelected = (): boolean => text.selectionEnd - text.selectionStart === text.value.length;
    let isWhole = false;
    text.addEventListener('beforeinput', (event) => {
      isWhole = isAllSelected();
      if (this.isPreview && !isWhole) event.preventDefault();
    });
    text.addEventListener('input', () => {
      // An edit that cannot be prevented, as that of an input method, must not turn the preview into the file.
      if (this.isPreview && !isWhole) this.fill();
      else onEdit(text.value, isWhole);
      isWhole = false;
    });
    text.addEventListener('paste', (event) => {
      const pasted = event.clipboardData?.getData('text/plain') ?? '';
      if (pasted === '' || !(this.isPreview || (isAllSelected() && !isEditable(pasted)))) return;
      event.preventDefault();
      onEdit(pasted, true);
    });
    text.addEventListener('scroll', () => this.alignLines());
  }

  show(file: WorkFile): void {
    const [{ text }, before] = [this, this.file];
    this.file = file;
    if (file.content !== before?.content && (file.content !== text.value || this.isPreview)) {
      const old = text.value;
      this.fill();
      // After an undo the caret stands where the texts part.
      let at = 0;
      if (file.name === before?.name) while (at < old.length && old[at] === text.value[at]) at++;
      else text.scrollTo(0, 0);
      text.setSelectionRange(at, at);
    }
    const { content } = file;
    const what =
      typeof content === 'string'
        ? `Only the start of ${grouped(content.length)} characters is shown`
        : 'This file is binary';
    byId('preview').textContent = this.isPreview
      ? `${what}. All of it is counted. It cannot be edited, but a paste replaces it.`
      : '';
    text.placeholder = PLACEHOLDERS[file.role] ?? '';
    text.setAttribute('aria-label', `The text of ${file.name}`);
    this.numberLines();
    this.mark(this.fault);
  }

  /** Marks the line of a fault, or none. */
  mark(fault: Remark | undefined): void {
    this.fault = fault;
    const line = fault?.file === this.file?.name ? fault?.line : undefined;
    this.marker.hidden = line === undefined;
    this.marker.style.setProperty('--line', `${line ?? 1}`);
    this.text.setAttribute('aria-invalid', `${line !== undefined}`);
  }

  select(line: number): void {
    const { text } = this;
    const lines = text.value.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    text.scrollTop = (line - 1) * parseFloat(getComputedStyle(text).lineHeight) - text.clientHeight / 2;
  }

  private get isPreview(): boolean {
    return this.file !== undefined && !isEditable(this.file.content);
  }

  private fill(): void {
    const content = this.file?.content;
    this.text.value = typeof content !== 'string' ? '' : this.isPreview ? content.slice(0, PREVIEW_LENGTH) : content;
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
