// The balance of water in a model with features, and its derivatives. Heads are relative to the datum.
import { max, range } from 'd3-array';
import type { Grid } from '../../grid/grid';
import { LANES } from '../../numerics/kernels';
import type { BoundaryFace } from '../boundary-faces';
import type { CrossFlows } from '../cross-flows';
import type { Contact } from '../features/contacts';
import type { Layout } from '../features/layout';
import { openShare } from '../features/outline';
import { isHeld, type FlowModel, type RealisationInputs } from '../flow-model';
import type { LaneForcing } from '../lane-forcing';
import type { CellNetwork } from '../network';
import { CellExchanges } from './cell-exchanges';
import { Exchange } from './exchange';
import { linkShapes } from './link-shapes';
import { Links } from './links';
import { groundAt, PINNED, type Terms } from './terms';
import { faceBlocks, WaterTable } from './water-table';
import { WellYields } from './well-yields';

export interface Parts {
  readonly network: CellNetwork;
  readonly layout: Layout;
  readonly forcing: LaneForcing;
  readonly datum: number;
}

export class Equations {
  readonly waterTable: WaterTable | undefined;
  readonly links: Links;
  readonly cells: CellExchanges;
  readonly yields: WellYields | undefined;
  /** For each lane, the exchange of every contact. */
  readonly exchanges: readonly Map<Contact, Exchange>[] = range(LANES).map(() => new Map());
  /** For each lane: the withdrawals (m3/s) that dry cells cannot meet, and the flow through the domain. */
  readonly unmet = new Float64Array(LANES);
  readonly throughflows = new Float64Array(LANES);
  /** Whether the balance is linear in the heads. */
  readonly isLinear: boolean;

  private readonly terms: readonly Terms[];
  /** The faces that are not wholly open, other than links, and their open shares. */
  private readonly narrowed: readonly { face: number; share: number }[];
  /** For each lane: the cells that water is drawn from, and those of them that are dry. */
  private readonly sinks: number[][] = [];
  private readonly drySinks: number[][] = [];
  /** Those that were dry when the matrix was last formed. */
  private readonly pinnedSinks: number[][] = [];
  /** The highest head that is given anywhere. */
  private readonly level: number;

  constructor(
    model: FlowModel,
    private readonly grid: Grid,
    private readonly parts: Parts,
  ) {
    const {
      network: { arrays },
      layout,
      forcing,
      datum,
    } = parts;
    const { unconfined, waters = [], wells } = model;
    this.level = (max(givenHeads(layout, forcing.faces)) ?? datum) - datum;
    const waterTable = (this.waterTable =
      unconfined && new WaterTable(unconfined, grid, arrays, layout, datum, this.level, wells));
    const exchangeOf = (contact: Contact, base: number, lane: number): Exchange => {
      const exchange = new Exchange(contact, waters[contact.water], datum, base);
      this.exchanges[lane].set(contact, exchange);
      return exchange;
    };
    this.links = new Links(
      linkShapes(model, grid, layout, forcing.faces, waterTable),
      grid,
      arrays,
      waterTable,
      exchangeOf,
    );
    this.cells = new CellExchanges(layout, grid, arrays, waterTable, exchangeOf);
    this.yields = waterTable && new WellYields(wells, grid, arrays, forcing);
    this.terms = [...(this.yields ? [this.yields] : []), this.links, this.cells];
    this.narrowed = [...layout.openings.keys()]
      .filter((face) => !this.links.at(face, 0))
      .map((face) => ({ face, share: openShare(layout, grid, face) }));
    this.isLinear =
      !unconfined &&
      waters.every((water) => isHeld(water) || (water.kind !== 'drain' && !water.bed));
  }

  /** The workspace must hold the rock's conductances for these inputs. */
  begin(inputs: readonly RealisationInputs[]): void {
    const { conductances, rock, sources } = this.parts.network.arrays;
    inputs.forEach((own, lane) => {
      for (const term of this.terms) term.begin(lane, own);
      for (const { face, share } of this.narrowed) conductances[LANES * face + lane] *= share;
      const sinks: number[] = (this.sinks[lane] = []);
      for (let at = lane; this.waterTable && at < sources.length; at += LANES)
        if (sources[at] < 0) sinks.push(at);
    });
    if (this.waterTable) rock.set(conductances);
  }

  /** Sets the heads above every bed and the base. */
  flood(): void {
    const { heads } = this.parts.network.arrays;
    const { shares } = this.parts.layout;
    heads.fill(0);
    if (this.waterTable) return this.waterTable.flood();
    for (let at = 0; at < heads.length; at++) if (shares[at >> 1] > 0) heads[at] = this.level;
  }

