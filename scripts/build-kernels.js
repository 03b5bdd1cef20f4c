// Compiles the AssemblyScript kernels into a TypeScript module, so that the core loads them
// without touching a file system or a network.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCE = 'src-core/numerics/assembly/index.ts';
const TARGET = 'src-core/numerics/kernels.generated.ts';
// Warning 112 is about passing v128 values to JavaScript; ours only pass between kernel files.
const FLAGS = '-O3 --noAssert --enable simd --runtime stub --importMemory --disableWarning 112';

const outputs = {};
const args = [SOURCE, '--outFile', 'kernels.wasm', '--bindings', 'esm', ...FLAGS.split(' ')];
const { error } = await asc.main(args, {
  stderr: process.stderr,
  writeFile: (name, contents) => (outputs[name] = contents),
});
if (error) throw error;

// The compiler's own declarations give the kernels' signatures, so that they cannot drift.
// A record is passed as its address.
const declarations = outputs['kernels.d.ts'].replace(/__Record\d+<\w+>/g, 'number');
const signatures = declarations.matchAll(/^export declare function (.*)$/gm);
const lines = [
  `// Built from ${SOURCE}.`,
  'export interface Kernels {',
  ...Array.from(signatures, ([, signature]) => `  ${signature}`),
  '}',
  `export const KERNELS_BASE64 = '${Buffer.from(outputs['kernels.wasm']).toString('base64')}';`,
];
writeFileSync(TARGET, `${lines.join('\n')}\n`);
