// The window's workers. Each starts when first used. The bundler needs each address spelt out.
import type { ImportService } from '../../src-workers/services/import-service';
import type { PreviewService } from '../../src-workers/services/preview-service';
import type { ReportService } from '../../src-workers/services/report-service';
import type { RunService } from '../../src-workers/services/run-service';
import type { SurfaceService } from '../../src-workers/services/surface-service';
import type { SurveyService } from '../../src-workers/services/survey-service';
import { Service } from './service';

function createPreviewWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/entries/preview-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

/** For the best estimate, which must follow a drag. */
export const previewService = new Service<PreviewService>('preview', createPreviewWorker);
/** For realisations, which are slower. */
export const realisationService = new Service<PreviewService>('realisation', createPreviewWorker);

function createSurveyWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/entries/survey-worker.ts', import.meta.url), {
    type: 'module',
    name,
  });
}

/** For the variogram and the checks, which must follow an edit. */
export const surveyService = new Service<SurveyService>('survey', createSurveyWorker);
/** For fits and drilling, which take seconds. */
export const fittingService = new Service<SurveyService>('fitting', createSurveyWorker);

function createSurfaceWorker({ name }: WorkerOptions): Worker {
  return new Worker(new URL('../../src-workers/entries/surface-worker.ts', import.meta.url), {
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
    new Worker(new URL('../../src-workers/entries/run-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);

export const importService = new Service<ImportService>(
  'import',
  ({ name }) =>
    new Worker(new URL('../../src-workers/entries/import-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);

export const reportService = new Service<ReportService>(
  'report',
  ({ name }) =>
    new Worker(new URL('../../src-workers/entries/report-worker.ts', import.meta.url), {
      type: 'module',
      name,
    }),
);
