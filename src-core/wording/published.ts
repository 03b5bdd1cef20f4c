// Findings as they leave the program. In JSON, each `warnings` is a list of sentences. Where it has any,
// `warningDetails` stands beside it with the data of each.
import { caution, type Warning } from '../base/warnings';
import { describeWarning } from './warnings';

type Detail = Warning & { readonly text: string };

export type Published<T> = {
  [Key in keyof T]: Key extends 'warnings' ? readonly string[] : Published<T[Key]>;
} & (T extends { warnings: unknown } ? { readonly warningDetails?: readonly Detail[] } : unknown);

interface Warned {
  readonly warnings: readonly (Warning | string)[];
  readonly warningDetails?: readonly Detail[];
}

/** A copy in which `change` has had every object with warnings. None of those is within a list. */
function mapWarned(value: unknown, change: (warned: Warned) => object): unknown {
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, mapWarned(inner, change)]);
  const copy = Object.fromEntries(entries);
  return 'warnings' in copy ? change(copy) : copy;
}

function asData(warning: Warning | string): Warning {
  return typeof warning === 'string' ? caution({ code: 'message', text: warning }) : warning;
}

export function publish<T>(findings: T): Published<T> {
  return mapWarned(findings, (warned) => {
    const details = warned.warnings.map((one) => ({ ...asData(one), text: describeWarning(one) }));
    const warnings = details.map(({ text }) => text);
    return { ...warned, warnings, ...(details.length > 0 && { warningDetails: details }) };
  }) as Published<T>;
}

/** The reverse of `publish`. Results from before warnings had data hold only their words. */
export function unpublish<T>(published: Published<T>): T {
  return mapWarned(published, ({ warningDetails, ...warned }) => ({
    ...warned,
    warnings: warningDetails ?? warned.warnings.map(asData),
  })) as T;
}
