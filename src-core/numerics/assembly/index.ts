// The WebAssembly kernels. Arguments of type usize are byte addresses in the imported memory.
// A "pair" is one v128 of two float64 lanes, which hold two separate realisations.
export { fillNormals, fillRandomWords } from './random';
export { hartley } from './hartley';
export { convolve, gramMatrix, projectNoise, scaleNoise, subtractBasis } from './conditioning';
export { backSubstitute, factorise, forwardSubstitute } from './elimination';
export { assembleConductances, balanceCells, setResistivities } from './darcy';
