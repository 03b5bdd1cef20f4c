import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { geoTiff, workbook, zippedShapefile } from '../support/archives';
import { sandbox } from '../support/cli';
import { head, rawStrip } from '../support/projects';

const cli = sandbox();
const table = cli.write(
  'holes.csv',
  'well,x,y,T\nA,1000,2000,8.64\nB,5000,2500,86.4\nC,3000,6000,0.864\n',
);

it('boreholes names the flag for what the file does not say, and then reads it', () => {
  const { status, stdout, stderr } = cli.run('boreholes', table);
  expect([status, stdout, stderr]).toEqual([
    2,
    '',
    expect.stringMatching(/^error: holes.csv: "T" states no unit.*--unit.*\n$/),
  ]);
  expect(cli.json('boreholes', table, '--unit', 'm2/d').boreholes[0]).toEqual({
    name: 'A',
    x: 1000,
    y: 2000,
    log10T: -4,
  });
});

it('boreholes takes a sheet, and columns by title or number', () => {
  const book = cli.write(
    'book.xlsx',
    workbook({
      Old: [[1, 2, 3]],
      New: [
        ['a', 'b', 'c'],
        [1000, 2000, -4],
      ],
    }),
  );
  const { boreholes } = cli.json(
    'boreholes',
    book,
    '--sheet',
    'New',
    '--column',
    'x=b,y=1',
    '--column',
    't=c',
    '--unit',
    'log10',
  );
  expect(boreholes).toEqual([{ name: 'Row 2', x: 2000, y: 1000, log10T: -4 }]);
});

it('init writes a project that runs once it has a head, and never overwrites one by default', () => {
  const site = cli.write(
    'site.zip',
    zippedShapefile([
      [2000, 3000],
      [3000, 5000],
      [4000, 3000],
      [2000, 3000],
    ]),
  );
  const init = () =>
    cli.json(
      'init',
      table,
      '--unit',
      'm2/d',
      '--thickness',
      '9',
      '--porosity',
      '0.2',
      '--site',
      site,
    );
  const { file, lacks } = init();
  expect([file, lacks, init().file]).toEqual([
    'holes.json',
    [expect.stringMatching(/^boundaries/)],
    'holes-2.json',
  ]);

  const project = JSON.parse(readFileSync(cli.path(file), 'utf8'));
  expect(project.site).toHaveLength(3);
  cli.write(file, {
    ...project,
    boundaries: { ...project.boundaries, west: head(9), east: head(0) },
  });
  expect(cli.json('run', file, '--tolerance', '0.1').converged).toBe(true);
});

it('solve takes a GeoTIFF', () => {
  const field = cli.write('field.tif', geoTiff(Array(3).fill(Array(5).fill(-4)), [0, 600], 200));
  const { releases } = cli.json('solve', cli.write('strip.json', rawStrip()), '--field', field);
  expect(releases[0].travelTimeYears).toBeCloseTo(1.3e9 / (365.25 * 86400), 8);
});
