// What the map and the scene show of the project as it stands.
import type { Raster } from '../../src-core/grid/raster';
import { sidesOnSurface } from '../../src-core/project/surface-needs';
import type { Job } from '../../src-core/run/job/job';
import type { BestEstimate } from '../../src-core/run/preview/best-estimate';
import type { Pathline, Snapshot } from '../../src-core/transport/snapshot';
import { editor } from './editor.svelte';
import { Latest } from './latest.svelte';
import { runs } from './runs.svelte';
import { previewService, realisationService } from './services';

class Preview {
  readonly best = new Latest<BestEstimate>();
  readonly realisation = new Latest<Snapshot>();
  readonly pathlines = new Latest<Pathline[]>();
  /** A field from a file, to solve on in place of the kriged one. It is not saved. */
  raster = $state.raw<Raster | undefined>();
  index = $state(0);
  isTwin = $state(false);

  get isComplete(): boolean {
    return editor.problems.length === 0 && editor.draft.field !== undefined;
  }

  /** Once a run of the project has honoured its heads, the realisations shown do too. */
  get honouring(): Job | undefined {
    return runs.isStale ? undefined : runs.latest?.honouring?.job;
  }

  warmUp(): void {
    previewService.start();
  }

  // Each of these is called from an effect, and so again whenever what it reads has changed.

  updateBest(usesRaster: boolean): void {
    const { draft } = editor;
    if (!editor.isSound('domain')) return this.best.clear();
    const sound = {
      field: draft.field !== undefined && editor.isSound('field', 'boreholes'),
      flow:
        editor.isSound('boundaries', 'recharge', 'wells') &&
        (sidesOnSurface(draft).length === 0 || draft.surfaces?.head !== undefined),
      particles: editor.isSound('site', 'releases', 'aquifer', 'surfaces'),
    };
    // A long list of boreholes is slow to send, and only the field needs it.
    const project = sound.field && !usesRaster ? draft : { ...draft, boreholes: undefined };
    const raster = usesRaster ? this.raster : undefined;
    this.best.request(() =>
      previewService.call((service) => service.bestEstimate(project, sound, raster)),
    );
  }

  updateRealisation(): void {
    const [{ draft }, { index, isTwin, honouring }] = [editor, this];
    if (!this.isComplete) return this.realisation.clear();
    this.realisation.request(() =>
      realisationService.call((service) => service.realisation(draft, index, isTwin, honouring)),
    );
  }

  updatePathlines(): void {
    const [{ draft }, { honouring }] = [editor, this];
    if (!this.isComplete) return this.pathlines.clear();
    this.pathlines.request(() =>
      realisationService.call((service) => service.pathlines(draft, honouring)),
    );
  }

  forget(): void {
    for (const latest of [this.best, this.realisation, this.pathlines]) latest.clear();
    this.raster = undefined;
    this.index = 0;
    this.isTwin = false;
  }
}

export const preview = new Preview();
