// The forcing of each lane of a solver: the model's own, plus a realisation's departures from it.
import { once } from '../base/memoise';
import type { Grid } from '../grid/grid';
import { LANES, setLane } from '../numerics/kernels';
import type { BoundaryFace } from './boundary-faces';
import type { FlowModel, Stresses } from './flow-model';
import type { Forcing } from './forcing';
import { defectFlows, type FaceFlow, type NearWells } from './point-wells';
import { addedRate, type RechargedArea } from './recharge';

/** What the model's own rate of one well adds to the cells, and to the faces near it. */
interface WellTerms {
  readonly cell: number;
  readonly defects: readonly FaceFlow[];
}

export class LaneForcing {
  readonly faces: readonly BoundaryFace[];
  readonly recharged: readonly RechargedArea[];
  readonly wellCells: readonly number[];
  /** The flows that point wells add to faces. */
  readonly defects: readonly FaceFlow[];
  /** Pairs: the head outside each boundary face, and the flow of each defect. */
  readonly sideHeads: Float64Array;
  readonly defectFlows: Float64Array;
  /** For each lane, the sum of the sizes of recharge and wells (m3/s). */
  readonly totalSources = new Float64Array(LANES);

  /** Recharge and wells in each framed cell, and those with the sides' inflows and the defects. */
  private readonly bareSources: Float64Array;
  private readonly ownSources: Float64Array;
  /** The faces' own numbers, and those that are given an inflow. */
  private readonly faceNumbers: Int32Array;
  private readonly ghosts: Int32Array;
  private readonly fed: readonly BoundaryFace[];
  private readonly held: (Stresses | undefined)[] = [];
  private readonly isChanged: boolean[] = [];

  private readonly patterns = once(() =>
    (this.model.sidePatterns ?? []).map(({ sides, head }) =>
      Float64Array.from(this.faces, ({ side, middle }) =>
        sides.includes(side) ? head(middle.x, middle.y) : 0,
      ),
    ),
  );
  private readonly defectAtFace = once(() => new Map(this.defects.map(({ face }, k) => [face, k])));
  private readonly wellTerms: WellTerms[] = [];

  /** It writes each lane's water (m3/s) for the framed cells into the pairs `sources`. */
  constructor(
    private readonly model: FlowModel,
    private readonly grid: Grid,
    private readonly nearWells: NearWells,
    private readonly sources: Float64Array,
    laid: Forcing,
  ) {
    this.wellCells = laid.wellCells;
    this.recharged = laid.recharged;
    this.faces = laid.faces;
    this.faceNumbers = Int32Array.from(laid.faces, ({ face }) => face);
    this.ghosts = Int32Array.from(laid.faces, ({ ghost }) => ghost);
    this.fed = laid.faces.filter(({ inflow }) => inflow !== 0);
    this.defects = defectFlows(model, grid, nearWells);
    this.bareSources = laid.sources;
    this.ownSources = laid.sources.slice();
    for (const { cell, inflow } of this.faces) this.ownSources[cell] += inflow;
    for (const { from, to, flow } of this.defects) {
      this.ownSources[from] -= flow;
      this.ownSources[to] += flow;
    }
    this.sideHeads = new Float64Array(LANES * this.faces.length);
    this.defectFlows = new Float64Array(LANES * this.defects.length);
    for (let lane = 0; lane < LANES; lane++) this.reset(lane);
  }

  apply(lane: number, stresses: Stresses | undefined): void {
    if (stresses === this.held[lane] && !this.isChanged[lane]) return;
    this.isChanged[lane] = false;
    this.held[lane] = stresses;
    this.reset(lane);
    if (!stresses) return;
    stresses.sideWeights.forEach((weight, k) => {
      const pattern = this.patterns()[k];
      for (let face = 0; face < pattern.length; face++)
        this.sideHeads[LANES * face + lane] += weight * pattern[face];
    });
    for (const area of this.recharged) this.addRecharge(lane, area, addedRate(area.zone, stresses));
    stresses.wellFactors.forEach(
      (factor, well) => factor !== 1 && this.addWell(lane, well, factor - 1),
    );
  }

  /** Writes the heads outside the sides, relative to a datum, into the ghost cells of pairs. */
  writeSideHeads(heads: Float64Array, datum: number): void {
    const { ghosts, sideHeads } = this;
    for (let k = 0; k < ghosts.length; k++) {
      heads[LANES * ghosts[k]] = sideHeads[LANES * k] - datum;
      heads[LANES * ghosts[k] + 1] = sideHeads[LANES * k + 1] - datum;
    }
  }

  /** The sum of the sizes of a lane's flows through the sides, added to `total`. */
  addSideFlows(total: number, flows: Float64Array, lane: number): number {
    const { faceNumbers } = this;
    for (let k = 0; k < faceNumbers.length; k++)
      total += Math.abs(flows[LANES * faceNumbers[k] + lane]);
    return total;
  }

  /** Adds to the faces' flows those that heads do not drive: the sides' inflows, and the defects. */
  addGivenFlows(flows: Float64Array): void {
    for (let lane = 0; lane < LANES; lane++) {
      for (const { face, inwards, inflow } of this.fed)
        flows[LANES * face + lane] += inwards * inflow;
      this.defects.forEach(
        ({ face }, k) => (flows[LANES * face + lane] += this.defectFlows[LANES * k + lane]),
      );
    }
  }

  private reset(lane: number): void {
    setLane(this.sources, lane, this.ownSources);
    this.faces.forEach(({ head }, k) => (this.sideHeads[LANES * k + lane] = head));
    this.defects.forEach(({ flow }, k) => (this.defectFlows[LANES * k + lane] = flow));
    this.totalSources[lane] = this.ownTotal();
  }

  private readonly ownTotal = once(() =>
    this.bareSources.reduce((total, source) => total + Math.abs(source), 0),
  );

  private addRecharge(lane: number, { cells, areas }: RechargedArea, rate: number): void {
    if (rate === 0) return;
    for (let k = 0; k < cells.length; k++) {
      this.sources[LANES * cells[k] + lane] += rate * areas[k];
      this.totalSources[lane] += Math.abs(rate) * areas[k];
    }
  }

  /** Adds a share of one well's own rate to a lane. It lasts until that lane is next given stresses. */
  changeWell(lane: number, well: number, share: number): void {
    this.isChanged[lane] = true;
    this.addWell(lane, well, share);
  }

  private addWell(lane: number, well: number, share: number): void {
    const { sources } = this;
    const { cell, defects } = (this.wellTerms[well] ??= this.termsOf(well));
    const rate = share * this.model.wells[well].rate;
    sources[LANES * cell + lane] += rate;
    this.totalSources[lane] += Math.abs(rate);
    for (const { face, from, to, flow } of defects) {
      sources[LANES * from + lane] -= share * flow;
      sources[LANES * to + lane] += share * flow;
      this.defectFlows[LANES * (this.defectAtFace().get(face) as number) + lane] += share * flow;
    }
  }

  private termsOf(well: number): WellTerms {
    const { model, grid } = this;
    const near = Array.from(
      this.nearWells,
      ([cell, all]) => [cell, all.filter(({ follows }) => follows === well)] as const,
    );
    const own = new Map(near.filter(([, some]) => some.length > 0));
    return { cell: this.wellCells[well], defects: defectFlows(model, grid, own) };
  }
}
