import { createWorkspace, float32, roundUp } from '../../src-core/numerics/kernels';
import { fillNormals, RANDOM_LAYOUT } from '../../src-core/numerics/random';

export function normals(count, seed, stream = 0, draw = 0, part = 0) {
  const workspace = createWorkspace({ ...RANDOM_LAYOUT, values: float32(roundUp(count, 16)) });
  fillNormals(workspace, workspace.values, { seed, stream }, draw, part);
  return Float64Array.from(workspace.values.subarray(0, count));
}
