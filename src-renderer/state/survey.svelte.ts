// What the boreholes say of the model, for the Geostatistics step and the map.
import { LIMITS } from '../../src-core/base/limits';
import type { Fit, FitOptions } from '../../src-core/geostat/fitting/fit';
import type { PosteriorSummary } from '../../src-core/geostat/fitting/marginals';
import type { Pair, Variogram } from '../../src-core/geostat/fitting/variogram';
import type { KrigedMaps } from '../../src-core/geostat/mapping/kriged-maps';
import type { Raster } from '../../src-core/grid/raster';
import { conductivityPrior } from '../../src-core/project/priors';
import type { Project } from '../../src-core/project/schema';
import { isSame } from '../../src-core/project/staleness';
import { hasField } from '../../src-core/project/survey';
import type { Advice } from '../../src-core/run/drilling/candidates';
import type { AreaDesign } from '../../src-core/run/drilling/design';
import type { Criterion } from '../../src-core/run/drilling/drilling';
import type { Validation } from '../../src-workers/services/survey-service';
import { Analysis } from './analysis.svelte';
import { editor } from './editor.svelte';
import { fittingService, surveyService } from './services';
import { ui } from './ui.svelte';

export const TOPICS = { model: 'Model', fit: 'Fit', checks: 'Checks', drilling: 'Drill next' };
export type Topic = keyof typeof TOPICS;

function placesOf({ boreholes = [] }: Project): number[][] {
  return boreholes.map(({ x, y }) => [x, y]);
}

class Survey {
  topic = $state<Topic>('model');
  /** The pair of the variogram's cloud that the map shows. */
  pair = $state.raw<Pair | undefined>();
  fitOptions = $state.raw<FitOptions>({ method: 'reml', anisotropy: false });
  criterion = $state<Criterion>('travel-time');
  isStarting = $state(false);

  readonly variogram = new Analysis<Variogram>();
  readonly fit = new Analysis<Fit>();
  readonly posterior = new Analysis<PosteriorSummary>();
  readonly maps = new Analysis<KrigedMaps>();
  readonly validation = new Analysis<Validation>();
  readonly influence = new Analysis<Raster>();
  readonly drilling = new Analysis<Advice>();
  readonly design = new Analysis<AreaDesign[]>();

  get hasModel(): boolean {
    const isFromRange = conductivityPrior(editor.draft) !== undefined;
    return (
      hasField(editor.draft) &&
      editor.isSound('field', 'boreholes', 'priors') &&
      (!isFromRange || editor.isSound('aquifer'))
    );
  }

  get canMap(): boolean {
    return this.hasModel && editor.isSound('domain');
  }

  get selectedBorehole(): number | undefined {
    const [list, index] = editor.selection ?? [];
    return list === 'boreholes' && editor.draft.boreholes?.[Number(index)]
      ? Number(index)
      : undefined;
  }

  /** Gives a project its first model. Under the `gesture` of an import, one undo takes back both. */
  async start(gesture?: object): Promise<void> {
    const { draft } = editor;
    this.isStarting = true;
    const start = await ui.attempt('No model could be fitted', () =>
      fittingService.call((service) => service.startingField(draft)),
    );
    this.isStarting = false;
    const now = editor.draft;
    if (!start || now.field) return;
    if (now.boreholes === draft.boreholes) {
      if (start.isFitted || !gesture) editor.set(['field'], start.field, gesture);
    } else if (isSame(placesOf(now), placesOf(draft)) && editor.isSound('boreholes')) {
      // Their values were edited meanwhile, as by a new thickness under tests of K.
      await this.start(gesture);
    }
  }

  /** Starts a fit after an import, unless the survey is too large to run and must be looked at first. */
  startUnasked(gesture: object): void {
    const { field, boreholes = [] } = editor.draft;
    if (!field && boreholes.length <= LIMITS.krigedBoreholes.most && editor.isSound('boreholes'))
      void this.start(gesture);
  }

  setExcluded(borehole: number, isExcluded: boolean): void {
    editor.set(['boreholes', borehole, 'excluded'], isExcluded || undefined);
  }

  // Each of these is called from an effect, and so again whenever what it reads has changed.

  updateVariogram(): void {
    const { draft } = editor;
    const compute = (): Promise<Variogram> => {
      this.pair = undefined;
      return surveyService.call((service) => service.variogram(draft));
    };
    this.variogram.follow(
      [draft.boreholes, draft.field?.mean === 'linear'],
      editor.isSound('boreholes') && compute,
    );
  }

  updateFit(): void {
    const [{ draft }, { fitOptions }] = [editor, this];
    const compute = (): Promise<Fit> =>
      fittingService.call((service) => service.fit(draft, fitOptions));
    this.fit.follow(
      [draft.boreholes, draft.priors, fitOptions],
      editor.isSound('boreholes') && compute,
    );
  }

  updatePosterior(): void {
    const { draft } = editor;
    const compute = (): Promise<PosteriorSummary> =>
      surveyService.call((service) => service.posterior(draft));
    this.posterior.follow(
      [draft.boreholes, draft.field, draft.priors, draft.site],
      this.hasModel && compute,
    );
  }

  updateMaps(): void {
    const { draft } = editor;
    const compute = (): Promise<KrigedMaps> => surveyService.call((service) => service.maps(draft));
    this.maps.follow(
      [draft.boreholes, draft.field, draft.priors, draft.domain],
      this.canMap && compute,
    );
  }

  updateValidation(): void {
    const [{ draft }, { canMap }] = [editor, this];
    const compute = (): Promise<Validation> =>
      surveyService.call((service) => service.validation(draft, canMap));
    this.validation.follow(
      [draft.boreholes, draft.field, draft.priors, draft.domain],
      this.hasModel && compute,
    );
  }

  updateInfluence(): void {
    const [{ draft }, { selectedBorehole: borehole }] = [editor, this];
    this.influence.follow(
      [draft.boreholes, draft.field, draft.domain, borehole],
      this.canMap &&
        borehole !== undefined &&
        (() => surveyService.call((service) => service.influence(draft, borehole))),
    );
  }

  updateDrilling(): void {
    const [{ draft }, { criterion }] = [editor, this];
    const compute = (): Promise<Advice> =>
      fittingService.call((service) => service.drilling(draft, criterion));
    this.drilling.follow(
      [draft, criterion],
      this.hasModel && editor.problems.length === 0 && compute,
    );
  }

  updateDesign(): void {
    const [{ draft }, advice] = [editor, this.drilling.value];
    this.design.follow(
      [advice],
      advice !== undefined &&
        !this.drilling.isBusy &&
        draft.report?.designCriteria === true &&
        (() => fittingService.call((service) => service.design(draft, advice.boreholes))),
    );
  }

  forget(): void {
    const { variogram, fit, posterior, maps, validation, influence, drilling } = this;
    for (const analysis of [variogram, fit, posterior, maps, validation, influence, drilling])
      analysis.forget();
    this.design.forget();
    this.topic = 'model';
    this.pair = undefined;
  }
}

export const survey = new Survey();
