// What the map and the scene show of the project as it stands, kept up to date by two workers:
// one for the best estimate, which must follow a drag, and one for slower realisations.
import type { BestEstimate } from '../../src-core/preview/best-estimate';
import type { ParticlePath, Snapshot } from '../../src-core/preview/snapshot';
import type { PreviewService } from '../../src-workers/preview-worker';
import { editor } from './editor.svelte';
import { Latest } from './latest.svelte';
import { Service } from './service';

function createWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/preview-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

const quick = new Service<PreviewService>('preview', createWorker);
const slow = new Service<PreviewService>('realisation', createWorker);

class Preview {
  readonly best = new Latest<BestEstimate>();
  readonly realisation = new Latest<Snapshot>();
  readonly paths = new Latest<ParticlePath[]>();
  index = $state(0);
  isTwin = $state(false);

  get isComplete(): boolean {
    return editor.problems.length === 0 && editor.draft.field !== undefined;
  }

  warmUp(): void {
    quick.start();
  }

  // Each of these is called from an effect, and so again whenever what it reads has changed.

  updateBest(): void {
    const { draft } = editor;
    if (!editor.isSound('domain')) return this.best.clear();
    const sound = {
      field: draft.field !== undefined && editor.isSound('field', 'boreholes'),
      flow: editor.isSound('boundaries', 'recharge', 'wells'),
      particles: editor.isSound('site', 'releases', 'aquifer'),
    };
    this.best.request(() => quick.call((service) => service.bestEstimate(draft, sound)));
  }

  updateRealisation(): void {
    const [{ draft }, { index, isTwin }] = [editor, this];
    if (!this.isComplete) return this.realisation.clear();
    this.realisation.request(() =>
      slow.call((service) => service.realisation(draft, index, isTwin)),
    );
  }

  updatePaths(): void {
    const { draft } = editor;
    if (!this.isComplete) return this.paths.clear();
    this.paths.request(() => slow.call((service) => service.paths(draft)));
  }

  forget(): void {
    for (const latest of [this.best, this.realisation, this.paths]) latest.clear();
    this.index = 0;
    this.isTwin = false;
  }
}

export const preview = new Preview();
