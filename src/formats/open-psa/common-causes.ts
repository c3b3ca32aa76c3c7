// A common-cause group stands for independent events, one for each set of members that can fail together.
import { quote } from '../../base/errors.js';
import type { XmlElement } from '../text/xml.js';
import { contentOf, madeUp, partOf, type Definition, type Definitions, type Node } from './definitions.js';

/** A group of n members may have 2^n - 1 events. */
const MOST_EVENTS = 2 ** 16;
const MOST_LEVELS = 16;

/** The failure of just these members from one cause, such as `[PumpA PumpB]`. */
export interface CommonCause extends Definition {
  /** Has the expression of its probability, which all causes of its size share. */
  readonly law: Definition;
  /** What the law is made of. Each must itself be a probability. */
  readonly inputs: readonly Definition[];
}

export class CommonCauses {
  private readonly byMember = new Map<Definition, CommonCause[]>();

  constructor(private readonly definitions: Definitions) {}

  /** The member fails if any of these occurs. */
  of(member: Definition): CommonCause[] {
    if (!this.byMember.has(member)) this.expand(member.group as Node);
    return this.byMember.get(member) as CommonCause[];
  }

  private expand(group: Node): void {
    const { element, scope } = group;
    const members = this.definitions.all.filter((own) => own.group === group);
    if (members.length < 2) element.refuse('a common-cause group needs at least two members');
    const asEvent = (name: string, expression: XmlElement): Definition => ({
      element: madeUp('define-basic-event', expression, [expression]),
      scope,
      name,
    });
    const [total, factors] = [expressionIn(partOf(group, 'distribution')), factorsOf(group, members.length)];
    const inputs = [total, ...factors].map((own) => asEvent(element.attribute('name'), own));
    for (const member of members) this.byMember.set(member, []);
    let events = 0;
    for (const [size, share] of sharesOf(element, factors, members.length)) {
      if ((events += binomial(members.length, size)) > MOST_EVENTS)
        element.refuse(`this group is past the limit of ${MOST_EVENTS} common causes`);
      const law = asEvent(element.attribute('name'), madeUp('mul', element, [share, total]));
      for (const failed of subsets(members, size)) {
        const cause = {
          element: law.element,
          scope,
          name: `[${failed.map(({ name }) => name).join(' ')}]`,
          law,
          inputs,
        };
        for (const member of failed) this.byMember.get(member)?.push(cause);
      }
    }
  }
}

function expressionIn(node: Node): XmlElement {
  const content = contentOf(node);
  node.element.expectCount(content.length, 1);
  return content[0].element;
}

/** By level, from the model's lowest. A factor without a level has the one after the last. */
function factorsOf(group: Node, members: number): XmlElement[] {
  const model = group.element.attribute('model').trim();
  const listed = contentOf(group)
    .flatMap((own) => (own.element.name === 'factors' ? contentOf(own) : own))
    .filter(({ element }) => element.name === 'factor');
  if (model === 'beta-factor' && listed.length !== 1)
    group.element.refuse('a beta-factor group has exactly one <factor>');
  if (model === 'beta-factor') return [expressionIn(listed[0])];
  if (model !== 'MGL' && model !== 'alpha-factor')
    group.element.refuse(`the model ${quote(model)} is not supported, only beta-factor, MGL and alpha-factor`);
  if (listed.length === 0 || listed.length > MOST_LEVELS)
    group.element.refuse(`a group has from 1 to ${MOST_LEVELS} factors`);
  const lowest = model === 'MGL' ? 2 : 1;
  const highest = lowest + listed.length - 1;
  if (highest > members) group.element.refuse(`there are too many factors for ${members} members`);
  const factors: XmlElement[] = [];
  let level = lowest - 1;
  for (const factor of listed) {
    level = Number(factor.element.attributes.level ?? level + 1);
    if (!Number.isInteger(level) || level < lowest || level > highest || level - lowest in factors)
      factor.element.refuse(`the levels of these factors must be ${lowest} to ${highest}, each once`);
    factors[level - lowest] = expressionIn(factor);
  }
  return factors;
}

/** For each size of a cause: the probability of one such cause, over the total probability of a member. */
function sharesOf(group: XmlElement, factors: XmlElement[], members: number): [size: number, share: XmlElement][] {
  const apply = (name: string, ...operands: (XmlElement | number)[]): XmlElement =>
    madeUp(
      name,
      group,
      operands.map((own) => (typeof own === 'number' ? madeUp('int', group, [], { value: `${own}` }) : own)),
    );
  // So many causes of a size have any one member.
  const causes = (size: number): number => binomial(members - 1, size - 1);
  switch (group.attribute('model').trim()) {
    case 'beta-factor':
      return [
        [1, apply('sub', 1, factors[0])],
        [members, factors[0]],
      ];
    case 'MGL':
      return [...factors, 0].map((further, i) => [
        i + 1,
        apply('div', apply('mul', ...factors.slice(0, i), apply('sub', 1, further)), causes(i + 1)),
      ]);
    default: {
      const weighted = factors.map((alpha, i) => apply('mul', i + 1, alpha));
      return weighted.map((own, i) => [i + 1, apply('div', own, apply('add', ...weighted), causes(i + 1))]);
    }
  }
}

function binomial(n: number, k: number): number {
  let result = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) result = (result * (n - i + 1)) / i;
  return result;
}

function* subsets<T>(items: readonly T[], size: number): Generator<readonly T[], void, void> {
  if (size === 0 || size === items.length) return yield items.slice(0, size);
  for (let last = size - 1; last < items.length; last++)
    for (const rest of subsets(size > 1 ? items.slice(0, last) : [], size - 1)) yield [...rest, items[last]];
}
