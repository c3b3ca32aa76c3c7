/** The value of a problem. */
export interface Outcome<T> {
  /** A flag of its own, since weights can add up to 0. */
  readonly satisfiable: boolean;
  readonly value: T;
}
