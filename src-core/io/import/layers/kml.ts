import { kml } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { InputError } from '../../../base/errors';
import { WGS84 } from '../coordinates/crs';
import { parseFeatures, type Layer } from './features';

/** The converter adds these for a placemark's style. */
const STYLE = /^(style\w*|stroke|fill|icon|label|visibility|tessellate|extrude|altitudeMode)(-|$)/;

export function readKml(text: string): Layer {
  let features;
  try {
    const document = new DOMParser({ onError: () => {} }).parseFromString(
      text.trimStart(),
      'text/xml',
    );
    features = parseFeatures(kml(document));
  } catch {
    throw new InputError('the KML is damaged or cut short.');
  }
  const own = features.map(({ geometry, properties }) => ({
    geometry,
    properties: Object.fromEntries(
      Object.entries(properties ?? {}).filter(
        ([key, value]) => !STYLE.test(key) && typeof value !== 'object',
      ),
    ),
  }));
  return { features: own, source: WGS84, format: 'KML' };
}
