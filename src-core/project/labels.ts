// What a project calls things and how it shows them, which no sample depends on.
import { boxesOverlap } from '../grid/geometry';
import type { Release } from '../transport/transport-model';
import { releasesOf } from './releases';
import type { Project } from './schema';
import { isSame, unnamed } from './staleness';

type Releasing = Pick<Project, 'releases' | 'areaReleases'> & Partial<Pick<Project, 'domain'>>;

/** Projects on different ground have nothing to compare. */
export function shareGround({ domain: a }: Releasing, { domain: b }: Releasing): boolean {
  return !a || !b || boxesOverlap(a, b);
}

/** Which release of another project is this one: that of its name and place, its place, or its name. Else, the only one. */
export function counterpartOf(index: number, own: Releasing, other: Releasing): number | undefined {
  if (!shareGround(own, other)) return undefined;
  const [mine, theirs] = [releasesOf(own), releasesOf(other)];
  const release = mine[index];
  const isThere = ({ x, y, area }: Release): boolean =>
    x === release.x && y === release.y && area?.arrival === release.area?.arrival;
  const isNamedSo = ({ name }: Release): boolean => name === release.name;
  const rules = [
    (one: Release): boolean => isThere(one) && isNamedSo(one),
    isThere,
    isNamedSo,
    (): boolean => mine.length === 1 && theirs.length === 1,
  ];
  return rules.map((rule) => theirs.findIndex(rule)).find((found) => found >= 0);
}

/** What to call a project's release beside those of `present`: by its name there, unless it is elsewhere. */
export function releaseName(index: number, own: Releasing, present: Releasing): string {
  const release = releasesOf(own)[index];
  const same = releasesOf(present)[counterpartOf(index, own, present) ?? -1];
  return same?.x === release.x && same.y === release.y ? same.name : release.name;
}

/** The project that was run, under the titles, units, front matter, deadlines and side maps that it has now. */
export function withLabelsOf(ran: Project, present: Project): Project {
  const { name, description, units, report, split, geophysics } = present;
  const arrivalYears = present.run?.arrivalYears?.filter((years) => years > 0);
  const renamed = <Named extends { name: string }>(
    olds: Named[],
    news: readonly Named[] = [],
  ): Named[] =>
    olds.map((old, k) => (news[k]?.name && isSame(unnamed(old), unnamed(news[k])) ? news[k] : old));
  return {
    ...ran,
    name,
    description,
    units,
    report,
    split,
    geophysics,
    run: { ...ran.run, arrivalYears: arrivalYears?.length ? arrivalYears : undefined },
    releases: renamed(ran.releases, present.releases),
    areaReleases: ran.areaReleases && renamed(ran.areaReleases, present.areaReleases),
  };
}
