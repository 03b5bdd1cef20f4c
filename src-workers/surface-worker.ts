// The entry of the workers that fit the project's surfaces, and prepare them for drawing.
import { expose } from 'comlink';
import type { Raster } from '../src-core/formats/raster';
import type { SurfaceName } from '../src-core/project/constants';
import type { Project, StoredSurface } from '../src-core/project/schema';
import { SurfaceFitter } from '../src-core/surfaces/fitter';
import type { MethodId } from '../src-core/surfaces/method-names';
import { digestOf, readingsOf } from '../src-core/surfaces/needs';
import { fitSurface } from '../src-core/surfaces/from-boreholes';
import type { Stored } from '../src-core/surfaces/stored';
import {
  differenceMap,
  headProfiles,
  surfaceMap,
  type Profile,
  type SurfaceMap,
} from '../src-core/surfaces/view';
import { holdLifeLock } from './liveness';

export class SurfaceService {
  /** Ranking the methods takes seconds, and a drag of the domain does not change it. */
  private readonly fitters = new Map<SurfaceName, { digest: string; fitter: SurfaceFitter }>();

  fit(project: Project, name: SurfaceName, method?: MethodId): Stored {
    const readings = readingsOf(project, name);
    const [digest, known] = [digestOf(readings), this.fitters.get(name)];
    const fitter = known?.digest === digest ? known.fitter : new SurfaceFitter(readings);
    this.fitters.set(name, { digest, fitter });
    return fitSurface(project, name, method, fitter);
  }

  /** Another method's surface, less the project's own. */
  difference(project: Project, name: SurfaceName, method: MethodId, own: StoredSurface): Raster {
    return differenceMap(this.fit(project, name, method).surface, own, project.domain);
  }

  map(project: Project, name: SurfaceName): SurfaceMap {
    return surfaceMap(project, name);
  }

  profiles(project: Project): Profile[] {
    return headProfiles(project);
  }
}

holdLifeLock();
expose(new SurfaceService());
