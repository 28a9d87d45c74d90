import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { transform } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, selecting, tables } from '../support/run.mjs';
import { dataOf, rowsOf, schemaOf, table, typeOf } from '../support/tables.mjs';

const run = async (input, steps, options) => rowsOf(await transform(input, [steps].flat(), options));
const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index));
const small = nullable(fc.integer({ min: -2, max: 3 }));
const word = nullable(fc.constantFrom('', 'a', 'a\0', 'ab', 'a long shared prefix', 'a long shared prefix too'));
const ascending = (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : a < b ? -1 : 1);
const present = (values) => values.filter((value) => value !== null);
const total = (values) => (present(values).length ? present(values).reduce((a, b) => a + b, 0) : null);
const big = (value) => (value === null ? null : BigInt(value));
const least = (values) => present(values).sort(ascending)[0] ?? null;
const MANY = 110_000;
const scattered = (index) => Math.imul(index, 0x9e3779b1) >>> 8;

/** A batch for each list of words, each with a dictionary of its own. */
function withDictionaries(name, batches, indices = new arrow.Int8()) {
  const type = new arrow.Dictionary(new arrow.Utf8(), indices, 0);
  return new arrow.Table(
    batches.flatMap((words) => new arrow.Table({ [name]: arrow.vectorFromArray(words, type) }).batches),
  );
}

describe('generators', () => {
  test('give a row for each element, and with outer one for none', () =>
    forAll(
      tables('s string, a array<int>', word, nullable(fc.array(small, { maxLength: 3 }))),
      async ({ rows, input }) => {
        const elements = ([s, a]) => (a ?? []).map((element, index) => [s, index, element]);
        expect(await run(input, selecting('s', 'posexplode(a)'))).toEqual(rows.flatMap(elements));
        expect(await run(input, selecting('s', 'posexplode_outer(a)'))).toEqual(
          rows.flatMap((row) => (row[1]?.length ? elements(row) : [[row[0], null, null]])),
        );
      },
    ));

  test('give moderate batches when wide rows have many elements', async () => {
    const input = table(
      'id int, s string, a array<int>',
      range(40, (id) => [id, 'x'.repeat(2000), range(1000)]),
    );
    const result = await transform(input, [
      selecting('row_number() OVER (ORDER BY id DESC) AS n', 's', 'a'),
      selecting('n + length(s) AS m', 'explode(a)'),
    ]);
    expect(result.batches.length).toBeGreaterThan(1);
    expect(result.getChild('m').toArray().join()).toBe(
      range(40_000, (index) => 2040 - Math.floor(index / 1000)).join(),
    );
    expect(result.getChild('col').toArray().join()).toBe(range(40_000, (index) => index % 1000).join());
  });

  test('json_tuple gives one row for each, whatever the document', async () => {
    const input = table('j string', [['{"a":1,"b":[2]}'], ['{'], [null]]);
    expect(await run(input, selecting("json_tuple(j, 'b', 'a') AS (x, y)"))).toEqual([
      ['[2]', '1'],
      [null, null],
      [null, null],
    ]);
  });

  test('multiply, and come before windows', async () => {
    const input = table('a array<int>', [[[1, 2]]]);
    expect(
      await run(input, selecting('count(*) OVER () AS n', 'explode(a) AS x', 'explode(a) AS y', 'x * y AS z')),
    ).toEqual([
      [4n, 1, 1, 1],
      [4n, 1, 2, 2],
      [4n, 2, 1, 2],
      [4n, 2, 2, 4],
    ]);
  });
});

