import type { Context } from '../base/context.js';
import type { EngineChoice, Technique, Techniques } from '../base/techniques.js';
import { BottomUp } from '../engines/states/engine.js';
import type { Problem } from '../formula/problem.js';
import type { Guide } from '../order/guide.js';
import type { Algebra } from '../values/algebra.js';
import type { Engine } from '../values/engine.js';

export interface EngineKind {
  readonly name: Exclude<EngineChoice, 'auto'>;
  /** Turns its trials off. */
  readonly technique: Technique;
  readonly open: <T>(problem: Problem, algebra: Algebra<T>, guide: Guide, context: Context) => Engine<T>;
}

/** The engines that win on some problems only. Each gets a trial in each round, and the search gets the rest. */
const SPECIALISTS: readonly EngineKind[] = [
  { name: 'bottom-up', technique: 'diagrams', open: (...parts) => new BottomUp(...parts) },
];

export function specialistsFor(techniques: Techniques): EngineKind[] {
  return SPECIALISTS.filter(
    ({ name, technique }) => techniques.engine === name || (techniques.engine === 'auto' && techniques[technique]),
  );
}
