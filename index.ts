export { observe, type ResultWindow } from './cli/library/observe.js';
export { type QueryOptions, query } from './cli/library/query.js';
export { type ReplayOptions, replay } from './cli/library/replay.js';
export type { InputOptions } from './cli/options/input-options.js';
export { type Day, dateOf, dayOf } from './log/calendar.js';
export type { Outcome } from './log/outcome.js';
export { type CalendarWindow, type Fold, monthlyWindow, weeklyWindow } from './processor/windows/calendar-window.js';
export { type DayAverages, type DayValues, sevenDayWindow } from './processor/windows/seven-day-window.js';
