// Kinds of data that make engines fall off a cliff, each beside the ordinary kind.
import { transform } from '../../dist/node/index.js';
import * as arrow from '../arrow.mjs';
import { draw, tableOf } from '../data.mjs';
import { progress, table, whole } from '../report.mjs';
import { measure } from '../timing.mjs';

const TYPES = { k: new arrow.Utf8(), s: new arrow.Utf8(), n: new arrow.Int32() };
const word = (row) => `word ${draw(row, 1, 1e6)} example`;
const ordinary = (row, count) => ({ k: `C${draw(row, 0, count >> 2)}`, s: word(row), n: draw(row, 2, 100) });
const hex = (value, salt) =>
  draw(value, salt, 2 ** 32)
    .toString(16)
    .padStart(8, '0');
const uuid = (value) =>
  `${hex(value, 3)}-${hex(value, 4).replace(/..../, '$&-')}-${hex(value, 5).replace(/..../, '$&-')}${hex(value, 6)}`;

const select = (expression) => [{ type: 'SelectColumnsWithExpressions', columnExpressions: [expression] }];
const filter = (filterCondition) => [{ type: 'FilterRecords', filterCondition }];
const dedup = (...cols) => [{ type: 'DropOldestDuplicates', cols, orderByColumn: 'n' }];
const TEXT_JOBS = {
  filter: filter('n < 50'),
  upper: select('upper(s)'),
  replace: select("regexp_replace(s, 'example', 'test')"),
  md5: select('md5(s)'),
  dedup: dedup('s'),
};
const keyJobs = (...keys) => ({
  dedup: dedup(...keys),
  history: [{ type: 'ValidFromTo', timeCol: 'at', wndCols: keys }],
});

/** Ordinary rows with some columns changed. */
const rowsWith =
  (change, types = {}, batchRows) =>
  (count) =>
    tableOf({ ...TYPES, ...types }, count, (row) => ({ ...ordinary(row, count), ...change(row, count) }), batchRows);
const keysOf = (key, types) =>
  rowsWith((row, count) => ({ at: draw(row, 7, 2 ** 31) * 1000, ...key(row, count) }), {
    at: new arrow.TimestampMicrosecond('UTC'),
    ...types,
  });
const fewer = (divisor, make) => (count) => make(Math.ceil(count / divisor));
const numbered = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`c${index}`, value(index)]));

const TEXT_SHAPES = {
  ordinary: rowsWith(() => ({})),
  'strings of 200 bytes': fewer(
    5,
    rowsWith((row) => ({ s: word(row).padEnd(200, ' lorem ipsum') })),
  ),
  'strings of 10 KB': fewer(
    200,
    rowsWith((row) => ({ s: word(row).padEnd(10_000, ' lorem ipsum') })),
  ),
  'Cyrillic text': rowsWith((row) => ({ s: `слово ${draw(row, 1, 1e6)} пример` })),
  'Japanese text': rowsWith((row) => ({ s: `言葉 ${draw(row, 1, 1e6)} の例文` })),
  'half nulls': rowsWith((row) => (draw(row, 8, 2) ? { s: null } : {})),
  'a dictionary of 1,000': rowsWith((row) => ({ s: word(draw(row, 9, 1000)) }), {
    s: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
  }),
  'batches of 200 rows': rowsWith(() => ({}), {}, 200),
  '500 columns': fewer(
    50,
    rowsWith(
      (row) => numbered(497, (index) => row + index),
      numbered(497, () => new arrow.Int32()),
    ),
  ),
};

const KEY_SHAPES = {
  'ordinary keys': [keysOf(() => ({}))],
  'UUID keys': [keysOf((row, count) => ({ k: uuid(draw(row, 0, count >> 2)) }))],
  'five-column keys': [
    keysOf(
      (row, count) => numbered(4, (index) => draw(draw(row, 0, count >> 2), index, 50)),
      numbered(4, () => new arrow.Int32()),
    ),
    ['k', 'c0', 'c1', 'c2', 'c3'],
  ],
  'all distinct': [keysOf((row) => ({ k: `C${row}` }))],
  'all equal': [keysOf(() => ({ k: 'C1' }))],
  'one hot key': [keysOf((row) => (draw(row, 8, 2) ? { k: 'C1' } : {}))],
  'sorted keys': [keysOf((row) => ({ k: row >> 2 }), { k: new arrow.Int32() })],
  'keys that differ in their high bits': [
    keysOf((row, count) => ({ k: BigInt(draw(row, 0, count >> 2)) << 40n }), { k: new arrow.Int64() }),
  ],
};

const doubles = (spell) => rowsWith((row) => ({ s: spell(row), d: Number(spell(row)) }), { d: new arrow.Float64() });
const timestamps = (spell) => [
  rowsWith((row) => ({ s: spell(new Date(draw(row, 7, 2 ** 31) * 1000).toISOString().slice(0, 19), row) })),
  select('timestamp(s)'),
];
const OTHER_SHAPES = {
  'a filter that passes 1%': [TEXT_SHAPES.ordinary, filter('n < 1')],
  'a filter that passes 99%': [TEXT_SHAPES.ordinary, filter('n < 99')],
  ...Object.fromEntries(
    [
      [6, (row) => String(draw(row, 1, 1e6) / 1000)],
      [17, (row) => (draw(row, 1, 2 ** 32) / 7919).toPrecision(17)],
    ].flatMap(([digits, spell]) => [
      [`text to doubles of ${digits} digits`, [doubles(spell), select('double(s)')]],
      [`doubles of ${digits} digits to text`, [doubles(spell), select('string(d)')]],
    ]),
  ),
  'text to timestamps': timestamps((text) => text),
  'text to timestamps, half nulls': timestamps((text, row) => (draw(row, 8, 2) ? text : null)),
  'text to timestamps with offsets': timestamps((text) => `${text}+02:00`),
  'text to timestamps with named zones': timestamps((text) => `${text} Europe/Paris`),
};

const bytesOf = (data) => data.byteLength + (data.dictionary?.byteLength ?? 0);

export async function run({ rows, wanted }) {
  const line = async (name, make, jobs) => {
    const input = make(rows);
    const times = [];
    for (const steps of jobs) times.push(whole((await measure(() => transform(input, steps, { threads: 1 }), 300)).ms));
    progress(`${name}: ${times.join(', ')}`);
    return [
      name,
      whole(input.numRows),
      whole(input.data.reduce((total, data) => total + bytesOf(data), 0) / 1e6),
      ...times,
    ];
  };
  const section = async (shapes, heads, jobsOf) => {
    const lines = [];
    for (const [name, shape] of Object.entries(shapes).filter(([label]) => wanted(label)))
      lines.push(await line(name, ...jobsOf(shape)));
    return table(['shape', 'rows', 'MB', ...heads], lines);
  };
  return [
    await section(TEXT_SHAPES, Object.keys(TEXT_JOBS), (make) => [make, Object.values(TEXT_JOBS)]),
    await section(KEY_SHAPES, Object.keys(keyJobs()), ([make, keys = ['k']]) => [
      make,
      Object.values(keyJobs(...keys)),
    ]),
    await section(OTHER_SHAPES, ['ms'], ([make, steps]) => [make, [steps]]),
  ].join('\n\n');
}
