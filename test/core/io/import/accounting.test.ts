import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyImport, compareByName } from '../../../../src-core/io/import/apply';
import { readAngle } from '../../../../src-core/io/import/coordinates/angles';
import { readGridReference } from '../../../../src-core/io/import/coordinates/grid-references';
import { importFile } from '../../../../src-core/io/import/importer';
import { readUnit, T_UNITS } from '../../../../src-core/io/import/units';
import { blankProject } from '../../../../src-core/project/draft';
import { readFixture } from '../../../support/projects';

const importText = (text, options = {}) =>
  importFile(new TextEncoder().encode(text), 'boreholes', options);
const textOf = (titles, rows) =>
  [titles.map((title) => `"${title}"`), ...rows].map((row) => row.join(',')).join('\n');

const TITLES = ['Well', 'Easting (m)', 'Northing (m)', 'Transmissivity (m2/d)', 'Head (m)'];
const ROWS = [
  ['W1', 451_200, 206_100, 120, 70.2],
  ['W2', 451_630, 206_720, 45, 71.3],
  ['W3', 452_110, 206_340, 310, 72.1],
  ['W4', 451_870, 207_150, 88, 71.4],
];

describe('whatever is added to a clean table is asked about, or named', () => {
  const word = fc.oneof(
    fc.stringMatching(/^z[a-z]{2,7}q$/),
    fc.constantFrom(
      'overburden',
      'depth to',
      'apparent',
      'corrected',
      'specific',
      'offset',
      'relative',
      'squared',
      'inverse',
      'annual',
    ),
  );
  const factor = fc.constantFrom(
    'x 100',
    '×10^3',
    '/1000',
    'tens of',
    'milli',
    '0.1',
    '25',
    'billions of',
  );
  const places = [
    (title, added) => `${added} ${title}`,
    (title, added) => title.replace('(', `${added} (`),
    (title, added) => title.replace('(', `(${added} `),
    (title, added) => title.replace(')', ` ${added})`),
  ];

  it('a word or a factor in a title', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 4 }),
        fc.oneof(word, factor),
        fc.constantFrom(...places),
        async (column, added, place) => {
          const title = place(TITLES[column], added);
          const { findings, isReady } = await importText(textOf(TITLES.with(column, title), ROWS));
          const left = findings.detected.filter((line) => line.startsWith('Left out'));
          if (isReady) expect([...findings.warnings, ...left].join()).toContain(title.slice(0, 39));
          else expect(findings.questions).not.toEqual([]);
        },
      ),
      { numRuns: 400 },
    ));

  it('a column', async () => {
    const clean = await importText(textOf(TITLES, ROWS));
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 5 }),
        word,
        fc.constantFrom('', ' (m)', ' (ft)', ' (m2/d)'),
        async (column, added, unit) => {
          const title = `${added}${unit}`;
          const { part, uses, isReady } = await importText(
            textOf(
              TITLES.toSpliced(column, 0, title),
              ROWS.map((row, k) => row.toSpliced(column, 0, 3 + k)),
            ),
          );
          if (!isReady) return;
          expect(part).toEqual(clean.part);
          expect(uses[column]).toEqual({ title, use: null });
        },
      ),
      { numRuns: 200 },
    );
  });
});

it.each([
  ['T (1,000 ft2/d)', 1000 * T_UNITS['ft2/d']],
  ['T (10⁻³ m²/s)', 1e-3],
  ['T [1e-4 m2/s]', 1e-4],
  ['T (hundreds of m2/day)', 100 / 86_400],
  ['T (igpd/ft)', 4.54609e-3 / 86_400 / 0.3048],
  ['log10 T (m2/s)', 1],
  ['T x 10^3 (m2/s)', undefined],
  ['T (m2/d) / 1000', undefined],
  ['T (m2/d or ft2/d)', undefined],
])('the unit of %s is %s', (title, size) =>
  expect(readUnit(title, T_UNITS)?.size).toEqual(size && expect.closeTo(size, 12)),
);

it.each([
  ['43°10′12″N', 43.17],
  [`89°20'15"W`, -89.3375],
  ['-89 20 15', -89.3375],
  ['S 33 30.6', -33.51],
  ['89:20:15 W', -89.3375],
  ['43d10m12s', 43.17],
  ['43.17 N', 43.17],
  ['-0 30 00', -0.5],
  ['43 61 00', undefined],
  ['43.17', undefined],
])('the angle %s is %s', (text, degrees) =>
  expect(readAngle(text)?.degrees).toEqual(degrees && expect.closeTo(degrees, 9)),
);

it.each([
  ['SV 00000 00000', 0, 0],
  ['TG 51409 13177', 651_409, 313_177],
  ['NN166712', 216_600, 771_200],
  ['HU 47 41', 447_000, 1_141_000],
])('the grid reference %s is (%i, %i)', (text, x, y) =>
  expect(readGridReference(text)).toMatchObject({ x, y }),
);

it('a column of datums shifts the rows that are on NAD27', async () => {
  const rows = ['NAD27', 'NAD83'].map((datum, k) => [`W${k}`, 32.301, -103.703, datum, 120]);
  const { part } = await importText(
    textOf(['Well', 'Lat', 'Long', 'coord_datum_cd', 'T (m2/d)'], rows),
  );
  const [a, b] = part.boreholes;
  expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeCloseTo(48, -0.7);
});

