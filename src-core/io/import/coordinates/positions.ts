// From a table's two coordinate columns to metres, east and north.
import { extent, greatest, median, quantile } from 'd3-array';
import { InputError } from '../../../base/errors';
import { memoise } from '../../../base/memoise';
import { formatPercent, formatSignificant } from '../../../base/number-format';
import { distance, type Point } from '../../../grid/geometry';
import { EASTING, LATITUDE, LONGITUDE, NORTHING } from '../columns';
import { quoted, type Findings, type ImportOptions } from '../findings';
import { findUnit, hasForeignUnit, LENGTH_UNITS, wordsOf } from '../units';
import { resolveCrs, utmZoneAt, WGS84, type Crs } from './crs';
import { datumAccuracy, distortionAt, projector } from './projector';

type Located = Point & { readonly line: number; readonly system?: Crs };
type XyUnit = keyof typeof LENGTH_UNITS | 'deg';

const XY_UNITS = { ...LENGTH_UNITS, deg: 1 };
/** Points this many times further from zero than from each other are no local grid. */
const HUDDLED = 15;
const UNIT_NAMES = { m: 'metres', km: 'kilometres', ft: 'feet', 'us-ft': 'US survey feet' };
/** No aquifer model spans more degrees than this. */
const WIDEST_DEGREES = 12;
/** A point is far if it is this many times farther from the middle than three quarters of them. */
const FAR = 10;
/** A system whose lengths are off by more than this share would put that error into every travel time, twice. */
const MOST_DISTORTION = 0.01;

export interface Positions<Item> {
  readonly items: Item[];
  readonly crs: string | undefined;
  readonly unit: XyUnit;
  /** Metres in the unit of the table's coordinates, if they were only scaled. */
  readonly metresPerUnit?: number;
}

/** What a file says of its coordinates. */
export interface Frame {
  readonly titles: readonly [x: string, y: string];
  /** The system that it declares. A record's own overrules this. */
  readonly source?: Crs;
  /** Whether a westing and a southing have been turned already. */
  readonly isEastNorth?: boolean;
}

/** Nothing is returned while a question is open. */
export async function placeRecords<Item extends Located>(
  records: readonly Item[],
  { titles, source, isEastNorth }: Frame,
  options: ImportOptions,
  findings: Findings,
  keepsDegrees: boolean = false,
): Promise<Positions<Item> | undefined> {
  const chosen = options.crs ? await resolveCrs(options.crs) : undefined;
  const [xTitle, yTitle] = titles.map((title) => wordsOf(title).join(' '));
  const unit = source
    ? source.isGeographic
      ? 'deg'
      : 'm'
    : chooseUnit(records, titles, chosen, options, findings);
  if (!unit) return undefined;
  const areNamed =
    (LONGITUDE.test(xTitle) || EASTING.test(xTitle)) &&
    (LATITUDE.test(yTitle) || NORTHING.test(yTitle));
  const axes = source
    ? 'xy'
    : (options.axes ?? chooseAxes(records, unit, areNamed, titles[0] !== '', findings));
  if (!axes) return undefined;
  const ordered =
    axes === 'xy' ? records : records.map((record) => ({ ...record, x: record.y, y: record.x }));

  const into = options.into ? await resolveCrs(options.into) : undefined;
  const projected = chosen?.isGeographic ? undefined : chosen;
  const from = source ?? (unit === 'deg' ? (chosen?.isGeographic ? chosen : WGS84) : projected);
  const turn = from?.isReversed && !isEastNorth ? -1 : 1;
  /** A record's place in its own system, in that system's unit. */
  const native = ({ x, y }: Point): Point => {
    const size = source || unit === 'deg' ? 1 : XY_UNITS[unit] / (from?.metresPerUnit ?? 1);
    return { x: x * size * turn, y: y * size * turn };
  };
  const isLeftInDegrees = unit === 'deg' && keepsDegrees && !projected && !into;
  const middle = native(
    middleOf(ordered.filter(({ system }) => !system || system.isGeographic || system === source)),
  );
  const target = isLeftInDegrees
    ? WGS84
    : from && chooseTarget(from, middle, into, projected, findings);
  if (isLeftInDegrees) {
    findings.warnings.push(
      'The coordinates are degrees that span a region, and are kept as degrees on a sphere.',
    );
  } else if (unit === 'deg') {
    const isAssumed = from === WGS84 && ordered.some(({ system }) => !system);
    findings.warnings.push(
      `The coordinates are degrees (${isAssumed ? 'taken as WGS 84' : 'as declared'}), and are projected to ${target?.name.slice(0, 40)}.`,
    );
  } else if (!source) {
    findings.detected.push(`Coordinates in ${UNIT_NAMES[unit]}`);
  }
  if (target?.isReversed)
    findings.warnings.push(
      `${target.name.slice(0, 40)} counts westwards and southwards. The project holds those two with their signs changed, so that north is up.`,
    );
  const projectorOf = memoise((system: Crs) => target && statedProjector(system, target, findings));
  const isOnlyScaled = !source && unit !== 'deg' && from?.name === target?.name;
  const place = (record: Located): Point => {
    const system = record.system ?? from;
    const convert = isOnlyScaled || !system ? undefined : projectorOf(system);
    return (
      convert?.(native(record)) ?? {
        x: record.x * XY_UNITS[unit] * turn,
        y: record.y * XY_UNITS[unit] * turn,
      }
    );
  };

  const items = ordered.flatMap((record) => {
    if (unit === 'deg' && !isOnEarth(record))
      return (
        findings.flag(
          record.line,
          'error',
          `(${record.x}, ${record.y}) is not a longitude and a latitude.`,
        ) ?? []
      );
    const { x, y } = place(record);
    const isAsWritten = x === record.x && y === record.y;
    return [
      isAsWritten || isLeftInDegrees
        ? { ...record, x, y }
        : { ...record, x: toMillimetre(x), y: toMillimetre(y) },
    ];
  });
  if (!isLeftInDegrees) flagFarPoints(items, findings);
  if (target && !isLeftInDegrees && items.length > 0) warnOfWideExtent(items, target, findings);
  return {
    items,
    crs: target?.name ?? into?.name,
    unit,
    ...(isOnlyScaled && { metresPerUnit: XY_UNITS[unit] }),
  };
}

