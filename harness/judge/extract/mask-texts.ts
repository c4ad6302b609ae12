// What stands in an output in place of the text that a filter hid.
export const TIME_MASK = "<time>";
export const DATE_MASK = "<date>";
export const PATH_MASK = "<path>/";
/** For a `mask` filter without `as`. */
export const DEFAULT_MASK = "<masked>";
export const MASK_TEXTS = [TIME_MASK, DATE_MASK, PATH_MASK, DEFAULT_MASK];
