import type { Flags } from './flags.js';

export const listenFlags: Flags = (command) =>
  command
    .optionsGroup('Dashboard:')
    .option('--port <number>', 'the port to listen on; 0 picks a free one', '8080')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(
      '--allow-host <name>',
      'a host name to answer to, such as that of a proxy (repeatable)',
      (name, earlier: string[] = []) => [...earlier, name],
    );

export const serveFlags: Flags = (command) =>
  listenFlags(command.optionsGroup('Dashboard:').option('--serve', 'show the charts as they fill in, until stopped'));
