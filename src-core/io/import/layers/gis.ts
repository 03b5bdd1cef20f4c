// A GIS file as a table: a row for each point, or for each corner of a polygon.
import { InputError } from '../../../base/errors';
import { checkLimit } from '../../../base/limits';
import type { Cell } from '../cells';
import type { Crs } from '../coordinates/crs';
import type { Table } from '../delimited';
import { quoted, type Findings, type ImportOptions } from '../findings';
import type { Feature } from './features';
import { readLayer } from './readers';

export interface GisTable extends Table {
  /** The system of its first two columns, if the file declares one. */
  readonly source: Crs | undefined;
}

/** ArcMap writes the lowest number that there is for a point with no position. */
const FARTHEST = 1e15;

/** The file's features as a table, if it is a GIS file. `options.sheet` chooses among its layers. */
export async function readGisTable(
  bytes: Uint8Array,
  wantsPolygon: boolean,
  { sheet }: ImportOptions,
  findings: Findings,
): Promise<GisTable | undefined> {
  const file = await readLayer(bytes);
  if (!file) return undefined;
  const suits = (feature: Feature): boolean =>
    (wantsPolygon ? ringsOf(feature) : positionsOf(feature)).length > 0;
  const sheets = [...new Set(file.features.filter(suits).flatMap(({ layer }) => layer ?? []))];
  if (sheet !== undefined && sheets.length > 0 && !sheets.includes(sheet))
    throw new InputError(
      `no layer ${quoted(sheet)} holds ${wantsPolygon ? 'a polygon' : 'points'}. Those that do are ${sheets.map(quoted).join(', ')}.`,
    );
  if (sheet === undefined && sheets.length > 1)
    findings.ask('sheet', `Several layers could be meant: ${sheets.map(quoted).join(', ')}.`);
  const layer = sheets.length > 0 ? (sheet ?? sheets[0]) : undefined;
  const features = file.features.filter(
    (feature) => layer === undefined || feature.layer === layer,
  );
  const isOpen = findings.questions.length > 0;
  const { titles, cells } = wantsPolygon
    ? cornersOf(isOpen ? features.filter(suits).slice(0, 1) : features)
    : pointsOf(features, findings);
  const unit = file.unit ? ` (${file.unit})` : '';
  return {
    titles: [`x${unit}`, `y${unit}`, ...titles],
    rows: cells.map((row, index) => ({ line: index + 1, cells: row })),
    format: layer === undefined ? file.format : `${file.format}, layer ${quoted(layer)}`,
    source: features[0].source ?? file.source,
    sheets,
    isSpaced: false,
    suggestsCommas: false,
  };
}

interface Cells {
  readonly titles: string[];
  readonly cells: Cell[][];
}

function ringsOf({ geometry }: Feature): number[][][] {
  const isClosed = (ring: number[][]): boolean =>
    ring.length > 3 && String(ring[0]) === String(ring.at(-1));
  if (geometry?.type === 'MultiPolygon') return geometry.coordinates.flat();
  if (geometry?.type === 'Polygon') return geometry.coordinates;
  if (geometry?.type === 'MultiLineString') return geometry.coordinates.filter(isClosed);
  return geometry?.type === 'LineString' && isClosed(geometry.coordinates)
    ? [geometry.coordinates]
    : [];
}

function positionsOf({ geometry }: Feature): number[][] {
  if (geometry?.type === 'Point') return [geometry.coordinates];
  return geometry?.type === 'MultiPoint' ? geometry.coordinates : [];
}

function cornersOf(features: readonly Feature[]): Cells {
  // A drawing often has one outline twice: as a line, and as its hatch.
  const rings = [
    ...new Map(features.map(ringsOf).map((outlines) => [String(outlines), outlines])).values(),
  ].flat();
  if (rings.length === 0) throw new InputError('it holds no polygon.');
  if (rings.length > 1)
    throw new InputError(
      `it holds ${rings.length} outlines, counting holes. A site is one polygon with no hole.`,
    );
  checkLimit('corners', rings[0].length - 1);
  if (!rings[0].every(([x, y]) => Number.isFinite(x + y)))
    throw new InputError('a corner of its polygon has no position.');
  return { titles: [], cells: rings[0].map(([x, y]) => [x, y]) };
}

function pointsOf(features: readonly Feature[], findings: Findings): Cells {
  const points = features.filter((one) => positionsOf(one).length > 0);
  if (points.length === 0) throw new InputError('it holds no points.');
  if (points.length < features.length)
    findings.warnings.push(
      `Features that are not points are left out: ${features.length - points.length}.`,
    );
  const titles = [...new Set(points.flatMap(({ properties }) => Object.keys(properties ?? {})))];
  checkLimit('columns', titles.length);
  checkLimit('tableCells', titles.length * points.length);
  // An empty number in a .dbf comes through as NaN.
  const plain = (value: unknown): Cell =>
    Number.isFinite(value) ? (value as number) : String(value ?? '');
  const placed = (value: number): Cell => (Math.abs(value) < FARTHEST ? value : '');
  const cells = points.flatMap((one) =>
    positionsOf(one).map(([x, y]) => [
      placed(x),
      placed(y),
      ...titles.map((title) => plain(one.properties?.[title])),
    ]),
  );
  return { titles, cells };
}
