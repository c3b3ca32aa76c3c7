import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Technique } from '../base/techniques.js';
import { openDiagrams } from '../bottom-up/diagrams.js';
import type { Problem } from '../formula/problem.js';
import type { Guide } from '../order/guide.js';
import { openSearch } from '../search/open.js';
import type { Algebra } from '../values/algebra.js';
import type { Engine } from '../values/engine.js';

export type OpenEngine = <T>(problem: Problem, algebra: Algebra<T>, guide: Guide, context: Context) => Steps<Engine<T>>;

/** The engine that suits any problem, and so gets most of the work. */
export const MAIN_ENGINE: OpenEngine = openSearch;

/** The engines that get a trial in each round, with the switch of each. */
export const TRIAL_ENGINES: readonly (readonly [Technique, OpenEngine])[] = [['diagrams', openDiagrams]];
