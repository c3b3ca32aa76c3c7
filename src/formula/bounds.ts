// The largest inputs that are accepted. Anything beyond is refused before it costs time or memory.

export const MAX_VARIABLES = 50_000_000;
/** Of one file, after decompression. */
export const MAX_INPUT_BYTES = 4 * 2 ** 30;
/** Of one line that is not a clause. */
export const MAX_LINE_BYTES = 2 ** 28;
/** Of a file that is parsed as one string. V8's strings end just above this. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;
export const MAX_WEIGHTED_VARIABLES = 8_000_000;
/** Of the logic layer, each. They are kept in maps, which hold 2^24 entries. */
export const MAX_GATES = 8_000_000;
export const MAX_NAMES = 8_000_000;
export const MAX_TABLE_ENTRIES = 2 ** 24;
/** Of brackets, elements and features. */
export const MAX_NESTING = 100_000;
