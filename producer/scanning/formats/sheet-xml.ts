/** What `read-excel-file` misreads or leaves out, and so is looked up or mended in a workbook's XML. */

/** The part that lists the sheets, and the one that says where each is. */
export const WORKBOOK = 'xl/workbook.xml';
export const RELATIONS = 'xl/_rels/workbook.xml.rels';

const tagsNamed = (name: string): RegExp => new RegExp(`<(?:\\w+:)?(${name})(?=[\\s/>])[^<>]*>`, 'g');
const attribute = (tag: string, name: string): string => new RegExp(`[\\s:]${name}="([^"]*)"`).exec(tag)?.[1] ?? '';

/** Counted from 1. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

function positionOf(reference: string): Position {
  const [, letters = '', row = 0] = /([A-Z]+)(\d+)/.exec(reference) ?? [];
  return { row: Number(row), column: [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) };
}

const lettersOf = (column: number): string =>
  column === 0 ? '' : lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));

/** The workbook without its sheets that are charts, and the part that holds each of the others, in order. */
export function mendWorkbook(workbook: string, relations: string): { xml: string; sheetParts: string[] } {
  const worksheets = (relations.match(tagsNamed('Relationship')) ?? []).filter((tag) =>
    attribute(tag, 'Type').endsWith('/worksheet'),
  );
  const targets = new Map(worksheets.map((tag) => [attribute(tag, 'Id'), attribute(tag, 'Target')]));
  const sheetParts: string[] = [];
  const xml = workbook.replace(tagsNamed('sheet'), (tag) => {
    const target = targets.get(attribute(tag, 'id'));
    if (target === undefined) return tag.replace(/\sname="[^"]*"/, '');
    sheetParts.push(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
    return tag;
  });
  // This is how LibreOffice spells it. Unheeded, it makes every date four years early.
  return { xml: xml.replace('date1904="true"', 'date1904="1"'), sheetParts };
}

/** A sheet in which every cell names its position, and the number of cells in the rectangle that its values span. */
export function mendSheet(sheet: string): { xml: string; cells: number } {
  let [row, column, rows, columns] = [0, 0, 0, 0];
  const xml = sheet.replace(tagsNamed('row|c'), (tag, name) => {
    const reference = /\sr=["'](\w+)/.exec(tag)?.[1];
    if (name === 'row') {
      [row, column] = [reference ? Number(reference) : row + 1, 0];
      return tag;
    }
    if (reference) ({ row, column } = positionOf(reference));
    else column++;
    if (!tag.endsWith('/>')) [rows, columns] = [Math.max(rows, row), Math.max(columns, column)];
    // A date that is stored as text would be read in the machine's time zone.
    const mended = tag.replace(' t="d"', ' t="str"');
    return reference ? mended : mended.replace(/[\s/>]/, ` r="${lettersOf(column)}${row}"$&`);
  });
  return { xml, cells: rows * columns };
}

/** The first and the last cell of each merged range. */
export function mergedRanges(sheet: string): Position[][] {
  return (sheet.match(tagsNamed('mergeCell')) ?? []).map((tag) => attribute(tag, 'ref').split(':').map(positionOf));
}
