import type { Budget, Steps } from '../../base/budget.js';
import { isExact, type Value, type WeighedModel } from '../../formula/result.js';
import type { Rounded } from '../../numbers/decimal.js';
import { floatOfRounded } from '../../numbers/float-digits.js';
import { Float } from '../../numbers/float.js';
import { multiply } from '../../numbers/long.js';
import { ZERO, type Rational } from '../../numbers/rational.js';
import { FLOAT_REALS } from '../../values/reals.js';

/** The best assignment to the targets that any method has found so far. Its weight is above 0. */
export class Incumbent {
  best: WeighedModel<Value> | undefined;

  constructor(
    private readonly onImprove: ((model: WeighedModel<Value>) => Steps) | undefined,
    private readonly budget: Budget,
  ) {}

  isBelow(weight: Value): Steps<boolean> {
    return exceeds(weight, this.best?.weight ?? ZERO, this.budget);
  }

  /** Says whether it is better. */
  *offer(literals: number[], weight: Value): Steps<boolean> {
    // Another method may have had a turn during the comparison.
    for (let known; ;) {
      known = this.best;
      if (!(yield* this.isBelow(weight))) return false;
      if (known === this.best) break;
    }
    this.best = { literals, weight };
    if (this.onImprove !== undefined) yield* this.onImprove(this.best);
    return true;
  }
}

/** Whether the first of two real values is certainly the larger. */
export function* exceeds(a: Value, b: Value, budget: Budget): Steps<boolean> {
  if (isExact(a) && isExact(b)) {
    const [x, y] = [a, b] as Rational[];
    return (
      (yield* multiply(x.numerator, y.denominator, budget)) > (yield* multiply(y.numerator, x.denominator, budget))
    );
  }
  const floatOf = (value: Value): Float =>
    isExact(value) ? Float.ofFraction(value as Rational) : floatOfRounded(value as Rounded, budget);
  return FLOAT_REALS.exceeds(floatOf(a), floatOf(b));
}
