// The engine's errors, and the sentences of stored results, are in SI and name the keys of a project
// file. That suits whoever edits the file. The window and the report restate them.
import { capitalised } from '../base/capitalised';
import type { WorkingUnits } from '../base/working-units';
import { SHAPE_KEYS } from '../project/shapes';
import { formatPlace } from './amounts';

/** Keys that are no plain words. The others read as they stand. */
const KEY_WORDS: Record<string, string> = {
  log10T: 'T',
  log10K: 'K',
  log10TError: 'test error',
  log10KError: 'test error',
  headError: 'head error',
  stageError: 'stage error',
  testError: 'test error',
  pumpingTestError: 'pumping-test error',
  testRadius: 'test radius',
  minimumThickness: 'minimum thickness',
  conversionThickness: 'thickness for K',
  minorLength: 'length across',
  nuggetRatio: 'nugget ratio',
  rechargeZones: 'recharge zones',
  areaReleases: 'area releases',
  arrivalYears: 'deadline',
  chanceError: 'error of a chance',
  horizonYears: 'horizon',
  uncertainParameters: 'uncertain parameters',
  uncertainSides: 'uncertain sides',
  surfaceTolerance: 'tolerance of surfaces',
  regionalHeight: 'height of the regional field',
  designCriteria: 'design criteria',
  heldOutMiss: 'miss at unseen readings',
  largestMisfit: 'largest miss of a reading',
};

const PROJECT_KEYS = new Set<string>([
  ...SHAPE_KEYS,
  ...['domain', 'site', 'releases', 'aquifer', 'boundaries', 'regional', 'recharge', 'wells'],
  ...['field', 'priors', 'run', 'boreholes', 'surfaces', 'crs', 'zones'],
]);

/** A path such as "aquifer.thickness: " or "wells[2]: ", at the start of a sentence. */
const PATH = /(^|[.:] )([a-z]\w*(?:\.\w+|\[\d+\])*): (?=\S)/g;
const NUMBER = String.raw`-?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[+-]?\d+)?`;
/** Quotes hold users' names, which are passed over. */
const QUOTED = String.raw`"[^"]*"|“[^”]*”`;
const PLACE = new RegExp(String.raw`${QUOTED}|\((${NUMBER}), (${NUMBER})\)`, 'g');
const AMOUNT = new RegExp(
  String.raw`${QUOTED}|(?<![\w.])(?:(${NUMBER}) to )?(${NUMBER}) (m/s|m²|km|m)(?![\w/²])`,
  'g',
);

export function wordsForKey(key: string): string {
  return Object.hasOwn(KEY_WORDS, key) ? KEY_WORDS[key] : key;
}

export function withoutKeys(text: string): string {
  return text
    .replace(PATH, (whole, before: string, path: string, at: number) => {
      const keys = path.split(/[.[\]]+/).filter((key) => /^[a-z]/.test(key));
      if (!PROJECT_KEYS.has(keys[0])) return whole;
      const subject = wordsForKey(keys[keys.length - 1]);
      const isPredicate = /^(is|must|needs|has|lies|belongs|may) /.test(
        text.slice(at + whole.length),
      );
      return `${before}${capitalised(subject)}${isPredicate ? '' : ':'} `;
    })
    .replace(new RegExp(String.raw`"(\w+)"|${QUOTED}|\w+`, 'g'), (whole, quotedKey = whole) =>
      Object.hasOwn(KEY_WORDS, quotedKey) ? KEY_WORDS[quotedKey] : whole,
    )
    .replace(/(,|,? or) \{"surface": "\w+"\}/g, '')
    .replace(/, such as \{.*?\}| ?,? or run `[^`]*`/g, '');
}

/** The same words, with their places and amounts converted. Each keeps as many digits as it had. */
export function inWorkingUnits(text: string, units: WorkingUnits): string {
  const read = (number: string): number => Number(number.replaceAll(',', ''));
  const withPlaces =
    units.coordinates.size === 1
      ? text
      : text.replace(PLACE, (whole, x?: string, y?: string) =>
          x && y ? formatPlace({ x: read(x), y: read(y) }, units) : whole,
        );
  return withPlaces.replace(AMOUNT, (whole, from?: string, to?: string, symbol?: string) => {
    if (!to) return whole;
    const size = symbol === 'km' ? 1000 : 1;
    const value = size * read(to);
    const unit =
      { 'm/s': units.conductivity, 'm²': units.area(value), km: units.distance(value) }[
        symbol ?? ''
      ] ?? units.length;
    if (unit.symbol === symbol) return whole;
    const digits = Math.min(
      7,
      Math.max(2, to.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length),
    );
    return from ? unit.range([size * read(from), value], digits) : unit.format(value, digits);
  });
}

export function restated(text: string, units: WorkingUnits): string {
  return inWorkingUnits(withoutKeys(text), units);
}

/** Beside its field, a problem need not repeat the stored value, nor explain the file's units. */
export function besideField(message: string, units: WorkingUnits): string {
  const brief = message
    .replace(/, not -?[\d.e+-]+\.$|,? and reaches \S+$/, '.')
    .replace(/^must lie between .*: it is log10.*/, 'is impossible. Check its unit.')
    .replace(/ It is in m\/s.*/, ' Check its unit.')
    .replace(/ differ \(.*?\)/, ' differ');
  return restated(brief, units);
}
