// The faces' conductances, from log10 T: by harmonic means, or by geometric ones with upscaling.
import { cellSize, framedCount, type Grid, type GridShape } from '../grid/grid';
import { float64, LANES, pairs, type ArraySpec, type Workspace } from '../numerics/kernels';
import type { BoundaryFace } from './boundary-faces';
import { faceFactors, type Upscaling } from './upscaled-faces';

/** With this width, a ghost cell's resistivity is the boundary's resistance. */
const GHOST_WIDTH = 2;

type Name = 'log10T' | 'widths' | 'heights' | 'framedValues' | 'factors' | 'conductances';

export function conductanceLayout(
  grid: GridShape,
  isUpscaled: boolean,
): Record<Name, ArraySpec<Float64Array>> {
  const framed = framedCount(grid);
  return {
    log10T: pairs(grid.nx * grid.ny),
    widths: float64(grid.nx + 2),
    heights: float64(grid.ny + 2),
    framedValues: pairs(framed),
    factors: float64(isUpscaled ? 2 * framed : 0),
    conductances: pairs(2 * framed),
  };
}

type Arrays = Workspace<ReturnType<typeof conductanceLayout>>;

/** It writes the workspace's `conductances` from its `log10T`, and returns the largest |log10 T|. */
export type Assembler = () => number;

export function harmonicAssembler(
  arrays: Arrays,
  grid: Grid,
  faces: readonly BoundaryFace[],
): Assembler {
  const { kernels, log10T, framedValues: resistivities, conductances, widths, heights } = arrays;
  const { nx, ny } = grid;
  frameSizes(arrays, grid, GHOST_WIDTH);
  resistivities.fill(Infinity);
  for (const { ghost, resistance } of faces)
    resistivities.fill(resistance, LANES * ghost, LANES * (ghost + 1));
  return () => {
    const largest = kernels.setResistivities(resistivities.byteOffset, log10T.byteOffset, nx, ny);
    kernels.assembleConductances(
      conductances.byteOffset,
      resistivities.byteOffset,
      widths.byteOffset,
      heights.byteOffset,
      nx,
      ny,
    );
    return largest;
  };
}

export function geometricAssembler(
  arrays: Arrays,
  grid: Grid,
  faces: readonly BoundaryFace[],
  upscaling: Upscaling,
): Assembler {
  const { kernels, log10T, framedValues, conductances, factors, widths, heights } = arrays;
  frameSizes(arrays, grid, 0);
  factors.set(faceFactors(grid, upscaling));
  return () => {
    const largest = kernels.assembleGeometric(
      conductances.byteOffset,
      factors.byteOffset,
      log10T.byteOffset,
      framedValues.byteOffset,
      widths.byteOffset,
      heights.byteOffset,
      grid.nx,
      grid.ny,
    );
    for (const { face, resistance, length } of faces) {
      for (let at = LANES * face; at < LANES * (face + 1); at++)
        conductances[at] = 1 / (1 / conductances[at] + resistance / length);
    }
    return largest;
  };
}

function frameSizes(
  { widths, heights }: Arrays,
  { nx, ny, xEdges, yEdges }: Grid,
  ghostSize: number,
): void {
  widths.fill(ghostSize);
  heights.fill(ghostSize);
  for (let i = 0; i < nx; i++) widths[i + 1] = cellSize(xEdges, i);
  for (let j = 0; j < ny; j++) heights[j + 1] = cellSize(yEdges, j);
}
