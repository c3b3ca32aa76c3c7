import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import { Builder } from '../../logic/builder.js';
import { between } from '../../logic/linear.js';
import type { Term } from '../../logic/terms.js';

/** With its parent, from `least` to `most` of a group's members are chosen, and without it none. */
export interface Group {
  readonly parent: Term;
  readonly members: Term[];
  readonly least: number | 'all';
  readonly most: number;
}

export const GROUP_KINDS = {
  mandatory: { least: 'all', most: Infinity },
  optional: { least: 0, most: Infinity },
  or: { least: 1, most: Infinity },
  alternative: { least: 1, most: 1 },
} as const;

/** What the languages for feature models have in common. Each feature is a variable, abstract or not. */
export class FeatureModel {
  readonly builder: Builder;

  constructor(private readonly budget: Budget) {
    this.builder = new Builder(budget);
  }

  declare(name: string, place: Place): Term {
    if (this.builder.find(name) === undefined) return this.builder.declare(name);
    throw new InputError(`there is already a feature ${quote(name)}`, place);
  }

  feature(name: string, place: Place): Term {
    const feature = this.builder.find(name);
    if (feature === undefined) throw new InputError(`there is no feature ${quote(name)}`, place);
    return feature;
  }

  *require({ parent, members, least, most }: Group): Steps {
    const { builder } = this;
    const { terms } = builder;
    yield* this.budget.each(members, 0, (member) => {
      builder.require(terms.implies(member, parent));
      if (least === 'all') builder.require(terms.implies(parent, member));
    });
    if (least !== 'all' && least > 0)
      builder.require(terms.implies(parent, yield* between(terms, members, least, Infinity)));
    // Without the parent there is no member, so this needs no condition.
    if (most < members.length) builder.require(yield* between(terms, members, 0, most));
  }
}
