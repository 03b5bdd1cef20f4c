// The entry of the worker that computes what the map and the 3D scene show between runs.
import { expose } from 'comlink';
import type { Raster } from '../src-core/formats/raster';
import {
  BestEstimator,
  type BestEstimate,
  type SoundParts,
} from '../src-core/preview/best-estimate';
import { Realisations } from '../src-core/preview/realisations';
import type { ParticlePath, Snapshot } from '../src-core/preview/snapshot';
import type { Project } from '../src-core/project/schema';
import { holdLifeLock } from './liveness';

export class PreviewService {
  private readonly estimator = new BestEstimator();
  private drawn: { key: string; realisations: Realisations } | undefined;

  bestEstimate(project: Project, sound: SoundParts, given?: Raster): BestEstimate {
    return this.estimator.estimate(project, sound, given);
  }

  realisation(project: Project, index: number, isTwin: boolean): Snapshot {
    return this.realisationsOf(project).snapshot(index, isTwin);
  }

  paths(project: Project): ParticlePath[] {
    return this.realisationsOf(project).paths();
  }

  private realisationsOf(project: Project): Realisations {
    const key = JSON.stringify(project);
    if (this.drawn?.key !== key) this.drawn = { key, realisations: new Realisations(project) };
    return this.drawn.realisations;
  }
}

holdLifeLock();
expose(new PreviewService());
