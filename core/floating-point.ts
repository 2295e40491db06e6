/**
 * Two figures that differ by less than this share are the same figure, computed in two ways. A double has 16 digits, and
 * the sums here lose at most a few of them. Any other tolerance says beside it why it differs.
 */
export const ROUNDING_ERROR = 1e-12;
