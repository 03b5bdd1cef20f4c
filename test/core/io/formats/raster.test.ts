import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { windowOnDomain } from '../../../../src-core/grid/raster';
import { formatEsriAscii, parseEsriAscii } from '../../../../src-core/io/formats/esri-ascii';
import { normals } from '../../../support/normals';

const HEADER = 'ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 5\n';
const GRID = `${HEADER}1 2 3\n4 5 6.5\n`;
const raster = {
  nx: 3,
  ny: 2,
  box: { x: [10, 25], y: [20, 30] },
  values: Float64Array.of(4, 5, 6.5, 1, 2, 3),
};

describe('an ESRI ASCII grid', () => {
  it.each([
    ['its first row to the north', GRID],
    [
      'capitals, tabs and Windows line ends',
      GRID.toUpperCase().replaceAll(' ', '\t').replaceAll('\n', '\r\n'),
    ],
    [
      'its origin at a centre',
      GRID.replace('xllcorner 10', 'xllcenter 12.5').replace('yllcorner 20', 'yllcenter 22.5'),
    ],
    ['rows that wrap', `${HEADER}1 2\n3 4\n5 6.5`],
    ['a decimal comma and a Fortran exponent', `${HEADER}1 2 0.3D1\n4 5 6,5`],
  ])('is read with %s', (_name, text) => {
    expect(parseEsriAscii(text)).toEqual(raster);
  });

  it.each([
    [`${HEADER}1 2 3\n4 5`, /promises 3 x 2 values, but 5/],
    [`${HEADER}1 2 3\n4 5x 6`, /line 7: "5x" is not a number/],
    [GRID.replace('cellsize 5\n', ''), /no cellsize or dx/],
    [GRID.replace('ncols 3', 'ncols 1e12'), /too large/],
    ['x,y,z\n1,2,3', /not an ESRI ASCII grid/],
  ])('is refused with the reason (%#)', (text, message) => {
    expect(() => parseEsriAscii(text)).toThrow(message);
  });

  it('survives writing and reading, also with oblong cells and gaps', () => {
    const size = fc.integer({ min: 1, max: 9 });
    fc.assert(
      fc.property(size, size, size, (nx, ny, dy) => {
        const values = normals(nx * ny, dy).map((value) => (value > 1 ? NaN : value));
        const written = {
          nx,
          ny,
          values,
          box: { x: [603000, 603000 + 4 * nx], y: [-8, -8 + dy * ny] },
        };
        expect(parseEsriAscii(formatEsriAscii(written, 17))).toEqual(written);
      }),
    );
  });
});

describe('a raster over a domain', () => {
  it('is cut to the domain, with partial cells at its edges', () => {
    const { grid, values } = windowOnDomain(raster, { x: [16, 24], y: [20, 23] });
    expect([[...grid.xEdges], [...grid.yEdges], [...values]]).toEqual([
      [0, 4, 8],
      [0, 3],
      [5, 6.5],
    ]);
  });

  it('may miss its edge by rounding, but by no more', () => {
    expect(windowOnDomain(raster, { x: [9.9999, 25.0001], y: [20, 30] }).grid.nx).toBe(3);
    expect(() => windowOnDomain(raster, { x: [10, 26], y: [20, 30] })).toThrow(
      /does not cover the domain/,
    );
  });

  it('may have gaps only outside it', () => {
    const gappy = parseEsriAscii(`${HEADER}NODATA_value -1\n1 2 -1\n4 5 6`);
    expect(windowOnDomain(gappy, { x: [10, 20], y: [20, 30] }).values).toHaveLength(4);
    expect(() => windowOnDomain(gappy, raster.box)).toThrow(
      /row 1, column 3, at \(22.5, 27.5\), has no data/,
    );
  });
});
