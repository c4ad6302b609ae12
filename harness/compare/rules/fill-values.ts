/** The limits of integers, and the -999.25 of well logs. */
const EXACT = new Set([999.25, 32767, 32768, 65535, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1]);
const NINES = /^(99\.99?|9{3,}(\.9{1,3})?)$/;
/** To three digits: a power of ten or just below, netCDF's default, and the limits of singles and doubles. */
const HUGE = /^(1\.00e.*|9\.9[09]e.*|9\.97e\+36|[13]\.[47]0e\+38|1\.80e\+308)$/;
export const SMALLEST_FILL = 99;
export const SMALLEST_HUGE = 9.9e8;

/** Whether a size is one that programs write for "no data". To mistake a real value for one only tightens a check. */
export function isFillValue(size: number): boolean {
  if (size < SMALLEST_FILL) return false;
  return (
    EXACT.has(size) || NINES.test(String(size)) || (size >= SMALLEST_HUGE && HUGE.test(size.toExponential(2)))
  );
}
