// The one importer, behind the app's dialog and the command line:
//   bytes -> table -> columns -> records -> positions -> boreholes, wells, releases or a site.
// It never guesses what would change an answer. It asks, and gives what it has until then.
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import type { Project } from '../../project/schema';
import { columnLabel, type Columns } from './columns';
import type { Table } from './delimited';
import { Findings, quoted, TARGET_ROLES, type ImportOptions, type Target } from './findings';
import { readLocatedTable } from './located-table';
import { findMeaning, toBorehole } from './measurements';
import { placeRecords } from './positions';
import { readRecords, type TableRecord } from './records';
import { mergeRepeats } from './repeats';
import { findUnit, hasForeignUnit, RATE_UNITS, wordsOf, type Units } from './units';

export interface Imported {
  readonly table: Table;
  readonly columns: Columns;
  readonly findings: Findings;
  /** The target's key, and the CRS if one is known. It is provisional while `isReady` is false. */
  readonly part: Partial<Pick<Project, Target | 'crs'>>;
  readonly isReady: boolean;
}

export async function importFile(
  bytes: Uint8Array,
  target: Target,
  options: ImportOptions = {},
): Promise<Imported> {
  const findings = new Findings();
  const read = await readLocatedTable(
    bytes,
    TARGET_ROLES[target],
    options,
    findings,
    target === 'site',
  );
  const { table, columns, titles, source } = read;
  const unfinished = { table, columns, findings, part: {}, isReady: false };
  if (!titles) return unfinished;
  const records = readRecords(table, columns, options, findings);
  if (records.length === 0 && findings.problems.every(({ severity }) => severity === 'warning'))
    throw new InputError('no row has a position.');

  const placed =
    records.length > 0 ? await placeRecords(records, titles, options, findings, source) : undefined;
  if (!placed) return unfinished;

  const context = { table, columns, options, findings };
  const part = {
    ...(placed.crs && { crs: placed.crs }),
    ...build(target, placed.items, placed.unit.endsWith('ft'), context),
  };
  findings.problems.sort((a, b) => a.line - b.line);
  const hasErrors = findings.problems.some(({ severity }) => severity === 'error');
  const isReady =
    findings.questions.length === 0 &&
    (!hasErrors || options.skipBadRows === true) &&
    part[target]?.length !== 0;
  return { table, columns, findings, part, isReady };
}

interface Context {
  readonly table: Table;
  readonly columns: Columns;
  readonly options: ImportOptions;
  readonly findings: Findings;
}

function build(
  target: Target,
  records: TableRecord[],
  isInFeet: boolean,
  context: Context,
): Imported['part'] {
  if (target === 'boreholes') return { boreholes: buildBoreholes(records, isInFeet, context) };
  if (target === 'site') {
    const [first, last] = [records[0], records[records.length - 1]];
    const corners =
      records.length > 1 && first.x === last.x && first.y === last.y
        ? records.slice(0, -1)
        : records;
    checkLimit('corners', corners.length);
    return { site: corners.map(({ x, y }) => [x, y]) };
  }
  checkLimit('points', records.length);
  const points = records.map(({ name, x, y }, k) => ({
    name: name || `${target === 'wells' ? 'Well' : 'Release'} ${k + 1}`,
    x,
    y,
  }));
  if (target === 'releases') return { releases: points };
  const factor = rateFactor(records, context);
  return {
    wells: points.map((point, k) => ({ ...point, rate: factor * (records[k].rate ?? NaN) })),
  };
}

function buildBoreholes(
  records: TableRecord[],
  isInFeet: boolean,
  { table, columns, options, findings }: Context,
): Project['boreholes'] {
  if ((columns.T ?? columns.K ?? columns.head ?? columns.top ?? columns.base) === undefined) {
    findings.ask('column', 'It is not clear which column holds T, K or the head.');
  }
  const meaning = findMeaning(table, columns, isInFeet, options, findings);
  // Until the units are known, values would only raise false alarms.
  const usable = findings.questions.length === 0 ? meaning : { ...meaning, quantity: undefined };
  const rowFindings = findings.questions.length === 0 ? findings : new Findings();
  const read = records.flatMap((record) => {
    const borehole = toBorehole(record, usable, options, rowFindings);
    return borehole ? [{ borehole, line: record.line }] : [];
  });

  const { boreholes, repeats } = mergeRepeats(read.map(({ borehole }) => borehole));
  for (const [first, ...others] of repeats) {
    const lines = others
      .slice(0, 20)
      .map((index) => read[index].line)
      .join(', ');
    const { name, x, y } = read[first].borehole;
    findings.flag(
      read[first].line,
      'warning',
      `${quoted(name)} at (${x}, ${y}) is repeated on ${others.length > 1 ? 'lines' : 'line'} ${lines}, and merged.`,
    );
  }
  if (repeats.length > 0) {
    findings.warnings.push(
      `Repeated locations: ${repeats.length}. Each becomes one borehole with the mean value, and their standard deviation as its error.`,
    );
  }
  return boreholes;
}

/** The factor from the table's rates to m3/s, negative when pumping. A missing rate is left to be typed. */
function rateFactor(
  records: readonly TableRecord[],
  { table, columns, options, findings }: Context,
): number {
  if (columns.rate === undefined) {
    findings.warnings.push('There is no column of rates. Type them in after importing.');
    return NaN;
  }
  const units: Units = RATE_UNITS;
  const [title, label] = [table.titles[columns.rate], columnLabel(table, columns.rate)];
  const unit = findUnit(
    wordsOf(options.rateUnit ?? (hasForeignUnit(title, units) ? '' : title)),
    units,
  );
  if (!unit) findings.ask('rateUnit', `${label} states no unit that can be read.`);
  if (!options.rateSign && records.some(({ rate = 0 }) => rate > 0)) {
    findings.ask('rateSign', `The positive rates in ${label} could be pumping or injection.`);
  }
  return (unit ? units[unit] : NaN) * (options.rateSign === 'pumping-positive' ? -1 : 1);
}
