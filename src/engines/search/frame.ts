/** One decision level. It owns a component, whose value is the sum of the frame's two branches. */
export class Frame<T> {
  /** A position on the component stack. */
  component = 0;
  /** The component's key is `keys[keyStart .. keyEnd)`. */
  keyStart = 0;
  keyEnd = 0;
  hash = 0;
  /** The run's work when the frame was opened. */
  openedAt = 0.5;
  /** The literal of the open branch, or 0 if there is only one branch, without a decision. */
  literal = 0;
  flipped = false;
  /** The value of the first branch, once it is closed with a model. Being zero says nothing: weights can cancel. */
  first: T | undefined = undefined;

  // The open branch. Its children are `stack[childStart .. childEnd)`, and those from `nextChild` are waiting.
  childStart = 0;
  childEnd = 0;
  nextChild = 0;
  /** The values of its own literals and of its finished children start here on the factor stack. */
  factorStart = 0;
  blockedMark = 0;
  /** Whether the saved phases are thought to be a model of it. Only a hint. */
  witnessed = false;
  /** Whether it survived propagation without a witness, so that its outcome says how often such branches fail. */
  doubtful = false;
}

/** The open frames of a search, from the lowest. */
export interface OpenFrames<T> {
  readonly frames: readonly Frame<T>[];
  /** The level below that of the lowest frame. */
  readonly base: number;
  readonly stack: Int32Array;
  /** Those of the top frame end the list. */
  readonly factors: readonly T[];
}

/** A rough share of the search that is done: a branch counts half, and a child by its place on the component stack. */
export function shareDone<T>(frames: readonly Frame<T>[], floor: number, depth: number): number {
  let done = 0;
  let weight = 1;
  for (let d = floor; d <= depth && weight > 1e-30; d++) {
    const { literal, flipped, childStart, childEnd, nextChild } = frames[d];
    if (literal !== 0) weight /= 2;
    if (flipped) done += weight;
    if (d === depth) break;
    const child = frames[d + 1].component;
    done += (weight * (child - childStart)) / (childEnd - childStart);
    weight *= (nextChild - child) / (childEnd - childStart);
  }
  return done;
}
