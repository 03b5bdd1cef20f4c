import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  hartleyLayout,
  HartleyTransform,
  nextFastLength,
} from '../../../src-core/numerics/hartley';
import { createWorkspace, pairs, quads } from '../../../src-core/numerics/kernels';
import { normals } from '../../support/normals';

const length = fc.integer({ min: 1, max: 30 }).map(nextFastLength);

it.each([
  ['float64 pairs', pairs, 2, 10],
  ['float32 quads', quads, 4, 4],
])(
  'equals the defining sum in each lane of %s, for every mix of radices',
  (_, array, lanes, digits) => {
    fc.assert(
      fc.property(length, length, fc.nat(), (width, height, seed) => {
        const torus = { width, height };
        const workspace = createWorkspace({ ...hartleyLayout(torus), data: array(width * height) });
        const input = normals(lanes * width * height, seed);
        const columns = 1 + (seed % width);
        workspace.data.set(input);
        new HartleyTransform(torus, workspace).apply(workspace.data, columns);

        for (let v = 0; v < height; v++) {
          const [u, lane] = [(seed + v) % columns, v % lanes];
          let sum = 0;
          for (let k = 0; k < width * height; k++) {
            const angle =
              2 * Math.PI * ((u * (k % width)) / width + (v * Math.floor(k / width)) / height);
            sum += input[lanes * k + lane] * (Math.cos(angle) + Math.sin(angle));
          }
          expect(workspace.data[lanes * (v * width + u) + lane]).toBeCloseTo(sum, digits);
        }
      }),
    );
  },
);

it('rounds lengths up to products of 2, 3 and 5', () => {
  expect([1, 7, 31, 77, 1025].map(nextFastLength)).toEqual([1, 8, 32, 80, 1080]);
});
