// The result file: a run's inputs, findings and samples, as one JSON document.
// Arrays of samples are little-endian binary, in base64.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { fromByteArray, toByteArray } from 'base64-js';
import * as z from 'zod';
import { blaming, InputError } from '../../base/errors';
import { VERSION } from '../../base/version';
import { parseProject, RESULT_KIND } from '../../project/parse';
import { earlierSchemeWarnings } from '../../run/findings/earlier-schemes';
import { summarise } from '../../run/findings/summary';
import type { Job } from '../../run/job/job';
import type { RunState } from '../../run/planning/run-state';
import type { Summary } from '../../run/planning/summary-format';
import { publish, unpublish } from '../../wording/published';

const RESULT_FORMAT = 1;
/**
 * Changes whenever a job's samples would come out differently. Each scheme draws a job's samples
 * from the same law, and from streams of its own, so it can carry on the runs of those before it.
 */
export const SAMPLING_SCHEME = 5;

/** The first scheme that put wells at their true places, and checked its grids. */
const POINT_WELLS_SCHEME = 3;

const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

export interface StoredResult {
  /** The version of Seepline that wrote it. */
  readonly version: string;
  readonly scheme: number;
  readonly inputHash: string;
  readonly summary: Summary;
  readonly state: RunState;
}

const envelope = z.object({ kind: z.literal(RESULT_KIND), format: z.int() });

function hash(text: string): string {
  return bytesToHex(sha256(utf8ToBytes(text)));
}

/** Identifies everything that fixes a run's samples. */
function inputHash(job: Job): string {
  const { project, method, seed, antithetic, unconditional, coarsest, grading, atCentres } = job;
  const inputs = [
    { ...project, units: undefined, report: undefined },
    method,
    seed,
    antithetic,
    unconditional,
    coarsest,
    grading,
    atCentres,
    job.parameters && 'uncertain',
    job.conditioning && job.heads,
    job.joint && `joint ${job.heads}`,
    job.mesh,
    job.rings,
    job.hasPointWells && 'point wells',
    job.waveScale,
    job.isSeparated && 'separated',
  ];
  return hash(JSON.stringify(inputs.filter((input) => input !== undefined)));
}

function packArray(_key: string, value: unknown): unknown {
  const type = Object.entries(ARRAY_TYPES).find(([, View]) => value instanceof View)?.[0];
  if (!type) return value;
  const { buffer, byteOffset, byteLength } = value as Uint8Array;
  return { type, base64: fromByteArray(new Uint8Array(buffer, byteOffset, byteLength)) };
}

function unpackArray(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('base64' in value)) return value;
  const { type, base64 } = value as { type: keyof typeof ARRAY_TYPES; base64: string };
  return new ARRAY_TYPES[type](toByteArray(base64).buffer as ArrayBuffer);
}

export function resultOf(state: RunState): StoredResult {
  const summary = summarise(state);
  return {
    version: VERSION,
    scheme: SAMPLING_SCHEME,
    inputHash: inputHash(state.job),
    summary,
    state,
  };
}

export function formatResult(result: StoredResult): string {
  const packed = JSON.stringify(publish(result), packArray);
  const header = JSON.stringify({
    kind: RESULT_KIND,
    format: RESULT_FORMAT,
    checksum: hash(packed),
  });
  return `${header.slice(0, -1)},${packed.slice(1)}\n`;
}

export function parseResult(text: string): StoredResult {
  const damaged = new InputError('the result is damaged or cut short. Run the project again.');
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw text.includes(RESULT_KIND) ? damaged : notAResult();
  }
  const parsed = envelope.safeParse(document);
  if (!parsed.success) throw notAResult();
  if (parsed.data.format > RESULT_FORMAT) {
    throw new InputError(
      `this result has format ${parsed.data.format}, from a newer Seepline. Update to open it.`,
    );
  }
  const { checksum, version, scheme, inputHash, summary, state } = document as StoredResult & {
    checksum: string;
  };
  const packed = JSON.stringify({ version, scheme, inputHash, summary, state });
  if (hash(packed) !== checksum) throw damaged;

  const result = unpublish<StoredResult>(JSON.parse(packed, unpackArray));
  blaming('its project', () => parseProject(result.state.job.project));
  const levels = result.state.levels.map((level) => level ?? undefined);
  const stored = { ...result.state, levels };
  // A result written since then has any such warning already.
  const further = scheme < POINT_WELLS_SCHEME ? [...earlierSchemeWarnings(stored)] : [];
  const warnings = [...result.summary.warnings, ...further];
  return { ...result, summary: { ...result.summary, warnings }, state: stored };
}

function notAResult(): InputError {
  return new InputError('this is not a Seepline result. Give a file that `run --out` wrote.');
}
