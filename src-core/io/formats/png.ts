/** The signature and the IHDR chunk, which come first in every PNG. */
const HEAD_BYTES = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** Adds a pHYs chunk, so that a word processor places the picture at its intended size. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const chunk = Uint8Array.of(
    0,
    0,
    0,
    9,
    ...[...'pHYs'].map((letter) => letter.charCodeAt(0)),
    ...new Uint8Array(8),
    1,
    0,
    0,
    0,
    0,
  );
  const view = new DataView(chunk.buffer);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  view.setInt32(17, crc32(chunk.subarray(4, 17)));
  const result = new Uint8Array(png.length + chunk.length);
  result.set(png.subarray(0, HEAD_BYTES));
  result.set(chunk, HEAD_BYTES);
  result.set(png.subarray(HEAD_BYTES), HEAD_BYTES + chunk.length);
  return result;
}
