// Pipelines that are hard to say in SQL.
import { dataOf, table, tableOfData, typeOf } from '../support/tables.mjs';
import { selecting } from '../support/run.mjs';

const KEYED = table('k double, m map<string,int>, t timestamp, n int', [
  [
    0,
    [
      ['a', 1],
      ['b', 2],
    ],
    '2024-03-01 00:00:00',
    1,
  ],
  [
    -0,
    [
      ['b', 2],
      ['a', 1],
    ],
    '2024-03-01 00:00:00',
    2,
  ],
  [NaN, [], '2024-03-02 00:00:00', 3],
  [NaN, null, null, 4],
  [null, null, '2024-03-03 00:00:00', 5],
  [null, [['a', null]], '2024-03-04 00:00:00', 6],
  [1, [['a', null]], null, 7],
]);
const OTHER = table('k float, n string', [
  [0, 'zero'],
  [0, 'again'],
  [NaN, 'nan'],
  [null, 'null'],
  [9, 'nine'],
]);
const SALES = table('city string, n int, price decimal(10,2), day date, tags array<string>', [
  ['Oslo', 1, '1.50', '2024-03-01', ['a', 'b']],
  ['Oslo', 2, null, '2024-03-02', []],
  ['Oslo', 4, '2.25', '2024-03-05', null],
  ['Rome', 3, '9.99', '2024-03-01', ['c', null]],
  [null, 5, '0.01', null, ['d']],
]);
const DRIFTED = table(
  'id string, s struct<B:string,a:int,deep:array<struct<y:string,x:int>>>, m map<int,struct<q:string,p:int>>',
  [
    [
      '1',
      { B: '7', a: 1, deep: [{ y: '2.5', x: 1 }, null] },
      [
        [1, { q: '3', p: 4 }],
        [2, null],
      ],
    ],
    ['2', null, null],
    ['3', { B: null, a: null, deep: null }, []],
  ],
);
const SETTLED =
  'id int, s struct<a:bigint,b:int,c:date,deep:array<struct<x:string,y:double>>>, m map<bigint,struct<p:int,q:int>>';
const settled = table(SETTLED, [
  [1, null, null],
  [9, { a: 1n, b: 2, c: '2024-01-01', deep: [] }, []],
]);
const target = table('id int, v tinyint, d decimal(4,1)', [
  [1, 1, null],
  [1, 2, null],
  [2, 3, null],
  [null, 4, null],
]);
const merge = (options) => ({ type: 'MergeIntoTarget', target: 'target', joinCols: ['id'], ...options });
const updates = (...rows) => table('id bigint, v string, d double', rows);
const UPDATES = updates([1n, '10', 1.25], [3n, null, NaN], [null, '30', null]);
const MODES = [
  'cast(city AS int) AS a',
  'tags[5] AS b',
  'n / 0 AS c',
  'n + 2147483647 AS d',
  'size(tags) AS e',
  "coalesce(n, '1') AS f",
  'string(timestamp(day)) AS g',
  'bigint(timestamp(day)) AS h',
  'current_timezone() AS i',
  "convert_timezone('UTC', to_timestamp_ntz(day)) AS shifted",
  "to_date(city, 'yyyy') AS j",
  'element_at(tags, 9) AS k',
  'sum(9223372036854775807) OVER () AS l',
  'to_json(struct(timestamp(day) AS t)) AS m',
];

