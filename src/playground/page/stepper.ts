import type { Step } from '../../index.js';
import type { Run } from '../protocol.js';
import { byId, counted, element, grouped, setUsable } from './dom.js';

const MEANINGS: Record<Step['rule'] | 'Start', string> = {
  Start: 'The trail is empty, and nothing has been counted.',
  Decide: 'Nothing is implied, so a literal is decided on a new level.',
  Unit: 'A clause has one literal left, which takes the level of its reason.',
  BackTrue:
    'The trail satisfied every clause. Its models are counted, one level is undone, and its decision is flipped.',
  BackFalse: 'The trail falsified a clause. The level of the conflict is undone, and its decision is flipped.',
  EndTrue: 'The trail satisfies every clause, and no decision is left to flip. The count is complete.',
  EndFalse: 'A clause is false, and no decision is left to flip. The count is complete.',
  Shrink: 'Decisions on hidden variables only bore witness to the model, so they are undone.',
};

/** Why the last step may not end at the headline. */
function caveatOf({ omitsWeights, isWhole, steps }: Run): string {
  const weights = 'The steps count models and leave the weights out, so they do not end at the figure above.';
  const part = `Only the first ${grouped(steps.length)} steps are recorded, so they count only a part of the models.`;
  return [omitsWeights && weights, !isWhole && part].filter(Boolean).join(' ');
}

/** Goes through a recorded run of the calculus, forwards and back. */
export class Stepper {
  private run: Run | undefined;
  private readonly slider = byId<HTMLInputElement>('position');

  constructor() {
    const { slider } = this;
    const moves = { first: -Infinity, back: -1, next: 1, last: Infinity };
    for (const [id, move] of Object.entries(moves)) {
      byId(id).addEventListener('click', () => {
        slider.valueAsNumber = Math.max(0, Math.min(Number(slider.max), slider.valueAsNumber + move));
        this.render();
      });
    }
    slider.addEventListener('input', () => this.render());
  }

  /** A text takes the place of a run, and says why there is none. */
  show(run: Run | string): void {
    this.run = typeof run === 'string' ? undefined : run;
    byId('run').hidden = this.run === undefined;
    byId('no-run').textContent = typeof run === 'string' ? run : '';
    byId('caveat').textContent = typeof run === 'string' ? '' : caveatOf(run);
    this.slider.max = `${this.run?.steps.length ?? 0}`;
    this.slider.value = '0';
    this.render();
  }

  private render(): void {
    if (this.run === undefined) return;
    const { steps, clauses, isWhole } = this.run;
    const position = this.slider.valueAsNumber;
    const { rule, trail, added, count } =
      position === 0 ? ({ rule: 'Start', trail: [], added: 0n, count: 0n } as const) : steps[position - 1];
    for (const id of ['first', 'back']) setUsable(byId(id), position > 0);
    for (const id of ['next', 'last']) setUsable(byId(id), position < steps.length);
    byId('step').textContent = `Step ${grouped(position)} of ${isWhole ? '' : 'the first '}${grouped(steps.length)}`;
    byId('rule').textContent = byId('rule').dataset.rule = rule;
    byId('meaning').textContent = MEANINGS[rule];
    byId('running').textContent = grouped(count);
    byId('added').textContent = added > 0n ? `+${counted(added, 'model')}` : '';
    this.renderTrail(trail, steps[position - 2]?.trail ?? []);
    byId('clauses').replaceChildren(...(clauses ?? []).map((clause) => this.clauseItem(clause, trail)));
    byId('formula').hidden = clauses === undefined;
  }

  private renderTrail(trail: Step['trail'], before: Step['trail']): void {
    const old = new Set(before.map(({ literal }) => literal));
    const levels = Array.from({ length: Math.max(0, ...trail.map(({ level }) => level)) + 1 }, (_, level) =>
      element('li', '', element('span', 'level', `Level ${level}`)),
    );
    for (const { literal, level, decision } of trail) {
      const chip = this.literalNode(literal, `chip${decision ? ' decision' : ''}${old.has(literal) ? '' : ' new'}`);
      if (decision) chip.append(element('sup', '', 'd'));
      levels[level].append(chip);
    }
    byId('trail').replaceChildren(...levels);
  }

  private clauseItem(clause: readonly number[], trail: Step['trail']): HTMLElement {
    const holds = (literal: number): boolean => trail.some((own) => own.literal === literal);
    const nodes = clause.map((literal) =>
      this.literalNode(literal, holds(literal) ? 'true' : holds(-literal) ? 'false' : ''),
    );
    const state = clause.some(holds) ? 'satisfied' : clause.every((literal) => holds(-literal)) ? 'falsified' : '';
    return element(
      'li',
      state,
      ...(clause.length === 0 ? ['⊥'] : nodes.flatMap((node, index) => (index === 0 ? [node] : [' ∨ ', node]))),
    );
  }

  private literalNode(literal: number, className: string): HTMLElement {
    return element('bdi', className, `${literal < 0 ? '¬' : ''}${this.run?.names[Math.abs(literal)]}`);
  }
}
