// A processed geophysical survey, as a project keeps it for its maps. No run reads it.

import * as z from 'zod';
import './zod-settings';
import { COMPARED_SOLVERS, LAYER_SOLVERS, SURVEY_KINDS } from '../geophysics/names';

const two = z.tuple([z.number(), z.number()]);
const size = z.number().nonnegative();
const rows = z.array(z.array(z.number().nullable()).min(1)).min(1);

export const geophysicsSchema = z
  .strictObject({
    file: z.string(),
    column: z.string(),
    kind: z.enum(SURVEY_KINDS),
    up: size,
    regionalHeight: size,
    solver: z.enum(LAYER_SOLVERS),
    direction: z.strictObject({ inclination: z.number(), declination: z.number() }).optional(),
    depth: size,
    damping: size,
    readings: z.int(),
    misfit: size,
    heldOutMiss: size,
    largestMisfit: size.optional(),
    doubts: z.array(z.enum(['layer-misfit', 'low-inclination'])),
    stability: z.array(
      z.strictObject({ solver: z.enum(COMPARED_SOLVERS), slope: size, points: z.array(two) }),
    ),
    x: two,
    y: two,
    continued: rows,
    regional: rows,
  })
  .refine(
    ({ continued, regional }) =>
      continued.length === regional.length &&
      [...continued, ...regional].every(({ length }) => length === continued[0].length),
    'its two maps must have the same rows and columns.',
  );

export type StoredSurvey = z.infer<typeof geophysicsSchema>;
