// Which column holds what, judged by its title and unit.
import { InputError } from '../../base/errors';
import { isNumeric } from './cells';
import type { Table } from './delimited';
import { quoted, type Findings, type ImportOptions, type Role } from './findings';
import { otherMeaning } from './titles';
import { findScale, findUnit, K_UNITS, LENGTH_UNITS, T_UNITS, wordsOf } from './units';

export type Columns = Partial<Record<Role, number>>;

export const LONGITUDE = /\b(lon|long|lng|longitude|longdd|londd)\b/;
export const LATITUDE = /\b(lat|latitude|latdd)\b/;
export const EASTING = /\b(east|eastings?|westings?|utme|rechtswert)\b|^(utm )?e\b/;
export const NORTHING = /\b(north|northings?|southings?|utmn|hochwert)\b|^(utm )?n\b/;

const ERROR = /\b(err|error|sd|std|stdev|stddev|sigma|deviation|uncertainty)\b|±|terror\b|terr\b/;
const TRANSMISSIVITY = /\btrans(m\w*)?\b|^(log10 |log |ln )?t\b|\bkd\b/;
const HEAD =
  /\b(heads?|headerror|piezometric|potentiometric)\b|\b(water|groundwater|gw|wl)\b.*\belev|\b(water ?levels?|swl|wl)\b.*\b(aod|amsl|asl|msl|navd\d*|ngvd\d*)\b|^h( m| ft)?$/;
const WATER_LEVEL = /\b(water ?levels?|swl|wl)\b/;
const DESCRIPTION =
  /\b(units?|uom|datum|method|meth|source|cd|code|type|qualifier|flag|acy|accuracy|date)\b/;
const DEPTH = /\b(depth|below|bgs|bgl)\b/;

/** The rules are in order: the first rule that fits gives a column its role. */
const RULES: [Role, (title: string, words: string[]) => boolean][] = [
  ['testRadius', (title) => /\btest ?radius\b/.test(title)],
  ['headError', (title) => ERROR.test(title) && HEAD.test(title)],
  [
    'error',
    (title) => ERROR.test(title) && !/\b(x|y|z|position|location|gps|elev\w*)\b/.test(title),
  ],
  [
    'y',
    (title) => NORTHING.test(title) || LATITUDE.test(title) || /\b(y|ycoord\w*|utmy)\b/.test(title),
  ],
  [
    'x',
    (title) =>
      EASTING.test(title) ||
      LONGITUDE.test(title) ||
      /^(?!.*\bx \d).*\b(x|xcoord\w*|utmx)\b/.test(title),
  ],
  ['K', (title, words) => /conductivity/.test(title) && findUnit(words, K_UNITS) !== undefined],
  [
    'T',
    (title, words) =>
      TRANSMISSIVITY.test(title) ||
      (!/diffus/.test(title) && findUnit(words, T_UNITS) !== undefined),
  ],
  [
    'K',
    (title) => /^(log10 |log |ln )?(k|kh|kf|ksat)\b|(?<!electric(al)? )conductivity/.test(title),
  ],
  ['head', (title) => HEAD.test(title) && !DEPTH.test(title) && !/\bwell head\b/.test(title)],
  ['thickness', (title) => /\bthick(ness)?\b|^b( m| ft)?$/.test(title)],
  ['top', (title) => /\btop\b/.test(title) && !DEPTH.test(title) && !/casing|screen/.test(title)],
  [
    'base',
    (title) =>
      /\b(base|bottom|bot)\b/.test(title) && !DEPTH.test(title) && !/screen|hole/.test(title),
  ],
  ['rate', (title) => /\b(rate|discharge|pumping|pumpage|abstraction)\b|^q\b/.test(title)],
  [
    'name',
    (title) =>
      /^((state |monitoring )?(bore ?hole|well|bore|bh|hole|station|site|point|location|release) ?)?(name|nm|id|identifier|no|number|label|code)?$/.test(
        title,
      ),
  ],
];

