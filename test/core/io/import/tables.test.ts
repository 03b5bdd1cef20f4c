import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../src-core/base/errors';
import { importFile } from '../../../../src-core/io/import/importer';
import { workbook } from '../../../support/archives';
import { wipp } from '../../../support/projects';

const HEADER = ['Borehole', 'X', 'Y', 'log10_T'];
const rows = wipp.boreholes.map(({ name, x, y, log10T }) => [name, x, y, log10T]);
const join = (table, separator = ',', end = '\n') =>
  table.map((cells) => cells.join(separator)).join(end) + end;
const mapCells = (change) => rows.map(([name, ...numbers]) => [name, ...numbers.map(change)]);
const linear = (format) => [
  ['name', 'x', 'y', 'T (m2/s)'],
  ...rows.map(([name, x, y, log10T]) => [name, x, y, format(10 ** log10T)]),
];
const local = (name) => (value) => value.toLocaleString(name);
const csv = join([HEADER, ...rows]);
const read = (contents, options = {}) =>
  importFile(new Uint8Array(Buffer.from(contents)), 'boreholes', options);

describe('the WIPP table gives its 39 boreholes', () => {
  it.each([
    ['as CSV', csv],
    ['as pasted cells', join([HEADER, ...rows], '\t', '\r\n')],
    ['with old Macintosh line ends', join([HEADER, ...rows], '|', '\r')],
    ['in columns of spaces', join([['name', 'x (m)', 'y (m)', 'log10 T'], ...rows], '   ')],
    ['as GSLIB', `WIPP, 39 boreholes\n4\n${HEADER.join('\n')}\n${join(rows, ' ')}`],
    ['in UTF-16', Buffer.from(`\ufeff${csv}`, 'utf16le')],
    [
      'in a Windows code page, with its dash for minus',
      Buffer.from(csv.replaceAll(',-', ',\x96').replace('log10_T', 'log10 T (m\xb2/s)'), 'latin1'),
    ],
    [
      'as the paper prints it',
      join(
        [
          ['X', 'Y', '$\\log_{10} T$', 'Borehole'],
          ...mapCells(local('en-US')).map(([name, ...rest]) => [...rest, name]),
        ],
        '\t',
      ),
    ],
    [
      'with quoted thousands',
      join([HEADER, ...mapCells((value) => `"${value.toLocaleString('en-US')}"`)]),
    ],
    ['in German', join([HEADER, ...mapCells(local('de-DE'))], ';')],
    [
      'in Swedish, with spaces and the Unicode minus',
      `sep=;\n${join([HEADER, ...mapCells(local('sv-SE'))], ';')}`,
    ],
    [
      'with decimal commas between spaces',
      join([HEADER, ...mapCells((value) => value.toFixed(2).replace('.', ','))], ' '),
    ],
    ['with Fortran exponents', join(linear((value) => value.toExponential(14).replace('e', 'D')))],
    ['with powers of ten', join(linear((value) => value.toExponential(14).replace('e', 'x10^')))],
    [
      'under a title, with comments, units and gaps',
      `Table 1: WIPP, 1990\n# from Cauffman\n\nWell,Easting,Northing,T\n,m,m,log10(m2/s)\n${join(rows, ',', '\n,,,\n')}# end`,
    ],
    ['above a row of totals', `${csv}Mean,613000,3580000,-5.6`, {}, 1],
    ['under a commented header', `# ${join([HEADER, ...rows], ' ')}`],
    [
      'in another order and case',
      join([
        ['LOG10T', 'northing', 'WELL ID', 'EASTING'],
        ...rows.map(([name, x, y, log10T]) => [log10T, y, name, x]),
      ]),
    ],
    [
      'in kilometres and ln',
      join([
        ['id', 'x_km', 'y_km', 'lnT'],
        ...rows.map(([name, x, y, log10T]) => [name, x / 1000, y / 1000, log10T * Math.LN10]),
      ]),
    ],
    [
      'as a workbook',
      workbook({ Notes: [['See the next sheet']], Data: [['WIPP'], [], HEADER, ...rows] }),
    ],
    ['with no header, given the unit', join(rows), { unit: 'log10' }],
    [
      'with no header and northing first, when told',
      join(rows.map(([name, x, y, log10T]) => [log10T, y, x, name])),
      { unit: 'log10', axes: 'yx' },
    ],
  ])('%s', async (_name, contents, options = {}, notes = 0) => {
    const { part, isReady, findings } = await read(contents, options);
    expect([isReady, findings.questions, findings.problems.length]).toEqual([true, [], notes]);
    expect(part.boreholes).toEqual(
      wipp.boreholes.map((borehole) => ({
        ...borehole,
        log10T: expect.closeTo(borehole.log10T, 9),
      })),
    );
  });
});

