// The forty most used functions, each against a loop over a JavaScript array of ready values.
import { hash } from 'node:crypto';
import { transform } from '../../dist/node/index.js';
import { loadTable } from '../data.mjs';
import { initcap, parseUtc } from '../engines/plain.mjs';
import { arrowColumns, digest } from '../plain-values.mjs';
import { progress, table, times, whole } from '../report.mjs';
import { measure } from '../timing.mjs';

const DAY = 86_400_000;
const NEW_YEAR = Date.UTC(2020, 0, 1);
const two = (number) => (number < 10 ? `0${number}` : number);
const DOMAIN = /@([a-z.]+)$/;

function dayText(ms) {
  const date = new Date(ms);
  return `${two(date.getUTCDate())}/${two(date.getUTCMonth() + 1)}/${date.getUTCFullYear()}`;
}

const COLUMNS = [
  'id',
  'name',
  'email',
  'phone',
  'status',
  'amount',
  'ts',
  "concat('  ', name, ' ') AS padded",
  'date(ts) AS day',
  'string(ts) AS seen',
  "date_format(ts, 'dd/MM/yyyy') AS dmy",
  'string(id) AS digits',
  "split(phone, ' ') AS parts",
  "to_json(named_struct('id', id, 'buyer', named_struct('name', name, 'status', status))) AS document",
];

/** An expression, the column that its loop runs over, and the loop's body. Dates and times are milliseconds. */
const FUNCTIONS = [
  ['trim(padded)', 'padded', (text) => text.trim()],
  ['lower(name)', 'name', (text) => text.toLowerCase()],
  ['upper(name)', 'name', (text) => text.toUpperCase()],
  ['initcap(name)', 'name', initcap],
  ['length(phone)', 'phone', (text) => text.length],
  ['substring(phone, 6, 3)', 'phone', (text) => text.substring(5, 8)],
  ["concat(name, ' ', status)", 'name', (text, row, { status }) => `${text} ${status[row]}`],
  [
    "concat_ws('|', name, email)",
    'name',
    (text, row, { email }) => (email[row] === null ? text : `${text}|${email[row]}`),
  ],
  ["split(phone, ' ')", 'phone', (text) => text.split(' ')],
  ["replace(phone, '-', '')", 'phone', (text) => text.replaceAll('-', '')],
  ["lpad(digits, 10, '0')", 'digits', (text) => text.padStart(10, '0')],
  ["instr(phone, '-')", 'phone', (text) => text.indexOf('-') + 1],
  ["name LIKE '%sen%'", 'name', (text) => text.includes('sen')],
  ["phone RLIKE '^[+][1-4][0-9] '", 'phone', (text) => /^[+][1-4][0-9] /.test(text)],
  ["regexp_replace(phone, '[()]', '')", 'phone', (text) => text.replace(/[()]/g, '')],
  [
    "regexp_extract(email, '@([a-z.]+)$', 1)",
    'email',
    (text) => (text === null ? null : (DOMAIN.exec(text)?.[1] ?? '')),
  ],
  ["coalesce(email, 'none')", 'email', (text) => text ?? 'none'],
  ["nullif(status, 'open')", 'status', (text) => (text === 'open' ? null : text)],
  [
    "CASE WHEN amount < 100 THEN 'low' WHEN amount < 500 THEN 'mid' ELSE 'high' END",
    'amount',
    (value) => (value < 100 ? 'low' : value < 500 ? 'mid' : 'high'),
  ],
  ["status IN ('paid', 'shipped')", 'status', (text) => text === 'paid' || text === 'shipped'],
  ['round(amount / 3, 2)', 'amount', (value) => Math.round((value / 3) * 100) / 100],
  ['floor(amount)', 'amount', (value) => Math.floor(value)],
  ['abs(amount - 500)', 'amount', (value) => Math.abs(value - 500)],
  ['greatest(amount, 500)', 'amount', (value) => Math.max(value, 500)],
  ['cast(digits AS int)', 'digits', (text) => Number(text)],
  ['cast(id AS string)', 'id', (value) => String(value)],
  ["to_date(dmy, 'dd/MM/yyyy')", 'dmy', (text) => Date.UTC(text.slice(6), text.slice(3, 5) - 1, text.slice(0, 2))],
  ['to_timestamp(seen)', 'seen', parseUtc],
  ["date_format(ts, 'dd/MM/yyyy')", 'ts', dayText],
  ["datediff(day, DATE '2020-01-01')", 'day', (ms) => (ms - NEW_YEAR) / DAY],
  ['date_add(day, 30)', 'day', (ms) => ms + 30 * DAY],
  ['year(ts)', 'ts', (ms) => new Date(ms).getUTCFullYear()],
  ['month(day)', 'day', (ms) => new Date(ms).getUTCMonth() + 1],
  ["date_trunc('hour', ts)", 'ts', (ms) => ms - (ms % 3_600_000)],
  ['unix_timestamp(ts)', 'ts', (ms) => Math.floor(ms / 1000)],
  ['md5(name)', 'name', (text) => hash('md5', text)],
  ['sha2(name, 256)', 'name', (text) => hash('sha256', text)],
  ["get_json_object(document, '$.buyer.name')", 'document', (text) => JSON.parse(text).buyer.name],
  ['size(parts)', 'parts', (list) => list.length],
  ["array_contains(parts, '+45')", 'parts', (list) => list.includes('+45')],
];

const select = (input, columnExpressions) =>
  transform(input, [{ type: 'SelectColumnsWithExpressions', columnExpressions }], { threads: 1 });

export async function run({ rows, wanted }) {
  const input = await select(loadTable('orders', rows), COLUMNS);
  const chosen = FUNCTIONS.filter(([expression]) => wanted(expression));
  // flinthead goes first: once the loops' arrays exist, every collection has millions of strings to mark.
  const owns = [];
  for (const [expression] of chosen) owns.push(await measure(() => select(input, [`${expression} AS result`]), 150));
  const arrays = Object.fromEntries(
    arrowColumns(input).map((values, index) => [input.schema.fields[index].name, values]),
  );
  const lines = [];
  for (const [index, [expression, column, body]] of chosen.entries()) {
    // A copy of the module for each, so that V8 sees one body at the call, as in a loop written by hand.
    const { loop } = await import(`../loop.mjs?${index}`);
    const own = owns[index];
    const plain = await measure(() => loop(arrays[column], body, arrays), 150);
    if (digest(arrowColumns(own.result)) !== digest([plain.result]))
      throw new Error(`The results of ${expression} differ.`);
    lines.push([`\`${expression.replaceAll('|', '\\|')}\``, whole(own.ms), whole(plain.ms), times(plain.ms / own.ms)]);
    progress(lines.at(-1).join('  '));
  }
  return table(['expression', 'flinthead, ms', 'loop, ms', 'ratio'], lines);
}
