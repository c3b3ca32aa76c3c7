import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import type { Encoding } from '../formula/encode.js';
import type { Problem } from '../formula/problem.js';
import type { Powers } from '../numbers/powers.js';
import { countInRounds, type Count, type RoundsOptions } from '../schedule/rounds.js';
import type { Keeper, SavedRounds } from '../schedule/saved.js';
import type { ValueType } from '../values/value-types.js';

/** An unfinished count as plain data. It is a stored format. */
export interface SavedCount {
  /** The saved problems stand for the encoded one, so they hold only beside the same factor and denominator. */
  readonly scale?: readonly [factor: Powers, denominator: Powers];
  /** A count may take several passes: in floating point, exactly, and for satisfiability alone. These are finished. */
  readonly passes: readonly Count<unknown>[];
  readonly rounds?: SavedRounds;
}

/** Lets one count go on from where an earlier one was saved, and be saved again. */
export class Resumption {
  private pass = 0;
  private saveRounds: (() => Steps<SavedRounds>) | undefined;

  constructor(
    private state: SavedCount = { passes: [] },
    /** For messages. */
    private readonly file?: string,
  ) {}

  /** It can be asked at any pause of the count, which is not disturbed. */
  *save(): Steps<SavedCount> {
    // Arithmetic that the count has deferred is done during a pause.
    yield;
    return this.saveRounds === undefined ? this.state : { ...this.state, rounds: yield* this.saveRounds() };
  }

  begin({ factor, denominator }: Encoding): void {
    const { scale = [factor, denominator] } = this.state;
    if (!areEqual(scale[0], factor) || !areEqual(scale[1], denominator))
      throw new InputError('it was written by a chronocount that scales these weights differently', {
        file: this.file,
      });
    this.state = { ...this.state, scale };
  }

  /** In place of `countInRounds`, for each pass in turn. */
  *count<T>(problem: Problem, type: ValueType<T>, options: RoundsOptions, context: Context): Steps<Count<T>> {
    const { passes, scale } = this.state;
    const finished = passes.at(this.pass++);
    if (finished !== undefined) return { ...finished, value: type.transfer?.revive(finished.value) as T };
    const keeper: Keeper = {
      saved: () => this.state.rounds,
      // The saved caches have been handed on, and must not stay in memory twice.
      onRestored: (save) => ([this.saveRounds, this.state] = [save, { scale, passes }]),
    };
    const count = yield* countInRounds(problem, type, { ...options, keeper }, context);
    [this.saveRounds, this.state] = [undefined, { scale, passes: [...passes, count] }];
    return count;
  }
}

function areEqual(a: Powers, b: Powers): boolean {
  return a.length === b.length && a.every(([base, exponent], i) => base === b[i][0] && exponent === b[i][1]);
}
