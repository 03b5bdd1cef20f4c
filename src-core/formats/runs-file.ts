// The runs that the app keeps beside a project: the latest one and any named scenarios.
import * as z from 'zod';
import { InputError } from '../errors';

const HEADER = { kind: 'seepline-runs', format: 1 } as const;

const storedRun = z.object({
  /** Only scenarios have one. */
  name: z.string().optional(),
  /** The text of a result file. */
  result: z.string(),
});
const runsFile = z.object({
  kind: z.literal(HEADER.kind),
  format: z.literal(HEADER.format),
  runs: z.array(storedRun),
});

export type StoredRun = z.infer<typeof storedRun>;

export function formatRuns(runs: readonly StoredRun[]): string {
  return `${JSON.stringify({ ...HEADER, runs: runs.map(({ name, result }) => ({ name, result })) })}\n`;
}

export function parseRuns(text: string): StoredRun[] {
  try {
    return runsFile.parse(JSON.parse(text)).runs;
  } catch {
    throw new InputError('its saved runs are damaged, or come from a newer Seepline.');
  }
}
