// An excluded borehole stays in the project, so that nothing is lost.
import type { Project } from './schema';

export function withExcluded(project: Project, places: readonly number[]): Project {
  const chosen = new Set(places);
  const boreholes = project.boreholes?.map((borehole, k) =>
    chosen.has(k) ? { ...borehole, excluded: true } : borehole,
  );
  return { ...project, boreholes };
}

export function withNoneExcluded(project: Project): Project {
  const boreholes = project.boreholes?.map((borehole) =>
    borehole.excluded ? { ...borehole, excluded: undefined } : borehole,
  );
  return { ...project, boreholes };
}
