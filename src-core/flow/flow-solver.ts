// Steady flow, div(T grad h) + sources = 0, by cell-centred finite volumes.
// Two realisations are solved at once, one in each lane. A model with features is handed to Newton's method.
import { max } from 'd3-array';
import { InputError } from '../base/errors';
import { framedCount, framedIndex, type Grid } from '../grid/grid';
import { LANES, setLanes } from '../numerics/kernels';
import { geometricAssembler, harmonicAssembler, type Assembler } from './conductances';
import { CrossFlows, crossFlowSteps } from './cross-flows';
import { irregularCells, layFeatures } from './features/layout';
import { hasFeatures, type FlowModel, type RealisationInputs } from './flow-model';
import { layForcing } from './forcing';
import { LaneForcing } from './lane-forcing';
import { CellNetwork, type Tolerances } from './network';
import { givenHeads } from './newton/equations';
import { FeatureFlow } from './newton/feature-flow';
import { findNearWells, type NearWells } from './point-wells';
import { cornerCouplings, type Upscaling } from './upscaled-faces';

/** Beyond this, products of conductances could leave the range of float64. */
const MAX_ABS_LOG10_T = 100;
const TOLERANCES: Tolerances = { cell: 1e-7, balance: 1e-9 };
const MAX_REFINEMENTS = 4;

/** How a model is laid onto a grid. By default, faces take harmonic means and a well fills its cell, as in MODFLOW. */
export interface Discretisation {
  readonly hasPointWells?: boolean;
  /** With this, a polygon has the cells whose centres it holds, as in MODFLOW, and not its true area. */
  readonly hasWholeCells?: boolean;
  /** With this, faces take geometric means, and allow for the rock that their cells average away. */
  readonly upscaling?: Upscaling;
  /** With this, nonlinear heads are converged as far as a sample needs, and not far enough to take differences of. */
  readonly isSampling?: boolean;
}

export class FlowSolver {
  /** Each lane's inputs in the last solve. */
  inputs: readonly RealisationInputs[] = [];
  /** Flow (m3/s) through the east faces of the framed grid, then its north faces, as pairs. */
  readonly flows: Float64Array;
  /** For each lane: the cells' absolute imbalances, summed, over the flow through the domain. */
  readonly balanceErrors: Float64Array;
  /** Water (m3/s) added to each framed cell, as pairs. `respond` turns it into a rise in head. */
  readonly gains: Float64Array;
  /** The faces' conductances (m2/s), laid out as `flows` is. A face that a line crosses has none here. */
  readonly conductances: Float64Array;

  /** The map is empty unless wells are points. */
  readonly nearWells: NearWells;
  readonly forcing: LaneForcing;
  readonly features: FeatureFlow | undefined;
  readonly network: CellNetwork;

  private readonly setConductances: Assembler;
  private readonly crossFlows: CrossFlows | undefined;
  private readonly standIns: Int32Array | undefined;

  /** Heads are solved for relative to this, so that level water gives exactly no flow. */
  private readonly datum: number;

