import { expect, it } from 'vitest';
import * as z from 'zod';
import { projectSchema } from '../../../src-core/project/schema';

it('the published JSON Schema is that of the project file (vitest -u rewrites it)', async () => {
  const schema = { ...z.toJSONSchema(projectSchema), title: 'A Seepline project, format 1' };
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot(
    '../../../resources/project.schema.json',
  );
});
