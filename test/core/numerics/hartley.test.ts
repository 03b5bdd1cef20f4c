import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  hartleyLayout,
  HartleyTransform,
  nextFastLength,
} from '../../../src-core/numerics/hartley';
import { createWorkspace, pairs } from '../../../src-core/numerics/kernels';
import { normals } from '../../support/normals';

const length = fc.integer({ min: 1, max: 30 }).map(nextFastLength);

it('equals the defining sum in both lanes, for every mix of radices', () => {
  fc.assert(
    fc.property(length, length, fc.nat(), (width, height, seed) => {
      const torus = { width, height };
      const workspace = createWorkspace({ ...hartleyLayout(torus), data: pairs(width * height) });
      const input = normals(2 * width * height, seed);
      const columns = 1 + (seed % width);
      workspace.data.set(input);
      new HartleyTransform(torus, workspace).apply(workspace.data, columns);

      for (let v = 0; v < height; v++) {
        const [u, lane] = [(seed + v) % columns, v % 2];
        let sum = 0;
        for (let k = 0; k < width * height; k++) {
          const angle =
            2 * Math.PI * ((u * (k % width)) / width + (v * Math.floor(k / width)) / height);
          sum += input[2 * k + lane] * (Math.cos(angle) + Math.sin(angle));
        }
        expect(workspace.data[2 * (v * width + u) + lane]).toBeCloseTo(sum, 10);
      }
    }),
  );
});

it('rounds lengths up to products of 2, 3 and 5', () => {
  expect([1, 7, 31, 77, 1025].map(nextFastLength)).toEqual([1, 8, 32, 80, 1080]);
});
