// Five synthetic sites of the commonest kinds, and a well in uniform flow. The five's answers come from an
// independent SciPy program on finely graded grids, or where the rock is uniform from the exact solution.
import { SECONDS_PER_YEAR } from '../src-core/base/units';
import { parseProject } from '../src-core/project/parse';
import type { Project } from '../src-core/project/schema';
import stored from './ordinary-sites.json';

export interface KnownSite {
  readonly project: Project;
  /** Each is a value and its standard error. */
  readonly log10Years: readonly number[];
  readonly captured: readonly number[];
}

export const ORDINARY_SITES: Record<string, KnownSite> = Object.fromEntries(
  Object.entries(stored).map(([name, known]) => [
    name,
    { ...known, project: parseProject(known.project) },
  ]),
);

const WELL = { x: 2113, y: 1487 };
/** The regional flow (m2/s), which runs east, and the pore volume per area (m). */
const DISCHARGE = 2e-6;
const PORES = 2.5;

/** A well in uniform rock, with a release so far east and north of it. The sides have the exact heads. */
export function wellInUniformFlow(rate: number, east: number, north: number): Project {
  const cone = `${-rate / (2 * Math.PI * 1e-3)} * ln(hypot(x - ${WELL.x}, y - ${WELL.y}))`;
  const head = { type: 'head', value: `50 - 0.002 * x + (${cone})` };
  return parseProject({
    format: 1,
    domain: { x: [0, 4000], y: [0, 3000] },
    site: [
      [100, 100],
      [3900, 100],
      [3900, 2900],
      [100, 2900],
    ],
    releases: [{ name: 'Source', x: WELL.x + east, y: WELL.y + north }],
    aquifer: { thickness: 10, porosity: PORES / 10 },
    boundaries: { west: head, east: head, south: head, north: head },
    wells: [{ name: 'Supply', ...WELL, rate }],
    field: { mean: -3, covariance: { model: 'exponential', variance: 0, length: 300 } },
  });
}

/** The time to that well (Bear and Jacobs 1965): t = x - ln(cos y + x sin y / y), in lengths of Q / (2 pi q). */
export function bearJacobsYears(rate: number, east: number, north: number): number {
  const length = -rate / (2 * Math.PI * DISCHARGE);
  const [x, y] = [-east / length, north / length];
  const time = x - Math.log(Math.cos(y) + x * (y === 0 ? 1 : Math.sin(y) / y));
  return (time * length * PORES) / DISCHARGE / SECONDS_PER_YEAR;
}
