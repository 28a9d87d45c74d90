import { show, toRows } from 'flinthead';
import { counted, element, fillPanel } from './dom.js';

const MAX_ROWS = 100;
const MAX_COLUMNS = 200;
const LONGEST_CELL = 300;
const NUMERIC = /^(?:\w*int|float|double|decimal\(.*)$/;

/** Spark's name for a column's type, which is the second line of text in the grid that `show` draws. */
export function typeOf(table, column) {
  const [, , line] = show(table.selectAt([column]), { rows: 0, width: LONGEST_CELL }).split('\n');
  return line.slice(1, -1).trim();
}

function jsonValue(_, value) {
  if (value instanceof Uint8Array) return Array.from(value.subarray(0, LONGEST_CELL), hexOf).join('');
  if (value instanceof Map) return [...value];
  return typeof value === 'bigint' ? String(value) : value;
}

const hexOf = (byte) => byte.toString(16).padStart(2, '0');

function cell(value, alignment) {
  if (value === null) return element('td', `null ${alignment}`, 'null');
  const text = (typeof value === 'object' ? JSON.stringify(value, jsonValue) : String(value)).slice(0, LONGEST_CELL);
  return Object.assign(element('td', alignment, text.replace(/\r?\n/g, '↵')), { title: text });
}

/** The first rows of a table, under each column's name and type. */
export function showTable(panel, table, name = '') {
  const columns = table.schema.fields.slice(0, MAX_COLUMNS).map((field, index) => {
    const type = typeOf(table, index);
    return { name: field.name, type, alignment: NUMERIC.test(type) ? 'number' : '' };
  });
  const heads = columns.map(({ name, type, alignment }) =>
    Object.assign(element('th', alignment, name, element('small', '', type)), { title: type }),
  );
  const rows = (table.numRows ? toRows(table.slice(0, Math.min(MAX_ROWS, table.numRows))) : []).map((row) =>
    element('tr', '', ...columns.map(({ name, alignment }) => cell(row[name], alignment))),
  );
  const grid = element('table', '', element('thead', '', element('tr', '', ...heads)), element('tbody', '', ...rows));
  const caption = [name, counted(table.numRows, 'row'), counted(table.numCols, 'column')];
  fillPanel(panel, caption.filter(Boolean).join(' · '), grid);
}