describe('what is ambiguous is asked', () => {
  it.each([
    ['unit', join(rows)],
    ['unit', 'x,y,T\n1000,2000,3'],
    ['unit', 'x,y,T x 10^5 (m2/s)\n1000,2000,3'],
    ['unit', 'x,y,log10 T (m2/yr)\n1000,2000,3'],
    ['thickness', 'x,y,K m/d\n1000,2000,3'],
    ['decimal', 'x\ty\tT m2/d\n613,423\t581,684\t3'],
    ['axes', join([HEADER, ...rows.map(([name, x, y, log10T]) => [name, y, x, log10T])])],
    ['xyUnit', 'x,y,log10T\n1.5,2.5,-3\n4.5,0.5,-4\n3.5,7.5,-5'],
    ['xyUnit', 'x,y,log10T\n613.4,3581.6,-3\n612.6,3581.6,-4\n613.7,3580.8,-5'],
    ['zUnit', 'x ft,y ft,head\n1000,2000,3'],
    ['column', 'x,y,T m2/d,T m2/s\n1000,2000,3,4'],
    ['column', 'a,b,c\n1000,2000,3'],
    ['column', 'x,y,zinc\n1000,2000,3'],
    ['detectionLimits', 'x,y,T m2/s\n1000,2000,<1e-9'],
    ['sheet', workbook({ A: [HEADER, ...rows], B: [HEADER, ...rows] })],
  ])('%s (%#)', async (option, contents) => {
    const { isReady, findings } = await read(contents);
    expect([isReady, findings.questions.map((question) => question.option)]).toEqual([
      false,
      [option],
    ]);
  });
});

describe('a faulty row is tied to its line', () => {
  it.each([
    [
      'name,x,y,log10T\n"Two\nlines",1000,2000,-4\n\nB,1100,2100,-4 approx',
      5,
      /"-4 approx", which is not a number/,
    ],
    ['name,x,y,log10T\nA,1000,2000,-4\nB,613,423,3,581,684,-4', 3, /7 values for 4 columns/],
    [
      'name x y log10T\nA 1000 2000 -4\nB 1100 2000 -4\nUSGS 119 1200 2100 -4',
      4,
      /a name may hold a space/,
    ],
    ['x,y,T m2/d\n1000,2000,5\n1100,2100,0', 3, /must be above 0/],
    ['x,y,log10T\n1000,2000,-4\n1100,2100,350', 3, /impossible/],
    ['x,y,top,base\n1000,2000,9,5\n1100,2100,20,45', 3, /not depths/],
  ])('%j', async (contents, line, message) => {
    const { isReady, findings, part } = await read(contents);
    expect([isReady, findings.problems]).toEqual([
      false,
      [{ line, severity: 'error', message: expect.stringMatching(message) }],
    ]);
    expect(await read(contents, { skipBadRows: true })).toMatchObject({ isReady: true, part });
  });
});

describe('a file that cannot be a table is refused', () => {
  const withDeclaredSize = (zip, size) => {
    const bytes = Buffer.from(zip);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };

  it.each([
    ['', /empty/],
    ['name,x,y\n"A,1,2\nB,3,4\nC,5,6\n', /line 2: a quote/],
    [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0]), /old .xls/],
    [workbook({ A: [HEADER, ...rows] }).subarray(0, 900), /cut short/],
    [zipSync({ 'a.txt': new Uint8Array(9) }), /not an .xlsx/],
    [withDeclaredSize(workbook({ A: ' '.repeat(3e6) }), 1000), /more than it declares/],
    [
      withDeclaredSize(zipSync({ 'xl/workbook.xml': new Uint8Array(5e5) }, { level: 0 }), 5e8),
      /too large.*once unpacked/,
    ],
    [
      workbook({ A: '<row r="900000"><c r="XFD900000"><v>1</v></c></row>' }),
      /too large.*cells in a sheet/,
    ],
    ['1,2,3\n'.repeat(1_000_001), /too large.*rows/],
    [`${'1,'.repeat(2000)}1`, /too large.*columns/],
  ])('%#', (contents, message) => expect(read(contents)).rejects.toThrow(message));
});

it('reads any table exactly, in any dialect, or else asks', () => {
  const hole = fc.tuple(
    fc.integer({ min: 2e7, max: 8e7 }),
    fc.integer({ min: 2e8, max: 8e8 }),
    fc.integer({ min: 1, max: 1e7 }),
  );
  const dialect = fc.tuple(
    fc.constantFrom('\t', ';', ',', '|'),
    fc.constantFrom('en-US', 'de-DE', 'fr-FR'),
    fc.boolean(),
    fc.constantFrom(1, 100, 1000),
  );
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  return fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(hole, { minLength: 1, maxLength: 4, selector: ([x]) => Math.round(x / 100) }),
      dialect,
      order,
      async (holes, [separator, locale, useGrouping, divisor], columns) => {
        const values = holes.map(([x, y, T]) => [
          Math.round(x / 100),
          Math.round(y / 100),
          T / divisor,
        ]);
        const table = [
          ['x_m', 'y_m', 'T_m2_d'],
          ...values.map((cells) =>
            cells.map((value) => `"${value.toLocaleString(locale, { useGrouping })}"`),
          ),
        ];
        const { isReady, part, findings } = await read(
          join(
            table.map((cells) => columns.map((column) => cells[column])),
            separator,
          ),
        );
        if (!isReady) {
          expect(findings.questions[0].option).toBe('decimal');
          return;
        }
        expect(part.boreholes).toMatchObject(
          values.map(([x, y, T]) => ({ x, y, log10T: expect.closeTo(Math.log10(T / 86400), 9) })),
        );
      },
    ),
    { numRuns: 600 },
  );
});

it('survives any damage to a file, with an import or an input error', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(200),
      fc.nat(40),
      fc.string({ unit: fc.constantFrom(...',;"\n\t #.-x1 \0é{') }),
      async (at, cut, inserted) => {
        const outcome = await read(csv.slice(0, at) + inserted + csv.slice(at + cut, 260)).catch(
          (error) => error,
        );
        expect(outcome instanceof InputError || 'isReady' in outcome, outcome.stack).toBe(true);
      },
    ),
    { numRuns: 600 },
  ));