  /** It may take over the memory of a `spare` solver, which is then of no more use. */
  constructor(
    readonly model: FlowModel,
    readonly grid: Grid,
    readonly discretisation: Discretisation = {},
    spare?: FlowSolver,
  ) {
    const { hasPointWells, hasWholeCells = false, upscaling, isSampling = false } = discretisation;
    const layout = hasFeatures(model) ? layFeatures(model, grid, hasWholeCells) : undefined;
    const irregular = layout ? irregularCells(grid, layout) : new Set<number>();
    const couplings = upscaling ? cornerCouplings(grid, upscaling, irregular) : [];
    const crossSteps = crossFlowSteps(max(couplings, Math.abs) ?? 0);
    const kind = model.unconfined ? 'directed' : layout ? 'leaky' : 'faces';
    const options = {
      kind,
      isUpscaled: upscaling !== undefined,
      hasCrossFlows: crossSteps.length > 0,
    } as const;
    const network = (this.network =
      spare?.network.recycledFor(grid, options) ?? new CellNetwork(grid, options));
    const { arrays } = network;
    ({ flows: this.flows, gains: this.gains, conductances: this.conductances } = arrays);
    if (crossSteps.length > 0) {
      arrays.couplings.set(couplings);
      this.crossFlows = new CrossFlows(arrays, grid, crossSteps);
    }

    this.nearWells = hasPointWells
      ? findNearWells(model, grid, (cell) => irregular.has(cell))
      : new Map();
    const forcing = (this.forcing = new LaneForcing(
      model,
      grid,
      this.nearWells,
      arrays.sources,
      layForcing(model, grid, hasWholeCells, layout),
    ));
    const datum = (this.datum = givenHeads(layout, forcing.faces).at(0) ?? 0);
    this.standIns = layout?.standIns;
    this.features =
      layout &&
      new FeatureFlow(
        model,
        grid,
        { network, layout, forcing, datum },
        this.crossFlows,
        (inputs) => this.assemble(inputs),
        isSampling,
      );
    this.balanceErrors = this.features?.iteration.errors ?? new Float64Array(LANES);

    // A link holds the resistance outside its face itself, and needs only the rock's.
    const faces = forcing.faces.map((one) =>
      this.features?.equations.links.at(one.face, 0) ? { ...one, resistance: 0 } : one,
    );
    this.setConductances = upscaling
      ? geometricAssembler(arrays, grid, faces, upscaling)
      : harmonicAssembler(arrays, grid, faces);
  }

  get hasCrossFlows(): boolean {
    return this.crossFlows !== undefined;
  }

  /** Solves a realisation in each lane. One that is given alone takes both. */
  solve(...lanes: readonly RealisationInputs[]): void {
    const inputs = [lanes[0], lanes[1] ?? lanes[0]];
    if (this.features) return this.features.solve(inputs);
    this.assemble(inputs);
    this.network.solveHeads();
    this.refine();
    if (this.crossFlows) this.addCrossFlows(this.crossFlows);
  }

  /**
   * Takes heads that were found elsewhere in place of solving: pairs on the framed grid, relative to the
   * first head that is given. It leaves their residual in `gains`, and returns whether that is small enough.
   */
  adopt(
    [first, second = first]: readonly RealisationInputs[],
    heads: Float64Array,
    tolerances: Tolerances,
  ): boolean {
    if (this.features) return this.features.adopt([first, second], heads, tolerances);
    this.assemble([first, second]);
    this.network.arrays.heads.set(heads);
    this.forcing.writeSideHeads(this.network.arrays.heads, this.datum);
    return this.balance(tolerances);
  }

  /** A further solve with the last factorisation or its transpose, for `gains`, with the boundary's heads held. */
  respond(isTransposed: boolean = false): void {
    this.network.respond(isTransposed);
  }

  /** The head (m) in cell (i, j). An inactive cell shows that of the nearest active one, and a dry cell its base. */
  head(i: number, j: number, lane: number): number {
    const { heads, corrections } = this.network.arrays;
    const cell = framedIndex(this.grid, i, j);
    const at = LANES * (this.standIns ? this.standIns[cell] : cell) + lane;
    return this.datum + heads[at] + corrections[at];
  }

  /** Writes every cell's `head` into `target`. */
  headsOf(lane: number, target: Float64Array): Float64Array {
    const {
      datum,
      standIns,
      grid: { nx, ny },
    } = this;
    const { heads, corrections } = this.network.arrays;
    for (let j = 0, k = 0; j < ny; j++) {
      for (let cell = framedIndex(this.grid, 0, j), end = cell + nx; cell < end; cell++) {
        const at = LANES * (standIns ? standIns[cell] : cell) + lane;
        target[k++] = datum + heads[at] + corrections[at];
      }
    }
    return target;
  }

  /** The factor on each well's rate that it does give, unless they are all 1. */
  wellFactors(lane: number): readonly number[] | undefined {
    const yields = this.features?.equations.yields;
    return yields && yields.cutWells(lane).length > 0
      ? yields.factors[lane]
      : this.inputs[lane].stresses?.wellFactors;
  }

