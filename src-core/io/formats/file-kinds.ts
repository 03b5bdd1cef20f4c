// Names a file that cannot be read for what it is, with the way out.
import { InputError } from '../../base/errors';

const TO_CSV = 'Save it as CSV or .xlsx.';
const KINDS: readonly (readonly [signature: RegExp, message: string])[] = [
  [/^%PDF/, 'this is a PDF. Copy its table into a spreadsheet, and save that as CSV.'],
  [/^AC10\d\d/, 'this is an AutoCAD DWG drawing. Save it as DXF.'],
  [/^AutoCAD Binary DXF/, 'this is a binary DXF. Save it as an ASCII one.'],
  [/^.{4}Standard (Jet|ACE) DB/s, `this is an Access database. Export its table. ${TO_CSV}`],
  [
    /^(\x89PNG|\xff\xd8\xff|GIF8|BM.{4}\0{4})/s,
    'this is a picture, and no table. With its world file, it can be the backdrop of the map.',
  ],
  [
    /^(II[*+]\0|MM\0[*+])/,
    'this is a TIFF, and no table. Attach it as a surface, or use it as the backdrop.',
  ],
  [/^(DS(RB|BB|AA)|\s*ncols\s+\d)/i, 'this is a grid, and no table. Attach it as a surface.'],
  [
    /^(CDF[^\w\s,;]|\x89HDF)/,
    'this is a NetCDF or HDF file. Convert it to GeoTIFF, or its table to CSV.',
  ],
  [/^(.\x8b|Rar!|7z\xbc\xaf|BZh\d)/s, 'this is a compressed archive. Unpack it first.'],
  [/^\{\\rtf/, `this is a word processor's document. Copy its table into a spreadsheet. ${TO_CSV}`],
  [/^PAR1/, `this is a Parquet file. ${TO_CSV}`],
  [
    /^\s*(<!doctype html|<html)/i,
    `this is a web page, perhaps one that a download gave in place of the data. If it holds a table, open it in a spreadsheet. ${TO_CSV}`,
  ],
  [/^\s*(<\?xml[^>]*>\s*)?<gpx/i, 'this is a GPX file. Convert it to KML or GeoJSON.'],
  [/^\s*<\?xml/, 'this is XML, but not KML. Convert it to GeoJSON or CSV.'],
  [/^\s*~V/, 'this is a LAS log of one borehole. Seepline needs a table with a row for each.'],
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, `this is an OpenDocument file. ${TO_CSV}`],
];

/** The first bytes, one character each. */
export function headOf(bytes: Uint8Array, length: number = 200): string {
  return String.fromCharCode(...bytes.subarray(0, length)).replace(/^\xef\xbb\xbf/, '');
}

export function refuseOtherKinds(bytes: Uint8Array): void {
  const head = headOf(bytes);
  const known = KINDS.find(([signature]) => signature.test(head));
  if (known) throw new InputError(known[1]);
}
