// Compiles the AssemblyScript kernels into a TypeScript module, so that the core loads them
// without touching a file system or a network.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCE = 'src-core/numerics/assembly/index.ts';
const TARGET = 'src-core/numerics/kernels.generated.ts';
// Warning 112 is about passing v128 values to JavaScript; ours only pass between kernel files.
const FLAGS = '-O3 --noAssert --enable simd --runtime stub --importMemory --disableWarning 112';

let binary;
const { error } = await asc.main([SOURCE, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')], {
  stderr: process.stderr,
  writeFile: (_name, contents) => (binary = contents),
});
if (error) throw error;

const base64 = Buffer.from(binary).toString('base64');
writeFileSync(TARGET, `// Built from ${SOURCE}.\nexport const KERNELS_BASE64 =\n  '${base64}';\n`);
