// The kriged field and the flow through it: quick enough to follow a drag. It shows as much as
// an unfinished project allows.
import { InputError } from '../../base/errors';
import { krigerOf } from '../../geostat/mapping/kriged-maps';
import type { Kriger } from '../../geostat/mapping/kriger';
import { latticeTargets } from '../../geostat/mapping/targets';
import { squareCells, uniformGrid } from '../../grid/grid';
import { mapLattice } from '../../grid/lattice';
import { windowOnDomain, type Raster } from '../../grid/raster';
import { transportModelOf } from '../../project/models';
import type { Project } from '../../project/schema';
import { surveyOf } from '../../project/survey';
import { takeSnapshot, type Snapshot } from '../../transport/snapshot';
import { createFlow } from '../../transport/tracker';

const CELLS = 6400;
/** Until there is a field, heads are sketched in uniform rock of this log10 T. */
export const SKETCH_LOG10_T = -4;

/** Which parts of a draft are sound. Each of them needs a sound domain. */
export interface SoundParts {
  readonly field: boolean;
  readonly flow: boolean;
  readonly particles: boolean;
}

export interface BestEstimate extends Partial<Snapshot> {
  /** What the engine refused, and why. */
  readonly fault?: string;
}

export class BestEstimator {
  private kriged: { key: string; kriger: Kriger; raster?: Raster } | undefined;

  /** With a `given` raster of log10 T, the flow is solved on that, cell for cell. */
  estimate(project: Project, sound: SoundParts, given?: Raster): BestEstimate {
    let log10T: Raster | undefined;
    try {
      log10T = given ?? (sound.field ? this.krige(project) : undefined);
      if (!sound.flow) return { log10T };
      const tracked = sound.particles
        ? project
        : { ...project, site: [], releases: [], aquifer: { thickness: 1, porosity: 1 } };
      return { ...solve(tracked, log10T, !given), log10T };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { log10T, fault: error.message };
    }
  }

  /** A large survey takes seconds to solve for, and a drag of the domain does not change that. */
  private krige(project: Project): Raster {
    const { domain, field, boreholes } = project;
    const key = JSON.stringify([field, boreholes]);
    if (this.kriged?.key !== key) this.kriged = { key, kriger: krigerOf(surveyOf(project)) };
    const { kriged } = this;
    if (!kriged.raster || JSON.stringify(kriged.raster.box) !== JSON.stringify(domain)) {
      const shape = squareCells(domain, CELLS);
      const { values } = kriged.kriger.at(latticeTargets(mapLattice(domain, shape))).mean;
      kriged.raster = { ...shape, box: domain, values };
    }
    return kriged.raster;
  }
}

function solve(project: Project, log10T: Raster | undefined, hasPointWells: boolean): Snapshot {
  const window = log10T && windowOnDomain(log10T, project.domain);
  const grid = window?.grid ?? uniformGrid(project.domain, squareCells(project.domain, CELLS));
  const { solver, tracker } = createFlow(transportModelOf(project), grid, { hasPointWells });
  solver.solve({
    log10T: window?.values ?? new Float64Array(grid.nx * grid.ny).fill(SKETCH_LOG10_T),
  });
  return takeSnapshot(tracker, 0);
}
