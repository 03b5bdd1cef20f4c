// Particle tracking, cell by cell, from a release to the site boundary, a well or surface water.
import { least } from 'd3-array';
import { SECONDS_PER_YEAR } from '../base/units';
import { FlowSolver, type Discretisation } from '../flow/flow-solver';
import type { Singularity } from '../flow/point-wells';
import { anticlockwise, distance, edgesOf, type Point } from '../grid/geometry';
import { cellCentre, findCell, framedIndex, unframed, type Grid } from '../grid/grid';
import type { Side } from '../grid/sides';
import { placeInArea, quickestStart } from './area-release';
import { BankCrossing } from './bank-crossing';
import { Banks } from './banks';
import { CellCrossing } from './cell-crossing';
import { EdgeCrossings } from './edge-crossings';
import { NearWellMotion, singularFlows } from './near-well-motion';
import { Particle, type Passage, type PathlineListener } from './particle';
import { Seepage } from './seepage';
import type { Start, TransportModel } from './transport-model';

export const OUTCOMES = ['exited', 'captured', 'stalled'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** How and where, in local coordinates, a particle's journey ended. */
export interface Arrival {
  outcome: Outcome;
  /** What captured it: its place among the model's wells, and then its surface waters. */
  sink: number;
  /** The share of its stream tube that surface water took on the way. */
  takenShare: number;
  years: number;
  x: number;
  y: number;
}

/** A particle with no depth of its own is the median one. */
const MIDDLE_DEPTH = 0.5;
/** A particle that passes this many times more cells beside rivers than the grid is wide and high is going round in them. */
const MOST_BANK_CELLS = 8;
/** No stream tube shrinks by e to this power. */
const NEVER_TAKEN = 1e6;
const MOST_RESTARTS = 4;

interface Move {
  readonly columns: number;
  readonly rows: number;
  /** The face of the next cell that it comes in by. */
  readonly entry: Side;
}

const MOVES: Record<Side, Move> = {
  west: { columns: -1, rows: 0, entry: 'east' },
  east: { columns: 1, rows: 0, entry: 'west' },
  south: { columns: 0, rows: -1, entry: 'north' },
  north: { columns: 0, rows: 1, entry: 'south' },
};

export class ParticleTracker {
  private readonly seepage: Seepage;
  private readonly particle = new Particle();
  private readonly cells: CellCrossing;
  private readonly banks: BankCrossing | undefined;
  private readonly nearWell: NearWellMotion;
  /** The wells' own flows through the faces of each cell near them, where wells are points. */
  private readonly singularFlows = new Map<number, readonly number[]>();
  /** The particle as it entered the cell of lowest head so far. */
  private readonly lowest = { head: Infinity, i: 0, j: 0, x: 0, y: 0, seconds: 0, reserve: 0 };
  private readonly arrival: Arrival = {
    outcome: 'stalled',
    sink: 0,
    takenShare: 0,
    years: 0,
    x: 0,
    y: 0,
  };

  /** The tracker follows whatever the solver last solved. */
  constructor(
    readonly model: TransportModel,
    readonly solver: FlowSolver,
  ) {
    const { grid, nearWells, features } = solver;
    const boundary = new EdgeCrossings(edgesOf(anticlockwise(model.site)), grid);
    const seepage = (this.seepage = new Seepage(model, solver));
    this.cells = new CellCrossing(seepage, boundary, this.particle);
    this.nearWell = new NearWellMotion(grid, boundary);
    if (features?.layout.reaches.length)
      this.banks = new BankCrossing(
        new Banks(model, grid, features),
        features,
        seepage,
        boundary,
        this.particle,
      );
    for (const [cell, sources] of nearWells)
      this.singularFlows.set(cell, singularFlows(sources, grid, ...unframed(grid, cell)));
  }

  /** The object returned is overwritten by the next call. */
  track(release: Start, lane: number, listener?: PathlineListener): Readonly<Arrival> {
    const { particle, solver, arrival } = this;
    const { x, y } = particle;
    const { grid, inputs, discretisation } = solver;
    const start = this.startOf(release, lane);
    x.position = clamp(start.x, grid.xEdges[grid.nx]);
    y.position = clamp(start.y, grid.yEdges[grid.ny]);
    particle.lane = lane;
    particle.listener = listener;
    particle.entry = undefined;
    particle.seconds = 0;
    // MODFLOW lets a particle through any cell that it can leave.
    const drawn = inputs[lane].depth;
    const usual = discretisation.hasWholeCells ? 1 : MIDDLE_DEPTH;
    const depth = drawn === undefined ? usual : (drawn + (release.depthShift ?? 0)) % 1;
    const reserve = (particle.reserve = Math.min(NEVER_TAKEN, -Math.log1p(-depth)));
    listener?.visit(start.x, start.y, 0);

    arrival.outcome = this.follow(
      findCell(grid.xEdges, x.position),
      findCell(grid.yEdges, y.position),
    );
    arrival.sink = particle.sink;
    arrival.takenShare = -Math.expm1(particle.reserve - reserve);
    arrival.years =
      arrival.outcome === 'stalled' ? this.model.horizonYears : particle.seconds / SECONDS_PER_YEAR;
    arrival.x = x.position;
    arrival.y = y.position;
    return arrival;
  }

  /** Where a lane's particle starts. */
  startOf(release: Start, lane: number): Point {
    const { area } = release;
    if (!area) return release;
    return area.arrival === 'typical'
      ? placeInArea(area.polygon, this.solver.inputs[lane].place)
      : quickestStart(area.polygon, this.model, (start, listener) =>
          this.track(start, lane, listener),
        );
  }

  /** The pore volume (m) under a square metre at a place. */
  poreVolumeAt({ x, y }: Point, lane: number): number {
    const { xEdges, yEdges } = this.solver.grid;
    return this.seepage.poreVolumeIn(findCell(xEdges, x), findCell(yEdges, y), lane);
  }

  private follow(i: number, j: number): Outcome {
    const { particle, solver, lowest, seepage, banks } = this;
    const { lane } = particle;
    const { grid, nearWells, features } = solver;
    const { nx, ny } = grid;
    if (seepage.isDry(framedIndex(grid, i, j), lane)) return 'stalled';

    // Where heads alone drive the flow, head falls across every face that a particle crosses, so no
    // cell is entered twice. Flows that are added for wells or for oblique rock can make small eddies.
    const mayEddy = nearWells.size > 0 || solver.hasCrossFlows || features !== undefined;
    lowest.head = Infinity;
    for (let descents = 0, setbacks = 0, restarts = 0, bankCells = 0; descents <= nx * ny;) {
      let passage: Passage;
      if (banks?.banks.cells.has(framedIndex(grid, i, j))) {
        passage =
          ++bankCells > MOST_BANK_CELLS * (nx + ny) ? banks.strand(i, j) : banks.cross(i, j);
      } else {
        const head = mayEddy ? solver.head(i, j, lane) : -descents;
        if (head < lowest.head) {
          this.noteLowest(i, j, head);
          setbacks = 0;
          descents++;
        } else setbacks++;
        const sources = mayEddy ? nearWells.get(framedIndex(grid, i, j)) : undefined;
        passage = sources
          ? this.crossNearWell(i, j, sources)
          : this.cells.cross(i, j, seepage.flowsAround(i, j, lane));
        if (setbacks > nx + ny || (sources && passage === 'stalled')) {
          ({ i, j } = lowest);
          passage = this.leaveEddy();
          descents++;
          if (passage === 'stalled' && restarts++ < MOST_RESTARTS) {
            this.restartAtCentre();
            continue;
          }
        }
      }
      if (passage === 'exited' || passage === 'captured' || passage === 'stalled') return passage;
      const move: Move = MOVES[passage];
      i += move.columns;
      j += move.rows;
      particle.entry = move.entry;
      // The site lies within the domain, so whatever leaves the one has left the other.
      if (i < 0 || i >= nx || j < 0 || j >= ny) return 'exited';
    }
    return 'stalled';
  }

  private noteLowest(i: number, j: number, head: number): void {
    const { lowest, particle } = this;
    lowest.head = head;
    lowest.i = i;
    lowest.j = j;
    lowest.x = particle.x.position;
    lowest.y = particle.y.position;
    lowest.seconds = particle.seconds;
    lowest.reserve = particle.reserve;
  }

  private returnToLowest(x: number, y: number): void {
    const { lowest, particle } = this;
    [particle.x.position, particle.y.position] = [x, y];
    [particle.seconds, particle.reserve, particle.entry] = [
      lowest.seconds,
      lowest.reserve,
      undefined,
    ];
  }

  /** Goes back to the cell of lowest head so far, and crosses it by the flow that heads alone drive. */
  private leaveEddy(): Passage {
    const { solver, lowest, particle } = this;
    const { i, j } = lowest;
    this.returnToLowest(lowest.x, lowest.y);
    const passage = this.cells.cross(i, j, solver.drivenFlows(i, j, particle.lane));
    // Head has its least values at sinks, and those near a pumping well stand for it.
    const wells = solver.nearWells.get(framedIndex(solver.grid, i, j)) ?? [];
    const sink = least(
      wells.filter(({ well, rate }) => well !== undefined && rate < 0),
      (one) => distance(one, lowest),
    );
    if (passage !== 'stalled' || sink?.well === undefined) return passage;
    [particle.sink, particle.seconds] = [sink.well, lowest.seconds];
    return 'captured';
  }

  /** Added flows can also leave a hollow in the heads where there is no sink. Water does flow on through it. */
  private restartAtCentre(): void {
    const { lowest, solver } = this;
    this.returnToLowest(
      cellCentre(solver.grid.xEdges, lowest.i),
      cellCentre(solver.grid.yEdges, lowest.j),
    );
    lowest.head = Infinity;
  }

  private crossNearWell(i: number, j: number, own: readonly Singularity[]): Passage {
    const { nearWell: motion, particle, seepage, solver } = this;
    const { lane, listener } = particle;
    const regularFlows = seepage.flowsAround(i, j, lane);
    const factors = solver.wellFactors(lane);
    const sources = factors
      ? own.map((one) => ({ ...one, rate: one.rate * factors[one.follows] }))
      : own;
    const singular = factors
      ? singularFlows(sources, solver.grid, i, j)
      : (this.singularFlows.get(framedIndex(solver.grid, i, j)) ?? []);
    for (let face = 0; face < singular.length; face++) regularFlows[face] -= singular[face];
    motion.enter(i, j, sources, regularFlows, seepage.poreVolumeIn(i, j, lane));
    motion.start(particle.x.position, particle.y.position, particle.seconds);
    const uptake = seepage.findUptake(i, j, lane);
    const takenAt = particle.seconds + particle.reserve / uptake;
    motion.onStep =
      listener &&
      (() =>
        listener.visit(motion.x, motion.y, Math.min(takenAt, motion.seconds) / SECONDS_PER_YEAR));
    const passage = motion.cross(particle.entry);
    particle.x.position = motion.x;
    particle.y.position = motion.y;
    particle.reserve -= uptake * (motion.seconds - particle.seconds);
    particle.seconds = Math.min(takenAt, motion.seconds);
    particle.sink = takenAt < motion.seconds ? seepage.taker : motion.well;
    return takenAt < motion.seconds ? 'captured' : passage;
  }
}

/** A grid's solver, and the tracker that reads its flows. */
export interface Flow {
  readonly solver: FlowSolver;
  readonly tracker: ParticleTracker;
}

export function createFlow(
  model: TransportModel,
  grid: Grid,
  discretisation?: Discretisation,
  spare?: FlowSolver,
): Flow {
  const solver = new FlowSolver(model, grid, discretisation, spare);
  return { solver, tracker: new ParticleTracker(model, solver) };
}

function clamp(value: number, most: number): number {
  return Math.min(most, Math.max(0, value));
}
