// What a module may import. Each of these may throw, which ends the call in hand.

export declare function reserve(bytes: f64): void;
/** The memory cannot grow any more. */
export declare function overflow(): void;
