import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { DATABASE_SPECS } from './specs/database-specs.js';
import { HISTORY_SPECS } from './specs/history-specs.js';
import { REPLAY_SPECS } from './specs/replay-specs.js';
import { SERVICE_SPECS } from './specs/service-specs.js';
import { upgradeDatabase } from './upgrade-database.js';

const COMMANDS = [...REPLAY_SPECS, ...HISTORY_SPECS, ...SERVICE_SPECS, ...DATABASE_SPECS];

const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  epistream ${example}`).join('\n')}`;

/** The command line. `onExit` gets the exit code of the command that ran. */
export function buildProgram(onExit: (code: number) => void): Command {
  const program = new Command('epistream')
    .description('Replay public epidemic data through streaming windows into SQLite, follow its updates, and query it.')
    .version(manifest.version)
    .addHelpText('after', examplesText(['demo', 'replay ecdc', 'query top_increase', 'serve', 'help replay']))
    .exitOverride();
  for (const spec of COMMANDS) {
    const command = program
      .command(spec.name)
      .description(spec.summary)
      .addHelpText('after', examplesText(spec.examples));
    for (const [name, description] of Object.entries(spec.arguments ?? {})) command.argument(name, description);
    for (const add of spec.flags) add(command);
    command.action(async (...args: unknown[]) => {
      const { db, dryRun } = command.opts<{ db?: string; dryRun?: boolean }>();
      if (db !== undefined && !dryRun && !spec.keepsFormat) await upgradeDatabase(db);
      onExit(await (await spec.load()).run(...(args as never[])));
    });
  }
  return program;
}
