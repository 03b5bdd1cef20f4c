// Rewrites a table's positions as plain numbers that count east and north, however they are spelt.
import { max } from 'd3-array';
import { readCell, type Cell } from '../cells';
import { columnLabel, LATITUDE, LONGITUDE, type Columns } from '../columns';
import type { Table } from '../delimited';
import type { Findings, ImportOptions } from '../findings';
import { wordsOf } from '../units';
import { readAngle, unpackAngle } from './angles';
import { readGridReference } from './grid-references';

const GRID_REFERENCE = /\b(ngr|osgr|gridref|grid ref\w*|os ref\w*|national grid)\b/;
const PACKED = /\b(d?ddmmss\w*|dms)\b/;
/** The U.S. Geological Survey packs these two, and gives longitudes west as positive. */
const USGS_PACKED = /^(lat|long) va$/;
const BACKWARDS = { x: /\b(w|west|westings?)\b/, y: /\b(s|south|southings?)\b/ };

export interface Placed {
  readonly table: Table;
  readonly columns: Columns;
}

function textOf({ titles }: Table, column: number): string {
  return wordsOf(titles[column]).join(' ');
}

/** Where a table has no coordinates but a column of British grid references, two columns are added for them. */
export function withGridReferences(
  { table, columns }: Placed,
  findings: Findings,
): (Placed & { used: number }) | undefined {
  if (columns.x !== undefined && columns.y !== undefined) return undefined;
  const used = table.titles.findIndex(
    (_, column) =>
      GRID_REFERENCE.test(textOf(table, column)) &&
      table.rows.some(({ cells }) => readGridReference(cells[column])),
  );
  if (used < 0) return undefined;
  const width = table.titles.length;
  const places = table.rows.map(({ cells }) => readGridReference(cells[used]));
  const rows = table.rows.map((row, k) => {
    // A row that is too long or too short must still be seen to be.
    if (row.cells.length > width || (table.isSpaced && row.cells.length < width))
      return { ...row, cells: [...row.cells, '', '?'] };
    const unread = row.cells[used] ?? '';
    return {
      ...row,
      cells: [
        ...table.titles.map((_, column) => row.cells[column] ?? ''),
        places[k]?.x ?? unread,
        places[k]?.y ?? unread,
      ],
    };
  });
  const side = max(places, (place) => place?.side) ?? 1;
  findings.detected.push(`British grid references, from ${columnLabel(table, used)}`);
  if (side > 1)
    findings.warnings.push(
      `Some grid references name a square of ${side} m. Each is taken at its south-west corner.`,
    );
  const titles = [...table.titles, 'Easting (m)', 'Northing (m)'];
  return {
    table: { ...table, titles, rows },
    columns: { ...columns, x: width, y: width + 1 },
    used,
  };
}

