import type { Steps } from '../base/budget.js';
import { FALSE, TRUE, type Term, type Terms } from './terms.js';

export type Summand = readonly [coefficient: bigint, term: Term];
export type Relation = (typeof RELATIONS)[number];
export const RELATIONS = ['<', '<=', '=', '!=', '>=', '>'] as const;

/** A diagram counts far better than adders do. But it can be exponential, so it may take only this many nodes. */
const MOST_NODES = { inAll: 2 ** 18, perSummand: 64 };

/** Whether the coefficients of the true terms add up to something in this relation to the bound. */
export function* compare(terms: Terms, sum: readonly Summand[], relation: Relation, bound: bigint): Steps<Term> {
  const reaches = relation === '<=' || relation === '>' ? TRUE : yield* atLeast(terms, sum, bound);
  const exceeds = relation === '>=' || relation === '<' ? FALSE : yield* atLeast(terms, sum, bound + 1n);
  const within = terms.and([reaches, -exceeds]);
  return relation === '<' || relation === '>' || relation === '!=' ? -within : within;
}

/** Whether from `least` to `most` of the members are true. */
export function* between(terms: Terms, members: readonly Term[], least: number, most: number): Steps<Term> {
  const sum = members.map((member): Summand => [1n, member]);
  const clamped = (bound: number): bigint => BigInt(Math.max(0, Math.min(bound, members.length + 1)));
  return terms.and([yield* atLeast(terms, sum, clamped(least)), -(yield* atLeast(terms, sum, clamped(most + 1)))]);
}

function* atLeast(terms: Terms, given: readonly Summand[], givenBound: bigint): Steps<Term> {
  const { sum, bound } = yield* normalize(terms, given, givenBound);
  const total = sum.reduce((all, [coefficient]) => all + coefficient, 0n);
  if (bound <= 0n || bound > total) return bound <= 0n ? TRUE : FALSE;
  const members = sum.map(([, term]) => term);
  const [largest, least] = [sum[0][0], sum[sum.length - 1][0]];
  if (least >= bound) return terms.or(members);
  if (total - least < bound) return terms.and(members);
  if (largest < bound && 2n * least >= bound) return -(yield* atMostOne(terms, members));
  if (total - largest >= bound && total - 2n * least < bound) {
    return yield* atMostOne(
      terms,
      members.map((member) => -member),
    );
  }
  return (yield* byDiagram(terms, sum, total, bound)) ?? (yield* byAdders(terms, sum, bound));
}

/** Each term once, with a positive coefficient, and the largest first. */
function* normalize(terms: Terms, given: readonly Summand[], bound: bigint): Steps<{ sum: Summand[]; bound: bigint }> {
  const merged = new Map<Term, bigint>();
  yield* terms.budget.each(given, 50, ([coefficient, term]) => {
    if (term < 0) bound -= coefficient;
    merged.set(Math.abs(term), (merged.get(Math.abs(term)) ?? 0n) + (term < 0 ? -coefficient : coefficient));
  });
  const sum: Summand[] = [];
  yield* terms.budget.each(merged, 50, ([term, coefficient]) => {
    if (term === TRUE || coefficient < 0n) bound -= coefficient;
    if (term !== TRUE && coefficient !== 0n) sum.push(coefficient > 0n ? [coefficient, term] : [-coefficient, -term]);
  });
  return { sum: sum.sort(([a], [b]) => (a > b ? -1 : a < b ? 1 : 0)), bound };
}

/** A ladder: no member is true together with an earlier one. */
function* atMostOne(terms: Terms, members: readonly Term[]): Steps<Term> {
  const rungs: Term[] = [];
  let earlier = FALSE;
  yield* terms.budget.each(members, 0, (member) => {
    rungs.push(terms.implies(member, -earlier));
    earlier = terms.or([member, earlier]);
  });
  const term = terms.and(rungs);
  terms.exclusive.set(term, members);
  return term;
}

/** A node asks whether the summands from its level on make up what is still missing (Eén and Sörensson, 2006). */
function* byDiagram(terms: Terms, sum: readonly Summand[], total: bigint, bound: bigint): Steps<Term | undefined> {
  const { budget } = terms;
  const levels: bigint[][] = [[bound]];
  let room = MOST_NODES.inAll + MOST_NODES.perSummand * sum.length;
  for (const [level, [coefficient]] of sum.entries()) {
    total -= coefficient;
    const next = new Set<bigint>();
    yield* budget.each(levels[level], 50, (missing) => {
      if (missing <= total) next.add(missing);
      if (missing > coefficient) next.add(missing - coefficient);
    });
    if ((room -= next.size) < 0) return undefined;
    levels.push([...next]);
  }
  let below = new Map<bigint, Term>();
  for (let level = sum.length - 1; level >= 0; level--) {
    const [coefficient, term] = sum[level];
    const nodeFor = (missing: bigint): Term => below.get(missing) ?? (missing <= 0n ? TRUE : FALSE);
    const nodes = new Map<bigint, Term>();
    yield* budget.each(levels[level], 50, (missing) =>
      nodes.set(missing, terms.ite(term, nodeFor(missing - coefficient), nodeFor(missing))),
    );
    below = nodes;
  }
  return below.get(bound);
}

/** Adds up in binary (Warners, 1998), which is linear in the bits of the coefficients, and compares from the lowest bit. */
export function* byAdders(terms: Terms, sum: readonly Summand[], bound: bigint): Steps<Term> {
  const { budget } = terms;
  const bitsOf = (value: bigint): string[] => [...value.toString(2)].reverse();
  const wanted = bitsOf(bound);
  const columns: Term[][] = wanted.map(() => []);
  for (const [coefficient, term] of sum) {
    const bits = bitsOf(coefficient < bound ? coefficient : bound);
    yield* budget.each(bits.entries(), 5, ([place, bit]) => bit === '1' && columns[place].push(term));
  }
  let reaches = TRUE;
  for (const [place, column] of columns.entries()) {
    for (let next = 0; column.length - next > 1;) {
      const [a, b, c = FALSE] = column.slice(next, (next = Math.min(next + 3, column.length)));
      const differ = terms.xor(a, b);
      column.push(terms.xor(differ, c));
      (columns[place + 1] ??= []).push(terms.ite(differ, c, a));
      if (budget.spend(10)) yield;
    }
    const digit = column.at(-1) ?? FALSE;
    reaches = wanted[place] === '1' ? terms.and([digit, reaches]) : terms.or([digit, reaches]);
  }
  return reaches;
}
