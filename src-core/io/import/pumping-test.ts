// Transmissivity from the drawdown of a pumped well, by Cooper and Jacob's (1946) straight line.
import { mean, sum } from 'd3-array';

export interface PumpingReading {
  readonly seconds: number;
  /** To the water, in metres. */
  readonly depth: number;
  /** In m3/s. */
  readonly rate: number;
}

const RATE_TOLERANCE = 0.1;
/** A boundary, leakage or the well's own storage bends the line by more than this share of its slope. */
const BEND_TOLERANCE = 0.25;
const FEWEST_READINGS = 5;
/** The least ratio of the last time on the line to the first. */
const SHORTEST_SPAN = 5;

/** T = Q / (4 pi ds/d(ln t)), in m2/s, over the last log cycle of pumping. Otherwise, why the test gives none. */
export function cooperJacob(readings: readonly PumpingReading[]): number | string {
  const pumping = readings.filter(({ rate }) => rate > 0);
  if (pumping.length === 0) return 'it states no rate';
  if (pumping.some(({ seconds, depth }) => Number.isNaN(seconds + depth)))
    return 'a time or a depth cannot be read';
  pumping.sort((a, b) => a.seconds - b.seconds);
  const start = pumping[0].seconds;
  const duration = pumping[pumping.length - 1].seconds - start;
  const rate = mean(pumping, (reading) => reading.rate) ?? NaN;
  const isSteady = readings
    .filter(({ seconds }) => seconds > start && seconds <= start + duration)
    .every((reading) => !(Math.abs(reading.rate / rate - 1) > RATE_TOLERANCE));
  if (!isSteady) return 'its rate is not constant';

  const late = pumping
    .map((reading) => ({ ...reading, seconds: reading.seconds - start }))
    .filter(({ seconds }) => seconds > 0 && seconds >= duration / 10);
  if (late.length < FEWEST_READINGS || SHORTEST_SPAN * late[0].seconds > duration)
    return 'it has too few late readings';
  const slope = fallPerLogTime(late);
  const middle = Math.floor(late.length / 2);
  const bend = fallPerLogTime(late.slice(middle)) - fallPerLogTime(late.slice(0, middle + 1));
  return Math.abs(bend) < BEND_TOLERANCE * slope
    ? rate / (4 * Math.PI * slope)
    : 'its late drawdown is not a straight line against the logarithm of time';
}

function fallPerLogTime(readings: readonly PumpingReading[]): number {
  const logs = readings.map(({ seconds }) => Math.log(seconds));
  const centre = mean(logs) ?? NaN;
  return (
    sum(readings, ({ depth }, k) => (depth - readings[0].depth) * (logs[k] - centre)) /
    sum(logs, (log) => (log - centre) ** 2)
  );
}