  /** The flows through a cell's west, east, south and north faces that the falls in head drive by themselves. */
  drivenFlows(i: number, j: number, lane: number): Float64Array {
    const { grid, conductances } = this;
    const across = (a: number, b: number, isNorth: number): number => {
      const face = framedIndex(grid, a, b) + isNorth * framedCount(grid);
      const link = this.features?.equations.links.at(face, lane);
      if (link) return a === i && b === j ? link.lowFlow : link.highFlow;
      return (
        conductances[LANES * face + lane] *
        (this.head(a, b, lane) - this.head(a + 1 - isNorth, b + isNorth, lane))
      );
    };
    return Float64Array.of(
      across(i - 1, j, 0),
      across(i, j, 0),
      across(i, j - 1, 1),
      across(i, j, 1),
    );
  }

  /** A copy of `flows`, less what point wells add to the first lane's. */
  flowsWithoutDefects(): Float64Array {
    const { defects, defectFlows } = this.forcing;
    const flows = this.flows.slice();
    defects.forEach(({ face }, k) => (flows[LANES * face] -= defectFlows[LANES * k]));
    return flows;
  }

  private assemble(inputs: readonly RealisationInputs[]): void {
    const { arrays } = this.network;
    this.inputs = inputs;
    setLanes(arrays.log10T, inputs[0].log10T, inputs[1].log10T);
    for (let lane = 0; lane < LANES; lane++) this.forcing.apply(lane, inputs[lane].stresses);
    const largest = this.setConductances();
    if (largest > MAX_ABS_LOG10_T) {
      throw new InputError(
        `log10 T reaches ±${largest.toPrecision(3)} in a cell, which no rock has. ` +
          'Check that values are log10 of m2/s, and that the covariance model suits the boreholes.',
      );
    }
    arrays.heads.fill(0);
    arrays.corrections.fill(0);
    this.forcing.writeSideHeads(arrays.heads, this.datum);
  }

  /**
   * In very permeable rock, neighbouring heads agree to the last digit and their difference is
   * noise. Iterative refinement recovers it, because the correction is kept apart from the head.
   */
  private refine(): void {
    let isBalanced = this.balance();
    for (let round = 0; round < MAX_REFINEMENTS && !isBalanced; round++) {
      this.correct();
      // Still water never passes the test of each cell, so from here on only the total counts.
      isBalanced = Math.max(this.balanceErrors[0], this.balanceErrors[1]) <= TOLERANCES.balance;
    }
  }

  private addCrossFlows(crossFlows: CrossFlows): void {
    crossFlows.reset();
    for (const step of crossFlows.steps) {
      crossFlows.relax(step);
      crossFlows.apply();
      this.correct();
    }
    crossFlows.apply();
    this.measureBalance();
  }

  /** Corrects the heads for the cells' gains. */
  private correct(): void {
    const { gains, corrections } = this.network.arrays;
    this.respond();
    for (let k = 0; k < gains.length; k++) corrections[k] += gains[k];
    this.balance();
  }

  /** Updates the flows, gains and balance errors. Returns whether every cell is in balance. */
  private balance(tolerances: Tolerances = TOLERANCES): boolean {
    const { sources, totals } = this.network.arrays;
    this.network.balance(sources, tolerances.cell);
    this.forcing.addGivenFlows(this.flows);
    this.measureBalance();
    const worst = Math.max(this.balanceErrors[0], this.balanceErrors[1]);
    return totals[LANES] === 0 && totals[LANES + 1] === 0 && worst <= tolerances.balance;
  }

  private measureBalance(): void {
    const { flows, totals } = this.network.arrays;
    for (let lane = 0; lane < LANES; lane++) {
      const inAndOut = this.forcing.addSideFlows(this.forcing.totalSources[lane], flows, lane);
      this.balanceErrors[lane] = totals[lane] === 0 ? 0 : totals[lane] / (inAndOut / 2);
    }
  }
}
