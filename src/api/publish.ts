import { gather, type Budget, type Steps } from '../base/budget.js';
import type { Gradient, Slopes } from '../circuit/gradient.js';
import type { CutSets, SequenceValue } from '../formula/analyses.js';
import { asScalar, type Result, type Value, type WeighedModel } from '../formula/result.js';
import type { Scalar } from '../numbers/complex.js';
import type { Rounded } from '../numbers/decimal.js';
import type { Rational } from '../numbers/rational.js';
import type { CutSetStream } from '../tasks/cut-sets.js';
import type { MaximumSettings } from '../tasks/maximize/maximize.js';
import type { Joint, JointRow } from '../values/joint.js';
import type { Marginal, Marginals } from '../values/marginals.js';

/** Gives the values of one answer the form that the library promises: fractions, with their digits where they are rounded. */
export class Publisher {
  private readonly powers = new Map<number, bigint>();

  constructor(
    private readonly convert: (value: Scalar) => Scalar,
    private readonly budget: Budget,
  ) {}

  *value(given: Value): Steps<Pick<Result<Scalar>, 'value' | 'digits'>> {
    const { value, digits } = yield* asScalar(given, this.budget, this.powers);
    if (this.budget.spend(50)) yield;
    return digits === undefined ? { value: this.convert(value) } : { value: this.convert(value), digits };
  }

  *total(given: Value): Steps<Pick<Marginals<Scalar>, 'total' | 'digits'>> {
    const { value: total, ...rounding } = yield* this.value(given);
    return { total, ...rounding };
  }

  *marginals({ total, variables }: Marginals<Value>): Steps<Marginals<Scalar>> {
    const published: Marginal<Scalar>[] = [];
    // Many variables share their value, and written out it may have thousands of digits.
    const known = new Map<number, readonly [Rounded, Pick<Result<Scalar>, 'value' | 'digits'>]>();
    for (const { variable, name, value: given, probability } of variables) {
      const rounded = 'significand' in given ? given : undefined;
      let own = rounded && known.get(Number(rounded.significand));
      if (rounded && (own?.[0].significand !== rounded.significand || own[0].exponent !== rounded.exponent))
        known.set(Number(rounded.significand), (own = [rounded, yield* this.value(given)]));
      const { value, digits } = own?.[1] ?? (yield* this.value(given));
      if (this.budget.spend(10)) yield;
      // Spreading objects would take longer here than the whole pass over the circuit.
      published.push(
        digits === undefined ? { variable, name, value, probability } : { variable, name, value, digits, probability },
      );
    }
    return { ...(yield* this.total(total)), variables: published };
  }

  *models(models: readonly WeighedModel<Value>[]): Steps<WeighedModel[]> {
    const published: WeighedModel[] = [];
    for (const { literals, weight } of models) {
      const { value, ...rounding } = yield* asScalar(weight, this.budget, this.powers);
      published.push({ literals: literals.slice(), weight: value as Rational, ...rounding });
    }
    return published;
  }

  /** For a caller who wants to hear of better assignments. */
  listener(onImprove: ((model: WeighedModel) => void) | undefined): MaximumSettings['onImprove'] {
    const publish = this.models.bind(this);
    return (
      onImprove &&
      function* (model) {
        onImprove((yield* publish([model]))[0]);
      }
    );
  }

  *joint({ total, columns, rows }: Joint<Value>): Steps<Joint<Scalar>> {
    const published: JointRow<Scalar>[] = [];
    for (const row of rows) published.push({ ...row, ...(yield* this.value(row.value)) });
    return { ...(yield* this.total(total)), columns: structuredClone(columns), rows: published };
  }

  *cutSets({ count, sets }: CutSetStream): Steps<CutSets> {
    return { count, sets: yield* gather(sets, this.budget) };
  }

  *sequences(sequences: Iterable<SequenceValue<Value> | void>): Steps<SequenceValue<Scalar>[]> {
    const published: SequenceValue<Scalar>[] = [];
    for (const { name, value } of yield* gather(sequences, this.budget))
      published.push({ name, ...(yield* this.value(value)) });
    return published;
  }

  *gradient({ total, variables }: Gradient<Value>): Steps<Gradient<Scalar>> {
    const published: Slopes<Scalar>[] = [];
    for (const own of variables) {
      const [positive, negative] = [yield* this.value(own.positive), yield* this.value(own.negative)];
      const digits = Math.min(positive.digits ?? Infinity, negative.digits ?? Infinity);
      published.push({
        ...own,
        positive: positive.value,
        negative: negative.value,
        ...(digits < Infinity && { digits }),
      });
    }
    return { ...(yield* this.total(total)), variables: published };
  }
}
