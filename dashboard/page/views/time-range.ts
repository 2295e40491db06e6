import { dateOf, dayOf } from '../../../core/calendar.js';
import { dayPicker, switches } from '../controls.js';
import { select, selectedDate, selectedOf } from '../selection.js';

/** A preset ends on the source's last date, so a link to it keeps up with a feed. */
const PRESETS: Readonly<Record<string, readonly [label: string, days: number]>> = {
  '1m': ['1 month', 31],
  '3m': ['3 months', 92],
  '1y': ['1 year', 365],
  all: ['All', Number.POSITIVE_INFINITY],
};

export interface TimeRange {
  readonly from: string;
  readonly to: string;
  readonly isWhole: boolean;
  readonly controls: readonly HTMLElement[];
}

export function selectRange(from: string, to: string): void {
  select({ from, to, range: undefined });
}

/** `from` and `to` in the URL win over its preset. */
export function chooseRange(firstDate: string, lastDate: string): TimeRange {
  const preset = selectedOf('range', Object.keys(PRESETS), 'all');
  const presetStart = dateOf(Math.max(dayOf(firstDate), dayOf(lastDate) - PRESETS[preset][1]));
  const asked = [selectedDate('from'), selectedDate('to')];
  const [from, to] = [asked[0] ?? presetStart, asked[1] ?? lastDate].sort();
  const presets = switches({
    name: 'range',
    label: 'Time range, or drag across the chart',
    options: Object.keys(PRESETS),
    value: asked.some(Boolean) ? '' : preset,
    describe: (option) => PRESETS[option][0],
    resets: ['from', 'to'],
  });
  const controls = [presets, dayPicker('from', 'From', from), dayPicker('to', 'To', to)];
  return { from, to, isWhole: from <= firstDate && to >= lastDate, controls };
}
