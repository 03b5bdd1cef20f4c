// Lists the EPSG systems by the names that .prj files give them, from Esri's catalogue (Apache 2.0).
import { readFileSync, writeFileSync } from 'node:fs';

const TARGET = 'src-core/io/import/coordinates/catalogue.generated.ts';

const systems = ['geogcs', 'projcs']
  .map((kind) => readFileSync(`node_modules/@esri/proj-codes/pe_list_${kind}.json`, 'utf8'))
  .flatMap((text) => Object.values(JSON.parse(text))[0])
  .filter(({ authority }) => authority === 'EPSG');
const rows = systems.map(({ name, latestWkid, gcsWkid }) => [
  name,
  latestWkid,
  gcsWkid ?? latestWkid,
]);

writeFileSync(
  TARGET,
  `// Built by scripts/build-systems.js. Each row is a name, its code, and that of its geographic system.
export const CATALOGUE: [string, number, number][] = JSON.parse(${JSON.stringify(JSON.stringify(rows))});\n`,
);
