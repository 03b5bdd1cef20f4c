import { squaredChord, type Place } from './geometry';

/** The indices of up to `count` places, each the furthest from those before it. The first is an outlier too. */
export function farthestPoints(places: readonly Place[], count: number): number[] {
  const gaps = Float64Array.from(places, (place) => squaredChord(place, places[0]));
  const chosen: number[] = [];
  while (chosen.length < Math.min(count, places.length)) {
    let next = 0;
    for (let k = 1; k < gaps.length; k++) if (gaps[k] > gaps[next]) next = k;
    if (chosen.push(next) === 1) gaps.fill(Infinity);
    for (let k = 0; k < gaps.length; k++)
      gaps[k] = Math.min(gaps[k], squaredChord(places[k], places[next]));
  }
  return chosen;
}
