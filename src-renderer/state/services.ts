// The window's workers. Each starts when first used. The bundler needs each address spelt out.
import type { ImportService } from '../../src-workers/import-worker';
import type { PreviewService } from '../../src-workers/preview-worker';
import type { ReportService } from '../../src-workers/report-worker';
import type { RunService } from '../../src-workers/run-service';
import type { SurfaceService } from '../../src-workers/surface-worker';
import type { SurveyService } from '../../src-workers/survey-worker';
import { Service } from './service';

function createPreviewWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/preview-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

/** For the best estimate, which must follow a drag. */
export const previewService = new Service<PreviewService>('preview', createPreviewWorker);
/** For realisations, which are slower. */
export const realisationService = new Service<PreviewService>('realisation', createPreviewWorker);

function createSurveyWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/survey-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

/** For the variogram and the checks, which must follow an edit. */
export const surveyService = new Service<SurveyService>('survey', createSurveyWorker);
/** For fits and drilling, which take seconds. */
export const fittingService = new Service<SurveyService>('fitting', createSurveyWorker);

function createSurfaceWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/surface-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

/** A fit may take a minute, and must not hold up the maps. */
export const surfaceFitService = new Service<SurfaceService>('surface', createSurfaceWorker);
export const surfaceViewService = new Service<SurfaceService>('surface map', createSurfaceWorker);

export const runService = new Service<RunService>(
  'run',
  ({ name }) =>
    new Worker(new URL('../../src-workers/run-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);

export const importService = new Service<ImportService>(
  'import',
  ({ name }) =>
    new Worker(new URL('../../src-workers/import-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);

export const reportService = new Service<ReportService>(
  'report',
  ({ name }) =>
    new Worker(new URL('../../src-workers/report-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);