describe('OrderBy', () => {
  test('is a stable sort', () =>
    forAll(tables('s string, k int, id int', word, small, fc.integer()), async ({ rows, input }) => {
      const expected = rows.toSorted((a, b) => ascending(b[0], a[0]) || ascending(a[1], b[1]));
      const step = { type: 'OrderBy', by: ['s DESC', 'k'] };
      expect(await run(input, step)).toEqual(expected);
      expect(await run(input, [step, { type: 'Limit', count: 7 }])).toEqual(expected.slice(0, 7));
    }));

  test('shares many rows between threads', async () => {
    const keys = range(MANY, (index) => (index % 3 ? scattered(index) % 5000 : 7));
    const input = new arrow.Table({
      k: arrow.makeVector(Int32Array.from(keys)),
      id: arrow.makeVector(Int32Array.from(keys.keys())),
    });
    const sorted = await transform(input, [{ type: 'OrderBy', by: "'a long shared prefix', k DESC" }], { threads: 2 });
    expect(sorted.getChild('id').toArray().join()).toBe(
      range(MANY)
        .sort((a, b) => keys[b] - keys[a])
        .join(),
    );
  });

  test('merges dictionaries, and refuses when the indices are too narrow', async () => {
    const step = { type: 'OrderBy', by: 's' };
    const sorted = await transform(
      withDictionaries('s', [
        ['c', null, 'a'],
        ['b', 'c'],
      ]),
      [step],
    );
    expect(sorted.schema.fields[0].type.typeId).toBe(arrow.Type.Dictionary);
    expect(rowsOf(sorted).flat()).toEqual([null, 'a', 'b', 'c', 'c']);
    const wide = withDictionaries('s', [range(100, (index) => `a${index}`), range(100, (index) => `b${index}`)]);
    expect((await failureOf(transform(wide, [step]))).message).toMatch(/`s`, with 200 values for 8-bit indices/);
  });
});

describe('Join', () => {
  const sides = fc.tuple(
    tables('k int, v string', small, word),
    tables('k int, v array<int>', small, nullable(fc.array(small, { maxLength: 2 }))),
  );

  test.each(['inner', 'left', 'right', 'full'])('%s pairs rows as nested loops do', (how) =>
    forAll(
      sides,
      async ([left, right]) => {
        const matches = (k, rows) => rows.filter(([other]) => k !== null && k === other);
        const paired = left.rows.flatMap(([k, v]) => {
          const found = matches(k, right.rows).map(([, w]) => [k, v, w]);
          return found.length || !['left', 'full'].includes(how) ? found : [[k, v, null]];
        });
        const rest = right.rows.filter(([k]) => ['right', 'full'].includes(how) && !matches(k, left.rows).length);
        expect(await run(left.input, { type: 'Join', table: right.input, on: 'k', how })).toEqual([
          ...paired,
          ...rest.map(([k, w]) => [k, null, w]),
        ]);
      },
      15,
    ),
  );

  test('gives moderate batches however often keys repeat', async () => {
    const side = (name) =>
      table(
        `k int, ${name} int`,
        range(300, (index) => [1, index]),
      );
    const joined = await transform(side('a'), [{ type: 'Join', table: side('b'), on: 'k' }]);
    expect(Math.max(...joined.batches.map((batch) => batch.numRows))).toBeLessThanOrEqual(65_536);
    expect(joined.getChild('a').toArray().join()).toBe(range(90_000, (index) => Math.floor(index / 300)).join());
    expect(joined.getChild('b').toArray().join()).toBe(range(90_000, (index) => index % 300).join());
  });

  test('keeps dictionaries apart, so that the result can be written', async () => {
    const step = { type: 'Join', table: withDictionaries('t', [['b'], ['c']]), on: { s: 't' }, how: 'full' };
    const joined = await transform(withDictionaries('s', [['a', 'b']]), [step]);
    expect(rowsOf(arrow.tableFromIPC(arrow.tableToIPC(joined)))).toEqual([
      ['a', null],
      ['b', 'b'],
      [null, 'c'],
    ]);
  });

  test('makes nulls of every type for the side that has no row', async () => {
    const types = [
      'boolean',
      'bigint',
      'decimal(9,2)',
      'string',
      'timestamp',
      'map<string,int>',
      'struct<a:array<int>>',
    ].map(typeOf);
    const others = [
      new arrow.LargeUtf8(),
      new arrow.Null(),
      new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Int32(), true)),
    ];
    const empty = new arrow.Table(
      new arrow.Schema(
        [typeOf('int'), ...types, ...others].map((type, index) => new arrow.Field(`c${index}`, type, false)),
      ),
    );
    const keys = new arrow.Table({ c0: new arrow.Vector([dataOf(typeOf('int'), [1, 2])]) });
    for (const [input, other, how] of [
      [empty, keys, 'right'],
      [keys, empty, 'left'],
    ]) {
      const joined = await transform(input, [{ type: 'Join', table: other, on: 'c0', how }]);
      expect(joined.schema.fields.slice(1).every((field) => field.nullable)).toBe(true);
      const written = await transform(arrow.tableFromIPC(arrow.tableToIPC(joined)), [{ type: 'OrderBy', by: 'c0' }]);
      expect(rowsOf(written)).toEqual([1, 2].map((key) => [key, ...Array(10).fill(null)]));
    }
  });
});

