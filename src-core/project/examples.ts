import wipp from '../../resources/examples/wipp.json';
import { parseProject } from './parse';
import type { Project } from './schema';

const EXAMPLES = { wipp };

export type ExampleName = keyof typeof EXAMPLES;
export const EXAMPLE_NAMES = Object.keys(EXAMPLES) as ExampleName[];

export function exampleProject(name: ExampleName): Project {
  return parseProject(EXAMPLES[name]);
}
