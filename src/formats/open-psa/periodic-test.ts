// The unavailability of a component that is tested at fixed intervals. It is working, failed unnoticed, or in repair.
import { exp, PRECISION } from '../../numbers/elementary.js';
import { ONE, ZERO, type Fraction } from '../../numbers/rational.js';

/** Rates, times and probabilities are in fixed point here. Twice the precision keeps the digits of a tiny rate. */
const POINT = BigInt(2 * PRECISION);
const UNIT = 1n << POINT;
const MOST_PERIODS = 2n ** 64n;

/** For each state at the start of a phase, the probability of each at its end. */
type Transitions = readonly (readonly bigint[])[];

const fixed = ({ numerator, denominator }: Fraction): bigint => (numerator << POINT) / denominator;
const times = (a: bigint, b: bigint): bigint => (a * b) >> POINT;
const survival = (rate: bigint, time: bigint): bigint =>
  fixed(exp({ numerator: -times(rate, time), denominator: UNIT }) ?? ZERO);

/** With a repair that takes no time. */
export function withInstantRepair(
  rate: Fraction,
  interval: Fraction,
  first: Fraction,
  time: Fraction,
): Fraction | undefined {
  const schedule = rate.numerator < 0n ? undefined : scheduleOf(interval, first, time);
  return schedule && { numerator: UNIT - survival(fixed(rate), schedule.rest), denominator: UNIT };
}

/** With a test that takes no time, and is perfect. */
export function withInstantTest(
  rate: Fraction,
  repair: Fraction,
  interval: Fraction,
  first: Fraction,
  time: Fraction,
): Fraction | undefined {
  return periodicTest(rate, ZERO, repair, interval, first, ZERO, ZERO, ONE, ONE, ZERO, time);
}

/** Takes the eleven operands in the standard's order. Gives nothing if one is out of its range. */
export function periodicTest(...operands: Fraction[]): Fraction | undefined {
  const [rate, rateInTest, repair, interval, first, harm, duration, worksInTest, coverage, badRestart] =
    operands.map(fixed);
  const schedule = scheduleOf(operands[3], operands[4], operands[10]);
  const isValid =
    operands.every(({ numerator }) => numerator >= 0n) && [harm, coverage, badRestart].every((own) => own <= UNIT);
  if (schedule === undefined || !isValid || duration > interval) return undefined;

  const fromRepair = (time: bigint): bigint[] => {
    const [alive, waiting] = [survival(rate, time), survival(repair, time)];
    const restarted =
      rate === repair ? times(times(repair, time), waiting) : (repair * (alive - waiting)) / (repair - rate);
    const working = times(UNIT - badRestart, restarted);
    return [working, UNIT - working - waiting, waiting];
  };
  const running = (time: bigint): Transitions => {
    const alive = survival(rate, time);
    return [[alive, UNIT - alive, 0n], [0n, UNIT, 0n], fromRepair(time)];
  };
  const testing = (time: bigint, hidesWorking = false): Transitions => {
    const alive = times(UNIT - harm, survival(rateInTest, time));
    const found = times(coverage, UNIT - alive);
    return [
      [hidesWorking ? 0n : alive, UNIT - alive - found, found],
      [0n, UNIT - coverage, coverage],
      fromRepair(time),
    ];
  };

  const { tests, rest } = schedule;
  let state = running(tests === 0n ? rest : first);
  if (tests > 0n) {
    let period = chained(testing(duration), running(interval - duration));
    for (let left = tests - 1n; left > 0n; left >>= 1n, period = chained(period, period))
      if (left & 1n) state = chained(state, period);
    const last =
      rest <= duration ? testing(rest, worksInTest === 0n) : chained(testing(duration), running(rest - duration));
    state = chained(state, last);
  }
  return { numerator: UNIT - state[0][0], denominator: UNIT };
}

/** How many tests have begun before the time, and how long ago the last one or the start was. */
function scheduleOf(interval: Fraction, first: Fraction, time: Fraction): { tests: bigint; rest: bigint } | undefined {
  if (interval.numerator <= 0n || first.numerator < 0n || time.numerator < 0n) return undefined;
  // In whole numbers, so that a time at which a test begins is exactly that.
  const denominator = interval.denominator * first.denominator * time.denominator;
  const [period, start, now] = [interval, first, time].map((own) => (own.numerator * denominator) / own.denominator);
  const tests = now <= start ? 0n : (now - start - 1n) / period + 1n;
  const rest = tests === 0n ? now : now - start - (tests - 1n) * period;
  return tests > MOST_PERIODS ? undefined : { tests, rest: fixed({ numerator: rest, denominator }) };
}

function chained(before: Transitions, after: Transitions): Transitions {
  return before.map((row) => after.map((_, to) => row.reduce((sum, own, via) => sum + times(own, after[via][to]), 0n)));
}
