// A randomised factor Z of a covariance, Q ~ Z^T Z, whose rows are its principal components, each times
// its standard deviation (Kitanidis and Lee 2014, section 4; Halko, Martinsson and Tropp 2011).
//
// It grows a block at a time, each from what the earlier ones leave. A block is a Nystrom
// approximation, so Q - Z^T Z is always a covariance itself: that of the rough part of the field.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { Matrix } from '../numerics/dense';
import { combinations, innerProducts } from '../numerics/products';
import { drawNormals } from '../numerics/random';
import { FIXED_SEED, STREAMS } from '../numerics/streams';
import type { DeflatedCovariance } from './pcga-operators';

const BLOCK = 48;
/** The last few directions that random vectors find are poor, so this many more are drawn and dropped. */
const OVERSAMPLING = 16;
/** Directions that hold less than this share of the first one's variance are rounding. */
const ROUNDING = 1e-13;
const STREAM = { seed: FIXED_SEED, stream: STREAMS.principalComponents };

export class LowRankPrior {
  private readonly components: Float64Array[] = [];
  /** Whether the covariance has no more components to give. */
  private isComplete = false;
  private draws = 0;
  private largestVariance = 0;

  constructor(
    private readonly cells: number,
    private readonly deflated: DeflatedCovariance,
  ) {}

  /** The first `rank` rows of Z, or all of them if there are fewer. */
  async first(rank: number): Promise<Matrix> {
    while (this.components.length < rank && !this.isComplete) {
      const wanted = Math.min(BLOCK, rank - this.components.length);
      const block = (await this.nextBlock(wanted + OVERSAMPLING)).slice(0, wanted);
      this.isComplete = block.length === 0;
      this.components.push(...block);
      this.deflated.deflate(block);
    }
    return this.components.slice(0, rank);
  }

  /** The largest come first. */
  private async nextBlock(count: number): Promise<Matrix> {
    const noise = Array.from({ length: count }, () =>
      drawNormals(this.cells, STREAM, this.draws++),
    );
    const sketch = await this.deflated.multiply(noise);
    const basis = rotated(sketch, innerProducts(sketch, sketch), 0).rows;
    const products = await this.deflated.multiply(basis);
    const floor = ROUNDING * this.largestVariance;
    const { rows: factor, largest } = rotated(products, innerProducts(basis, products), floor);
    this.largestVariance = Math.max(this.largestVariance, largest);
    const axes = eigenpairs(innerProducts(factor, factor)).map(({ vector }) => vector);
    return factor.length > 0 ? combinations(axes, factor) : [];
  }
}

/** G^(-1/2) times `rows`, in the eigenvectors of G, less those whose eigenvalues are lost in rounding. */
function rotated(rows: Matrix, gram: Matrix, floor: number): { rows: Matrix; largest: number } {
  const pairs = eigenpairs(gram);
  const largest = pairs.at(0)?.value ?? 0;
  const weights = pairs
    .filter(({ value }) => value > Math.max(floor, ROUNDING * largest))
    .map(({ value, vector }) => vector.map((entry) => entry / Math.sqrt(value)));
  return { rows: weights.length > 0 ? combinations(weights, rows) : [], largest };
}

function eigenpairs(symmetric: Matrix): { value: number; vector: Float64Array }[] {
  if (symmetric.length === 0) return [];
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition([...symmetric], {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, k) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(k)) }))
    .toSorted((a, b) => b.value - a.value);
}