  /** Writes the `flows` that the heads drive, the cells' `gains`, and the sum of the gains' sizes in `totals`. */
  balance(crossFlows: CrossFlows | undefined, cellTolerance: number): void {
    const { network, forcing, datum } = this.parts;
    const { sources, netSources, totals, flows, heads } = network.arrays;
    forcing.writeSideHeads(heads, datum);
    for (let lane = 0; lane < LANES; lane++) this.cells.hold(lane);
    this.waterTable?.saturate();
    for (let lane = 0; lane < LANES; lane++) this.yields?.addWater(lane);
    netSources.set(sources);
    for (let lane = 0; lane < LANES; lane++)
      this.throughflows[lane] = this.links.addWater(lane) + this.cells.addWater(lane);
    network.balance(netSources, cellTolerance);
    crossFlows?.apply();
    for (let lane = 0; lane < LANES; lane++) {
      this.links.writeFlows(lane);
      const absorbed = this.cells.absorbGains(lane);
      const spared = this.spareDryCells(lane);
      // A small difference of two large sums has no digits left.
      if (absorbed + spared > 0) totals[lane] = this.sumOfGains(lane);
      const inside = this.throughflows[lane] + absorbed + forcing.totalSources[lane];
      this.throughflows[lane] = forcing.addSideFlows(inside, flows, lane) / 2;
    }
  }

  /** Writes the `rates`, at the heads that were last balanced. */
  linearise(): void {
    const { grid, parts } = this;
    const { rates, conductances } = parts.network.arrays;
    const { shares } = parts.layout;
    if (this.waterTable) this.waterTable.linearise();
    else rates.set(conductances);
    const ground = groundAt(grid, 0, 0);
    for (let cell = 0, at = ground; cell < shares.length; cell++, at += LANES)
      rates[at] = rates[at + 1] = shares[cell] > 0 ? 0 : PINNED;
    for (let lane = 0; lane < LANES; lane++) {
      for (const term of this.terms) term.linearise(lane);
      this.pinnedSinks[lane] = this.drySinks[lane];
      for (const at of this.drySinks[lane]) rates[ground + at] = PINNED;
    }
  }

  /** Moves the heads by the step that `gains` holds. */
  step(): void {
    if (this.waterTable) return this.waterTable.step();
    const { heads, gains } = this.parts.network.arrays;
    for (let at = 0; at < heads.length; at++) heads[at] += gains[at];
  }

  /** Changes every flow as the last matrix says that it would for that step. Water is then conserved, however far the heads are from converged. */
  follow(): void {
    const { kernels, flows, rates, gains } = this.parts.network.arrays;
    const back = this.waterTable ? rates.byteLength / 2 : 0;
    for (const { start, step, faces } of faceBlocks(this.grid)) {
      const byLow = rates.byteOffset + start;
      kernels.addFlowChanges(
        flows.byteOffset + start,
        byLow,
        byLow + back,
        gains.byteOffset,
        step,
        faces,
      );
    }
    for (let lane = 0; lane < LANES; lane++) {
      for (const term of this.terms) term.follow(lane);
      for (const at of this.pinnedSinks[lane]) this.unmet[lane] -= PINNED * gains[at];
    }
  }

  /** What enters the whole aquifer less what leaves it (m3/s), by the flows as they stand. */
  discrepancy(lane: number): number {
    const { sources, flows } = this.parts.network.arrays;
    let net = this.unmet[lane];
    for (let at = lane; at < sources.length; at += LANES) net += sources[at];
    for (const { flow } of this.exchanges[lane].values()) net += flow;
    for (const { face, inwards, ghost } of this.parts.forcing.faces) {
      const flow = flows[LANES * face + lane];
      net += inwards > 0 ? flow : -(this.links.at(face, lane)?.highFlow ?? flow);
      // What a well's defect moves into a ghost has left the aquifer.
      net -= sources[LANES * ghost + lane];
    }
    return net;
  }

  /** A dry cell gives up only the water that reaches it. */
  private spareDryCells(lane: number): number {
    const { gains, thicknesses } = this.parts.network.arrays;
    this.drySinks[lane] = this.sinks[lane].filter((at) => thicknesses[at] === 0 && gains[at] < 0);
    this.unmet[lane] = 0;
    for (const at of this.drySinks[lane]) {
      this.unmet[lane] -= gains[at];
      gains[at] = 0;
    }
    return this.unmet[lane];
  }

  private sumOfGains(lane: number): number {
    const { gains } = this.parts.network.arrays;
    let total = 0;
    for (let at = lane; at < gains.length; at += LANES) total += Math.abs(gains[at]);
    return total;
  }
}

/** The heads that act on a grid: those of its sides, and the stages of its contacts. */
export function givenHeads(layout: Layout | undefined, faces: readonly BoundaryFace[]): number[] {
  const contacts = layout
    ? [
        ...layout.heldCells.values(),
        ...layout.cellContacts,
        ...layout.reaches.flatMap((reach) => reach.contacts),
      ]
    : [];
  return [
    ...faces.filter(({ resistance }) => resistance < Infinity).map(({ head }) => head),
    ...contacts.map(({ stage }) => stage),
  ];
}
