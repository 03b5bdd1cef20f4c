// Puts the fonts, tools and tables that figures and exports need beside the built app, where the window
// and the command line both find them, and draws the installers' icon.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync, inflateSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const TARGET = 'out/renderer/resources';
const COPIED = {
  'regular.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  'bold.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf',
  'subset.wasm': 'harfbuzzjs/dist/harfbuzz-subset.wasm',
  'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
  'LICENSE-DejaVu.txt': 'dejavu-fonts-ttf/LICENSE',
  'LICENSE-Noto.txt': '@fontsource/noto-sans-sc/LICENSE',
  'LICENSE-Unifont.txt': '@fontsource/unifont/LICENSE',
};
const UNPACKED = {
  'han.ttf': '@fontsource/noto-sans-sc/files/noto-sans-sc-chinese-simplified-400-normal.woff',
  'hangul.ttf': '@fontsource/noto-sans-kr/files/noto-sans-kr-korean-400-normal.woff',
  'other.ttf': '@fontsource/unifont/files/unifont-latin-400-normal.woff',
};

/** A WOFF file is an OpenType font with each table deflated (W3C, WOFF File Format 1.0). */
function unpackWoff(woff) {
  const count = woff.readUInt16BE(12);
  const font = Buffer.alloc(woff.readUInt32BE(16));
  const power = Math.floor(Math.log2(count));
  woff.copy(font, 0, 4, 8);
  [count, 16 << power, power, 16 * count - (16 << power)].forEach((value, k) =>
    font.writeUInt16BE(value, 4 + 2 * k),
  );
  let offset = 12 + 16 * count;
  for (let table = 0; table < count; table++) {
    const [tag, start, packed, length, checksum] = [0, 4, 8, 12, 16].map((at) =>
      woff.readUInt32BE(44 + 20 * table + at),
    );
    const data = woff.subarray(start, start + packed);
    (packed < length ? inflateSync(data) : data).copy(font, offset);
    [tag, checksum, offset, length].forEach((value, k) =>
      font.writeUInt32BE(value, 12 + 16 * table + 4 * k),
    );
    offset += 4 * Math.ceil(length / 4);
  }
  return font;
}

mkdirSync(TARGET, { recursive: true });
for (const [name, source] of Object.entries(COPIED))
  copyFileSync(`node_modules/${source}`, `${TARGET}/${name}`);
for (const [name, source] of Object.entries(UNPACKED)) {
  writeFileSync(`${TARGET}/${name}`, unpackWoff(readFileSync(`node_modules/${source}`)));
}

await initWasm(readFileSync(`${TARGET}/resvg.wasm`));
const icon = new Resvg(readFileSync('resources/icons/seepline.svg'), {
  fitTo: { mode: 'width', value: 1024 },
});
writeFileSync('out/icon.png', icon.render().asPng());

// Esri's WKT for each projected EPSG code (Apache 2.0).
const { ProjectedCoordinateSystems: systems } = JSON.parse(
  readFileSync('node_modules/@esri/proj-codes/pe_list_projcs.json', 'utf8'),
);
const byCode = systems.flatMap(({ wkid, latestWkid, wkt }) => [
  [wkid, wkt],
  [latestWkid, wkt],
]);
writeFileSync(`${TARGET}/systems.bin`, gzipSync(JSON.stringify(Object.fromEntries(byCode))));
