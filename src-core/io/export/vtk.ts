// VTK's legacy text format, which ParaView opens. Coordinates are the project's metres.
import { boxHeight, boxWidth } from '../../grid/geometry';
import type { Raster } from '../../grid/raster';
import type { Pathline } from '../../transport/snapshot';

function document(title: string, lines: readonly string[]): string {
  return ['# vtk DataFile Version 3.0', title, 'ASCII', ...lines, ''].join('\n');
}

function arrays(named: Record<string, ArrayLike<number>>): string[] {
  const entries = Object.entries(named);
  const blocks = entries.flatMap(([name, values]) => [
    `${name} 1 ${values.length} double`,
    Array.from(values, (value) => value.toPrecision(10)).join('\n'),
  ]);
  return [`FIELD FieldData ${entries.length}`, ...blocks];
}

/** Rasters that share a grid, as cell data. */
export function formatVtkFields(layers: Record<string, Raster>): string {
  const [{ nx, ny, box }] = Object.values(layers);
  return document('Seepline fields', [
    'DATASET STRUCTURED_POINTS',
    `DIMENSIONS ${nx + 1} ${ny + 1} 1`,
    `ORIGIN ${box.x[0]} ${box.y[0]} 0`,
    `SPACING ${boxWidth(box) / nx} ${boxHeight(box) / ny} 1`,
    `CELL_DATA ${nx * ny}`,
    ...arrays(
      Object.fromEntries(Object.entries(layers).map(([name, { values }]) => [name, values])),
    ),
  ]);
}

export function formatVtkPathlines(pathlines: readonly Pathline[]): string {
  const points = pathlines.flatMap((path) =>
    Array.from({ length: path.points.length / 3 }, (_, k) =>
      path.points.subarray(3 * k, 3 * k + 3),
    ),
  );
  let next = 0;
  const lines = pathlines.map((path) =>
    [path.points.length / 3, ...Array.from({ length: path.points.length / 3 }, () => next++)].join(
      ' ',
    ),
  );
  return document('Seepline paths', [
    'DATASET POLYDATA',
    `POINTS ${points.length} double`,
    points.map(([x, y]) => `${x.toFixed(3)} ${y.toFixed(3)} 0`).join('\n'),
    `LINES ${pathlines.length} ${pathlines.length + points.length}`,
    lines.join('\n'),
    `CELL_DATA ${pathlines.length}`,
    ...arrays({
      travel_time_years: pathlines.map(({ years }) => years),
      release: pathlines.map(({ release }) => release + 1),
    }),
    `POINT_DATA ${points.length}`,
    ...arrays({ years: points.map(([, , years]) => years) }),
  ]);
}
