import { InputError } from '../base/errors.js';

const GROUPS = ['mandatory', 'optional', 'or', 'alternative', 'cardinality'] as const;

/** A variable's place in the tree of a feature model. It only describes: the clauses say what holds. */
export interface Feature {
  readonly variable: number;
  /** 0 for the root. */
  readonly parent: number;
  /** The kind of group that it is in. The root is mandatory. */
  readonly group: (typeof GROUPS)[number];
  /** Whether it only gives the tree its structure, and adds nothing to a product. */
  readonly abstract: boolean;
}

export function checkFeatures(features: readonly Feature[], variables: number): readonly Feature[] {
  const isVariable = (number: number): boolean => Number.isInteger(number) && number >= 1 && number <= variables;
  const isFeature = (own?: Feature): boolean =>
    !!own && isVariable(own.variable) && (own.parent === 0 || isVariable(own.parent)) && GROUPS.includes(own.group);
  if (Array.isArray(features) && features.every(isFeature)) return features as readonly Feature[];
  throw new InputError('features must be an array of objects, each with a variable, a parent and a group');
}
