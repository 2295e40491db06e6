export const MAX_LINE_BYTES = 2 ** 20;
export const DEFAULT_BAD_ROW_PERCENT = 5;
export const MAX_FOOTNOTES = 20;
export const MAX_FILLED_ZEROS = 50_000_000;
/** How far down the header may be, in rows. */
export const MAX_ROWS_ABOVE_HEADER = 50;
/** A quote still open after this many lines is taken for a mistake. */
export const MAX_LINES_IN_A_RECORD = 200;
export const MAX_NAME_LENGTH = 500;
/** How much of a bad row's text is kept. */
export const MAX_DETAIL_LENGTH = 2000;
/** Past its first `FREE_EXPANSION_BYTES`, compressed input may expand this many times. */
export const MAX_EXPANSION = 100;
export const FREE_EXPANSION_BYTES = 64 * 2 ** 20;
/** Versions that one run loads from one input. */
export const MAX_VERSIONS = 10_000;
/** Above this, a thread that hashes a file or splits its lines pays for its start. */
export const LARGE_FILE_BYTES = 32 * 2 ** 20;

export const LINE_TOO_LONG = 'a line is longer than 1 MB, so this is not a table of text';
export const EXPANDS_TOO_FAR = `it expands over ${MAX_EXPANSION} times`;
/** The largest `--horizon`: days in a daily source, and weeks in a weekly one. */
export const LONGEST_HORIZON = { daily: 90, weekly: 26 };
