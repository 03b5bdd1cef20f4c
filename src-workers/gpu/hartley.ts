// The two-dimensional Hartley transform of every layer, by Stockham's passes along each axis. It is the
// FFT of real data, which suits kernels that give one real number each.
import type { Torus } from '../../src-core/numerics/hartley';
import type { Device, DeviceArray } from './device';
import { AXES, kernel } from './kernel';

const RADICES = [4, 2, 3, 5];

/**
 * Scales by the amplitudes. It also mixes each value with its mirror images, which turns the product
 * of two transforms, cas a cas b, into the true one, cas(a + b).
 */
const SCALE_AND_FOLD = kernel(
  'a, amplitudes',
  8,
  `const u = i > 0 ? this.output.x - i : 0;
   const v = j > 0 ? this.output.y - j : 0;
   return 0.5 * (
     a[k][j][i] * amplitudes[0][j][i] + a[k][j][u] * amplitudes[0][j][u] +
     a[k][v][i] * amplitudes[0][v][i] - a[k][v][u] * amplitudes[0][v][u]);`,
);

/**
 * Joins transforms of length `done`, `radix` at a time, into `count` longer ones. Frequency f of
 * transform q lies at f count + q. The halves keep each floor exact where division is not.
 */
const PASSES = AXES.map(({ along, at }) =>
  kernel(
    'a, twiddles, radix, done, count',
    (radix) => 4 * (radix - 1),
    `const frequency = Math.floor((${along} + 0.5) / count);
     const q = ${along} - frequency * count;
     const f = frequency - done * Math.floor((frequency + 0.5) / done);
     const direct = f * radix * count + q;
     const mirrored = (f > 0 ? done - f : 0) * radix * count + q;
     let sum = ${at('a[k]', 'direct')};
     for (let part = 1; part < radix; part++) {
       const offset = count * part;
       const turn = frequency * offset;
       sum += ${at('a[k]', 'direct + offset')} * twiddles[0][0][turn];
       sum += ${at('a[k]', 'mirrored + offset')} * twiddles[1][0][turn];
     }
     return sum;`,
  ),
);

/** Cosines, then sines, for as many turns as a pass can reach. A device's own are too inexact. */
function uploadTwiddles(device: Device, length: number): Promise<DeviceArray> {
  const entries = Math.max(...RADICES) * length;
  const table = new Float32Array(2 * entries).map((_, k) =>
    (k < entries ? Math.cos : Math.sin)((2 * Math.PI * k) / length),
  );
  return device.upload(table, [entries, 1, 2]);
}

export class DeviceHartley {
  private constructor(
    private readonly device: Device,
    private readonly amplitudes: DeviceArray,
    private readonly twiddles: readonly DeviceArray[],
  ) {}

  static async create(
    device: Device,
    { width, height }: Torus,
    amplitudes: Float32Array,
  ): Promise<DeviceHartley> {
    const twiddles = [await uploadTwiddles(device, width), await uploadTwiddles(device, height)];
    return new DeviceHartley(device, await device.upload(amplitudes, [width, height, 1]), twiddles);
  }

  /** H (amplitudes a), as far as these many columns and rows. */
  async apply(
    a: DeviceArray,
    kept: readonly [columns: number, rows: number],
  ): Promise<DeviceArray> {
    const { device } = this;
    let data = await device.run(SCALE_AND_FOLD, a.shape, a, this.amplitudes);
    for (const { index } of AXES) {
      const length = a.shape[index];
      for (let done = 1; done < length;) {
        const radix = RADICES.find((factor) => (length / done) % factor === 0);
        if (!radix) throw new RangeError(`no FFT of length ${length}`);
        const count = length / done / radix;
        const shape: [number, number, number] = [...data.shape];
        if (count === 1) shape[index] = kept[index];
        const next = await device.run(
          PASSES[index],
          shape,
          data,
          this.twiddles[index],
          radix,
          done,
          count,
        );
        device.free(data);
        [data, done] = [next, done * radix];
      }
    }
    return data;
  }
}
