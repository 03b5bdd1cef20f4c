import { describe, expect, it } from 'vitest';
import { momentsOf } from '../../../src-core/mlmc/statistics';
import { dot } from '../../../src-core/numerics/dense';
import { createWorkspace, uint32 } from '../../../src-core/numerics/kernels';
import { upperQuantile } from '../../../src-core/numerics/normal';
import { normals } from '../../support/normals';

describe('Threefry', () => {
  // Known answers from the Random123 library (Salmon and others 2011): counter, key, output.
  it.each([
    ['0 0 0 0', '0 0 0 0', '531c7e4f 39491ee5 2c855a92 3d6abf9a'],
    [
      '243f6a88 85a308d3 13198a2e 03707344',
      'a4093822 299f31d0 082efa98 ec4e6c89',
      '4aa71d8f 734738c2 431fc6a8 ae6debf1',
    ],
  ])('gives the published output for the counter %s', (counter, key, output) => {
    const hex = (words) => words.split(' ').map((word) => parseInt(word, 16));
    const { kernels, input, words } = createWorkspace({ input: uint32(8), words: uint32(16) });
    input.set([...hex(key), ...hex(counter)]);
    kernels.fillRandomWords(words.byteOffset, 1, input.byteOffset);
    expect([words[0], words[4], words[8], words[12]]).toEqual(hex(output));
  });
});

describe('normal variates', () => {
  const count = 2_000_000;
  const values = normals(count, 1);

  it('have the moments of a standard normal', () => {
    const { mean, variance, kurtosis } = momentsOf(values);
    expect(Math.abs(mean)).toBeLessThan(4 / Math.sqrt(count));
    expect(Math.abs(variance - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
    expect(Math.abs(kurtosis - 3)).toBeLessThan(4 * Math.sqrt(24 / count));
  });

  it.each([0.05, 1e-3, 1e-4])('put %f in each tail', (share) => {
    const z = upperQuantile(share);
    for (const sign of [-1, 1]) {
      const beyond = values.filter((value) => sign * value > z).length;
      expect(Math.abs(beyond - share * count)).toBeLessThan(4 * Math.sqrt(share * count));
    }
  });

  it('are uncorrelated along a draw, and between seeds, streams, draws and parts', () => {
    const others = [
      ...[1, 4, 8, 16].map((lag) => values.subarray(lag)),
      normals(count, 2),
      normals(count, 1 + 2 ** 32),
      normals(count, 1, 1),
      normals(count, 1, 0, 1),
      normals(count, 1, 0, 0, 1),
    ];
    for (const other of others)
      expect(Math.abs(dot(other, values))).toBeLessThan(4 * Math.sqrt(count));
  });
});

it('finds normal quantiles as the tables give them', () => {
  expect(upperQuantile(0.025)).toBeCloseTo(1.959964, 6);
  expect(upperQuantile(1e-9)).toBeCloseTo(5.997807, 6);
});