export const PIPELINES = {
  'the newest of each key, with ties, NaN and nulls': {
    input: KEYED,
    steps: [{ type: 'DropOldestDuplicates', cols: ['k'], orderByColumn: 't' }],
  },
  'distinct maps': { input: KEYED, steps: [{ type: 'Distinct', columns: ['m'] }] },
  'validity, with equal and null times': {
    input: KEYED,
    steps: [{ type: 'ValidFromTo', timeCol: 't', wndCols: ['k'] }],
  },
  'changes, with maps in structs': {
    input: table('id int, s struct<m:map<string,array<int>>>', [
      [
        1,
        {
          m: [
            ['a', [1]],
            ['b', null],
          ],
        },
      ],
      [2, null],
      [3, { m: null }],
      [null, null],
    ]),
    tables: {
      old: table('id bigint, s struct<m:map<string,array<int>>>', [
        [
          1n,
          {
            m: [
              ['b', null],
              ['a', [1]],
            ],
          },
        ],
        [2n, null],
        [3n, null],
        [null, null],
      ]),
    },
    steps: [{ type: 'DataChangeCapture', target: 'old', primaryKey: 'id' }],
  },
  ...Object.fromEntries(
    ['inner', 'right', 'full', 'semi', 'anti'].map((how) => [
      `the ${how} join of keys of two types`,
      { input: KEYED, tables: { other: OTHER }, steps: [{ type: 'Join', table: 'other', on: ['k'], how }] },
    ]),
  ),
  'a merge that repeats a row and discards one': { input: UPDATES, tables: { target }, steps: [merge()] },
  'two null-safe merges with a new column, in ANSI mode': {
    input: UPDATES,
    tables: { target },
    ansi: true,
    steps: [
      { type: 'AddColumn', columnName: 'w', columnValue: 'new' },
      merge({ nullSafe: true, addNewColumns: true }),
      { type: 'Distinct', columns: ['id'] },
      { type: 'DropColumns', columnNames: ['w'] },
      merge({ nullSafe: true }),
    ],
  },
  'a merge of drifted structs': {
    input: DRIFTED,
    tables: { target: settled },
    steps: [{ type: 'CastColumns', columnDataTypeMapper: { m: 'map<bigint,struct<q:string,p:int>>' } }, merge()],
  },
  'drift into a schema': {
    input: DRIFTED,
    steps: [{ type: 'MapToDestinationSchema', destinationSchema: SETTLED }, 'FlattenSchema'],
  },
  'a union of drifted tables': {
    input: DRIFTED,
    tables: { settled },
    steps: [{ type: 'Union', tables: ['settled', 'settled'], allowMissingColumns: true }, 'Distinct'],
  },
  'nested try_cast, and JSON': {
    input: DRIFTED,
    ansi: true,
    steps: [
      { type: 'SelectAndCastColumns', schema: 'id date, s struct<b:int,a:string,deep:array<struct<y:int,x:int>>>' },
      selecting('id', 's.deep', 's.DEEP.x', 'struct(s.*) AS again', 'arrays_zip(s.deep, s.deep.y) AS zipped'),
      'ConvertArrayOfStructToArrayOfJSONString',
    ],
  },
  'groups, with expressions over a grouping': {
    input: SALES,
    steps: [
      {
        type: 'GroupBy',
        groupings: ['upper(city) AS town', '1 AS one'],
        aggregations: [
          "concat(upper(city), town, '!') AS cry",
          'sum(price) / 3 AS third',
          'avg(price) AS mean',
          'count(DISTINCT n % 2) AS kinds',
          'max(n) FILTER (WHERE n < 4) AS most',
          'percentile_cont(0.5) WITHIN GROUP (ORDER BY n DESC) AS middle',
          "listagg(string(n), '-') WITHIN GROUP (ORDER BY n DESC) AS list",
          'rank() OVER (ORDER BY sum(n), upper(city)) AS place',
        ],
      },
    ],
  },
  'aggregates of no rows': {
    input: SALES,
    steps: [{ type: 'FilterRecords', filterCondition: 'n > 9' }, selecting('count(*)', 'sum(price) + 1')],
  },
  windows: {
    input: SALES,
    steps: [
      selecting(
        'n',
        'n * 2 AS twice',
        'sum(twice) OVER (PARTITION BY city ORDER BY n) AS running',
        'lag(price, 1, 0) IGNORE NULLS OVER (ORDER BY n) AS earlier',
        'last(price, true) OVER (ORDER BY n) AS known',
        'sum(n) OVER (ORDER BY day DESC NULLS FIRST RANGE BETWEEN 1 PRECEDING AND CURRENT ROW) AS near',
        'count(n) OVER (ORDER BY price RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS alike',
        'min(n) OVER (ORDER BY n ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS later',
        'max(n) OVER (ORDER BY n ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) AS most',
        'ntile(2) OVER (ORDER BY n)',
        'nth_value(n, 2) OVER (ORDER BY n)',
      ),
    ],
  },
  'generators and lambdas': {
    input: SALES,
    steps: [
      selecting(
        'n',
        'posexplode_outer(tags) AS (place, tag)',
        'transform(tags, (n, i) -> filter(tags, t -> t <> n AND i >= 0)) AS others',
      ),
      selecting(
        '*',
        "stack(2, n, 'x', place) AS (a, b)",
        'aggregate(sequence(1, n), 0, (sum, x) -> sum + x * n, sum -> -sum) AS total',
      ),
    ],
  },
  'an order with ties, a limit and a later step': {
    input: SALES,
    isOrdered: true,
    steps: [{ type: 'OrderBy', by: ['2', 'city DESC NULLS FIRST'] }, { type: 'Limit', count: 4 }, selecting('n + 1')],
  },
  'seeded randomness in one partition': {
    input: SALES,
    steps: [
      selecting('count(*) AS n'),
      selecting('explode(sequence(1, n))'),
      selecting('rand(7) AS a', 'randstr(4, 1) AS b'),
    ],
  },
  'legacy mode and a zone, whatever the session has': {
    input: SALES,
    timeZone: 'America/St_Johns',
    steps: [selecting(...MODES)],
  },
  'lookups between other steps': {
    input: table(
      'country string, lat string, lon float, at timestamp, local timestamp_ntz, m map<string,array<int>>, nothing void',
      [
        ['Norge', '59.91', 10.75, '2024-03-01 09:00:00', '2024-03-01 09:00:00', [['a', [1]]], null],
        ['Atlantis', 'north', 0, null, null, null, null],
      ],
    ),
    tables: { known: table('country string', [['SE']]) },
    steps: [
      selecting('*', 'lat AS again'),
      { type: 'CountryToAlphaCode', colName: 'country', format: 'alpha3' },
      { type: 'TimeZone', latitudeCol: 'lat', longitudeCol: 'lon' },
      { type: 'MergeDataFrames', destinationDataFrame: 'known' },
      { type: 'TimeZone', latitudeCol: 'lon', longitudeCol: 'lon', columnOutputName: 'lon' },
    ],
  },
  'a long chain': {
    input: SALES,
    steps: Array(120).fill({
      type: 'AddColumnWithExpression',
      columnName: 'n',
      columnExpression: 'abs(n) + 1',
      replaceExisting: true,
    }),
  },
};