describe('GroupBy', () => {
  test('gives groups in order of first appearance', () =>
    forAll(tables('k string, v int, s string', word, small, word), async ({ rows, input }) => {
      const aggregations = [
        'count(*)',
        'sum(v)',
        'min(s)',
        'count(DISTINCT v)',
        'collect_list(s) FILTER (WHERE v > 0)',
        'last(v)',
      ];
      const expected = [...new Set(rows.map(([k]) => k))].map((key) => {
        const own = rows.filter(([k]) => k === key);
        const [values, words] = [own.map(([, v]) => v), own.map(([, , s]) => s)];
        const chosen = present(words.filter((_, index) => values[index] > 0));
        return [
          key,
          big(own.length),
          big(total(values)),
          least(words),
          big(new Set(present(values)).size),
          chosen,
          values.at(-1),
        ];
      });
      expect(await run(input, { type: 'GroupBy', groupings: ['k'], aggregations })).toEqual(expected);
    }));

  test('adds doubles in row order on any number of threads', async () => {
    const values = range(MANY, (index) => scattered(index) / 7);
    const input = new arrow.Table({
      x: arrow.makeVector(Float64Array.from(values)),
      k: arrow.makeVector(Int32Array.from(range(MANY, (index) => index % 3))),
    });
    const expected = range(3, (key) => [key, total(values.filter((_, index) => index % 3 === key))]);
    for (const threads of [1, 2])
      expect(await run(input, { type: 'GroupBy', groupings: ['k'], aggregations: ['sum(x)'] }, { threads })).toEqual(
        expected,
      );
  });

  test('lets aggregations use groupings, their aliases and windows', async () => {
    const input = table('k string, v int', [
      ['a', 1],
      ['A', 2],
      ['b', 5],
    ]);
    const aggregations = ['sum(v) AS n', "upper(k) || u || '!' AS both", 'n / sum(sum(v)) OVER () AS share'];
    expect(await run(input, { type: 'GroupBy', groupings: ['upper(k) AS u'], aggregations })).toEqual([
      ['A', 3n, 'AA!', 0.375],
      ['B', 5n, 'BB!', 0.625],
    ]);
    const error = await failureOf(run(input, { type: 'GroupBy', groupings: ['upper(k)'], aggregations: ['k'] }));
    expect([error.code, error.message]).toEqual(['MISSING_AGGREGATION', expect.stringContaining('`k`')]);
  });

  test('without groupings gives one row for no rows', async () => {
    const aggregates = [
      'count(*)',
      'sum(v)',
      'max(v)',
      'first(v)',
      'collect_set(v)',
      'median(v)',
      'listagg(v)',
      'mode(v)',
      'stddev(v)',
    ];
    expect(await run(table('v int', []), selecting(...aggregates))).toEqual([
      [0n, null, null, null, [], null, null, null, null],
    ]);
  });
});

