import { InputError } from '../errors';
import { checkProject } from './checks';
import { describeIssue, formatPath } from './messages';
import { PROJECT_FORMAT, projectSchema, type Problem, type Project } from './schema';

/** Everything that is wrong with a would-be project, the likeliest cause first. */
export function findProblems(value: unknown): Problem[] {
  const format = (value as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > PROJECT_FORMAT) {
    const message = `this project has format ${format}, from a newer Seepline. Update to open it.`;
    return [{ path: ['format'], message }];
  }
  const parsed = projectSchema.safeParse(value, { error: describeIssue });
  if (parsed.success) return [...checkProject(parsed.data)];
  // A misspelt key also leaves the right one missing, and the misspelling is the cause.
  const rank = (issue: { code: string }): number => (issue.code === 'unrecognized_keys' ? 0 : 1);
  return parsed.error.issues
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ path, message }) => ({ path, message }));
}

export function describeProblem({ path, message }: Problem): string {
  return path.length > 0 ? `${formatPath(path)}: ${message}` : message;
}

/** Validates parsed JSON as a project, or throws an `InputError` for its first problem. */
export function parseProject(value: unknown): Project {
  const problem = findProblems(value).at(0);
  if (problem) throw new InputError(describeProblem(problem));
  return projectSchema.parse(value);
}
