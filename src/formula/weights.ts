import type { Scalar } from '../numbers/complex.js';

/** By literal. A literal that is not listed weighs 1. */
export interface Weights<W = Scalar> extends Iterable<readonly [literal: number, weight: W]> {
  /** Whether results are complex numbers. If not, every weight is a Rational. */
  readonly isComplex: boolean;
  get(literal: number): W | undefined;
}

export type WeightMap = Map<number, Scalar> & { isComplex: boolean };

export function weightMap(isComplex = false, entries?: Iterable<readonly [number, Scalar]>): WeightMap {
  return Object.assign(new Map(entries), { isComplex });
}

export function isComplex({ weights }: { readonly weights?: Weights }): boolean {
  return weights?.isComplex === true;
}
