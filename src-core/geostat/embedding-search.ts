// Enlarges the torus until the embedding is exact (Wood and Chan 1994), or settles for the best
// approximation that is affordable.
import type { GridShape } from '../flow/grid';
import { boxHeight, boxWidth } from '../geometry/polygon';
import { nextFastLength, type Torus } from '../numerics/hartley';
import { doWindowsSuit, fitWindows, type Windows } from './borehole-windows';
import { Circulant, measureClipping, type Clipping } from './circulant';
import { Embedding } from './embedding';
import { candidateExtensions, torusArea, type Extension } from './extension';
import type { FieldModel } from './field-model';
import { createLattice, type Lattice, type Support } from './lattice';

/** Shares of the sill within which the quadrature and the float32 weights can be trusted. */
const EXACT_CLIPPING = 1e-8;
const EXACT_REMAINDER = 1e-6;

/** Past this many times the domain's area, an approximation this good is preferred to growing. */
const COMFORTABLE_AREA = 64;
const GOOD_ENOUGH = 1e-5;
const LARGEST_AREA = 256;
/** A grid finer than the probe may need a larger torus, up to this factor. */
const LARGEST_STEP_UP = 2.5;
const PROBE_CELLS = 1024;
/** Torus nodes times boreholes, below which rows of K are cheaper than windows. */
const WINDOWS_PAY = 8e6;
const WINDOW_TRIALS = 3;

/** The outcome of a search on a small grid, from which every other grid starts. Plain data. */
export interface EmbeddingPlan {
  /** An index into the model's candidate extensions. */
  readonly candidate: number;
  readonly isExact: boolean;
  /** The torus's area over the domain's. */
  readonly areaRatio: number;
  /** Boreholes get windows on lattices of at least this many cells. Without it, on none. */
  readonly windowsFrom?: number;
}

export interface EmbeddingChoice extends EmbeddingPlan {
  readonly kind: Extension['kind'];
  readonly embedding: Embedding;
  readonly clipping: Clipping;
}

interface Trial {
  readonly candidate: number;
  readonly circulant: Circulant;
  readonly eigenvalues: Float64Array;
  readonly clipping: Clipping;
}

export function planEmbedding(
  model: FieldModel,
  shape: GridShape,
  support: Support,
): EmbeddingPlan {
  const shrink = Math.sqrt(PROBE_CELLS / (shape.nx * shape.ny));
  const probe = { nx: Math.ceil(shape.nx * shrink), ny: Math.ceil(shape.ny * shrink) };
  const lattice = createLattice(model.domain, probe, support);
  const basis = new Float64Array(probe.nx * probe.ny * model.kriging.size);
  const { candidate, isExact, areaRatio } = new Search(model, lattice, basis, 1).run(
    0,
    LARGEST_AREA,
  );
  const windowsFrom = isExact ? leastCellsForWindows(model, shape, support, areaRatio) : undefined;
  return { candidate, isExact, areaRatio, ...(windowsFrom && { windowsFrom }) };
}

/** Tries the first few halvings of the cells at which windows would pay. Finer cells suit them better. */
function leastCellsForWindows(
  model: FieldModel,
  { nx, ny }: GridShape,
  support: Support,
  areaRatio: number,
): number | undefined {
  if (model.nearCount === 0) return undefined;
  const first = Math.max(
    0,
    Math.ceil(Math.log2(WINDOWS_PAY / (nx * ny * areaRatio * model.nearCount)) / 2),
  );
  for (let level = first; level < first + WINDOW_TRIALS; level++) {
    const shape = { nx: nx * 2 ** level, ny: ny * 2 ** level };
    if (doWindowsSuit(model.covariance, createLattice(model.domain, shape, support)))
      return shape.nx * shape.ny;
  }
  return undefined;
}

export function hasWindows(
  { windowsFrom = Infinity }: EmbeddingPlan,
  { nx, ny }: GridShape,
): boolean {
  return nx * ny >= windowsFrom;
}

/**
 * Embeds a lattice, and writes R12 into `basis`. Nested lattices pass how many times finer they
 * are than the coarsest, so that an approximate embedding has one period, and one law, on them all.
 */
export function embed(
  model: FieldModel,
  lattice: Lattice,
  plan: EmbeddingPlan,
  basis: Float64Array,
  refinement: number,
): EmbeddingChoice {
  const windows = hasWindows(plan, lattice) ? fitWindows(model, lattice, basis) : undefined;
  const search = new Search(model, lattice, basis, plan.isExact ? 1 : refinement, windows);
  return search.run(plan.candidate, plan.areaRatio * (plan.isExact ? LARGEST_STEP_UP : 1));
}

class Search {
  private readonly extensions: readonly Extension[];

  constructor(
    private readonly model: FieldModel,
    private readonly lattice: Lattice,
    private readonly basis: Float64Array,
    private readonly granularity: number,
    private readonly windows: Windows = new Map(),
  ) {
    this.extensions = candidateExtensions(model.covariance, model.region);
  }

  run(first: number, largestArea: number): EmbeddingChoice {
    const { variance } = this.model.covariance;
    let best = { candidate: first, error: Infinity };
    for (let candidate = first; candidate < this.extensions.length; candidate++) {
      const area = this.areaRatio(candidate);
      const isGoodEnough = area > COMFORTABLE_AREA && best.error <= GOOD_ENOUGH * variance;
      if (candidate > first && (area > largestArea || isGoodEnough)) break;

      const trial = this.tryEigenvalues(candidate);
      let error = trial.clipping.clippedVariance;
      if (error <= EXACT_CLIPPING * variance) {
        let choice = this.addBoreholes(trial, this.windows);
        // Two boreholes that all but coincide can magnify the windows' small errors.
        if (!choice.isExact && this.windows.size > 0) choice = this.addBoreholes(trial);
        if (choice.isExact) return choice;
        error = choice.embedding.remainder.misfit;
      }
      if (error < best.error) best = { candidate, error };
    }
    return this.addBoreholes(this.tryEigenvalues(best.candidate));
  }

  private areaRatio(candidate: number): number {
    const { domain } = this.model;
    return torusArea(this.extensions[candidate]) / (boxWidth(domain) * boxHeight(domain));
  }

  private torusFor({ period }: Extension): Torus {
    const { granularity } = this;
    const nodes = (cells: number): number =>
      granularity * nextFastLength((cells * (1 - 1e-12)) / granularity);
    return { width: nodes(period.x / this.lattice.dx), height: nodes(period.y / this.lattice.dy) };
  }

  private tryEigenvalues(candidate: number): Trial {
    const extension = this.extensions[candidate];
    const torus = this.torusFor(extension);
    const circulant = new Circulant(this.model.covariance, extension, this.lattice, torus);
    const eigenvalues = circulant.eigenvalues();
    return { candidate, circulant, eigenvalues, clipping: measureClipping(eigenvalues) };
  }

  private addBoreholes(
    { candidate, circulant, eigenvalues, clipping }: Trial,
    windows: Windows = new Map(),
  ): EmbeddingChoice {
    const { variance } = this.model.covariance;
    const embedding = new Embedding(
      this.model,
      this.lattice,
      circulant,
      eigenvalues,
      this.basis,
      windows,
    );
    const isExact =
      clipping.clippedVariance <= EXACT_CLIPPING * variance &&
      embedding.remainder.misfit <= EXACT_REMAINDER * variance;
    const { kind } = this.extensions[candidate];
    return { candidate, isExact, areaRatio: this.areaRatio(candidate), kind, embedding, clipping };
  }
}
