import { lowestBit, popcount } from '../../base/bits.js';
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import type { Cover, Network } from './network.js';

/**
 * The covers of a network, laid out for propagation. Those of a line, such as "each digit is somewhere in this row", say
 * nothing that the planes do not. All others are tangled: they join components, and stand in keys.
 */
export interface CoverIndex {
  /** They come first. */
  readonly tangled: number;
  /** By cover, group by group: each value that satisfies it, its group, and the planes of that which do not. */
  readonly memberStarts: Int32Array;
  readonly members: Int32Array;
  /** By value: each cover that it satisfies, and the other planes of its group that do. */
  readonly occurrenceStarts: Int32Array;
  readonly occurrences: Int32Array;
  /** The groups of which several values satisfy one cover. */
  readonly wide: Int32Array;
}

export function* indexCovers(network: Network, budget: Budget): Steps<CoverIndex> {
  const inLines = yield* coversOfLines(network, budget);
  const covers = [...network.covers.filter((cover) => !inLines.has(cover)), ...inLines];
  const [memberStarts, members, occurrenceStarts, occurrences] = [0, 1, 2, 3].map(() => new IntList());
  const values = 32 * network.initial.length;
  const [byValue, wide] = [new IntLists(new Int32Array(values)), new Int32Array(network.words)];
  memberStarts.push(0);
  for (const [index, cover] of covers.entries()) {
    cover.groups.forEach((group, i) => {
      const planes = network.planesOf(group, cover.values[i]);
      if (popcount(planes) > 1) wide[group >> 5] |= 1 << group;
      for (let rest = planes; rest !== 0; rest &= rest - 1) {
        const value = network.valueAt(group, lowestBit(rest));
        members.append([value, group, network.planesOf(group, ~cover.values[i])]);
        byValue.pushPair(value, index, planes ^ (rest & -rest));
      }
    });
    memberStarts.push(members.size);
    if (budget.spend(30 * cover.groups.length)) yield;
  }
  occurrenceStarts.push(0);
  for (let value = 0; value < values; value++) {
    occurrences.append(byValue.items, byValue.start[value], byValue.end[value]);
    occurrenceStarts.push(occurrences.size);
  }
  return {
    tangled: covers.length - inLines.size,
    memberStarts: memberStarts.view(),
    members: members.view(),
    occurrenceStarts: occurrenceStarts.view(),
    occurrences: occurrences.view(),
    wide,
  };
}

/**
 * A line is some groups with a cover for each plane, whose values rule each other out. Such a cover is live just while one
 * of its values is, and a renaming of the planes turns it into another one.
 */
function* coversOfLines(network: Network, budget: Budget): Steps<Set<Cover>> {
  const lines = new Map<string, Cover[]>();
  for (const cover of network.covers) {
    const { groups, values } = cover;
    if (budget.spend(groups.length)) yield;
    if (popcount(values[0]) !== 1 || values.some((own) => own !== values[0])) continue;
    const own = groups.flatMap((group) => {
      const planes = network.planesOf(group, values[0]);
      return planes === 0 ? [] : [network.valueAt(group, lowestBit(planes))];
    });
    budget.work += own.length ** 2;
    if (!own.every((a) => own.every((b) => a === b || network.clash(a, b)))) continue;
    const name = groups.toSorted((a, b) => a - b).join();
    lines.set(name, [...(lines.get(name) ?? []), cover]);
  }
  const isWhole = (line: Cover[]): boolean =>
    network.valueOfPlane.every((value) => line.some(({ values }) => values[0] === 1 << value));
  return new Set([...lines.values()].filter(isWhole).flat());
}
