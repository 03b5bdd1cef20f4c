// A grid's cells and faces as a network of conductances, in one workspace, and its factorisation.
import { framedCount, type GridShape } from '../grid/grid';
import { BLOCKS_OF_RATES, planElimination, type Network } from '../numerics/fronts';
import {
  createWorkspace,
  float64,
  pairs,
  type ArraySpec,
  type Workspace,
} from '../numerics/kernels';
import { conductanceLayout } from './conductances';
import { crossFlowLayout } from './cross-flows';

type Pairs =
  'factor' | 'local' | 'sources' | 'flows' | 'heads' | 'corrections' | 'gains' | 'totals';
/** Only a model with features has these. `rates` is the matrix of Newton's method, in the blocks that its plan names. */
type OfFeatures = 'rates' | 'netSources' | 'earlierHeads' | 'earlierSteps';
/** Only an unconfined one has these. `rock` is the faces' conductances for a metre of thickness. */
type OfWaterTable = 'rock' | 'thicknesses' | 'linearised' | 'bases' | 'tops' | 'reliefs' | 'limits';

export type Arrays = Workspace<
  Record<Pairs | OfFeatures | OfWaterTable, ArraySpec<Float64Array>> & {
    plan: ArraySpec<Uint32Array>;
  } & ReturnType<typeof conductanceLayout> &
    ReturnType<typeof crossFlowLayout>
>;

export interface Tolerances {
  /** The limit on any cell's imbalance, as a share of the flow through it. */
  readonly cell: number;
  /** The limit on the balance error. */
  readonly balance: number;
}

const PAIR_BYTES = 16;

export interface NetworkOptions {
  readonly kind: Network;
  readonly isUpscaled: boolean;
  readonly hasCrossFlows: boolean;
}

export class CellNetwork {
  readonly arrays: Arrays;
  readonly fronts: number;
  /** The bytes from the factor to its inward half, which only a directed network has. */
  private readonly opposite: number;

  constructor(
    private readonly grid: GridShape,
    private readonly options: NetworkOptions,
  ) {
    const { kind, isUpscaled, hasCrossFlows } = options;
    const framed = framedCount(grid);
    const plan = planElimination(grid.nx, grid.ny, kind);
    const featured = kind === 'faces' ? 0 : framed;
    const unconfined = kind === 'directed' ? framed : 0;
    this.fronts = plan.fronts;
    this.opposite = kind === 'directed' ? PAIR_BYTES * plan.factorPairs : 0;
    this.arrays = createWorkspace({
      ...plan.layout,
      ...conductanceLayout(grid, isUpscaled),
      ...crossFlowLayout(hasCrossFlows ? framed : 0),
      sources: pairs(framed),
      flows: pairs(2 * framed),
      heads: pairs(framed),
      corrections: pairs(framed),
      gains: pairs(framed),
      totals: pairs(2),
      rates: pairs(BLOCKS_OF_RATES[kind] * featured),
      netSources: pairs(featured),
      earlierHeads: pairs(featured),
      earlierSteps: pairs(featured),

      rock: pairs(2 * unconfined),
      thicknesses: pairs(unconfined),
      linearised: pairs(unconfined),
      bases: float64(unconfined),
      tops: float64(unconfined),
      reliefs: float64(unconfined),
      limits: pairs(1),
    });
    plan.writeInto(this.arrays);
  }

  /** This network with its arrays zeroed, if it is the one that is wanted. Whoever had it must not use it again. */
  recycledFor(
    { nx, ny }: GridShape,
    { kind, isUpscaled, hasCrossFlows }: NetworkOptions,
  ): CellNetwork | undefined {
    const { grid, options, arrays } = this;
    const isAlike =
      grid.nx === nx &&
      grid.ny === ny &&
      options.kind === kind &&
      options.isUpscaled === isUpscaled &&
      options.hasCrossFlows === hasCrossFlows;
    if (!isAlike) return undefined;
    for (const values of Object.values(arrays))
      if (values instanceof Float64Array && values !== arrays.factor) values.fill(0);
    return this;
  }

  /** Factorises the conductances, or the rates if there are any, and turns `gains` into a rise in head. */
  factoriseAndRespond(): void {
    const { kernels, plan, factor, conductances, rates, gains, local } = this.arrays;
    const matrix = this.options.kind === 'faces' ? conductances : rates;
    kernels.factorise(
      plan.byteOffset,
      this.fronts,
      factor.byteOffset,
      factor.byteLength,
      this.opposite,
      matrix.byteOffset,
      matrix.byteLength / PAIR_BYTES,
      gains.byteOffset,
      local.byteOffset,
    );
    this.substitute(kernels.backSubstitute, this.opposite);
  }

  /** Finds the inner `heads` from the sources and the ghost cells' heads. */
  solveHeads(): void {
    const { kernels, gains, heads, sources, conductances } = this.arrays;
    const { nx, ny } = this.grid;
    kernels.startGains(
      gains.byteOffset,
      sources.byteOffset,
      conductances.byteOffset,
      heads.byteOffset,
      nx,
      ny,
    );
    this.factoriseAndRespond();
    kernels.copyInnerCells(heads.byteOffset, gains.byteOffset, nx, ny);
  }

  /** As `factoriseAndRespond`, with the last factorisation, or with its transpose. */
  respond(isTransposed: boolean = false): void {
    const { kernels } = this.arrays;
    this.substitute(kernels.forwardSubstitute, isTransposed ? this.opposite : 0);
    this.substitute(kernels.backSubstitute, isTransposed ? 0 : this.opposite);
  }

  /** Writes the `flows`, `gains` and `totals` that the heads give. */
  balance(sources: Float64Array, cellTolerance: number): void {
    const { kernels, flows, gains, totals, conductances, heads, corrections } = this.arrays;
    kernels.balanceCells(
      flows.byteOffset,
      gains.byteOffset,
      totals.byteOffset,
      conductances.byteOffset,
      heads.byteOffset,
      corrections.byteOffset,
      sources.byteOffset,
      this.grid.nx,
      this.grid.ny,
      cellTolerance,
    );
  }

  private substitute(sweep: Arrays['kernels']['backSubstitute'], half: number): void {
    const { plan, factor, gains, local } = this.arrays;
    sweep(
      plan.byteOffset,
      this.fronts,
      factor.byteOffset + half,
      gains.byteOffset,
      local.byteOffset,
    );
  }
}
