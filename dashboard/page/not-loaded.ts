import { shellWord } from '../../core/wording.js';
import type { Overview } from '../api-types.js';
import { el } from './dom.js';
import { fileName } from './file-names.js';
import { selected } from './selection.js';

interface Missing {
  readonly id?: string;
  readonly title: string;
  readonly needs: string;
  readonly command: string;
  readonly span?: string;
}

function commandLine({ database }: Overview, command: string): HTMLElement {
  return el('code', { className: 'command' }, `${command} --db ${shellWord(fileName(database))}`);
}

const run = ({ database }: Overview): string =>
  fileName(database) === database ? 'run' : 'go to the database’s folder and run';

/** Says which command fills what is missing. */
export function notLoaded(overview: Overview, { id = 'no-source', title, needs, command, span }: Missing): HTMLElement {
  const isReplaying = overview.sources.some(({ status }) => status === 'loading');
  const advice = selected('as_of')
    ? ', and there was none as of the edition or day picked. If the latest has none either'
    : `. ${isReplaying ? 'Unless the replay under way brings it' : 'To load it'}`;
  return el(
    'section',
    { id, className: `card ${span ?? ''}` },
    el('h2', {}, title),
    el('p', {}, `This needs ${needs}${advice}, ${run(overview)}:`),
    commandLine(overview, command),
  );
}

export function feedOffer(overview: Overview): HTMLElement {
  const feeds = overview.feeds.map(({ name, title, credit }) =>
    el('li', {}, el('h3', {}, title), el('p', {}, credit), commandLine(overview, `epistream follow ${name}`)),
  );
  return el(
    'section',
    { id: 'no-source', className: 'card' },
    el('h2', {}, 'No series is loaded yet'),
    el('p', {}, `To load a feed and keep it up to date, ${run(overview)} its command. This page fills in by itself.`),
    el('ul', { className: 'feeds' }, ...feeds),
    el('p', {}, 'Or load a CSV file of your own:'),
    commandLine(overview, 'epistream replay FILE --source NAME --date COLUMN --place COLUMN --value COLUMN'),
  );
}
