import assert from 'node:assert/strict';
import { solveSubject } from '../../src/api/queries.js';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { parseCnf, solve } from '../../src/index.js';
import type { Crew, Order, Report } from '../../src/parallel/pool.js';
import { Member } from '../../src/parallel/search-worker.js';
import { combine, splitCnf } from '../../src/parallel/split.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, rounded, textOfCnf } from '../support/steps.js';
import { largerFormula } from './counting.js';

/** Real members on this thread, whose turns and delays the seed decides, so that any race can be replayed. */
function simulatedCrew(size: number, random: Random, { techniques, scale, budget }: Context): Crew {
  let tickets = 0;
  const seats = range(size).map(() => {
    const context = new Context(new Budget(), techniques, scale);
    context.budget.stride = budget.stride;
    const [orders, reports]: [Order[], Report[]] = [[], []];
    return { context, orders, reports, member: new Member(context, (report) => reports.push(structuredClone(report))) };
  });
  const takeTurn = () => {
    const { context, orders, member } = make.pick(random, seats);
    const order = orders.shift();
    if (order !== undefined) drive(member.obey(order), context.budget);
    else if (member.busy) drive(member.workShift(), context.budget);
  };
  return {
    size,
    assemble: () => true,
    nextTicket: () => ++tickets,
    send: (index, order) => void seats[index].orders.push(order),
    wait: takeTurn,
    receive() {
      for (let turns = random.below(2 * size + 1); turns > 0; turns--) takeTurn();
      return make.pick(random, seats).reports.shift();
    },
  };
}

const anySize = (random: Random) => (make.chance(random, 0.3) ? largerFormula(random) : make.anyFormula(random));

export function crewsAgreeWithOneThread(random: Random, tally: Tally) {
  const formula = anySize(random);
  const switches = {
    ...make.anySwitches(random),
    diagrams: false,
    components: true,
    simplify: make.chance(random, 0.3),
  };
  const context = new Context(
    new Budget({ memory: make.pick(random, [0.01, 16]) }),
    switches,
    make.pick(random, [1e-5, 1e-4]),
  );
  if (make.chance(random, 0.2)) context.budget.stride = 600;
  const settings = {
    crew: simulatedCrew(make.between(random, 1, 4), random, context),
    float: make.chance(random, 0.2),
  };
  const { satisfiable, value, digits, statistics, task } = drive(
    solveSubject(checked(formula), settings, context),
    context.budget,
  );
  const expected = solve(formula);
  assert.equal(satisfiable, expected.satisfiable);
  if (digits === undefined) assert.equal(value.toString(), expected.value.toString());
  else assert.deepEqual(rounded(value, digits), rounded(expected.value, digits));
  addUp(tally, { [task]: statistics.jobs });
}

export function jobsAgreeWithOneCount(random: Random, tally: Tally) {
  const formula = anySize(random);
  const most = make.pick(random, [1, 2, 3, 8, 40]);
  const context = make.anyContext(random);
  const split = drive(splitCnf(checked(formula), most, context), context.budget);
  assert.ok(split.recipe.jobs <= most);
  const results = range(split.recipe.jobs, 0).map((index) => {
    const { satisfiable, value } = solve(
      parseCnf(textOfCnf(drive(split.job(index), context.budget)), { strict: true }),
    );
    assert.equal(value.denominator, 1n);
    return { satisfiable, value: value.numerator };
  });
  const [merged, expected] = [finish(combine, split.recipe, results), solve(formula)];
  assert.deepEqual(
    [merged.task, merged.satisfiable, merged.value],
    [expected.task, expected.satisfiable, expected.value],
  );
  const multiplies = split.recipe.nodes.some(
    (node) => typeof node !== 'number' && node.some(({ nodes }) => nodes.length > 1),
  );
  addUp(tally, {
    [merged.task]: +(results.length > 1),
    multiplied: +multiplies,
    witnessed: +(split.recipe.witness !== undefined),
  });
}

export const PROPERTIES = [crewsAgreeWithOneThread, jobsAgreeWithOneCount];
