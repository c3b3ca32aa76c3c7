import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { EdgeSet } from '../../src/order/edge-set.js';

test.each([300, 9000])(
  'a set of edges on %d vertices has just those that were added, however it has grown',
  (vertices) => {
    const [random, edges, known] = [new Random(vertices), new EdgeSet(vertices, 0), new Set<string>()];
    let wrong = 0;
    for (let i = 0; i < 40_000; i++) {
      const low = 1 + random.below(200);
      const high = vertices - random.below(100);
      if (edges.has(high, low) !== known.has(`${low} ${high}`)) wrong++;
      if (known.size < known.add(`${low} ${high}`).size) edges.add(low, high);
    }
    expect([wrong, known.size > 15_000]).toEqual([0, true]);
  },
);
