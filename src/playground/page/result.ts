import type { Known, Progress } from '../../index.js';
import type { Count, Remark, Rough } from '../protocol.js';
import { button, byId, counted, element, setUsable } from './dom.js';
import { figureNodes, powerNodes, rangeNodes, type Nodes } from './numbers.js';

const LONGEST_SHOWN = 100_000;
const MOST_TOPS = 40;

/** Gives a button that leads to a line, or nothing if the line is in no editable file. */
export type LineLink = (place: Pick<Remark, 'file' | 'line'>) => HTMLElement[];

/** The headline, what bears on it, and how far the worker is. No choice changes its height, so the rows below stay in place. */
export class Result {
  private readonly root = byId('result');

  constructor(
    private readonly linkTo: LineLink,
    private readonly chooseTop: (name: string) => void,
  ) {}

  get isStale(): boolean {
    return this.root.classList.contains('stale');
  }

  show(caption: string, figure: Nodes = ['–'], detail: Nodes = []): void {
    this.root.classList.remove('stale', 'long');
    byId('caption').textContent = caption;
    byId('count').replaceChildren(...figure);
    byId('detail').replaceChildren(...detail);
  }

  showCount(caption: string, count: Count): void {
    const { full } = count;
    this.show(caption, figureNodes(count));
    if (byId('count').textContent.replaceAll(',', '') === full) return;
    byId('detail').append(
      full.length > LONGEST_SHOWN ? `${full.slice(0, LONGEST_SHOWN)}… (save it to have it all)` : full,
    );
  }

  /** For a count that is not finished. It comes with the offer of an estimate. */
  showBounds(caption: string, known: Known | undefined): void {
    const { hasModel = false, log10Lower = null, log10Upper = null } = known ?? {};
    const bounds =
      log10Lower === null && log10Upper === null
        ? ['no bound is known yet']
        : ['certainly ', ...rangeNodes(log10Lower, log10Upper)];
    this.show(caption, ['?'], [hasModel ? 'Not finished: ' : 'Not finished, and no model found yet: ', ...bounds]);
    this.root.classList.add('long');
  }

  showEstimate(caption: string, { log10, log10Interval, delta }: Rough): void {
    const promise =
      delta === undefined ? ', without a guarantee' : `, with a probability of at least ${100 * (1 - delta)}%`;
    const detail = [delta === undefined ? 'Probably ' : 'Guaranteed ', ...rangeNodes(...log10Interval), promise];
    this.show(`${caption}: an estimate`, ['≈ ', ...powerNodes(log10)], detail);
  }

  /** The figure on show is no longer that of the input. */
  expire(): void {
    this.root.classList.add('stale');
    this.root.classList.remove('long');
  }

  showApplied(applied: readonly string[], warnings: readonly Remark[]): void {
    byId('applied').replaceChildren(...applied.map((text) => element('li', '', text)));
    byId('warnings').replaceChildren(
      ...warnings.map((warning) => element('li', '', warning.message, ...this.linkTo(warning))),
    );
  }

  showFault(fault: Remark | undefined): void {
    const tops = (fault?.tops ?? []).slice(0, MOST_TOPS).map((name) => button(name, '', () => this.chooseTop(name)));
    byId('fault').replaceChildren(
      ...(fault === undefined
        ? []
        : [element('p', '', fault.message), ...(tops.length > 0 ? tops : this.linkTo(fault))]),
    );
  }

  showActivity(isBusy: boolean, progress?: Progress): void {
    const bar = byId<HTMLProgressElement>('progress');
    this.root.classList.toggle('busy', isBusy);
    setUsable(byId('stop'), isBusy);
    if (progress?.phase === 'searching' && progress.share >= 0.01) bar.value = progress.share;
    else bar.removeAttribute('value');
    const decisions = progress?.decisions ? `, ${counted(progress.decisions, 'decision')}` : '';
    byId('phase').textContent =
      progress === undefined ? '' : `${progress.phase}, ${progress.seconds.toFixed(1)} s${decisions}`;
  }
}
