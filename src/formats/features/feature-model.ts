import type { Steps } from '../../base/budget.js';
import { InputError, inWords, quote, type Place } from '../../base/errors.js';
import type { Feature } from '../../formula/features.js';
import { Builder } from '../../logic/builder.js';
import { between } from '../../logic/linear.js';
import type { Term } from '../../logic/terms.js';
import type { CnfFile } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';

/** With its parent, from `least` to `most` of a group's members are chosen, and without it none. */
export interface Group {
  readonly kind: Feature['group'];
  readonly parent: Term;
  readonly members: Term[];
  readonly least: number;
  readonly most: number;
  readonly place: Place;
}

export const GROUP_KINDS = {
  mandatory: { kind: 'mandatory', least: 0, most: Infinity },
  optional: { kind: 'optional', least: 0, most: Infinity },
  or: { kind: 'or', least: 1, most: Infinity },
  alternative: { kind: 'alternative', least: 1, most: 1 },
} as const;

/** The text of a constraint on a larger group names its parent in place of its members. */
const MOST_NAMED = 6;

/** What the languages for feature models have in common. Each feature is a variable, abstract or not. */
export class FeatureModel {
  readonly builder: Builder;
  /** By variable less one. */
  private readonly features: Feature[] = [];
  private readonly declarations: { readonly name: string; readonly place: Place }[] = [];

  constructor(private readonly reading: Reading) {
    this.builder = new Builder(reading.budget, reading.keepsOrigins);
  }

  declare(name: string, isAbstract: boolean, place: Place): Term {
    if (this.builder.find(name) !== undefined) throw new InputError(`there is already a feature ${quote(name)}`, place);
    const variable = this.builder.declare(name);
    this.features.push({ variable, parent: 0, group: 'mandatory', abstract: isAbstract });
    this.declarations.push({ name, place });
    return variable;
  }

  feature(name: string, place: Place): Term {
    const feature = this.builder.find(name);
    if (feature === undefined) throw new InputError(`there is no feature ${quote(name)}`, place);
    return feature;
  }

  /** The feature and all below it, ascending. A feature is declared after its parent. */
  subtree(root: Term): Term[] {
    const found = new Set([root]);
    for (const { variable, parent } of this.features) if (found.has(parent)) found.add(variable);
    this.reading.budget.work += 10 * this.features.length;
    return [...found];
  }

  requireRoot(root: Term): void {
    this.state(root, this.declarations[root - 1].place, () => `${this.nameOf(root)} is the root`);
  }

  *require({ kind, parent, members, least, most, place }: Group): Steps {
    const { terms } = this.builder;
    const above = this.nameOf(parent);
    yield* this.reading.budget.each(members, 0, (member) => {
      const { name, place: own } = this.declarations[member - 1];
      this.features[member - 1] = { ...this.features[member - 1], parent, group: kind };
      this.state(terms.implies(member, parent), own, () => `${name} needs its parent ${above}`);
      if (kind === 'mandatory')
        this.state(terms.implies(parent, member), own, () => `${name} is mandatory in ${above}`);
    });
    const listed = (): string =>
      members.length > MOST_NAMED
        ? `the ${members.length} features in a group of ${above}`
        : inWords(members.map((member) => this.nameOf(member)));
    if (least > 0) {
      const term = terms.implies(parent, yield* between(terms, members, least, Infinity));
      this.state(term, place, () => `${above} needs ${least === 1 ? 'one' : least} of ${listed()}`);
    }
    if (most >= members.length) return;
    // Without the parent there is no member, so this needs no condition.
    this.state(yield* between(terms, members, 0, most), place, () =>
      most === 1 ? `${listed()} are alternatives` : `at most ${most} of ${listed()} are chosen`,
    );
  }

  *finish(): Steps<CnfFile> {
    return { ...(yield* named(this.builder, this.reading.file)), features: this.features };
  }

  private nameOf(feature: Term): string {
    return this.declarations[feature - 1].name;
  }

  private state(term: Term, { file, line }: Place, text: () => string): void {
    this.builder.require(term, () => ({ file, line, text: text() }));
  }
}
