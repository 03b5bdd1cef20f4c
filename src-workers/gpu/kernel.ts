// gpu.js compiles a kernel from its source text, so kernels are kept as text, where no minifier can
// change them. Each gives the value at column i, row j and layer k of its output, and reads a[k][j][i].
// Sizes are arguments, so one compiled kernel serves every grid.

export type Shape = readonly [columns: number, rows: number, layers: number];

export interface Kernel {
  readonly source: string;
  /** Roughly, the additions, multiplications and divisions for one value, given its number arguments. */
  flops(...numbers: number[]): number;
}

export function kernel(parameters: string, flops: number | Kernel['flops'], body: string): Kernel {
  return {
    source: `function (${parameters}) {
      const i = this.thread.x;
      const j = this.thread.y;
      const k = this.thread.z;
      ${body}
    }`,
    flops: typeof flops === 'number' ? () => flops : flops,
  };
}

/** Lets one text serve along either axis. */
export interface Axis {
  /** 0 for x, and 1 for y. */
  readonly index: 0 | 1;
  /** The names of the thread's place along the axis and across it, and of the output's length that way. */
  readonly along: string;
  readonly across: string;
  readonly length: string;
  readonly breadth: string;
  /** An element of one layer of an array. */
  at(layer: string, along: string, across?: string): string;
}

export const AXES: readonly [Axis, Axis] = [
  {
    index: 0,
    along: 'i',
    across: 'j',
    length: 'this.output.x',
    breadth: 'this.output.y',
    at: (layer, along, across = 'j') => `${layer}[${across}][${along}]`,
  },
  {
    index: 1,
    along: 'j',
    across: 'i',
    length: 'this.output.y',
    breadth: 'this.output.x',
    at: (layer, along, across = 'i') => `${layer}[${along}][${across}]`,
  },
];
