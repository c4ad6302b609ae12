/**
 * The environment variable that names the pending file. A driver creates that file to say that its results are
 * placeholders. The results alone cannot show this: a fail value may be any number, and a real result may be NaN.
 */
export const PENDING_VARIABLE = "BASECHECK_PENDING_FILE";
