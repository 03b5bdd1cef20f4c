// Bundles the library's type declarations into one file.
import { build } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';

await build({
  input: 'src-main/library.ts',
  external: /^[^./]/,
  plugins: [dts({ tsconfig: 'src-main/tsconfig.json', emitDtsOnly: true })],
  checks: { pluginTimings: false },
  output: { dir: 'out' },
});
