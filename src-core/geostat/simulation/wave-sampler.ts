// Conditional fields on any rectilinear grid, as sums of random plane waves (Shinozuka and Jan 1972).
//
// A wave's average over a cell has a closed form, so a field costs the same for each cell whatever its
// size, and boreholes may lie anywhere. Amplitudes are normal and wave vectors are drawn afresh, so the
// mean and the covariance are exactly the model's. The law is Gaussian only as the waves grow many.
import { atCentres, type Grid } from '../../grid/grid';
import { dot } from '../../numerics/dense';
import { createWorkspace, float64, QUAD, quads, roundUp, wideQuads } from '../../numerics/kernels';
import { upperTail } from '../../numerics/normal';
import { fillNormals, RANDOM_LAYOUT, type RandomStream } from '../../numerics/random';
import { DRAW_PARTS } from '../../numerics/streams';
import { WaveSums } from '../../numerics/wave-sums';
import { noiseOf, SampledPoints } from '../covariance/measurement';
import { SHIFTS, WaveSet } from '../covariance/wave-set';
import type { FieldModel } from '../kriging/field-model';
import { fillGridBasis } from '../kriging/grid-basis';
import { EXACT, type Exactness } from './exactness';
import { FieldSource } from './field-source';

/** The departure from a Gaussian law falls as one over this. An eighth as many move a mean log10 time by about 0.002. */
export const WAVES = 512;

export interface WaveOptions {
  /** The size (m) of the region that matters. Every grid of one hierarchy must have the same. */
  readonly scale?: number;
  readonly waves?: number;
}

export class WaveSampler extends FieldSource {
  readonly mean: Float64Array;
  readonly exactness: Exactness;
  private readonly waves: WaveSet;
  private readonly sums: WaveSums;
  private readonly sampled: SampledPoints;
  private readonly workspace;

  constructor(
    private readonly model: FieldModel,
    grid: Grid,
    { scale, waves = WAVES }: WaveOptions,
  ) {
    const cells = grid.nx * grid.ny;
    super(cells);
    const { kriging, covariance } = model;
    const { origin } = grid;
    this.waves = new WaveSet(covariance, waves, scale);
    this.sampled = new SampledPoints(kriging.measurements, covariance.nugget);
    const points = this.sampled.points.map(({ x, y }) => ({ x: x - origin.x, y: y - origin.y }));
    this.sums = new WaveSums(grid.xEdges, grid.yEdges, points);
    this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      errors: wideQuads(cells),
      basis: float64(roundUp(cells, QUAD) * kriging.size),
      terms: wideQuads(kriging.size),
      shifts: quads(SHIFTS),
      amplitudes: quads(2 * waves),
      noise: quads(kriging.measurements.length),
    });
    const { basis } = this.workspace;
    fillGridBasis(model, grid, basis);
    this.mean = atCentres(grid, (x, y) => model.baseline({ x, y })).map(
      (baseline, cell) => baseline + dot(kriging.coefficients, basis.subarray(cell * kriging.size)),
    );
    this.exactness = { ...EXACT, waves };
  }

  protected describe(): undefined {
    return undefined;
  }

  protected drawFour(stream: RandomStream, draw: number): Float64Array {
    const { workspace, waves, sums } = this;
    const { errors, shifts, amplitudes } = workspace;
    fillNormals(workspace, shifts, stream, draw, DRAW_PARTS.waveVectors);
    waves.draw(Array.from(shifts.subarray(0, SHIFTS), upperTail));
    fillNormals(workspace, amplitudes, stream, draw, DRAW_PARTS.cells);
    for (let wave = 0; wave < waves.count; wave++) {
      const deviation = Math.sqrt(this.model.covariance.variance * waves.shares[wave]);
      const cosine = QUAD * (2 * wave - (wave % QUAD));
      for (let at = cosine; at < cosine + QUAD; at++) {
        amplitudes[at] *= deviation;
        amplitudes[at + QUAD * QUAD] *= deviation;
      }
    }
    sums.evaluate({ east: waves.east, north: waves.north, amplitudes }, errors);
    if (this.model.kriging.size > 0) this.subtractKriged(stream, draw);
    return errors;
  }

  /** What is left is the error that kriging would make, had the boreholes sampled this field. */
  private subtractKriged(stream: RandomStream, draw: number): void {
    const { kriging, covariance } = this.model;
    const { kernels, errors, basis, terms, noise } = this.workspace;
    const measured = this.sampled.average(this.sums.atPoints);
    fillNormals(this.workspace, noise, stream, draw, DRAW_PARTS.nearBoreholes);
    terms.fill(0);
    kriging.measurements.forEach((measurement, k) => {
      const deviation = Math.sqrt(noiseOf(covariance, measurement));
      for (let at = QUAD * k; at < QUAD * (k + 1); at++)
        terms[at] = measured[at] + deviation * noise[at];
    });
    kriging.solve(terms, QUAD);
    kernels.subtractProduct(
      errors.byteOffset,
      basis.byteOffset,
      kriging.size,
      errors.length / QUAD,
      terms.byteOffset,
      kriging.size,
    );
  }
}
