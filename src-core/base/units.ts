/** A Julian year of 365.25 days. */
export const SECONDS_PER_YEAR = 365.25 * 86400;
