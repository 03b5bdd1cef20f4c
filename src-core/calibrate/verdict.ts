// Whether the heads and the model agree, and if not, where to look.
//
// A field with thousands of cells can be bent to fit almost any heads, so small residuals prove little.
// What counts is 2J, residuals and bending together: chi-square with a degree of freedom for each head.
import { extent } from 'd3-array';
import { formatMetres } from '../base/number-format';
import { layForcing } from '../flow/forcing';
import { uniformGrid } from '../grid/grid';
import { upperQuantile } from '../numerics/normal';
import type { Project } from '../project/schema';
import type { FitSummary, FittedHead, Verdict } from './fit-findings';
import { listNames } from './observations';
import type { PcgaFit } from './pcga';

type Findings = Omit<FitSummary, 'warnings'>;

/** How often a sound model is called strained. */
const FALSE_ALARMS = 0.001;
/** No real model is exact, so it takes this much more to call the heads unfitted: for the residuals, and in all. */
const HOPELESS = { heads: 4, total: 6 };
const OUTLIER_Z = 3;

export function judgeFit({ heads, field }: FitSummary['chiSquare'], count: number): Verdict {
  // Wilson and Hilferty's (1931) quantile of chi-square over its degrees of freedom.
  const spread = 2 / (9 * count);
  const limit = (1 - spread + upperQuantile(FALSE_ALARMS) * Math.sqrt(spread)) ** 3;
  if (heads + field <= limit) return 'fitted';
  return heads <= HOPELESS.heads && heads + field <= HOPELESS.total ? 'strained' : 'unfitted';
}

export function* fitWarnings(
  project: Project,
  findings: Findings,
  { isSettled, isRankEnough }: Pick<PcgaFit, 'isSettled' | 'isRankEnough'>,
): Generator<string> {
  const { verdict, heads, rank, steps } = findings;
  if (verdict !== 'fitted') yield [describeFault(findings), ...clues(project, findings)].join(' ');
  const outliers = heads
    .filter(({ z }) => Math.abs(z) > OUTLIER_Z)
    .toSorted((a, b) => Math.abs(b.z) - Math.abs(a.z));
  if (outliers.length > 0) {
    yield `Missed by over ${OUTLIER_Z} times their error: ${listNames(outliers)}. Check their readings and datums.`;
  }
  if (verdict === 'unfitted') return;
  if (!isSettled) yield `The fit was still improving after ${steps} steps.`;
  if (!isRankEnough && verdict === 'fitted') {
    yield `More than ${rank} components would fit the heads with a likelier field. Realisations are not limited to them.`;
  }
}

function describeFault({ verdict, chiSquare, after }: Findings): string {
  const times = (square: number): string => `${Number(Math.sqrt(square).toPrecision(2))} times`;
  const opening =
    verdict === 'unfitted' ? 'The heads cannot be fitted' : 'The heads are fitted only with strain';
  return chiSquare.heads > chiSquare.field
    ? `${opening}: the best field misses them by ${formatMetres(after.rms)}, which is ${times(chiSquare.heads)} their error.`
    : `${opening}: to come within ${formatMetres(after.rms)} of them, the field must depart from the kriged one ` +
        `${times(chiSquare.field)} as far as its covariance allows.`;
}

function* clues(project: Project, findings: Findings): Generator<string> {
  const { before } = findings;
  const impossible = beyondBoundaries(project, findings);
  if (impossible) yield impossible;
  if (Math.abs(before.mean) > 0.8 * before.rms) {
    const side = before.mean > 0 ? 'below' : 'above';
    yield `They lie ${formatMetres(Math.abs(before.mean))} ${side} the kriged field's heads on average, which suggests a wrong boundary head, or another datum or unit.`;
  }
  yield 'Check the boundary conditions, the recharge and wells, the heads and their errors, and the variance of log10 T.';
}

/** The maximum principle: heads rise above the boundary's only if water is added, and fall below only if it is taken. */
function beyondBoundaries(project: Project, { grid, heads }: Findings): string | undefined {
  const { faces, sources } = layForcing(project, uniformGrid(project.domain, grid));
  const inflows = [...sources, ...faces.map(({ inflow }) => inflow)];
  const [lowest = 0, highest = 0] = extent(faces, ({ resistance, head }) =>
    resistance < Infinity ? head : undefined,
  );
  const [canFall, canRise] = [-1, 1].map((sign) => inflows.some((inflow) => sign * inflow > 0));
  const isBeyond = ({ observed, error }: FittedHead): boolean =>
    (!canFall && observed + OUTLIER_Z * error < lowest) ||
    (!canRise && observed - OUTLIER_Z * error > highest);
  const beyond = heads.filter(isBeyond);
  if (beyond.length === 0) return undefined;
  const range = `${Number(lowest.toFixed(2))} to ${Number(highest.toFixed(2))} m`;
  return `No transmissivity can give the heads at ${listNames(beyond)}: they lie beyond the boundaries' ${range}, and nothing drives them there.`;
}
