import type { Steps } from '../base/budget.js';
import { equal, ONE, type Rational } from '../numbers/rational.js';
import { FALSE, TRUE, type Term, type Terms } from './terms.js';

/** By value of a finite-domain variable: whether it has that value. Exactly one is true. */
export type Domain = readonly Term[];

/** A weight that depends on a term. */
export type Factor = readonly [term: Term, whenTrue: Rational, whenFalse: Rational];

/** A part of a table: one weight, or a smaller part for each value of a variable. Equal parts are one object. */
type Part = Rational | { readonly domain: Domain; readonly children: readonly Part[] };

/**
 * A table as a term that holds where its entry is not 0, and factors for the rest. Equal entries share a factor, and
 * a variable is left out of a cube where it makes no difference (Chavira and Darwiche, 2005 and 2006).
 * The last variable of the scope changes fastest from entry to entry.
 */
export function* encodeTable(
  terms: Terms,
  scope: readonly Domain[],
  entries: readonly Rational[],
): Steps<{ possible: Term; factors: Factor[] }> {
  const cubes = new Map<Rational, Term[]>();
  const pending: [Part, Term[]][] = [[yield* reduce(terms, scope, entries), []]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [part, cube] = next;
    if (terms.budget.spend(50)) yield;
    if (!('domain' in part)) append(cubes, part, terms.and(cube));
    else {
      const groups = new Map<Part, Term[]>();
      part.children.forEach((child, value) => append(groups, child, part.domain[value]));
      for (const [child, values] of groups) pending.push([child, [...cube, terms.or(values)]]);
    }
  }
  const classes = [...cubes].sort(([, a], [, b]) => a.length - b.length);
  const zeros = classes.find(([weight]) => weight.numerator === 0n)?.[1] ?? [];
  const weighted = classes.filter(([weight]) => weight.numerator !== 0n);
  const factors: Factor[] = [];
  if (weighted.length === 2) factors.push([terms.or(weighted[0][1]), weighted[0][0], weighted[1][0]]);
  else {
    yield* terms.budget.each(weighted, 20, ([weight, own]) => {
      if (!equal(weight, ONE)) factors.push([weighted.length === 1 ? TRUE : terms.or(own), weight, ONE]);
    });
  }
  return { possible: -terms.or(zeros), factors };
}

/** From the last variable up. A value whose term is false has no part. */
function* reduce({ budget }: Terms, scope: readonly Domain[], entries: readonly Rational[]): Steps<Part> {
  const parts: Part[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (key: string, part: () => Part): number => {
    if (!numbers.has(key)) numbers.set(key, parts.push(part()) - 1);
    return numbers.get(key) as number;
  };
  let level: number[] = [];
  yield* budget.each(entries, 100, (weight) => {
    level.push(numberOf(`${weight.numerator.toString(16)}/${weight.denominator.toString(16)}`, () => weight));
  });
  for (const [position, whole] of [...scope.entries()].reverse()) {
    const values = [...whole.keys()].filter((value) => whole[value] !== FALSE);
    const domain = values.map((value) => whole[value]);
    const above: number[] = [];
    for (let from = 0; from < level.length; from += whole.length) {
      const children = values.map((value) => level[from + value]);
      const part = (): Part => ({ domain, children: children.map((child) => parts[child]) });
      const isEven = children.every((child) => child === children[0]);
      above.push(isEven ? children[0] : numberOf(`${position}:${children.join()}`, part));
      if (budget.spend(50 * whole.length)) yield;
    }
    level = above;
  }
  return parts[level[0]];
}

function append<K>(lists: Map<K, Term[]>, key: K, term: Term): void {
  if (lists.get(key)?.push(term) === undefined) lists.set(key, [term]);
}
