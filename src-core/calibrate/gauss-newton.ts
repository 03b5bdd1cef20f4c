// The quasilinear geostatistical approach (Kitanidis and Lee 2014, section 2): Gauss-Newton on
//   J = |y - h(d)|^2 / 2R + d^T Q^-1 d / 2,
// where d is the departure from a prior field. Every step gives d = Q w with w known, so the second term
// is w . d / 2 and Q is never inverted. The caller supplies the derivatives, exact or of low rank.
import { dot, plus, type Matrix } from '../numerics/dense';
import { combination, innerProducts } from '../numerics/products';
import type { DataSystem } from './data-system';

/** Continuation: R starts inflated to this share of the misfit, and falls at least by the next factor a step. */
const MISFIT_SHARE = 0.1;
const DEFLATION = 0.5;
const MOST_HALVINGS = 8;
const MOST_CHORDS = 3;

export interface InverseProblem {
  readonly data: Float64Array;
  /** The diagonal of R. */
  readonly variances: Float64Array;
  simulate(departure: Float64Array): Float64Array;
}

export interface Iterate {
  readonly weights: Float64Array;
  readonly departure: Float64Array;
  readonly simulated: Float64Array;
}

/** H, and H Q. */
export interface Derivatives {
  readonly gradients: Matrix;
  readonly crossCovariance: Matrix;
}

interface LinearSolution {
  /** H Q H^T */
  readonly signal: Matrix;
  /** H d */
  readonly linear: Float64Array;
  /** y - h(d) + H d */
  readonly innovation: Float64Array;
  readonly xi: Float64Array;
}

export class GaussNewton {
  current: Iterate;
  /** The factor on R. */
  private inflation = Infinity;

  constructor(
    private readonly problem: InverseProblem,
    private readonly system: DataSystem,
    weights: Float64Array,
    departure: Float64Array,
  ) {
    this.current = { weights, departure, simulated: problem.simulate(departure) };
  }

  /** The sum of the squared residuals, each over its variance. */
  chiSquare({ simulated }: Iterate = this.current): number {
    const { data, variances } = this.problem;
    return data.reduce((sum, value, k) => sum + (value - simulated[k]) ** 2 / variances[k], 0);
  }

  objective(iterate: Iterate = this.current, inflation: number = 1): number {
    return (this.chiSquare(iterate) / inflation + dot(iterate.weights, iterate.departure)) / 2;
  }

  /** Adds unknowns, at their prior values. */
  lengthen(length: number): void {
    const padded = (values: Float64Array): Float64Array =>
      new Float64Array(length).map((_, k) => values[k] ?? 0);
    const { weights, departure, simulated } = this.current;
    this.current = { weights: padded(weights), departure: padded(departure), simulated };
  }

  /** The J that the next step would reach if h were linear. */
  linearMinimum(derivatives: Derivatives): number {
    const { innovation, xi } = this.solveLinearised(derivatives);
    return dot(innovation, xi) / 2;
  }

  /** Takes one step, with derivatives at `current`. Returns whether J has settled to within `tolerance`. */
  step(derivatives: Derivatives, tolerance: number): boolean {
    const { current } = this;
    const solution = this.solveLinearised(derivatives);
    this.inflation = this.nextInflation();
    this.current = this.searchLine(derivatives, solution) ?? current;
    return this.inflation === 1 && this.objective(current) - this.objective() < tolerance;
  }

  private nextInflation(): number {
    const misfit = this.chiSquare() / this.problem.data.length;
    return Math.max(1, Math.min(DEFLATION * this.inflation, MISFIT_SHARE * misfit));
  }

  /** Solves their equation 8. It leaves `system` factorised. */
  private solveLinearised({ gradients, crossCovariance }: Derivatives): LinearSolution {
    const { current, problem } = this;
    const inflation = this.nextInflation();
    const signal = innerProducts(gradients, crossCovariance);
    const noise = problem.variances.map((variance) => inflation * variance);
    const [linear] = innerProducts([current.departure], gradients);
    const innovation = plus(plus(problem.data, current.simulated, -1), linear);
    const xi = this.system.factorise(signal, noise).solve(innovation);
    return { signal, linear, innovation, xi };
  }

  /** Halves the step until J falls. */
  private searchLine(
    derivatives: Derivatives,
    { signal, linear, xi }: LinearSolution,
  ): Iterate | undefined {
    const { current, inflation } = this;
    const { gradients, crossCovariance } = derivatives;
    const toWeights = plus(combination(xi, gradients), current.weights, -1);
    const toDeparture = plus(combination(xi, crossCovariance), current.departure, -1);
    const toSimulated = plus(combination(xi, signal), linear, -1);
    const start = this.objective(current, inflation);
    for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      const share = 2 ** -halvings;
      const aim = {
        weights: plus(current.weights, toWeights, share),
        departure: plus(current.departure, toDeparture, share),
        simulated: plus(current.simulated, toSimulated, share),
      };
      const reached = this.bend(aim, derivatives, signal);
      if (this.objective(reached, inflation) < start) return reached;
    }
    return undefined;
  }

  /**
   * Precise heads make J a narrow, curved valley, which a straight step soon leaves. Chord steps
   * take out what the linearisation missed, for one solve each, and so allow far longer steps.
   */
  private bend(aim: Iterate, { gradients, crossCovariance }: Derivatives, signal: Matrix): Iterate {
    const { problem, inflation } = this;
    let best = { ...aim, simulated: problem.simulate(aim.departure) };
    let predicted = aim.simulated;
    for (let chord = 0; chord < MOST_CHORDS && !Number.isNaN(best.simulated[0]); chord++) {
      const xi = this.system.solve(plus(predicted, best.simulated, -1));
      const departure = plus(aim.departure, combination(xi, crossCovariance));
      const weights = plus(aim.weights, combination(xi, gradients));
      const trial = { weights, departure, simulated: problem.simulate(departure) };
      if (!(this.objective(trial, inflation) < this.objective(best, inflation))) break;
      best = trial;
      predicted = plus(aim.simulated, combination(xi, signal));
    }
    return best;
  }
}
