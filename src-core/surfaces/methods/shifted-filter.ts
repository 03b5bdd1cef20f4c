// The part of Yoon's (2001) scheme that lies on a grid of unit spacing, where the kernel's shift is rho.
// A stencil mu turns shifts of the kernel into a bell psi, and the filter undoes the blur of that bell.
import { radialProfile } from '../../geostat/covariance/radial-functions';
import type { GridShape } from '../../grid/grid';
import { hartleyLayout, HartleyTransform } from '../../numerics/hartley';
import { createScratch, laneOf, pairs, setLane } from '../../numerics/kernels';

/**
 * The transform of mu is a polynomial in the second differences p and q along each axis. It matches that of
 * the kernel's inverse, |t|^4 (1 + rho^2 |t|^2 / 4) / 8 pi, to the seventh order (equation 5.12).
 */
function stencilSymbol(p: number, q: number, rho: number): number {
  const both = p + q;
  return (both * (both + (p * p + q * q) / 6 + (rho * rho * both * both) / 4)) / (8 * Math.PI);
}

/** 1 up to half of `cutOff`, and from there smoothly down to 0 at it. */
function taper(frequency: number, cutOff: number): number {
  const share = Math.min(1, Math.max(0, (2 * frequency) / cutOff - 1));
  return 1 / (1 + Math.exp(1 / (1 - share) - 1 / share));
}

export interface FilterOptions {
  readonly rho: number;
  /** The filter's cut-off, in radians for each step of the grid. */
  readonly cutOff: number;
  /** The bells of so many nodes along each edge are left out, where the transform wraps round. */
  readonly rim: number;
}

/** For values at the nodes, the coefficient of the kernel at each. Both sides must suit the FFT. */
export function kernelCoefficients(
  values: Float64Array,
  { nx, ny }: GridShape,
  { rho, cutOff, rim }: FilterOptions,
): Float64Array {
  const torus = { width: nx, height: ny };
  const workspace = createScratch({ ...hartleyLayout(torus), data: pairs(nx * ny) });
  const transform = new HartleyTransform(torus, workspace);
  const convolve = (
    source: Float64Array,
    symbol: (s: number, t: number) => number,
  ): Float64Array => {
    const frequency = (k: number, length: number): number =>
      (2 * Math.PI * Math.min(k, length - k)) / length;
    setLane(workspace.data, 0, source);
    transform.apply(workspace.data);
    const spectrum = laneOf(workspace.data, 0).map(
      (value, k) =>
        (value * symbol(frequency(k % nx, nx), frequency(Math.floor(k / nx), ny))) / (nx * ny),
    );
    setLane(workspace.data, 0, spectrum);
    transform.apply(workspace.data);
    return laneOf(workspace.data, 0);
  };
  const stencil = (s: number, t: number): number =>
    stencilSymbol(2 - 2 * Math.cos(s), 2 - 2 * Math.cos(t), rho);
  // The kernel's transform is 4 pi z^2 K_2(z) / |t|^4 with z = rho |t|, and z^2 K_2(z) / 2 is a Matérn correlation.
  const bessel = radialProfile({ model: 'matern', smoothness: 2 });
  const bell = (s: number, t: number): number => {
    const squared = s * s + t * t;
    return squared === 0
      ? 1
      : (stencil(s, t) * 8 * Math.PI * bessel(rho * Math.sqrt(squared))) / squared ** 2;
  };

  const sharpened = convolve(values, (s, t) => (taper(s, cutOff) * taper(t, cutOff)) / bell(s, t));
  const isKept = (k: number, length: number): boolean => k >= rim && k < length - rim;
  return convolve(
    sharpened.map((value, k) => (isKept(k % nx, nx) && isKept(Math.floor(k / nx), ny) ? value : 0)),
    stencil,
  );
}
