// The calibration to heads, and the first-order estimate, for the Calibration step and the map.
import { proxy } from 'comlink';
import type { CalibrationProgress } from '../../src-core/calibrate/calibration';
import type { Controls } from '../../src-core/calibrate/first-order';
import type { CalibrationView } from '../../src-core/calibrate/posterior';
import { hasHead } from '../../src-core/project/heads';
import type { Project } from '../../src-core/project/schema';
import { haveSameCalibration } from '../../src-core/project/staleness';
import { Analysis } from './analysis.svelte';
import { editor } from './editor.svelte';
import { preview } from './preview.svelte';
import { runs } from './runs.svelte';
import { runService, surveyService } from './services';
import { ui } from './ui.svelte';

export const TOPICS = { heads: 'Heads', sensitivity: 'Sensitivity' };
export type Topic = keyof typeof TOPICS;

interface Calibrated {
  readonly project: Project;
  readonly view: CalibrationView;
  /** How often the cells of the grid that a run calibrates on are halved. */
  readonly halvings: number;
}

class Calibration {
  topic = $state<Topic>('heads');
  isBusy = $state(false);
  progress = $state.raw<CalibrationProgress | undefined>();
  /** The first-order estimate in the kriged field. */
  readonly kriged = new Analysis<Controls[]>();
  private last = $state.raw<Calibrated | undefined>();

  private readonly boreholes = $derived(editor.draft.boreholes ?? []);
  readonly headCount = $derived(this.boreholes.filter(hasHead).length);

  /** The calibration of the project as it stands: the last one made, or the one in the latest run. */
  readonly view: CalibrationView | undefined = $derived.by(() => {
    const { latest } = runs;
    const ofRun = latest?.honouring && { ...latest, view: latest.honouring.calibration };
    return [this.last, ofRun].find((one) => one && haveSameCalibration(one.project, editor.draft))
      ?.view;
  });

  /** A field that does not explain the heads is no guide to the travel time. */
  readonly usable = $derived(this.view?.summary.verdict === 'unfitted' ? undefined : this.view);
  readonly controls = $derived(this.usable?.controls ?? this.kriged.value);
  readonly isRefined = $derived(this.last?.view === this.view && this.last?.halvings !== 0);
  readonly isOutOfDate = $derived(this.last !== undefined && !this.view);

  /** Returns whether it ran to its end. */
  async calibrate(halvings: number): Promise<boolean> {
    if (runs.activity !== 'idle') return false;
    const project = editor.draft;
    const listener = proxy((progress: CalibrationProgress) => (this.progress = progress));
    [this.isBusy, this.progress, ui.notice] = [true, undefined, undefined];
    const view = await ui.attempt('The calibration failed', () =>
      runs.occupy(() =>
        runService.call((service) => service.calibrate(project, halvings, listener)),
      ),
    );
    this.isBusy = false;
    if (view) this.last = { project, view, halvings };
    return view !== undefined;
  }

  /** Called from an effect, and so again whenever what it reads has changed. */
  updateKriged(): void {
    const { draft } = editor;
    this.kriged.follow(
      [draft],
      preview.isComplete && (() => surveyService.call((service) => service.firstOrder(draft))),
    );
  }

  forget(): void {
    this.last = undefined;
    this.topic = 'heads';
    this.kriged.forget();
  }
}

export const calibration = new Calibration();
