import { describePinch, findPinch } from '../../project/aquifer';
import type { Project } from '../../project/schema';
import { readingsOf, SURFACE_TITLES, usedSurfaces } from '../../project/surface-needs';
import { extrapolatedRegion } from '../../surfaces/coverage';

/** What a run must say of the surfaces that it used. */
export function* surfaceWarnings(project: Project): Generator<string> {
  const pinch = findPinch(project);
  if (pinch) yield describePinch(project, pinch);
  // Sides lie beyond the readings as a rule, but the thickness should be known where particles start.
  for (const name of usedSurfaces(project)) {
    if (name === 'head' || !project.surfaces?.[name]?.fit) continue;
    const beyond = project.releases.find(extrapolatedRegion(readingsOf(project, name)));
    if (beyond)
      yield `The ${SURFACE_TITLES[name].toLowerCase()} is extrapolated at "${beyond.name}": it has no picks around it.`;
  }
}