/** The table with its two coordinates in decimal degrees, if they are angles, and the titles to read them by. */
export function withPlainCoordinates(
  table: Table,
  columns: { readonly x: number; readonly y: number },
  options: ImportOptions,
  findings: Findings,
): { table: Table; titles: [string, string]; isEastNorth: boolean } {
  const texts = { x: textOf(table, columns.x), y: textOf(table, columns.y) };
  const isLatitude = LATITUDE.test(texts.y) || /\bdeg\b/.test(texts.y);
  // "451 20 10" could be anything, so only a title or a mark makes an angle.
  const isAngle = (cell: Cell | undefined): boolean =>
    readAngle(cell) !== undefined &&
    (isLatitude || options.xyUnit === 'deg' || /[°º˚nsew]/i.test(String(cell)));
  const hasAngles = table.rows.some(
    ({ cells }) => isAngle(cells[columns.x]) || isAngle(cells[columns.y]),
  );
  const isPacked = !hasAngles && arePacked(table, columns, texts, options, findings);
  const isBackward = {
    x: isBackwardTitle(table.titles[columns.x], 'x') || (isPacked && USGS_PACKED.test(texts.x)),
    y: isBackwardTitle(table.titles[columns.y], 'y'),
  };
  const titles: [string, string] = [table.titles[columns.x], table.titles[columns.y]];
  if (!hasAngles && !isPacked && !isBackward.x && !isBackward.y)
    return { table, titles, isEastNorth: false };

  const rewrite = (cell: Cell, axis: 'x' | 'y'): Cell => {
    const angle = hasAngles ? readAngle(cell) : undefined;
    if (angle) return isBackward[axis] && !angle.isSigned ? -angle.degrees : angle.degrees;
    const value = numberIn(cell, options);
    if (value === undefined) return cell;
    // Under "°W", a negative longitude is already west. A westing may have either sign.
    const isTurned = isBackward[axis] && (value > 0 || /(west|south)ing/.test(texts[axis]));
    if (!isPacked)
      return typeof cell === 'string' && isTurned
        ? `-${cell.replace(/^\+/, '')}`.replace('--', '')
        : isTurned
          ? -value
          : cell;
    const degrees = unpackAngle(isTurned ? -value : value);
    return Number.isNaN(degrees) ? `${cell} as DDMMSS` : degrees;
  };
  const rows = table.rows.map((row) => ({
    ...row,
    cells: row.cells.map((cell, column) =>
      column === columns.x ? rewrite(cell, 'x') : column === columns.y ? rewrite(cell, 'y') : cell,
    ),
  }));
  if (hasAngles || isPacked)
    findings.detected.push(`${isPacked ? 'Packed degrees' : 'Degrees'}, minutes and seconds`);
  for (const axis of (['x', 'y'] as const).filter((one) => isBackward[one]))
    findings.detected.push(
      `${columnLabel(table, columns[axis])} counts ${axis === 'x' ? 'west' : 'south'}wards`,
    );
  return {
    table: { ...table, rows },
    titles: hasAngles || isPacked ? ['Longitude (deg)', 'Latitude (deg)'] : titles,
    isEastNorth: isBackward.x && isBackward.y,
  };
}

/** "UTM 55 S" and "State Plane West" name a zone. A direction stands beside a longitude or a latitude, or alone. */
function isBackwardTitle(title: string, axis: 'x' | 'y'): boolean {
  const text = wordsOf(title).join(' ');
  const isAngular = LONGITUDE.test(text) || LATITUDE.test(text) || /\bdeg\b/.test(text);
  const isTwoWay = /\b(e|east|n|north|negative|minus)\b/.test(text);
  return /(west|south)ing/.test(text) || (isAngular && !isTwoWay && BACKWARDS[axis].test(text));
}

function numberIn(cell: Cell | undefined, { decimal }: ImportOptions): number | undefined {
  return readCell(cell, decimal ?? 'point').value ?? readCell(cell, decimal ?? 'comma').value;
}

function arePacked(
  table: Table,
  columns: { readonly x: number; readonly y: number },
  texts: { readonly x: string; readonly y: string },
  options: ImportOptions,
  findings: Findings,
): boolean {
  if (options.xyUnit) return options.xyUnit === 'dms';
  if (!LATITUDE.test(texts.y) && !PACKED.test(texts.y)) return false;
  const [xs, ys] = [columns.x, columns.y].map((column) =>
    table.rows.flatMap(({ cells }) => numberIn(cells[column], options) ?? []),
  );
  const areLarge = ys.length > 0 && ys.every((value) => Math.abs(value) > 360);
  if (PACKED.test(texts.y) || USGS_PACKED.test(texts.y)) {
    if (!areLarge && PACKED.test(texts.y))
      findings.ask(
        'xyUnit',
        `${columnLabel(table, columns.y)} says minutes and seconds, but holds decimals.`,
      );
    return areLarge;
  }
  const couldBe =
    areLarge &&
    ys.every((value) => Math.abs(unpackAngle(value)) <= 90) &&
    xs.every((value) => !Number.isNaN(unpackAngle(value)));
  if (couldBe)
    findings.ask(
      'xyUnit',
      `${columnLabel(table, columns.y)} could be packed degrees, minutes and seconds, or a length.`,
    );
  return false;
}
