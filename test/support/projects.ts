import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { exampleProject } from '../../src-core/project/examples';
import { parseProject } from '../../src-core/project/parse';

export const wipp = exampleProject('wipp');

export const head = (value) => ({ type: 'head', value });
export const noflow = { type: 'noflow' };

/** A synthetic site: 1000 m by 600 m, with head falling 10 m from west to east. */
export function rawStrip(changes = {}) {
  return {
    format: 1,
    domain: { x: [0, 1000], y: [0, 600] },
    site: [
      [100, 100],
      [900, 100],
      [900, 500],
      [100, 500],
    ],
    releases: [{ name: 'R', x: 250, y: 310 }],
    aquifer: { thickness: 10, porosity: 0.2 },
    boundaries: { west: head(20), east: head(10), south: noflow, north: noflow },
    field: { mean: -4, covariance: { model: 'exponential', variance: 0.3, length: 300 } },
    ...changes,
  };
}

export const strip = (changes = {}) => parseProject(rawStrip(changes));

export const fixture = (path) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));
export const readFixture = (path) => readFileSync(fixture(path), 'utf8');