/** The project's system if it has one. Otherwise the one chosen or the file's own, unless its lengths are not true to the ground. */
function chooseTarget(
  from: Crs,
  middle: Point,
  into: Crs | undefined,
  chosen: Crs | undefined,
  findings: Findings,
): Crs {
  const target = into ?? chosen ?? (from.isGeographic ? utmZoneAt(middle) : from);
  if (from.isGeographic && !isOnEarth(middle)) return target;
  const distortion = distortionAt(target, projector(from, target)(middle));
  if (!distortion || distortion.error <= MOST_DISTORTION) return target;
  const fault = `Here, lengths in ${target.name.slice(0, 40)} differ from those on the ground by ${formatPercent(distortion.error)}`;
  if (into) {
    findings.warnings.push(`${fault}. Start the project again in a local system.`);
    return target;
  }
  const zone = utmZoneAt(distortion.degrees);
  findings.warnings.push(`${fault}, so the coordinates are converted to ${zone.name}.`);
  return zone;
}

/** A system that is true at the middle of the data need not be at its ends. */
function warnOfWideExtent(points: readonly Point[], system: Crs, findings: Findings): void {
  const errorAt = (point: Point): number => distortionAt(system, point)?.error ?? 0;
  const middle = middleOf(points);
  const error = errorAt(greatest(points, (point) => distance(point, middle)) ?? middle);
  if (error > MOST_DISTORTION && errorAt(middle) <= MOST_DISTORTION)
    findings.warnings.push(
      `The data spread too far for one flat map: at the farthest point, lengths differ from those on the ground by ${formatPercent(error)}.`,
    );
}

function statedProjector(from: Crs, to: Crs, findings: Findings): (point: Point) => Point {
  const metres = datumAccuracy(from, to);
  if (metres > 0)
    findings.warnings.push(
      `The datum is changed from ${from.name.slice(0, 40)} to ${to.name.slice(0, 40)} by a Helmert shift, which may be out by ${metres} m.`,
    );
  return projector(from, to);
}

function toMillimetre(metres: number): number {
  return Math.round(1000 * metres) / 1000;
}

function middleOf(points: readonly Point[]): Point {
  return { x: median(points, ({ x }) => x) ?? 0, y: median(points, ({ y }) => y) ?? 0 };
}

/** Three quarters of the points lie within this of their middle. */
function usualDistance(points: readonly Point[]): number {
  const middle = middleOf(points);
  return quantile(points, 0.75, (point) => distance(point, middle)) ?? 0;
}

function isOnEarth({ x, y }: Point): boolean {
  return x >= -180 && x <= 360 && Math.abs(y) <= 90;
}

/** Degrees are small numbers, huddled together away from zero. A local grid starts near zero. */
function likenessToDegrees(points: readonly Point[]): 'none' | 'possible' | 'strong' {
  const middle = middleOf(points);
  if (!isOnEarth(middle) && !isOnEarth({ x: middle.y, y: middle.x })) return 'none';
  const radius = usualDistance(points);
  if (
    2 * radius > WIDEST_DEGREES ||
    points.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y))
  )
    return 'none';
  return points.length >= 3 && HUDDLED * radius < Math.hypot(middle.x, middle.y)
    ? 'strong'
    : 'possible';
}

