// The project's own ESLint configuration, on imports that are made up.
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint();

async function faultsOf(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages
    .filter(({ ruleId }) => ruleId === 'seepline/layers')
    .map(({ message }) => message);
}

it.each([
  ['src-core/flow/a.ts', "import { parseProject } from '../project/parse';"],
  ['src-core/flow/a.ts', "import type { Project } from '../project/schema';"],
  ['src-core/flow/a.ts', "type A = import('../project/schema').Project;"],
  ['src-core/flow/a.ts', "await import('../project/parse');"],
  ['src-core/flow/a.ts', "export * from '../../src-core/project/parse';"],
  ['src-core/geostat/kriging/a.ts', "import '../fitting/fit';"],
  ['src-core/geostat/mapping/a.ts', "import '../simulation/simulate';"],
  ['src-core/mlmc/a.ts', "import '../flow/flow-model';"],
  ['src-core/run/job/a.ts', "import '../../../src-workers/pool/run';"],
  ['src-workers/pool/a.ts', "import '../services/run-view';"],
  ['src-main/a.ts', "import '../src-renderer/main';"],
  ['src-renderer/A.svelte', "<script>import '../src-main/files';</script>"],
])('%s may not have: %s', async (file, code) => {
  expect(await faultsOf(file, code)).toEqual([expect.stringContaining('may not import')]);
});

it('a new folder must be given its place', async () => {
  expect(await faultsOf('src-core/extra/a.ts', "import '../base/errors';")).toEqual([
    expect.stringContaining('src-core/extra has no place'),
  ]);
});

it('a layer may import its own files, those before it, and packages', async () => {
  const code = "import './job'; import '../../flow/forcing'; import 'd3-array';";
  expect(await faultsOf('src-core/run/job/a.ts', code)).toEqual([]);
});
