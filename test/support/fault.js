// Loaded into the command line with --import. It strikes halfway through the writing of any file whose name
// holds $FAULT_FILE: it kills the process, or with $FAULT_CODE fails as a disk does.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { FAULT_FILE, FAULT_CODE } = process.env;
const { writeFileSync } = fs;

fs.writeFileSync = (path, contents, options) => {
  if (!String(path).includes(FAULT_FILE)) return writeFileSync(path, contents, options);
  writeFileSync(path, contents.slice(0, contents.length / 2));
  if (!FAULT_CODE) process.kill(process.pid, 'SIGKILL');
  throw Object.assign(new Error(FAULT_CODE), { code: FAULT_CODE });
};
syncBuiltinESMExports();
