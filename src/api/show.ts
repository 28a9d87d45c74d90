import type { Table } from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import { fromArrowType } from '../types/arrow.js';
import { isNumeric, typeName } from '../types/data-type.js';
import { hexText } from '../types/value.js';
import { readerOf } from './to-rows.js';

/** How much `show` shows. */
export interface ShowOptions {
  /** The most rows; 20 unless given. */
  readonly rows?: number;
  /** The most characters in a cell; 40 unless given. */
  readonly width?: number;
}

export function cellText(value: unknown): string {
  if (value === null) return 'NULL';
  if (value instanceof Uint8Array) return hexText(value);
  if (value instanceof Map)
    return `{${Array.from(value, ([key, item]) => `${cellText(key)} -> ${cellText(item)}`).join(', ')}}`;
  if (Array.isArray(value)) return `[${value.map(cellText).join(', ')}]`;
  if (typeof value === 'object')
    return `{${Object.entries(value)
      .map(([name, field]) => `${name}: ${cellText(field)}`)
      .join(', ')}}`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Control characters would steer the terminal, so they are spelled out. */
function printable(text: string, most: number): string {
  const escaped = text.slice(0, 4 * most).replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    return (
      { '\n': '\\n', '\t': '\\t', '\r': '\\r' }[character] ??
      `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
    );
  });
  const characters = [...escaped];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : escaped;
}

const WIDE = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/gu;

function columnsTaken(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(WIDE, '  ')].length;
}

/** The first rows of a table as a grid of text, with each column's name and type. */
export function show(table: Table, { rows = 20, width = 40 }: ShowOptions = {}): string {
  const shown = Math.min(rows, table.numRows);
  const batches = shown ? table.slice(0, shown).batches : [];
  const columns = table.schema.fields.map((field, index) => {
    const type = fromArrowType(field.type);
    const values = batches.flatMap(({ data, numRows }) => {
      const read = readerOf(data.children[index] as Data);
      return Array.from({ length: numRows }, (_, row) => cellText(read(row)));
    });
    const cells = [field.name, typeName(type), ...values].map((text) => printable(text, width));
    const widest = cells.reduce((most, cell) => Math.max(most, columnsTaken(cell)), 0);
    const padded = cells
      .map((cell) => [cell, ' '.repeat(widest - columnsTaken(cell))])
      .map((parts) => (isNumeric(type) ? parts.reverse() : parts).join(''));
    return { padded, rule: '─'.repeat(widest + 2) };
  });
  const line = (index: number): string => `│${columns.map(({ padded }) => ` ${padded[index]} `).join('│')}│`;
  const rule = (left: string, middle: string, right: string): string =>
    left + columns.map((column) => column.rule).join(middle) + right;
  const count = `${shown < table.numRows ? `${shown} of ` : ''}${table.numRows} row${table.numRows === 1 ? '' : 's'}`;
  return [
    rule('┌', '┬', '┐'),
    line(0),
    line(1),
    rule('├', '┼', '┤'),
    ...Array.from({ length: shown }, (_, row) => line(row + 2)),
    rule('└', '┴', '┘'),
    count,
  ].join('\n');
}