export function roleOf(title: string): Role | undefined {
  const words = wordsOf(title);
  return words.length > 0 ? RULES.find(([, fits]) => fits(words.join(' '), words))?.[0] : undefined;
}

/** How well a title suits its role, where several have it. */
function merit(role: Role, title: string): number {
  const words = wordsOf(title);
  const text = words.join(' ');
  // Decimal degrees beat the same place in minutes and seconds.
  if (role === 'x' || role === 'y')
    return LONGITUDE.test(text) || LATITUDE.test(text)
      ? Number(/\b(dec|decimal|dd)\b/.test(text)) / 2
      : 1;
  if (role === 'name') return text.includes('name') ? 2 : text === 'id' || text === 'no' ? 0 : 1;
  const hasUnit = findUnit(words, { ...T_UNITS, ...K_UNITS, ...LENGTH_UNITS }) !== undefined;
  return 2 * Number(hasUnit) + Number(findScale(words) === 'log10' && !hasUnit);
}

export function columnLabel({ titles }: Table, column: number): string {
  return titles[column] ? quoted(titles[column]) : `column ${column + 1}`;
}

export function assignColumns(
  table: Table,
  roles: readonly Role[],
  options: ImportOptions,
  findings: Findings,
): Columns {
  const chosen = Object.entries(options.column ?? {}).map(
    ([role, name]) => [role as Role, findColumn(table, name)] as const,
  );
  const guessed = table.titles.some(Boolean)
    ? byTitle(table, (column) => chosen.some(([, taken]) => taken === column), roles, findings)
    : byPosition(table, roles, chosen.length > 0, findings);
  const columns: Columns = Object.fromEntries(chosen.filter(([, column]) => column !== undefined));
  // Naming a column for T or K settles which of them is meant.
  const isSettled = (role: Role): boolean =>
    chosen.some(([other]) => other === role) ||
    (['T', 'K'].includes(role) && (columns.T ?? columns.K) !== undefined);

  for (const role of roles.filter((role) => !isSettled(role))) {
    const free = [...guessed.keys()].filter(
      (column) => guessed[column] === role && !chosen.some(([, taken]) => taken === column),
    );
    const meritOf = (column: number): number => merit(role, table.titles[column]);
    const [best, rival] = free.sort((a, b) => meritOf(b) - meritOf(a));
    if (best === undefined || isSettled(role)) continue;
    columns[role] = best;
    if (rival !== undefined && role !== 'name' && meritOf(rival) === meritOf(best)) {
      findings.ask(
        'column',
        `${columnLabel(table, best)} and ${columnLabel(table, rival)} could both be ${role}.`,
      );
    }
  }
  // An error is of no use without its value.
  if (columns.error !== undefined && (columns.T ?? columns.K) === undefined) delete columns.error;
  const level = table.titles.findIndex(
    (title, column) =>
      WATER_LEVEL.test(wordsOf(title).join(' ')) && !Object.values(columns).includes(column),
  );
  if (roles.includes('head') && columns.head === undefined && level >= 0) {
    findings.warnings.push(
      `${columnLabel(table, level)} is not used: it may be a depth. If it is an elevation, choose it as the head.`,
    );
  }
  return columns;
}

const LISTED_TITLES = 12;

function findColumn({ titles }: Table, name: string): number | undefined {
  if (name === 'none') return undefined;
  if (/^\d+$/.test(name) && Number(name) >= 1 && Number(name) <= titles.length)
    return Number(name) - 1;
  const wanted = name.trim().toLowerCase();
  const column = titles.findIndex((title) => title.toLowerCase() === wanted);
  if (column >= 0) return column;
  // A title may be given without the unit that ends it, if that leaves no doubt.
  const bare = titles.map((title) => title.replace(/\s*[([][^()[\]]*[)\]]\s*$/, '').toLowerCase());
  if (bare.includes(wanted) && bare.indexOf(wanted) === bare.lastIndexOf(wanted))
    return bare.indexOf(wanted);
  const listed = titles.slice(0, LISTED_TITLES).map(quoted).join(', ');
  throw new InputError(
    `there is no column ${quoted(name)}. Give a title, or a number from 1 to ${titles.length}. The titles are ${listed}${titles.length > LISTED_TITLES ? ' and more' : ''}.`,
  );
}

