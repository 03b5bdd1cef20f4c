import { formatCsv } from '../../io/export/csv';
import { textFiles, type Files, type LoadResource } from '../../io/formats/files';
import { Fonts } from '../drawing/fonts';
import { FIGURE_WIDTHS } from '../figures/figure';
import { toPdf } from '../rendering/pdf';
import { renderFigure } from '../rendering/render';
import { figureTables } from './data-files';
import type { Study } from './study';

/** The study as one PDF, with each figure as SVG and the numbers behind everything as CSV. */
export async function studyFiles(study: Study, load: LoadResource): Promise<Files> {
  const fonts = await Fonts.covering(JSON.stringify(study.project), load);
  const figures = study.figures();
  const asNumber = (cell: string): string | number =>
    Number(cell.replace('−', '-').replaceAll(',', '')) || cell;
  const [rates, times] = study
    .tables()
    .map(({ head, rows }) =>
      formatCsv({ columns: head, rows: rows.map((row) => row.map(asNumber)) }),
    );
  const files: Files = {
    'study.pdf': await toPdf(study.layOut(fonts), { title: 'Study of the method' }, fonts),
    ...textFiles({ ...figureTables(figures), 'rates.csv': rates, 'times.csv': times }),
  };
  for (const figure of figures) {
    files[`${figure.id}.svg`] = await renderFigure(
      figure,
      { format: 'svg', millimetres: FIGURE_WIDTHS.page, dpi: 0 },
      fonts,
    );
  }
  return files;
}
