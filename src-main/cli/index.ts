import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../../src-core/base/errors';
import { VERSION } from '../../src-core/base/version';
import { COMMAND_GROUPS, HIDDEN_COMMANDS } from './commands';
import { EXIT, printable } from './output';

export async function main(builtFolder: URL): Promise<void> {
  const program = new Command('seepline')
    .description('Groundwater travel time to a site boundary, with an error bar.')
    .version(VERSION)
    .exitOverride();

  const asked = process.argv[2];
  const groups = Object.entries({ ...COMMAND_GROUPS, '': HIDDEN_COMMANDS });
  const isKnown = groups.some(([, commands]) => Object.hasOwn(commands, asked));
  for (const [group, commands] of asked === '--version' ? [] : groups) {
    for (const [name, load] of Object.entries(commands)) {
      if (isKnown ? name !== asked : !group) continue;
      const command = program.command(name, { isDefault: name === 'open', hidden: !group });
      (await load())(command.helpGroup(group), builtFolder);
    }
  }

  // A reader that has seen enough, such as `head`, is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  try {
    if (!isKnown)
      refuseUnknown(
        asked,
        groups.flatMap(([group, commands]) => (group ? Object.keys(commands) : [])),
      );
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
}

/** A first word that is neither a command nor a file would otherwise be blamed on `open`. */
function refuseUnknown(word: string | undefined, commands: readonly string[]): void {
  if (!word || !/^[a-z]+$/i.test(word) || word === 'help' || existsSync(word)) return;
  // This is how Commander finds the commands that are spelt nearly so.
  const lister = new Command('seepline').exitOverride();
  for (const name of commands) lister.command(name);
  lister.parse([word], { from: 'user' });
}
