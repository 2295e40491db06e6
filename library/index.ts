export { type Day, dateOf, dayOf } from '../core/calendar.js';
export type { Outcome } from '../core/outcome.js';
export { type CalendarWindow, type Fold, monthlyWindow, weeklyWindow } from '../processor/windows/calendar-window.js';
export { sevenDayWindow } from '../processor/windows/seven-day-window.js';
export type { DayAverages, DayValues } from '../processor/windows/trailing-values.js';
export type { InputOptions } from '../producer/options/input-options.js';
export { observe, type ResultWindow } from './observe.js';
export { type QueryOptions, query } from './query.js';
export { type ReplayOptions, replay } from './replay.js';
