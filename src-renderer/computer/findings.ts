// A test of the computer, in words.
import { max } from 'd3-array';
import type { Check } from '../../src-core/base/check';
import { formatSignificant } from '../../src-core/base/number-format';
import { MODE_NAMES } from '../../src-core/run/sampling/backend';
import type { TextTable } from '../../src-core/wording/text-table';
import {
  bestDevice,
  hasPassed,
  takesGrid,
  TIMED_SIDES,
  type DeviceReport,
  type SelfTest,
} from '../../src-workers/pool/device-use';

function gridName(side: number): string {
  return `${side} × ${side}`;
}

export function selfTestCheck(test: SelfTest): Check {
  const passed = hasPassed(test);
  if (test.faults.length > 0)
    return { passed, text: `Self-test failed: ${test.faults.join(', and ')}.` };
  return {
    passed,
    text:
      `Self-test ${passed ? 'passed' : 'failed'}: it differs from the processor by ` +
      `${test.transformError.toExponential(0)} in the FFT and ${test.timeError.toExponential(0)} in log₁₀ years.`,
  };
}

export function speedTable(reports: readonly DeviceReport[]): TextTable {
  const timed = reports.filter(({ timings }) => timings.length > 0);
  const rate = (value: number | undefined): string =>
    value === undefined ? '' : formatSignificant(value, 2);
  return {
    caption: 'Samples a second, on the WIPP example',
    head: ['Grid', 'One processor thread', ...timed.map(({ info }) => MODE_NAMES[info.mode])],
    rows: TIMED_SIDES.map((side, index) => [
      gridName(side),
      rate(max(timed, ({ timings }) => timings.at(index)?.processor)),
      ...timed.map(({ timings }) => rate(timings.at(index)?.device)),
    ]),
  };
}

export function describeChoice(reports: readonly DeviceReport[]): string {
  const best = bestDevice(reports);
  if (best) {
    const sides = TIMED_SIDES.filter((side) => takesGrid(best, { nx: side, ny: side }));
    return `Long runs gain from ${MODE_NAMES[best.info.mode]}, on grids near ${sides.map(gridName).join(' or ')}.`;
  }
  return reports.every(({ info }) => info.isSoftware)
    ? 'No graphics card was found, so the processor is the better choice.'
    : 'The graphics card is not both right and faster, so the processor is the better choice.';
}
