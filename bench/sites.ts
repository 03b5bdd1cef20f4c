// The sites that the benchmarks run on. All but WIPP are synthetic.
import type { Point } from '../src-core/grid/geometry';
import { exampleProject } from '../src-core/project/examples';
import { parseProject } from '../src-core/project/parse';
import type { Borehole, Project } from '../src-core/project/schema';
import { fieldOf } from '../src-core/project/survey';

const PLASTIC_NUMBER = 1.324717957244746;

/** Roberts's low-discrepancy sequence: evenly spread, yet aligned with no grid. */
function spread({ x, y }: Project['domain'], count: number): Point[] {
  return Array.from({ length: count }, (_, k) => ({
    x: x[0] + (x[1] - x[0]) * ((0.5 + (k + 1) / PLASTIC_NUMBER) % 1),
    y: y[0] + (y[1] - y[0]) * ((0.5 + (k + 1) / PLASTIC_NUMBER ** 2) % 1),
  }));
}

/** Values are a few waves about the mean, with a variance of about half the sill. */
export function withWaves(project: Project, places: readonly Point[]): Project {
  const { mean, covariance } = fieldOf(project);
  const { variance, length } = covariance;
  const boreholes = places.map(({ x, y }, k): Borehole => {
    const [u, v] = [(x - project.domain.x[0]) / length, (y - project.domain.y[0]) / length];
    const waves = Math.sin(2 * u + v) + Math.cos(u - 3 * v) * 0.8 + Math.sin(7 * u + 9 * v) * 0.4;
    const log10T = (typeof mean === 'number' ? mean : -4) + 0.75 * Math.sqrt(variance) * waves;
    return { name: `S-${k + 1}`, x, y, log10T };
  });
  return parseProject({ ...project, boreholes });
}

function withBoreholes(project: Project, count: number): Project {
  return withWaves(project, spread(project.domain, count));
}

export function wippWith(boreholes: number): Project {
  const project = withBoreholes(exampleProject('wipp'), boreholes);
  return { ...project, name: `WIPP's domain with ${boreholes} synthetic boreholes` };
}

const plain = {
  format: 1,
  domain: { x: [0, 3000], y: [0, 2000] },
  aquifer: { thickness: 12, porosity: 0.2 },
  boundaries: {
    west: { type: 'head', value: 60 },
    east: { type: 'head', value: 45 },
    south: { type: 'noflow' },
    north: { type: 'noflow' },
  },
  site: [
    [900, 550],
    [1900, 550],
    [1900, 1450],
    [900, 1450],
  ],
  releases: [{ name: 'Release', x: 1180, y: 1020 }],
};

const short = parseProject({
  ...plain,
  name: 'Synthetic: short correlation length',
  field: { mean: -4, covariance: { model: 'exponential', variance: 0.5, length: 120 } },
});

const anisotropic = parseProject({
  ...plain,
  name: 'Synthetic: strong rotated anisotropy',
  field: {
    mean: 'constant',
    covariance: {
      model: 'exponential',
      variance: 0.8,
      length: 1500,
      minorLength: 190,
      azimuth: 55,
    },
  },
});

const pumped = parseProject({
  ...plain,
  name: 'Synthetic: a pumping well and a concave boundary',
  site: [
    [800, 500],
    [2100, 500],
    [2100, 1000],
    [1550, 1100],
    [1600, 1550],
    [800, 1500],
  ],
  wells: [{ name: 'Pump', x: 1790, y: 830, rate: -2e-4 }],
  field: { mean: -4, covariance: { model: 'spherical', variance: 0.5, length: 1200 } },
});

export const SITES: Record<string, Project> = {
  wipp: exampleProject('wipp'),
  short: withBoreholes(short, 25),
  anisotropic: withBoreholes(anisotropic, 20),
  pumped: withBoreholes(pumped, 15),
};
