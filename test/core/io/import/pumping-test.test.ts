import { range, sum } from 'd3-array';
import { expect, it } from 'vitest';
import { importFile } from '../../../../src-core/io/import/importer';
import { cooperJacob } from '../../../../src-core/io/import/pumping-test';

const [T, RATE] = [2e-3, 0.005];
const MINUTES = [0, 1, 2, 5, 10, 20, 40, 60, 90, 120, 180, 240, 360, 480];

/** Theis's drawdown at `radius`, for a storativity of 1e-3, by the series of the well function. */
function theis(radius, seconds) {
  const u = (radius ** 2 * 1e-3) / (4 * T * seconds);
  if (u > 10) return 0;
  let term = -1;
  const series = sum(range(1, 60), (k) => (term *= -u / k) / k);
  return (RATE / (4 * Math.PI * T)) * (series - 0.5772157 - Math.log(u));
}
const readings = MINUTES.map((minutes) => ({
  seconds: 60 * minutes,
  depth: 4 + theis(0.1, 60 * minutes),
  rate: RATE,
}));

it("recovers the transmissivity of Theis's solution, and passes over the recovery", () => {
  const recovery = { seconds: 40_000, depth: 4.3, rate: 0 };
  expect(cooperJacob([...readings, recovery]) / T).toBeCloseTo(1, 4);
});

it.each([
  [/not a straight line/, (one) => ({ depth: one.depth - theis(200, one.seconds) })],
  [/not a straight line/, () => ({ depth: 4 })],
  [/not constant/, (one) => ({ rate: one.seconds > 7000 ? 2 * RATE : RATE })],
  [/not constant/, (one) => ({ rate: one.seconds === 7200 ? 0 : RATE })],
  [/too few/, (one) => ({ rate: one.seconds > 300 ? 0 : RATE })],
  [/cannot be read/, () => ({ seconds: NaN })],
])('a test is refused as %s', (reason, change) =>
  expect(cooperJacob(readings.map((one) => ({ ...one, ...change(one) })))).toMatch(reason),
);

const timeOf = ({ seconds }) => new Date(Date.UTC(2024, 1, 29, 20, 0, seconds)).toISOString();
const FILES = {
  4: [
    ['GROUP', 'LOCA'],
    ['HEADING', 'LOCA_ID', 'LOCA_NATE', 'LOCA_NATN'],
    ['UNIT', '', 'm', 'm'],
    ['DATA', 'PW1', 451_200, 206_100],
    ['GROUP', 'PUMT'],
    ['HEADING', 'LOCA_ID', 'PUMG_TEST', 'PUMT_DTIM', 'PUMT_DPTH', 'PUMT_QUAT'],
    ['UNIT', '', '', 'yyyy-mm-ddThh:mm', 'm', 'l/s'],
    ...readings.map((one) => ['DATA', 'PW1', 1, timeOf(one).slice(0, 16), one.depth.toFixed(2), 5]),
  ],
  3: [
    ['**HOLE'],
    ['*HOLE_ID', '*HOLE_NATE', '*HOLE_NATN'],
    ['<UNITS>', 'm', 'm'],
    ['PW1', 451_200, 206_100],
    ['**PUMP'],
    ['*HOLE_ID', '*PUMP_DATE', '*PUMP_TIME', '*PUMP_DPTH', '*PUMP_QUAT'],
    ['<UNITS>', 'dd/mm/yyyy', 'hhmmss', 'm', 'l/s'],
    ...readings.map((one) => [
      'PW1',
      timeOf(one).slice(0, 10).split('-').reverse().join('/'),
      timeOf(one).slice(11, 19).replaceAll(':', ''),
      one.depth.toFixed(2),
      5,
    ]),
  ],
};

it.each([3, 4])(
  'AGS %i gives T from a test that runs past midnight, and says how',
  async (version) => {
    const text = FILES[version]
      .map((cells) => cells.map((cell) => `"${cell}"`).join())
      .join('\r\n');
    const { part, findings } = await importFile(new TextEncoder().encode(text), 'boreholes');
    expect(part.boreholes[0].log10T).toBeCloseTo(Math.log10(T), 1.7);
    expect(JSON.stringify(findings.problems)).toMatch(/Cooper and Jacob/);
  },
);
