// What the app keeps beside a project: its latest run, any named scenarios, and the map's backdrop.
import * as z from 'zod';
import { InputError } from '../../base/errors';

const HEADER = { kind: 'seepline-runs', format: 1 } as const;

const storedRun = z.object({
  /** Only scenarios have a name. */
  name: z.string().optional(),
  /** The text of a result file. */
  result: z.string(),
});
const point = z.object({ x: z.number(), y: z.number() });
const backdrop = z.object({
  name: z.string(),
  image: z.string().startsWith('data:image/'),
  /** Where the image's top left, top right and bottom left corners lie. */
  corners: z.tuple([point, point, point]),
});
const runsFile = z.object({
  kind: z.literal(HEADER.kind),
  format: z.literal(HEADER.format),
  runs: z.array(storedRun),
  backdrop: backdrop.optional(),
});

export type StoredRun = z.infer<typeof storedRun>;
export type Backdrop = z.infer<typeof backdrop>;

export interface Companions {
  readonly runs: readonly StoredRun[];
  readonly backdrop?: Backdrop;
}

/** The file's text, unless there is nothing to keep. */
export function formatRuns({ runs, backdrop }: Companions): string | undefined {
  return runs.length > 0 || backdrop
    ? `${JSON.stringify({ ...HEADER, runs, backdrop })}\n`
    : undefined;
}

export function parseRuns(text: string): Companions {
  try {
    return runsFile.parse(JSON.parse(text));
  } catch {
    throw new InputError('its saved runs are damaged, or come from a newer Seepline.');
  }
}