it('westings and southings land where their degrees do', async () => {
  const { part } = await importText('Y,X,T (m2/d)\n50059,2876930,5', {
    crs: 'EPSG:2053',
    column: { x: 'Y', y: 'X' },
  });
  expect(part.boreholes[0]).toMatchObject({ x: -50_059, y: -2_876_930 });
});

it('data too wide for one flat map are pointed out', async () => {
  const table = (east) =>
    `Longitude,Latitude,T (m2/s)\n-93,40,1e-3\n-93.1,40.1,1e-3\n${east},40,1e-3`;
  const warningsOf = async (east) => (await importText(table(east))).findings.warnings.join();
  expect(await warningsOf(-75)).toMatch(/too far for one flat map/);
  expect(await warningsOf(-91)).not.toMatch(/too far/);
});

const agsText = (lines) =>
  lines.map((cells) => cells.map((cell) => `"${cell}"`).join()).join('\r\n');

it('AGS 3 gives permeability tests, and heads from depths to water', async () => {
  const lines = [
    ['**HOLE'],
    ['*HOLE_ID', '*HOLE_NATE', '*HOLE_NATN', '*HOLE_GL'],
    ['<UNITS>', 'm', 'm', 'm'],
    ['BH1', 451_200, 206_100, 81.2],
    ['BH2', 451_300, 206_150, 80],
    [],
    ['**HOLE'],
    ['*HOLE_ID', '*?HOLE_LOCC'],
    ['<UNITS>', ''],
    ['BH1', 'A wide group goes on here'],
    [],
    ['**IPRM'],
    ['*HOLE_ID', '*IPRM_IPRM'],
    ['<UNITS>', 'm/s'],
    ['BH1', '1.0E-5'],
    [],
    ['**POBS'],
    ['*HOLE_ID', '*POBS_DEP'],
    ['<UNITS>', 'm'],
    ['BH2', 3.5],
  ];
  const { part } = await importText(agsText(lines), { thickness: 10 });
  expect(part.boreholes).toMatchObject([
    { name: 'BH1', log10T: -4 },
    { name: 'BH2', head: 76.5 },
  ]);
});

it('AGS 4 may place its locations in degrees, and names the readings that it lacks or leaves', async () => {
  const locations = [
    ['GROUP', 'LOCA'],
    ['HEADING', 'LOCA_ID', 'LOCA_LAT', 'LOCA_LON'],
    ['UNIT', '', '', ''],
    ['DATA', 'BH1', '51:30:00.0', '-3:00:00.0'],
    ['DATA', 'BH2', '51:30:10.0', '-3:00:00.0'],
  ];
  const tests = [
    ['GROUP', 'IPRG'],
    ['HEADING', 'LOCA_ID', 'IPRG_IPRM'],
    ['UNIT', '', 'm/s'],
    ['DATA', 'BH1', '1E-5'],
    ['DATA', 'BH2', '1E-6'],
  ];
  const { part } = await importText(agsText([...locations, ...tests]), { thickness: 10 });
  // They lie on the central meridian of UTM zone 30.
  expect(part.boreholes[0].x).toBeCloseTo(500_000, 1);
  expect(part.boreholes[1].y - part.boreholes[0].y).toBeCloseTo(308.9, 0);
  const { findings } = await importText(agsText(locations));
  expect(findings.questions[0].message).toMatch(/empty: "T/);
  const monitoring = [
    ['GROUP', 'MOND'],
    ['HEADING', 'LOCA_ID', 'MOND_TYPE', 'MOND_RDNG', 'MOND_UNIT'],
    ['UNIT', '', '', '', ''],
    ['DATA', 'BH1', 'WLEV', 12, 'm'],
    ['DATA', 'BH2', 'WHD', 3, 'm'],
  ];
  const monitored = await importText(agsText([...locations, ...monitoring]));
  expect(monitored.findings.warnings.join()).toMatch(/kinds is not used: "WHD"\./);
});

it.each([
  ['%PDF-1.7\n', /PDF/],
  ['AC1032\0\0', /DWG.*DXF/],
  ['<!DOCTYPE html><p>Not found', /web page/],
  ['ncols 2\nnrows 1\n1 2', /grid.*surface/],
])('%j is named for what it is', (text, message) =>
  expect(importText(text)).rejects.toThrow(message),
);

it('a value far from all the rest is pointed out', async () => {
  const { findings } = await importText(
    textOf(TITLES, ROWS.with(2, ['W3', 452_110, 206_340, 310, 721])),
  );
  expect(findings.problems).toMatchObject([
    { line: 4, message: expect.stringMatching(/721 m lies far/) },
  ]);
});

it('a corrected table shows its change, and updates by name', async () => {
  const [first, second] = await Promise.all(
    ['six-wells', 'six-wells-corrected'].map((name) =>
      importText(readFixture(`imports/${name}.csv`), { thickness: 10 }),
    ),
  );
  const project = applyImport(blankProject(), first.part, 'boreholes', 'add');
  expect(compareByName(project.boreholes, second.part.boreholes)).toMatchObject({
    matches: 6,
    changes: [{ name: 'MW4', key: 'log10T' }],
  });
  expect(applyImport(project, second.part, 'boreholes', 'update').boreholes).toEqual(
    second.part.boreholes,
  );
});
