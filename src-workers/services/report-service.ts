// Makes the window's figures, report and exports.
import { zipSync } from 'fflate';
import { modflowModel } from '../../src-core/io/export/modflow/simulation';
import { chosenModel, type FieldChoice } from '../../src-core/io/export/modflow/field';
import { zoneFiles } from '../../src-core/io/export/zone-files';
import { textFiles } from '../../src-core/io/formats/files';
import { parseResult } from '../../src-core/io/results/result-file';
import type { Backdrop } from '../../src-core/io/results/runs-file';
import type { Density } from '../../src-core/mlmc/density';
import { closeBlocks } from '../../src-core/numerics/kernels';
import type { BackwardFindings } from '../../src-core/present/figures/backward-figures';
import type { Figure, FigureOptions } from '../../src-core/present/figures/figure';
import type { PlacedPicture } from '../../src-core/present/maps/draw-map';
import type { ReportSetting } from '../../src-core/present/report/assessment';
import { backwardReport } from '../../src-core/present/report/backward-report';
import type { ReportFormat, ReportOptions } from '../../src-core/present/report/options';
import { Publisher } from '../../src-core/present/report/publisher';
import { Study, type StudyRuns } from '../../src-core/present/report/study';
import type { Project } from '../../src-core/project/schema';
import type { ZoneFindings } from '../../src-core/run/backward/zone-summary';
import { printableBytes } from './pictures';

export type FigureInfo = Pick<Figure, 'id' | 'title' | 'caption'>;

async function loadResource(name: string): Promise<Uint8Array> {
  const response = await fetch(`/resources/${name}`);
  if (!response.ok) throw new Error(`the app's file ${name} is missing.`);
  return new Uint8Array(await response.arrayBuffer());
}

type WithBackdrop<Setting> = Omit<Setting, 'backdrop'> & { backdrop?: Backdrop };

async function printable<Setting>({
  backdrop,
  ...setting
}: WithBackdrop<Setting>): Promise<
  Omit<WithBackdrop<Setting>, 'backdrop'> & { backdrop?: PlacedPicture }
> {
  return {
    ...setting,
    backdrop: backdrop && {
      bytes: await printableBytes(backdrop.image),
      corners: backdrop.corners,
    },
  };
}

export class ReportService {
  private opened: Publisher | undefined;

  /** The methods that take no project of their own concern this result. */
  async open(result: string, setting: WithBackdrop<ReportSetting>): Promise<void> {
    closeBlocks();

    this.opened = new Publisher(parseResult(result), await printable(setting), loadResource);
  }

  density(release: number, smoothing: number): Density {
    return this.publisher.assessment.density(release, smoothing);
  }

  figures(options: ReportOptions): FigureInfo[] {
    return this.publisher
      .figures(options)
      .map(({ id, title, caption }) => ({ id, title, caption }));
  }

  figure(id: string, options: ReportOptions, output: FigureOptions): Promise<Uint8Array> {
    const figures = this.publisher.figures(options);
    return this.publisher.figure(figures.find((figure) => figure.id === id) ?? figures[0], output);
  }

  report(options: ReportOptions, format: ReportFormat): Promise<Uint8Array> {
    return this.publisher.report(options, format);
  }

  async dataZip(options: ReportOptions): Promise<Uint8Array> {
    return zipSync(await this.publisher.data(options));
  }

  async backwardReport(
    project: Project,
    findings: WithBackdrop<BackwardFindings>,
    format: ReportFormat,
  ): Promise<Uint8Array> {
    return backwardReport(project, await printable(findings), format, loadResource);
  }

  /** GeoJSON, or else a shapefile or GeoTIFFs in a zip. */
  async zoneFile(
    project: Project,
    findings: ZoneFindings,
    ending: 'geojson' | 'shp' | 'tif',
  ): Promise<Uint8Array> {
    const name = `zones.${ending}`;
    const files = await zoneFiles(name, project, findings, loadResource);
    return ending === 'geojson' ? files[name] : zipSync(files);
  }

  modflowZip(project: Project, choice: FieldChoice): Uint8Array {
    return zipSync(textFiles(modflowModel(...chosenModel(project, choice)).files));
  }

  async studyZip(runs: StudyRuns): Promise<Uint8Array> {
    const { studyFiles } = await import('../../src-core/present/report/study-files');
    return zipSync(await studyFiles(new Study(runs), loadResource));
  }

  private get publisher(): Publisher {
    if (!this.opened) throw new Error('no result is open.');
    return this.opened;
  }
}
