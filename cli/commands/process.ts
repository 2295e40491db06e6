import { dateOrNull } from '../../core/calendar.js';
import type { Event } from '../../core/event.js';
import type { LogReader } from '../../log/log.js';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { processByPlace } from '../../processor/stages/by-place-stage.js';
import type { SourceStates } from '../monitoring/source-states.js';
import type { AnalysisOptions } from '../options/flags.js';
import { interruption } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { type RoleOptions, withRoleLogs } from '../with-role-logs.js';

function noting(events: LogReader<Event>, sources: SourceStates): LogReader<Event> {
  return {
    read: (handle, signal) =>
      events.read((event) => {
        if (event.kind === 'begin') {
          const { source, lastDay, sentAt } = event.header;
          sources.noteCheck(source);
          sources.noteEdition(source, dateOrNull(lastDay), sentAt);
        }
        return handle(event);
      }, signal),
  };
}

export async function run(options: RoleOptions & AnalysisOptions): Promise<number> {
  const messages = new Messages('log');
  const signal = interruption();
  const analyses = await loadAnalyses(options.analysis);
  await withRoleLogs(options, messages, Number.POSITIVE_INFINITY, ({ events, results }, sources, prefix) => {
    const groupId = `${prefix}.processors`;
    messages.say(`processing ${events.topic.name} into ${results.topic.name}, in the group ${groupId}`);
    return processByPlace(noting(events.reader({ groupId }), sources), results.writer, signal, analyses);
  });
  messages.say('stopped');
  return 0;
}
