import { gunzipSync, strFromU8 } from 'fflate';
import type { LoadResource } from '../formats/files';
import { epsgOf, type Crs } from '../import/coordinates/crs';

/** A system as WKT, for the .prj file beside an ESRI ASCII grid. */
export async function wktOf(
  { name, definition, metresPerUnit }: Crs,
  load: LoadResource,
): Promise<string> {
  const code = epsgOf(name);
  if (code) {
    const systems = JSON.parse(strFromU8(gunzipSync(await load('systems.bin')))) as Record<
      number,
      string | undefined
    >;
    if (systems[code]) return systems[code];
  }
  if (!definition.startsWith('+')) return definition;
  // GDAL's way to carry a PROJ string in WKT. The string overrides the placeholders around it.
  const datum = 'DATUM["unknown",SPHEROID["WGS 84",6378137,298.257223563]]';
  const degrees = `GEOGCS["unknown",${datum},PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`;
  return `PROJCS["unknown",${degrees},PROJECTION["custom_proj4"],UNIT["unknown",${metresPerUnit}],EXTENSION["PROJ4","${definition}"]]`;
}