function isMostlyNumeric({ rows }: Table, column: number): boolean | undefined {
  const filled = rows
    .slice(0, 200)
    .map(({ cells }) => cells[column] ?? '')
    .filter((cell) => cell !== '');
  return filled.length > 0 ? 2 * filled.filter(isNumeric).length > filled.length : undefined;
}

/** A column with nothing in it has no role, whatever its title. A first column of text names the rows. */
function byTitle(
  table: Table,
  isChosen: (column: number) => boolean,
  wanted: readonly Role[],
  findings: Findings,
): (Role | undefined)[] {
  const isEmpty = (column: number): boolean =>
    table.rows.every(({ cells }) => (cells[column] ?? '') === '');
  const roles = table.titles.map((title, column) => {
    const role = isEmpty(column) ? undefined : roleOf(title);
    if (role === undefined || role === 'name') return role;
    // A column of words, such as units, datums or methods, describes a value and is not one.
    if (
      DESCRIPTION.test(wordsOf(title).join(' ')) &&
      (!isMostlyNumeric(table, column) ||
        /\b(cd|code|acy|accuracy)\b/i.test(wordsOf(title).join(' ')))
    )
      return undefined;
    const word = otherMeaning(title, role);
    if (word === undefined) return role;
    if (wanted.includes(role) && !isChosen(column))
      findings.warnings.push(
        `${columnLabel(table, column)} is not used as ${role}, because of ${quoted(word)}. If it is meant, choose it.`,
      );
    return undefined;
  });
  // An error that names no quantity is that of the value before it.
  roles.forEach((role, column) => {
    const words = role === 'error' ? wordsOf(table.titles[column]) : [];
    const isOfRock =
      TRANSMISSIVITY.test(words.join(' ')) ||
      words.some((word) => /^(log10|log|ln|k|t|terr\w*)$|\//.test(word));
    const before = roles
      .slice(0, column)
      .findLast((other) => other === 'T' || other === 'K' || other === 'head');
    const isOfHead =
      before === 'head' || (findUnit(words, LENGTH_UNITS) !== undefined && roles.includes('head'));
    if (role === 'error' && !isOfRock && isOfHead) roles[column] = 'headError';
  });
  if (!roles.includes('name') && roles[0] === undefined && isMostlyNumeric(table, 0) === false)
    roles[0] = 'name';
  return roles;
}

/** With no header, only the plainest layout is taken: two coordinates and, if wanted, one value. */
function byPosition(
  table: Table,
  wanted: readonly Role[],
  hasChoices: boolean,
  findings: Findings,
): (Role | undefined)[] {
  const kinds = table.titles.map((_, column) => isMostlyNumeric(table, column));
  const roles = kinds.map((_, column): Role | undefined =>
    column === kinds.indexOf(false) ? 'name' : undefined,
  );
  const numeric = [...kinds.keys()].filter((column) => kinds[column]);
  const value = wanted.find((role) => role === 'T' || role === 'rate');
  if (hasChoices || numeric.length !== (value ? 3 : 2)) return roles;

  // The value is last, unless another column has far fewer digits, as a value beside map coordinates does.
  const digits = (column: number): number =>
    String(table.rows[0].cells[column]).replace(/[.,]\d{0,2}$|\.\d*|\D/g, '').length;
  const short = numeric.filter((column) => digits(column) < 5);
  const valueColumn = value && (short.length === 1 ? short[0] : numeric[2]);
  const [x, y] = numeric.filter((column) => column !== valueColumn);
  [roles[x], roles[y]] = ['x', 'y'];
  if (valueColumn !== undefined) roles[valueColumn] = value;
  findings.warnings.push(
    `There is no header. The columns are taken as ${roles.map((role) => role ?? 'unused').join(', ')}.`,
  );
  return roles;
}
