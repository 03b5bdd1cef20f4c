#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../../src-core/errors';
import { VERSION } from '../../src-core/version';
import { defineBoreholes } from './boreholes-command';
import { defineInit } from './init-command';
import { defineOpen } from './open-command';
import { EXIT, printable } from './output';
import { defineRun } from './run-command';
import { defineSimulate } from './simulate-command';
import { defineSolve } from './solve-command';

const program = new Command('seepline')
  .description('Groundwater travel time to a site boundary, with an error bar.')
  .version(VERSION)
  .exitOverride();
defineOpen(program.command('open', { isDefault: true }), new URL('.', import.meta.url));
defineRun(program.command('run'), new URL('worker.js', import.meta.url));
defineBoreholes(program.command('boreholes'));
defineInit(program.command('init'));
defineSolve(program.command('solve'));
defineSimulate(program.command('simulate'));

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof InputError) {
    console.error(`error: ${printable(error.message)}`);
    process.exitCode = EXIT.badInput;
  } else {
    throw error;
  }
}
