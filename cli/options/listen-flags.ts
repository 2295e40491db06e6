import type { Flags } from './flags.js';

const appended = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const shapesFlag: Flags = (command) =>
  command.option(
    '--shapes <file>',
    'GeoJSON or TopoJSON with outlines of your places, for the map (repeatable)',
    appended,
  );

export const listenFlags: Flags = (command) =>
  shapesFlag(
    command
      .optionsGroup('Dashboard:')
      .option('--port <number>', 'the port to listen on; 0 picks a free one', '8080')
      .option('--host <address>', 'the address to listen on', '127.0.0.1')
      .option('--allow-host <name>', 'a host name to answer to, such as that of a proxy (repeatable)', appended),
  );

export const serveFlags: Flags = (command) =>
  listenFlags(command.optionsGroup('Dashboard:').option('--serve', 'show the charts as they fill in, until stopped'));

export const publishFlags: Flags = (command) =>
  shapesFlag(command.option('--source <name>', 'publish only this source (repeatable)', appended));
