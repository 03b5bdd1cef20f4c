import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import { meshGrid } from '../../grid/mesh';
import type { Project } from '../../project/schema';
import { haveSameRock, isSame } from '../../project/staleness';
import { latticeGrid } from './grading';
import type { GridChoice } from './grid-choice';
import type { Job } from './job';
import { levelGrid } from './levels';
import { scaleOf } from './meshing';
import { largestCell } from './resolution';

// A run that follows an earlier one, after an edit. On the same grids, a sample is the same rock in both. So the
// fields need no new set-up, and the difference between the runs has far less noise than either.

/** Kept cells may be this many times as wide as the project's own, and this many times as numerous. */
const MOST = { width: 1.5, cells: 2 };
/** The scale of the waves is kept within this factor of the project's own. Any scale gives the same law. */
const SCALE_FACTOR = 2;

type Grids = GridChoice & Pick<Job, 'hasKeptGrids' | 'waveScale'>;

/** Whether the sources of one job's fields can serve the other. */
export function haveSameFields(a: Job, b: Job): boolean {
  const sourcesOf = (job: Job): unknown => {
    const {
      coarsest,
      grading,
      mesh,
      embedding,
      isSeparated,
      parameters,
      unconditional,
      atCentres,
    } = job;
    return [
      coarsest,
      grading,
      mesh,
      embedding,
      isSeparated,
      parameters?.strata,
      unconditional,
      atCentres,
      mesh && scaleOf(job),
    ];
  };
  return haveSameRock(a.project, b.project) && isSame(sourcesOf(a), sourcesOf(b));
}

/** The earlier job's grids if they serve the project about as well as its `own`, and otherwise those. */
export function gridsAfter(earlier: Job, project: Project, own: GridChoice): Grids {
  const { domain } = project;
  const { coarsest, grading, mesh } = earlier;
  const isKin =
    earlier.method === 'mlmc' && !earlier.atCentres && isSame(earlier.project.domain, domain);
  // A project that needs a mesh cannot make do with a lattice.
  if (!isKin || (own.mesh && !mesh)) return own;

  const [scale = NaN, ownScale = NaN] = [scaleOf(earlier), scaleOf(own)];
  const waves = mesh &&
    scale !== ownScale &&
    Math.abs(Math.log(scale / ownScale)) <= Math.log(SCALE_FACTOR) && {
      waveScale: scale,
      hasKeptGrids: true,
    };
  if (isSame([own.grading, own.mesh, own.coarsest], [grading, mesh, coarsest]))
    return { ...own, ...waves };

  const [kept, wanted] = [
    levelGrid(earlier, 0),
    own.mesh ? meshGrid(own.mesh, domain, 0) : latticeGrid(domain, own, 0),
  ];
  const whole: Box = { x: [0, boxWidth(domain)], y: [0, boxHeight(domain)] };
  const isFineEnough = [whole, ...own.corridors].every(
    ({ x, y }) =>
      largestCell(kept.xEdges, x) <= MOST.width * largestCell(wanted.xEdges, x) &&
      largestCell(kept.yEdges, y) <= MOST.width * largestCell(wanted.yEdges, y),
  );
  if (!isFineEnough || kept.nx * kept.ny > MOST.cells * wanted.nx * wanted.ny)
    return { ...own, ...waves };
  return { ...own, coarsest, grading, mesh, ...waves, hasKeptGrids: true };
}
