// Every EPSG system that is shipped, beside GDAL, at the middle of its area of use.
import { execFileSync } from 'node:child_process';
import list from 'proj4-list';
import { expect, it } from 'vitest';
import { InputError } from '../../../../src-core/base/errors';
import { resolveCrs, WGS84 } from '../../../../src-core/io/import/coordinates/crs';
import { datumAccuracy, projector } from '../../../../src-core/io/import/coordinates/projector';
import { lacks } from '../../../support/tools';

/** For each projected or geographic code, it prints a longitude and latitude, and their coordinates in that system. */
const ORACLE = `
import json, sys
from osgeo import gdal, osr
gdal.PushErrorHandler('CPLQuietErrorHandler')
def system(code):
    found = osr.SpatialReference()
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found if found.ImportFromEPSG(code) == 0 else None
degrees, answers = system(4326), []
for code in json.load(sys.stdin):
    target = system(code)
    area = target and (target.IsProjected() or target.IsGeographic()) and target.GetAreaOfUse()
    if not area:
        continue
    west, east = area.west_lon_degree, area.east_lon_degree
    place = [((west + east + 360 * (east < west)) / 2 + 180.01) % 360 - 180, (area.south_lat_degree + area.north_lat_degree) / 2]
    try:
        answers.append([code, place, osr.CoordinateTransformation(degrees, target).TransformPoint(*place)[:2]])
    except (TypeError, RuntimeError, NotImplementedError):
        pass
print(json.dumps([one for one in answers if abs(sum(one[2])) < 1e12]))
`;
const PYTHON = '/usr/bin/python3';

it.skipIf(lacks('gdalinfo'))(
  'each system is within 2 m of GDAL, or its stated accuracy, or is refused',
  async () => {
    const codes = Object.keys(list)
      .filter((name) => name.startsWith('EPSG:'))
      .map((name) => Number(name.slice(5)));
    const answers = JSON.parse(
      execFileSync(PYTHON, ['-c', ORACLE], {
        input: JSON.stringify(codes),
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      }),
    );
    const [missed, converted] = [[], []];
    for (const [code, [x, y], [east, north]] of answers) {
      try {
        const crs = await resolveCrs(code);
        const ours = projector(WGS84, crs)({ x, y });
        const unit = crs.metresPerUnit * (crs.isReversed ? -1 : 1);
        const metres = crs.isGeographic ? 111_320 : 1;
        const gap =
          metres *
          Math.hypot(
            (ours.x - east * unit) * (crs.isGeographic ? Math.cos((y * Math.PI) / 180) : 1),
            ours.y - north * unit,
          );
        (gap <= Math.max(2, datumAccuracy(WGS84, crs)) ? converted : missed).push(code);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(missed).toEqual([]);
    expect(converted.length).toBeGreaterThan(3500);
  },
);