describe('windows', () => {
  const offset = fc.integer({ min: -30, max: 30 });
  const bound = (rows) => `${Math.abs(rows)} ${rows < 0 ? 'PRECEDING' : 'FOLLOWING'}`;

  test('see their frames, and leave the rows in place', () =>
    forAll(
      fc.tuple(tables('k boolean, o int, s string', fc.boolean(), small, word), offset, offset),
      async ([{ rows, input }, a, b]) => {
        const [from, to] = [Math.min(a, b), Math.max(a, b)];
        const window = `PARTITION BY k ORDER BY o ROWS BETWEEN ${bound(from)} AND ${bound(to)}`;
        const expected = rows.map((row) => {
          const partition = rows.filter(([k]) => k === row[0]).sort((x, y) => ascending(x[1], y[1]));
          const place = partition.indexOf(row);
          const frame = partition.filter((_, index) => index >= place + from && index <= place + to);
          return [
            big(total(frame.map(([, o]) => o))),
            least(frame.map(([, , s]) => s)),
            partition.findIndex(([, o]) => o === row[1]) + 1,
          ];
        });
        expect(
          await run(
            input,
            selecting(`sum(o) OVER (${window})`, `min(s) OVER (${window})`, 'rank() OVER (PARTITION BY k ORDER BY o)'),
          ),
        ).toEqual(expected);
      },
    ));

  test('combine partial moments over wide frames', async () => {
    const points = range(1500, (index) => [index, scattered(index) % 100, scattered(index + 9) % 50]);
    const calls = ['sum(x)', 'variance(x)', 'skewness(x)', 'kurtosis(x)', 'corr(x, y)', 'covar_pop(x, y)'];
    const ddl = 'id int, x double, y double';
    const rows = await run(
      table(ddl, points),
      selecting(...calls.map((call) => `${call} OVER (ORDER BY id ROWS 1200 PRECEDING)`)),
    );
    const [expected] = await run(table(ddl, points.slice(200, 1401)), selecting(...calls));
    expect(rows[1400]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
  });

  test('get the names that Spark gives', async () => {
    const result = await transform(table('a int', [[1]]), [
      selecting('lag(a) over (order by a desc)', 'count(*) filter (where a > 0) over (partition by a)'),
    ]);
    expect(result.schema.fields.map((field) => field.name)).toEqual([
      'lag(a, 1, NULL) OVER (ORDER BY a DESC NULLS LAST ROWS BETWEEN -1 FOLLOWING AND -1 FOLLOWING)',
      'count(1) FILTER (WHERE (a > 0)) OVER (PARTITION BY a ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)',
    ]);
  });

  test('stand in any computed column, but not in a filter', async () => {
    const input = table('a int', [[5], [3]]);
    const columnExpression = 'row_number() OVER (ORDER BY a)';
    expect(await run(input, { type: 'AddColumnWithExpression', columnName: 'n', columnExpression })).toEqual([
      [5, 2],
      [3, 1],
    ]);
    const error = await failureOf(run(input, { type: 'FilterRecords', filterCondition: `${columnExpression} = 1` }));
    expect(error.message).toMatch(/row_number cannot stand in a filter/);
  });
});

describe('select lists', () => {
  const input = table('a int, p struct<x:int,y:int>', [[1, { x: 2, y: 3 }]]);

  test('name earlier aliases, where no column has the name', async () => {
    expect(await run(input, selecting('a + 1 AS b', 'b * 2 AS a', 'a + b AS c'))).toEqual([[2, 4, 3]]);
    expect((await failureOf(run(input, selecting('1 AS b', '2 AS B', 'b + 1')))).code).toBe(
      'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
    );
  });

  test('leave out columns and fields with EXCEPT', async () => {
    expect(schemaOf(await transform(input, [selecting('* EXCEPT (A, p.x)')]))).toBe('p struct<y:int>');
    expect(await evaluate(input, 'p.* EXCEPT (y)')).toEqual([2]);
    expect((await failureOf(evaluate(input, '* EXCEPT (b)'))).code).toBe('UNRESOLVED_COLUMN');
  });

  test('offer the nearest aggregate', async () => {
    expect((await failureOf(evaluate(input, 'colect_list(a)'))).message).toMatch(/Did you mean `collect_list`/);
  });
});

test('Limit does not compute on the rows past it', async () => {
  const input = table('a int', [[1], [2], [0]], 2);
  expect(await run(input, [selecting('4 div a'), { type: 'Limit', count: 2 }], { ansi: true })).toEqual([[4n], [2n]]);
  expect(await run(input, { type: 'Limit', count: 0 })).toEqual([]);
});