const ODD_NAMES = [
  'a`b',
  "it's",
  'a.b',
  'back\\',
  '${x}',
  '${env:HOME}',
  '-- no',
  '/* no',
  'line\nbreak',
  '{0} :p ?',
  'select',
  'q1',
  'é😀',
];
const oddTable = tableOfData(
  Object.fromEntries(ODD_NAMES.map((name) => [name, dataOf(typeOf('string'), [name, null])])),
);
const oddFields = (type) => ({ type: 'struct', fields: ODD_NAMES.map((name) => ({ name, type })) });
const texts = [...ODD_NAMES, '\\%\\_', '\\u0041', '\0\x1b\x85', '"', "''"];

export const QUOTING = {
  'names and texts': {
    input: oddTable,
    tables: { "o`d 'd": oddTable },
    steps: [
      { type: 'DropColumns', columnNames: ['${gone}\n\\'] },
      { type: 'Union', tables: ["o`d 'd"] },
      ...texts.map((text, index) => ({ type: 'AddColumn', columnName: `${index}${text}`, columnValue: text })),
    ],
  },
  'names of fields': {
    input: oddTable,
    steps: [
      selecting('struct(*) AS s', 'struct(*) AS t', 'to_json(struct(*)) AS json'),
      { type: 'ConvertJSONStringToStruct', columnName: 'json', schemaDDL: oddFields('string') },
      {
        type: 'SelectAndCastColumns',
        schema: { fields: ['s', 'json', 'none'].map((name) => ({ name, type: oddFields('binary') })) },
      },
      { type: 'FlattenSchema', fieldList: ['s'] },
    ],
  },
  'names that differ only in case': {
    input: table('a int, A string, s struct<x:int,X:string>, list array<struct<x:int,X:string>>', [
      [1, 'one', [2, 'two'], [[3, 'three']]],
    ]),
    steps: [selecting('A', 'a + 1 AS a', 's.x', 's.X', "list['X'] AS names")],
  },
  'values of every type': {
    input: table(
      'f float, d double, n decimal(9,3), day date, at timestamp, local timestamp_ntz, b binary, y tinyint',
      [Array(8).fill(null)],
    ),
    timeZone: 'Europe/Oslo',
    steps: [
      {
        type: 'ReplaceNullsWithDefaultValue',
        valueMap: {
          f: 'NaN',
          d: '-0.0',
          n: '-1.5',
          day: '+12345-01-01',
          at: '2024-10-27 02:30:00.000001',
          local: '0000-01-01 00:00:00',
          b: "\0'",
          y: -128,
        },
      },
      selecting(
        '*',
        '- -1',
        '-2147483648',
        '-9223372036854775808',
        '1e21',
        '4.9e-324',
        '3.4028234e38F',
        '0.10',
        '0.0',
        '10BD / 3',
        'n * 100',
        'n * int(100)',
        "X''",
        'typeof(NULL)',
        "day - INTERVAL '-1-2' YEAR TO MONTH AS earlier",
        "at + INTERVAL '1 02:03:04.5' DAY TO SECOND AS later",
        'size(array())',
      ),
    ],
  },
};

export const FAILING = {
  'two rows with one key in a merge': {
    input: updates([2n, '1', 0], [2n, '2', 0]),
    tables: { target },
    steps: [merge()],
    message: /Two input rows have the key .*2/,
  },
  'a value that does not fit the target': {
    input: updates([5n, '300', 0]),
    tables: { target },
    steps: [merge()],
    message: /300.* (does not fit|is not a valid) tinyint/,
  },
  'ANSI mode, whatever the session has': {
    input: SALES,
    ansi: true,
    steps: [selecting('int(city)')],
    message: /'Oslo'|'Rome'/,
  },
};