function chooseUnit(
  points: readonly Point[],
  titles: readonly string[],
  crs: Crs | undefined,
  options: ImportOptions,
  findings: Findings,
): XyUnit | undefined {
  if (options.xyUnit === 'dms') return 'deg';
  if (options.xyUnit) {
    const unit = findUnit(wordsOf(options.xyUnit), XY_UNITS);
    if (unit) return unit as XyUnit;
    throw new InputError(
      `${quoted(options.xyUnit)} is not a unit of position. Use one of ${Object.keys(XY_UNITS).join(', ')}.`,
    );
  }
  const [stated, other = stated] = titles
    .map((title) => findUnit(wordsOf(title), XY_UNITS) as XyUnit | undefined)
    .filter(Boolean);
  if (stated !== other || titles.some((title) => hasForeignUnit(title, XY_UNITS))) {
    return findings.ask('xyUnit', `The unit of ${titles.map(quoted).join(' and ')} is not clear.`);
  }
  const saysDegrees =
    stated === 'deg' || crs?.isGeographic || LATITUDE.test(wordsOf(titles[1]).join(' '));
  const likeness = likenessToDegrees(points);
  const [, largest = 0] = extent(points, ({ x, y }) => Math.min(Math.abs(x), Math.abs(y)));
  if (
    (likeness === 'strong' && stated !== 'km') ||
    (saysDegrees && (likeness !== 'none' || largest <= 90))
  )
    return 'deg';
  if (likeness === 'strong' || (likeness === 'possible' && !stated)) {
    return findings.ask('xyUnit', 'The coordinates could be degrees or a small local grid.');
  }
  const ofCrs = Object.entries(LENGTH_UNITS).find(
    ([, metres]) => Math.abs(metres / (crs?.metresPerUnit ?? 1) - 1) < 1e-8,
  )?.[0] as XyUnit;
  // The two feet differ by two parts in a million, which is metres on a state plane.
  if (stated && stated !== 'deg') return stated === 'ft' && ofCrs === 'us-ft' ? ofCrs : stated;
  if (!ofCrs) return findings.ask('xyUnit', 'The coordinates state no unit.');
  if (looksLikeKilometres(points))
    return findings.ask('xyUnit', 'The coordinates state no unit, and look like UTM kilometres.');
  if (saysDegrees)
    findings.warnings.push(
      `The header says degrees, but the values are too large. They are taken as ${UNIT_NAMES[ofCrs as 'm']}.`,
    );
  else if (!crs) findings.warnings.push('The coordinates state no unit, and are taken as metres.');
  return ofCrs;
}

/** UTM eastings lie between 166 and 834 km, and northings are mostly thousands. */
function looksLikeUtm({ x, y }: Point, kilometre: number): boolean {
  return (
    x > 150 * kilometre && x < 850 * kilometre && y > 1000 * kilometre && y < 10_000 * kilometre
  );
}

function looksLikeKilometres(points: readonly Point[]): boolean {
  return points.length >= 3 && looksLikeUtm(middleOf(points), 1) && usualDistance(points) < 100;
}

function chooseAxes(
  points: readonly Point[],
  unit: XyUnit,
  areNamed: boolean,
  hasHeader: boolean,
  findings: Findings,
): 'xy' | 'yx' | undefined {
  const middle = middleOf(points);
  const swapped = { x: middle.y, y: middle.x };
  if (unit === 'deg') {
    if (isOnEarth(middle) && isOnEarth(swapped) && !hasHeader)
      return findings.ask('axes', 'Either column could be the latitude.');
    if (isOnEarth(middle)) return 'xy';
    findings.warnings.push(
      'The latitudes pass 90°, so the two coordinates are taken the other way round.',
    );
    return 'yx';
  }
  if (!looksLikeUtm(swapped, 1000 / LENGTH_UNITS[unit])) return 'xy';
  const doubt = `The coordinates, about (${Math.round(middle.x)}, ${Math.round(middle.y)}), look like a UTM northing before its easting.`;
  if (!areNamed) return findings.ask('axes', doubt);
  findings.warnings.push(`${doubt} They are kept as their titles say.`);
  return 'xy';
}

function flagFarPoints(points: readonly Located[], findings: Findings): void {
  const middle = middleOf(points);
  const usual = usualDistance(points);
  if (points.length < 5 || usual === 0) return;
  for (const point of points.filter((point) => distance(point, middle) > FAR * usual)) {
    const kilometres = formatSignificant(distance(point, middle) / 1000, 2);
    findings.flag(
      point.line,
      'warning',
      `It lies ${kilometres} km from the middle of the rest. Check its coordinates.`,
    );
  }
}
