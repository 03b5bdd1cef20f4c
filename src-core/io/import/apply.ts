import { boxContains, type Point, isProperBox } from '../../grid/geometry';
import { proposeLayout } from '../../project/proposals';
import type { Project } from '../../project/schema';
import { withProposedSurfaces } from '../../project/surface-needs';
import type { Target } from './findings';
import type { Imported } from './importer';
import { mergeRepeats } from './repeats';

export type Mode = 'add' | 'replace';

export function pointsOf(part: Imported['part']): readonly Point[] {
  return (
    part.boreholes ?? part.releases ?? part.wells ?? part.site?.map(([x, y]) => ({ x, y })) ?? []
  );
}

/** Whether none of what is imported lies in the project's domain: a sign of two coordinate systems. */
export function missesDomain({ domain }: Project, part: Imported['part']): boolean {
  const points = pointsOf(part);
  return (
    isProperBox(domain) && points.length > 0 && !points.some((point) => boxContains(domain, point))
  );
}

/** The project with an import in it. Boreholes that come before any layout bring a proposed one, and their surfaces. */
export function applyImport(
  project: Project,
  part: Imported['part'],
  target: Target,
  mode: Mode,
): Project {
  const earlier = mode === 'add' && target !== 'site' ? (project[target] ?? []) : [];
  const next: Project = { ...project, ...part, [target]: [...earlier, ...(part[target] ?? [])] };
  if (target !== 'boreholes' || !next.boreholes) return next;
  if (earlier.length > 0) next.boreholes = mergeRepeats(next.boreholes).boreholes;
  const hasLayout =
    isProperBox(project.domain) || project.site.length > 0 || project.releases.length > 0;
  return withProposedSurfaces(hasLayout ? next : { ...next, ...proposeLayout(next.boreholes) });
}
