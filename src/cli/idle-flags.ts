// The flags that are accepted but change nothing in a run. Each gets a warning, since its user expects something of it.
import { TECHNIQUE_NAMES, type Technique } from '../base/techniques.js';
import type { Input } from '../tasks/input.js';

/** The flags by their names in camel case, and why they have no effect. */
export type Idle = readonly [names: readonly string[], reason: string];

const SWITCHES = ['engine', ...TECHNIQUE_NAMES];
const SOLVER_SWITCHES: readonly Technique[] = ['learning', 'chrono', 'trailReuse', 'trailSaving', 'reimplication', 'graphBacktracking']; // prettier-ignore
const OUTSIDE_THE_SOLVER = SWITCHES.filter((name) => !SOLVER_SWITCHES.some((own) => own === name));

/** Whether the flag asks for more than happens anyway. */
export function isGiven(name: string, flags: object): boolean {
  const value = (flags as Record<string, unknown>)[name];
  if (name === 'threads') return value !== undefined && value !== 1;
  if (name === 'engine') return value !== undefined && value !== 'auto';
  return SWITCHES.includes(name) || name === 'shrink' ? value !== undefined : Boolean(value);
}

export function idleOn(input: Input): Idle[] {
  const idle: Idle[] = [];
  if ('circuit' in input) idle.push([[...SWITCHES, 'threads', 'checkpoint'], 'a circuit is evaluated with no search']);
  if (input.weights === undefined) idle.push([['missingWeight'], 'there are no weights']);
  return idle;
}

/** Marginals and samples gain from floating point even without weights, but a count does not. */
export function idleOnCounted({ weights }: Input): Idle[] {
  return weights === undefined ? [[['float'], 'there are no weights']] : [];
}

export function idleInCount({
  queries,
  vtree,
  engine,
  checkpoint,
}: Partial<Record<'queries' | 'vtree' | 'engine' | 'checkpoint', string>>): Idle[] {
  const idle: Idle[] = [];
  if (checkpoint === undefined) idle.push([['checkpointEvery'], 'it is for --checkpoint']);
  if (queries === undefined) idle.push([['queryCircuit', 'keptSearch'], 'it is for --queries']);
  else idle.push([['threads'], 'queries are answered on one thread']);
  if (vtree !== undefined || ['bottom-up', 'gates', 'dual', 'cubes'].includes(engine ?? ''))
    idle.push([['threads'], 'this engine runs on one thread']);
  return idle;
}

export function idleInEnumeration(via: string, summary: boolean | undefined): Idle[] {
  const idle: Idle[] = [[['weights', 'missingWeight'], 'models are listed whatever they weigh']];
  const reason = `enumerating via "${via}" does not use it`;
  if (via === 'calculus' || via === 'blocking') idle.push([OUTSIDE_THE_SOLVER, reason]);
  else idle.push([via === 'bdd' ? ['engine', 'shrink'] : ['shrink'], reason]);
  if (summary) idle.push([['names'], 'a summary lists no variable']);
  return idle;
}

export function idleInSolving(): Idle[] {
  return [
    [['weights', 'missingWeight', 'float'], 'a model is one whatever it weighs'],
    [OUTSIDE_THE_SOLVER, 'the SAT solver answers this alone'],
  ];
}

export function idleInCutSets(): Idle[] {
  return [[SWITCHES, 'cut sets come from one diagram of the gates']];
}
