/** The order of day, month and year in a date that is all numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** The order that a format such as `DD/MM/YYYY`, `%m/%d/%y` or `dmy` names. */
export function dateOrderOf(format: string): DateOrder | undefined {
  const text = format.toLowerCase();
  if (/^day.?first$/.test(text)) return 'dmy';
  if (/^month.?first$/.test(text)) return 'mdy';
  const fields = text.replace('%b', 'm').replace('%e', 'd').match(/[dmy]/g);
  const order = [...new Set(fields)].join('');
  return order === 'dmy' || order === 'mdy' || order === 'ymd' ? order : undefined;
}
