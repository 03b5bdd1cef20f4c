// The WebAssembly kernels. Arguments of type usize are byte addresses in the imported memory.
// Lanes hold separate realisations. A "pair" is one v128 of two float64 lanes, a "quad" is one of
// four float32 lanes, and a "wide quad" is two pairs.
// Hot loops test at their ends. V8 hoists nothing out of one that tests first, and builds each vector constant anew.
export { fillNormals, fillRandomWords } from './random';
export { hartleyPairs, hartleyQuads } from './hartley';
export { evaluatePoints, evaluateRow, sumOverPoints } from './covariance';
export { averageAround, correctNearField } from './cell-average';
export { averageBlocks, fillBlockCovariances, takeEvenPart, wrapTable } from './tables';
export { gatherProducts, multiplyBand, scatterProducts, sumRowProducts } from './bands';
export { writeGaussianRoot } from './gaussian-roots';
export { convolve } from './stencil';
export { addBlockAverages, gatherWindow, scaleQuads, scatterWindow } from './torus';
export { addProduct, gramMatrix, subtractProduct } from './products';
export { bringLargestForward, eliminateColumn, solveLower, solveLowerTransposed } from './cholesky';
export { subtractCombinations, subtractRowProducts } from './row-products';
export { analyseGrid, writePlan } from './fronts';
export { backSubstitute, factorise, forwardSubstitute } from './elimination';
export {
  assembleConductances,
  balanceCells,
  copyInnerCells,
  setResistivities,
  startGains,
} from './darcy';
export { applyCrossFlows, assembleGeometric, relaxCrossFlows, rootConductances } from './upscaled';
export {
  addFlowChanges,
  differentiateFaces,
  saturateFaces,
  setThicknesses,
  stepPotentials,
} from './water-table';
export { addWaves, tabulateWaves } from './waves';
