// Turns one result into files: the report, figures and data. The app and the command line share it.
import { InputError } from '../../base/errors';
import type { Files, LoadResource } from '../../io/formats/files';
import type { StoredResult } from '../../io/results/result-file';
import { Fonts } from '../drawing/fonts';
import type { Figure, FigureOptions } from '../figures/figure';
import { renderFigure } from '../rendering/render';
import { Assessment, type ComparedRun } from './assessment';
import { dataFiles } from './data-files';
import type { ReportOptions } from './options';
import { layOutReport, reportTitle } from './report';

export class Publisher {
  readonly assessment: Assessment;

  /** `scenarios` includes this result, if it is to be compared with them. */
  constructor(
    result: StoredResult,
    private readonly scenarios: readonly ComparedRun[],
    private readonly load: LoadResource,
  ) {
    if (result.summary.releases.length === 0)
      throw new InputError('the run was stopped before it had any samples.');
    this.assessment = new Assessment(result);
  }

  figures({ smoothing = 1, only }: ReportOptions): Figure[] {
    const all = this.assessment.figures(smoothing, this.scenarios);
    const named = (name: string): Figure => {
      const figure = all.find(({ id }) => id === name);
      if (figure) return figure;
      throw new InputError(
        `there is no figure "${name}". This result has ${all.map(({ id }) => id).join(', ')}.`,
      );
    };
    return only ? only.map(named) : all;
  }

  async figure(figure: Figure, options: FigureOptions): Promise<Uint8Array> {
    return renderFigure(figure, options, await this.fonts({}));
  }

  async report(options: ReportOptions): Promise<Uint8Array> {
    const fonts = await this.fonts(options);
    const pages = layOutReport(this.assessment, this.scenarios, options, fonts);
    const { toPdf } = await import('../rendering/pdf');
    return toPdf(
      pages,
      { title: reportTitle(this.assessment, options), author: options.author },
      fonts,
    );
  }

  data(options: ReportOptions): Promise<Files> {
    return dataFiles(this.assessment, this.figures(options), this.load);
  }

  private fonts(options: ReportOptions): Promise<Fonts> {
    return Fonts.covering(
      JSON.stringify([this.assessment.project, this.scenarios.map(({ name }) => name), options]),
      this.load,
    );
  }
}
