import type { Steps } from '../../base/budget.js';
import { sizeOf, type Contraction, type Scoped, type Sizes } from './dense.js';

/** One kind of table. */
export interface Calculus<T extends Scoped> {
  readonly one: T;
  contract(a: T, b: T, contraction: Contraction): Steps<T>;
}

/** A bucket may have thousands of tables, so a table's partner is one of this many of the smallest. */
const MOST_PARTNERS = 16;

/**
 * Bucket elimination (Dechter, 1999): each table waits for the first of its domains in the order. Then those of the
 * bucket are multiplied, the small ones first, and the domain is summed out. The result has an empty scope.
 */
export function* eliminate<T extends Scoped>(
  tables: readonly T[],
  order: readonly number[],
  sizes: Sizes,
  calculus: Calculus<T>,
): Steps<T> {
  const positions = new Int32Array(sizes.length);
  order.forEach((domain, position) => (positions[domain] = position));
  const buckets = Array.from({ length: order.length + 1 }, (): T[] => []);
  const add = (table: T): number =>
    buckets[table.scope.reduce((first, domain) => Math.min(first, positions[domain]), order.length)].push(table);
  // The domain that goes next changes fastest, so that its entries lie side by side.
  const contract = (a: T, b: T, summed: number[]): Steps<T> => {
    const scope = [...new Set([...a.scope, ...b.scope])].filter((domain) => domain !== summed[0]);
    return calculus.contract(a, b, { scope: scope.sort((x, y) => positions[y] - positions[x]), summed });
  };
  tables.forEach(add);
  for (const [position, domain] of order.entries()) {
    const bucket = buckets[position].splice(0).sort((a, b) => sizeOf(b.scope, sizes) - sizeOf(a.scope, sizes));
    const next = (): T => bucket.pop() ?? calculus.one;
    while (bucket.length > 2) {
      const least = next();
      const partner = partnerFor(least, bucket, sizes);
      bucket[partner] = yield* contract(least, bucket[partner], []);
      for (let i = partner; i > 0 && sizeOf(bucket[i].scope, sizes) > sizeOf(bucket[i - 1].scope, sizes); i--)
        [bucket[i - 1], bucket[i]] = [bucket[i], bucket[i - 1]];
    }
    add(yield* contract(next(), next(), [domain]));
  }
  // As a balanced tree, since a running product of long integers is quadratic.
  const constants = buckets[order.length];
  for (let i = 0; i + 1 < constants.length; i += 2) constants.push(yield* contract(constants[i], constants[i + 1], []));
  return constants.at(-1) ?? calculus.one;
}

/** The place of the table with which this one has the smallest product. The bucket has its largest table first. */
function partnerFor({ scope }: Scoped, bucket: readonly Scoped[], sizes: Sizes): number {
  let [partner, least] = [bucket.length - 1, Infinity];
  for (let place = partner; place >= Math.max(0, bucket.length - MOST_PARTNERS); place--) {
    const size = sizeOf([...new Set([...scope, ...bucket[place].scope])], sizes);
    if (size < least) [partner, least] = [place, size];
  }
  return partner;
}
