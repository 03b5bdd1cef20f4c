// Enlarges the torus until the embedding is exact (Wood and Chan 1994), or settles for the best
// approximation that is affordable.
import { everyCell, type Blocks } from '../../grid/blocks';
import { boxHeight, boxWidth } from '../../grid/geometry';
import type { GridShape } from '../../grid/grid';
import { createLattice, type Lattice, type Support } from '../../grid/lattice';
import { nextFastLength, type Torus } from '../../numerics/hartley';
import { Circulant, measureClipping, type Clipping } from '../covariance/circulant';
import { candidateExtensions, torusArea, type Extension } from '../covariance/extension';
import type { Measurement } from '../covariance/measurement';
import type { FieldModel } from '../kriging/field-model';
import { WINDOW_WIDTH, WindowKriging } from './borehole-windows';
import { chooseCoupling, type BoreholeCoupling } from './conditioning';
import { Embedding } from './embedding';
import { EXACT_CLIPPING, EXACT_MISFIT } from './exactness';

/** Past this many times the domain's area, an approximation this good is preferred to growing. */
const COMFORTABLE_AREA = 64;
const GOOD_ENOUGH = 1e-5;
const LARGEST_AREA = 256;
/** A grid finer than the probe may need a larger torus, up to this factor. */
const LARGEST_STEP_UP = 2.5;
const PROBE_CELLS = 1024;
const PROBE_BOREHOLES = 8;

/** The outcome of a search on a small grid, from which every other grid starts. Plain data. */
export interface EmbeddingPlan {
  /** An index into the model's candidate extensions. */
  readonly candidate: number;
  readonly isExact: boolean;
  /** The torus's area over the domain's. */
  readonly areaRatio: number;
}

export interface EmbeddingChoice extends EmbeddingPlan {
  readonly kind: Extension['kind'];
  readonly embedding: Embedding;
  readonly clipping: Clipping;
  /** The largest error in a borehole's covariance with another borehole, or with a cell. */
  readonly misfit: number;
}

interface Trial {
  readonly candidate: number;
  readonly coupling: BoreholeCoupling;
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
  // The last of the near boreholes are those that lie furthest out.
  const boreholes = model.sampled.points.slice(-PROBE_BOREHOLES);
  const search = new Search(model, lattice, everyCell(probe), boreholes, 1);
  const { candidate, isExact, areaRatio } = search.run(0, LARGEST_AREA);
  return { candidate, isExact, areaRatio };
}

/**
 * Nested lattices pass how many times finer they are than the coarsest, so that an approximate
 * embedding has one period, and one law, on them all.
 */
export function embed(
  model: FieldModel,
  lattice: Lattice,
  blocks: Blocks,
  plan: EmbeddingPlan,
  refinement: number,
): EmbeddingChoice {
  const granularity = plan.isExact ? 1 : refinement;
  const search = new Search(model, lattice, blocks, model.sampled.points, granularity);
  return search.run(plan.candidate, plan.areaRatio * (plan.isExact ? LARGEST_STEP_UP : 1));
}

class Search {
  private readonly extensions: readonly Extension[];

  constructor(
    private readonly model: FieldModel,
    private readonly lattice: Lattice,
    private readonly blocks: Blocks,
    private readonly boreholes: readonly Measurement[],
    private readonly granularity: number,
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
        const choice = this.addBoreholes(trial);
        // A larger torus would not help the windows.
        if (choice.isExact || trial.coupling === 'windows') return choice;
        error = choice.misfit;
      }
      if (error < best.error) best = { candidate, error };
    }
    return this.addBoreholes(this.tryEigenvalues(best.candidate));
  }

  private areaRatio(candidate: number): number {
    const { domain } = this.model;
    return torusArea(this.extensions[candidate]) / (boxWidth(domain) * boxHeight(domain));
  }

  private torusFor({ period }: Extension, coupling: BoreholeCoupling): Torus {
    const { granularity, lattice } = this;
    const { region } = this.model;
    // Windows on opposite edges of the region must not run into each other.
    const margin = coupling === 'rows' ? 0 : WINDOW_WIDTH + 2;
    const nodes = (period: number, span: number, step: number): number => {
      const least = Math.max(period / step, span / step + margin);
      return granularity * nextFastLength((least * (1 - 1e-12)) / granularity);
    };
    return {
      width: nodes(period.x, boxWidth(region), lattice.dx),
      height: nodes(period.y, boxHeight(region), lattice.dy),
    };
  }

  private tryEigenvalues(candidate: number): Trial {
    const { lattice } = this;
    const { covariance } = this.model;
    const extension = this.extensions[candidate];
    const nodes = this.areaRatio(candidate) * lattice.nx * lattice.ny;
    const coupling = chooseCoupling(covariance, lattice, nodes, this.boreholes.length);
    const circulant = new Circulant(
      covariance,
      extension,
      lattice,
      this.torusFor(extension, coupling),
    );
    const eigenvalues = circulant.eigenvalues();
    return { candidate, coupling, circulant, eigenvalues, clipping: measureClipping(eigenvalues) };
  }

  private addBoreholes(trial: Trial): EmbeddingChoice {
    const { model, lattice, blocks, boreholes } = this;
    const { coupling, circulant, eigenvalues } = trial;
    const allowed = EXACT_MISFIT * model.covariance.variance;
    if (coupling !== 'rows') {
      const kriging = new WindowKriging(model.covariance, lattice);
      const misfit = kriging.misfit(model.region);
      if (coupling === 'windows' || misfit <= allowed) {
        const embedding = new Embedding(
          circulant,
          eigenvalues,
          blocks,
          boreholes,
          kriging.fit(boreholes),
        );
        // Two boreholes that all but coincide can magnify the windows' small errors.
        if (coupling === 'windows' || embedding.remainder.misfit <= allowed) {
          return this.judge(trial, embedding, misfit);
        }
      }
    }
    return this.judge(trial, new Embedding(circulant, eigenvalues, blocks, boreholes), 0);
  }

  private judge(
    { candidate, clipping }: Trial,
    embedding: Embedding,
    windowMisfit: number,
  ): EmbeddingChoice {
    const { variance } = this.model.covariance;
    const misfit = Math.max(windowMisfit, embedding.remainder.misfit);
    const isExact =
      clipping.clippedVariance <= EXACT_CLIPPING * variance && misfit <= EXACT_MISFIT * variance;
    const { kind } = this.extensions[candidate];
    const areaRatio = this.areaRatio(candidate);
    return { candidate, isExact, areaRatio, kind, embedding, clipping, misfit };
  }
}
