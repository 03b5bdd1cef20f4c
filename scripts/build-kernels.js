// Compiles the AssemblyScript kernels into a TypeScript module, so that the core loads them
// without touching a file system or a network.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCE = 'src-core/numerics/assembly/index.ts';
const TARGET = 'src-core/numerics/kernels.generated.ts';
// Warning 112 is about passing v128 values to JavaScript; ours only pass between kernel files.
const FLAGS = '--noAssert --enable simd --runtime stub --importMemory --disableWarning 112';

async function compile(flags) {
  const outputs = {};
  const { error } = await asc.main([SOURCE, '--outFile', 'kernels.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (name, contents) => (outputs[name] = contents),
  });
  if (error) throw error;
  return outputs;
}

const binary = (await compile(`-O3 ${FLAGS}`))['kernels.wasm'];

// The compiler's own declarations give the kernels' signatures, so that they cannot drift.
// Bindings add a runtime to the binary, so they are compiled apart. A record passes as its address.
const bindings = await compile(`--bindings esm ${FLAGS}`);
const declarations = bindings['kernels.d.ts'].replace(/__Record\d+<\w+>/g, 'number');
const signatures = declarations.matchAll(/^export declare function (.*)$/gm);
const lines = [
  `// Built from ${SOURCE}.`,
  'export interface Kernels {',
  ...Array.from(signatures, ([, signature]) => `  ${signature}`),
  '}',
  `export const KERNELS_BASE64 = '${Buffer.from(binary).toString('base64')}';`,
];
writeFileSync(TARGET, `${lines.join('\n')}\n`);
