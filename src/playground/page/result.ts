import type { Progress } from '../../base/drive.js';
import type { Answer, Fault, Figure, Outline } from '../protocol.js';
import { button, byId, counted, element, grouped, setUsable } from './dom.js';

/** A whole number up to this length stands in full. */
const MOST_DIGITS = 18;
const QUICK_SECONDS = 0.5;
const LONGEST_SHOWN = 100_000;

/** A figure at a glance. */
export function figureNodes({ full, short }: Figure): (Node | string)[] {
  if (/^-?\d+$/.test(full) && full.length <= MOST_DIGITS) return [grouped(BigInt(full))];
  return short.split(/(-?[\d.]+e[+-]\d+)/).flatMap((piece, index) => {
    if (index % 2 === 0) return [piece];
    const [mantissa, exponent] = piece.split('e').map(Number);
    if (mantissa === 0 || (exponent >= -4 && exponent < 7)) return [`${Number(Number(piece).toPrecision(7))}`];
    return [`${Number(mantissa.toPrecision(7))} × 10`, element('sup', '', `${exponent}`.replace('-', '−'))];
  });
}

/** The count, or why there is none, and how far the worker is. */
export class Result {
  private readonly root = byId('result');

  showCount(count: Answer<'count'>, { isWeighted }: Outline, choices: number): void {
    const { full, satisfiable } = count;
    const what = !satisfiable ? 'No model' : isWeighted ? 'Total weight' : 'Models';
    this.show(choices === 0 ? what : `${what} with ${counted(choices, 'choice')}`, figureNodes(count));
    const exact = byId('exact');
    exact.hidden = byId('count').textContent.replaceAll(',', '') === full;
    exact.textContent =
      full.length > LONGEST_SHOWN ? `${full.slice(0, LONGEST_SHOWN)}… (the command prints it all)` : full;
  }

  show(caption: string, figure: (Node | string)[] = ['–']): void {
    this.root.classList.remove('stale');
    byId('caption').textContent = caption;
    byId('count').replaceChildren(...figure);
    byId('exact').hidden = true;
  }

  get isStale(): boolean {
    return this.root.classList.contains('stale');
  }

  /** The count on show is no longer that of the input. */
  expire(): void {
    this.root.classList.add('stale');
    this.showFault(undefined);
  }

  showWarnings(warnings: readonly string[]): void {
    byId('warnings').replaceChildren(...warnings.map((warning) => element('li', '', warning)));
  }

  showFault(fault: Fault | undefined, goToLine?: () => void): void {
    const box = byId('fault');
    box.replaceChildren();
    if (fault === undefined) return;
    box.append(element('p', '', fault.message));
    if (fault.excerpt !== undefined) box.append(element('pre', '', `${fault.line}  ${fault.excerpt}`));
    if (goToLine !== undefined) box.append(button(`Go to line ${fault.line}`, '', goToLine));
  }

  showActivity(isBusy: boolean, progress?: Progress): void {
    const bar = byId<HTMLProgressElement>('progress');
    this.root.classList.toggle('busy', isBusy);
    setUsable(byId('stop'), isBusy);
    // A quick count takes the place of the old one without a flicker.
    if (this.isStale && (progress?.seconds ?? 0) > QUICK_SECONDS) {
      this.show('Counting');
      this.expire();
    }
    if (progress?.phase === 'searching' && progress.share >= 0.01) bar.value = progress.share;
    else bar.removeAttribute('value');
    const decisions = progress?.decisions ? `, ${counted(progress.decisions, 'decision')}` : '';
    byId('phase').textContent =
      progress === undefined ? '' : `${progress.phase}, ${progress.seconds.toFixed(1)} s${decisions}`;
  }
}
