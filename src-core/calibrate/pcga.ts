// The principal component geostatistical approach (Kitanidis and Lee 2014, sections 5 and 6). The field
// is mean + Z^T c, with c of unit variance, so a step needs only the data's response to each component.
//
// Before each step, the rank doubles until its second half adds little to what the step can gain. Too low
// a rank would be worse than slow: it would drive the few components that it has to wild values.
import { plus, transposed, type Matrix } from '../numerics/dense';
import { combination } from '../numerics/products';
import { DataSystem } from './data-system';
import { GaussNewton, type Derivatives, type InverseProblem } from './gauss-newton';

const FIRST_RANK = 24;
const MOST_STEPS = 80;
/** The paper's test of convergence, on the fall in J. */
const SETTLED = 0.01;
/** For each observation, a sound model gives J = 1/2. The second half adds little if it gains less than this. */
const LITTLE_GAIN = 0.25;
/** Above this, the fine components that tell close observations apart may still be missing. */
const PLAUSIBLE = 0.75;

/** An inverse problem whose `simulate` takes a whole field. */
export interface FieldProblem extends InverseProblem {
  readonly mean: Float64Array;
  /** The first `rank` rows of Z, or all of them if there are fewer. */
  components(rank: number): Promise<Matrix>;
  /** H z at this field, for the rows z of Z from `first` up to `end`. */
  responses(field: Float64Array, first: number, end: number): Promise<Matrix>;
}

export interface PcgaStep {
  readonly rank: number;
  readonly objective: number;
  readonly simulated: Float64Array;
}

export interface PcgaFit extends PcgaStep {
  readonly field: Float64Array;
  /** Whether J stopped falling before the steps ran out. */
  readonly isSettled: boolean;
  /** This is false if only the greatest rank allowed kept it from doubling again. */
  readonly isRankEnough: boolean;
}

export interface PcgaOptions {
  readonly leastRank?: number;
  readonly mostRank: number;
  readonly onStep?: (step: PcgaStep) => void;
}

export async function fitByPcga(problem: FieldProblem, options: PcgaOptions): Promise<PcgaFit> {
  const { mostRank, leastRank = Math.min(FIRST_RANK, mostRank), onStep } = options;
  let components = await problem.components(leastRank);
  const fieldOf = (coefficients: Float64Array): Float64Array =>
    plus(problem.mean, combination(coefficients, components));
  const reduced: InverseProblem = { ...problem, simulate: (c) => problem.simulate(fieldOf(c)) };
  const start = new Float64Array(components.length);
  const search = new GaussNewton(reduced, new DataSystem(problem.data.length), start, start);
  const stepSoFar = (): PcgaStep => ({
    rank: components.length,
    objective: search.objective(),
    simulated: search.current.simulated,
  });

  let isSettled = false;
  let isRankEnough = true;
  for (let step = 0; step < MOST_STEPS && !isSettled; step++) {
    const field = fieldOf(search.current.departure);
    let responses = await problem.responses(field, 0, components.length);
    while (!(isRankEnough = addsLittle(search, responses)) && responses.length < mostRank) {
      components = await problem.components(Math.min(mostRank, 2 * responses.length));
      isRankEnough = components.length === responses.length;
      if (isRankEnough) break;
      const further = await problem.responses(field, responses.length, components.length);
      responses = [...responses, ...further];
      search.lengthen(components.length);
    }
    isSettled = search.step(derivativesOf(responses), SETTLED);
    onStep?.(stepSoFar());
  }
  return { ...stepSoFar(), field: fieldOf(search.current.departure), isSettled, isRankEnough };
}

/** For the coefficients, Q is the identity. */
function derivativesOf(responses: Matrix): Derivatives {
  const gradients = transposed(responses);
  return { gradients, crossCovariance: gradients };
}

function addsLittle(search: GaussNewton, responses: Matrix): boolean {
  const { gradients } = derivativesOf(responses);
  const firstHalf = gradients.map((row) => row.slice().fill(0, Math.ceil(row.length / 2)));
  const withAll = search.linearMinimum({ gradients, crossCovariance: gradients });
  const withHalf = search.linearMinimum({ gradients, crossCovariance: firstHalf });
  const count = gradients.length;
  return withHalf - withAll < 1 + LITTLE_GAIN * count && withAll < 2 + PLAUSIBLE * count;
}
