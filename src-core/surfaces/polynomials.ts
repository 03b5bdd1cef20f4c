// Polynomials on the plane, and spherical harmonics, in one form that is well conditioned on any patch.
// With (u, v) along the ground and w the squared chord from the patch's centre, the terms are the real and
// imaginary parts of T_k(w) (u + i v)^m. The degree is 2k + m on the plane, and k + m on the sphere.
import { max } from 'd3-array';
import { squaredChord, type Geometry, type Place } from './geometry';

export type Terms = (place: Place) => number[];

/** Two unit vectors along the ground. */
function axesAt({ isSphere }: Geometry, { x, y, z }: Place): [Place, Place] {
  const radius = Math.hypot(x, y);
  if (!isSphere || radius === 0)
    return [
      { x: 1, y: 0, z: 0 },
      { x: 0, y: 1, z: 0 },
    ];
  return [
    { x: -y / radius, y: x / radius, z: 0 },
    { x: (-z * x) / radius, y: (-z * y) / radius, z: radius },
  ];
}

/** Scaled to suit the `patch` around `centre`. A degree of -1 has no terms. */
export function polynomialTerms(
  geometry: Geometry,
  degree: number,
  centre: Place,
  patch: readonly Place[],
): Terms {
  const widest = max(patch, (place) => squaredChord(place, centre)) || 1;
  const radius = Math.sqrt(geometry.isSphere ? Math.min(1, widest) : widest);
  const axes = axesAt(geometry, centre);
  const step = geometry.isSphere ? 1 : 2;
  return (place) => {
    const [u, v] = axes.map(
      ({ x, y, z }) =>
        (x * (place.x - centre.x) + y * (place.y - centre.y) + z * (place.z - centre.z)) / radius,
    );
    const w = (2 * squaredChord(place, centre)) / widest - 1;
    const terms: number[] = [];
    for (let m = 0, real = 1, imaginary = 0; m <= degree; m++) {
      for (let k = 0, chebyshev = 1, before = w; step * k + m <= degree; k++) {
        terms.push(chebyshev * real);
        if (m > 0) terms.push(chebyshev * imaginary);
        [chebyshev, before] = [2 * w * chebyshev - before, chebyshev];
      }
      [real, imaginary] = [real * u - imaginary * v, real * v + imaginary * u];
    }
    return terms;
  };
}
