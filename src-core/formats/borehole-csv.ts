import Papa from 'papaparse';
import { InputError } from '../errors';
import type { Borehole } from '../project/schema';

const NUMBER_COLUMNS = ['x', 'y', 'log10T', 'log10TError', 'head', 'headError'] as const;
const REQUIRED = ['x', 'y'];

function normalise(title: string): string {
  return title.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** A CSV table whose columns are named as a project's borehole keys are. */
export function parseBoreholeCsv(text: string): Borehole[] {
  const [header = [], ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: 'greedy' }).data;
  const columnOf = (...keys: string[]): number =>
    header.findIndex((title) => keys.map(normalise).includes(normalise(title)));
  if (REQUIRED.some((key) => columnOf(key) < 0) || columnOf('log10T', 'head') < 0) {
    throw new InputError('the first line must name the columns x, y and log10T.');
  }
  return rows.map((cells, row) => {
    const values = NUMBER_COLUMNS.flatMap((key) => {
      const cell = cells[columnOf(key)]?.trim() ?? '';
      if (cell === '' && !REQUIRED.includes(key)) return [];
      if (cell !== '' && Number.isFinite(Number(cell))) return [[key, Number(cell)]];
      throw new InputError(`row ${row + 2}: ${key} is "${cell}", which is not a number.`);
    });
    return {
      name: cells[columnOf('name', 'borehole')]?.trim() || `Borehole ${row + 1}`,
      ...Object.fromEntries(values),
    };
  });
}
