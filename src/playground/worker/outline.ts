import type { Formula } from '../../index.js';
import type { Outline, Subject, Variable } from '../protocol.js';
import type { Loaded } from './load.js';

const MOST_OBSERVATIONS = 8;

/** A compiled circuit has only its variables in common with a formula. */
export function formulaOf({ input }: Pick<Loaded, 'input'>): Formula | undefined {
  return 'clauses' in input ? input : undefined;
}

export function outlineOf(loaded: Loaded): Omit<Outline, 'warnings'> {
  return { subject: subjectOf(loaded), variables: variablesOf(loaded), applied: appliedTo(loaded) };
}

function subjectOf(loaded: Loaded): Subject {
  const { outline, format, model, weights } = loaded;
  const isWeighted = outline.task.includes('w');
  if (formulaOf(loaded)?.features) return isWeighted ? 'weightedFeatures' : 'features';
  if (!isWeighted || outline.isComplex) return isWeighted ? 'weights' : 'models';
  if (format === 'open-psa') return formulaOf(loaded)?.multiplier === undefined ? 'faults' : 'sequence';
  if (format !== 'bif' && format !== 'uai') return 'weights';
  return weights !== undefined || (format === 'uai' && /^\s*MARKOV/im.test(model.content as string))
    ? 'markov'
    : 'bayesian';
}

function variablesOf(loaded: Loaded): Variable[] {
  const named = loaded.outline.variables.map(({ variable, name = `${variable}` }) => ({ variable, name }));
  const uses = new Map<string, number>();
  for (const { name } of named) uses.set(name, (uses.get(name) ?? 0) + 1);
  const features = new Map(formulaOf(loaded)?.features?.map((feature) => [feature.variable, feature]));
  const shown = new Set(features.size > 0 ? named.map(({ variable }) => variable) : []);
  const depths = new Map<number, number>();
  for (const { variable, parent } of features.values())
    depths.set(variable, (depths.get(parent) ?? 0) + (shown.has(parent) ? 1 : 0));
  return named.map(({ variable, name }) => ({
    variable,
    name,
    key: uses.get(name) === 1 ? name : `${name} (${variable})`,
    depth: depths.get(variable),
    feature: features.get(variable),
  }));
}

function appliedTo(loaded: Loaded): string[] {
  const { input, outline, settings, model, weights, evidence } = loaded;
  const formula = formulaOf(loaded);
  const applied: string[] = [];
  const some = `${outline.variables.length} of ${input.variables} variables`;
  const chosenBy =
    [settings.project, settings.concrete && 'not abstract'].filter(Boolean).join('; ') || `as ${model.name} says`;
  if (outline.task.includes('p')) applied.push(`Counted on ${some}: ${chosenBy}`);
  else if (outline.isDistribution && settings.project !== undefined)
    applied.push(`Only ${some} are listed, which changes no value`);
  if (outline.task.includes('w') && (weights !== undefined || !outline.isDistribution))
    applied.push(`Weights from ${(weights ?? model).name}`);
  if (evidence !== undefined) {
    const names = formula?.names as ReadonlyMap<number, string>;
    const units = (formula?.clauses as number[][]).filter(({ length }) => length === 1);
    const observed = units.map(([literal]) => `${literal < 0 ? '¬' : ''}${names.get(Math.abs(literal))}`);
    const more = observed.length > MOST_OBSERVATIONS ? ` and ${observed.length - MOST_OBSERVATIONS} more` : '';
    applied.push(`Evidence from ${evidence.name}: ${observed.slice(0, MOST_OBSERVATIONS).join(', ') || 'none'}${more}`);
  }
  if (formula?.multiplier !== undefined) applied.push(`Multiplied by ${formula.multiplier.toString()}`);
  const labels = { top: 'Top', set: 'Other values', missionTime: 'Mission time' } as const;
  for (const name of formula ? (['top', 'set', 'missionTime'] as const) : [])
    if (settings[name] !== undefined) applied.push(`${labels[name]}: ${settings[name]}`);
  if (settings.task?.includes('w') === false) applied.push('Any weights are left out');
  return applied;
}
