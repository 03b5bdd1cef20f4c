// The smallest workbooks, shapefiles and GeoTIFFs that their specifications allow.
import { strToU8, zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';

const OFFICE = 'http://schemas.openxmlformats.org';

/** `sheets` maps a name to rows of cells, or to the XML of its rows. */
export function workbook(sheets) {
  const cell = (value, column, line) => {
    const at = `r="${String.fromCharCode(65 + column)}${line}"`;
    return typeof value === 'number'
      ? `<c ${at}><v>${value}</v></c>`
      : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const rowsXml = (rows) =>
    rows
      .map(
        (cells, k) =>
          `<row r="${k + 1}">${cells.map((value, column) => cell(value, column, k + 1)).join('')}</row>`,
      )
      .join('');
  const each = (text) =>
    Object.keys(sheets)
      .map((name, k) => text(k + 1, name))
      .join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${OFFICE}/spreadsheetml/2006/main" xmlns:r="${OFFICE}/officeDocument/2006/relationships"><sheets>${each((k, name) => `<sheet name="${name}" sheetId="${k}" r:id="rId${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((k) => `<Relationship Id="rId${k}" Type="${OFFICE}/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet${k}.xml"/>`)}</Relationships>`,
  };
  Object.values(sheets).forEach((rows, k) => {
    parts[`xl/worksheets/sheet${k + 1}.xml`] =
      `<worksheet><sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData></worksheet>`;
  });
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
}

/** One polygon of one ring, which the format wants clockwise and closed. */
export function zippedShapefile(ring, prj) {
  const shp = Buffer.alloc(156 + 16 * ring.length);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1000, 28);
  shp.writeInt32LE(5, 32);
  shp.writeInt32BE(1, 100);
  shp.writeInt32BE((shp.length - 108) / 2, 104);
  shp.writeInt32LE(5, 108);
  shp.writeInt32LE(1, 144);
  shp.writeInt32LE(ring.length, 148);
  ring.flat().forEach((value, k) => shp.writeDoubleLE(value, 156 + 8 * k));
  return zipSync({ 'gis/site.shp': shp, ...(prj && { 'gis/site.prj': strToU8(prj) }) });
}

/** `rows` run from the north, and (west, north) is the outer corner. */
export function geoTiff(rows, [west, north], size, tags = {}) {
  const metadata = {
    width: rows[0].length,
    height: rows.length,
    BitsPerSample: [32],
    SampleFormat: [3],
    ModelPixelScale: [size, size, 0],
    ModelTiepoint: [0, 0, 0, west, north, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: 32613,
    ...tags,
  };
  return new Uint8Array(writeArrayBuffer(Float32Array.from(rows.flat()), metadata));
}
