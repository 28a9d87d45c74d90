import { describe, expect, test } from 'vitest';
import { table } from '../support/tables.mjs';
import { named, refusal, run } from './support.mjs';

const namesAfter = async (names, step) => (await run(named(...names), step)).names;

describe('names', () => {
  test('odd names are ordinary, and a Map keeps its order', async () => {
    const input = table('`a.b` string, __proto__ int, `1` int', [['x-y', 1, 2]]);
    const steps = [
      {
        type: 'SplitColumn',
        fromColumn: 'a.b',
        delimiter: '-',
        toColumns: new Map([
          ['9', 0],
          ['2', 1],
        ]),
      },
      { type: 'RenameColumns', renameColumnMapper: JSON.parse('{ "__proto__": "constructor", "1": "__proto__" }') },
    ];
    expect(await run(input, steps)).toMatchObject({
      names: ['a.b', 'constructor', '__proto__', '9', '2'],
      rows: [['x-y', 1, 2, 'x', 'y']],
    });
  });

  test('SelectColumns prefers a whole name to a path', async () => {
    const input = table('`a.b` int, a struct<b:int,c:int>, `d.e` struct<f:int>', [[1, { b: 2, c: 3 }, { f: 4 }]]);
    const select = (...columnNames) => run(input, { type: 'SelectColumns', columnNames });
    expect(await select('a.b', '`a`.b', 'd.e.f')).toMatchObject({ names: ['a.b', 'b', 'f'], rows: [[1, 2, 4]] });
    expect(await select('a.*')).toMatchObject({ names: ['b', 'c'], rows: [[2, 3]] });
    await expect(select('a.cc')).rejects.toThrow('Did you mean `c`?');
  });

  test.each([
    [{ caseType: 'snake' }, ['http_status', 'order_id', '_unit_price', 'line2_total']],
    [{ targetCaseType: 'Pascal' }, ['HttpStatus', 'OrderId', '_UnitPrice', 'Line2Total']],
    [{ caseType: 'kebab', sourceCaseType: 'snake' }, ['httpstatus', 'order id', '_unit-price', 'line2total']],
  ])('ChangeColumnCase %j', async (options, names) => {
    expect(
      await namesAfter(['HTTPStatus', 'order ID', '_unit_price', 'line2Total'], {
        type: 'ChangeColumnCase',
        ...options,
      }),
    ).toEqual(names);
  });

  test('standard names pass over suffixes that are taken', async () => {
    expect(await namesAfter(['a b', 'a-b', 'a_b_2'], 'StandardizeColumnNames')).toEqual(['a_b', 'a_b_3', 'a_b_2']);
  });

  test('a name in a struct is replaced as plain text, in maps too', async () => {
    const input = table('m map<string,struct<a_b:int>>', [[[['k', { a_b: 1 }]]], [null]]);
    const step = {
      type: 'ReplaceStringInColumnName',
      columnName: 'a_b',
      pattern: '_',
      replacement: '$&',
      replaceRecursively: true,
    };
    expect((await run(input, step)).rows).toEqual([[[['k', { 'a$&b': 1 }]]], [null]]);
    expect((await refusal(input, { ...step, replaceRecursively: false })).code).toBe('UNRESOLVED_COLUMN');
  });

  test.each([
    [{ type: 'DropColumns', columnNames: ['prize'] }, 'Did you mean `price`?'],
    [{ type: 'RenameColumns', renameColumnMapper: { x: 'a', y: 'b' } }, 'no columns `x`, `y`'],
    [{ type: 'AddSuffixToColumnNames', suffix: 'old', columnNames: ['x'] }, 'no column `x`'],
    [{ type: 'AddColumn', columnName: 'PRICE', columnValue: 1 }, 'exists already'],
    [{ type: 'CastColumnsBasedOnPrefix', prefix: 'Pr', dataType: 'string' }, 'nothing is cast'],
  ])('$type warns and changes nothing', async (step, words) => {
    expect(await run(named('price'), step)).toMatchObject({
      schema: 'price int',
      rows: [[0]],
      warnings: [{ message: expect.stringContaining(words) }],
    });
  });

  test.each([
    [{ type: 'FlattenSchema' }, /`a.b` and `a_b`/],
    [{ type: 'RenameColumns', renameColumnMapper: { a: 'x', A: 'y' } }, /renamed twice/],
    [{ type: 'ChangeColumnCase', caseType: 'title' }, /must be one of lower, .* but is "title"/],
    [
      { type: 'SplitColumn', fromColumn: 'a_b', delimiter: ',', toColumns: { x: -1 } },
      /`toColumns.x` must be a whole number/,
    ],
    [{ type: 'CastColumns', columnDataTypeMapper: { a: 'itn' } }, /`columnDataTypeMapper.a`.*Did you mean `int`/],
    [{ type: 'CastFromToDataTypes', dataTypeMapper: { long: 'int', bigint: 'string' } }, /one type/],
    [{ type: 'FlattenSchema', fieldList: [], field_list: [] }, /given twice/],
    [
      { type: 'ReplaceNullsWithDefaultValue', valueMap: { a_b: 2 ** 40 } },
      /column `a_b`.*1099511627776 is not a valid int/,
    ],
    ['SelectColumns', /`columnNames` is missing/],
  ])('%j is refused', async (step, message) => {
    expect((await refusal(table('a struct<b:int>, a_b int', []), step)).message).toMatch(message);
  });
});

describe('values', () => {
  test('FlattenSchema keeps to its list and its depth', async () => {
    const input = table('a struct<b:struct<c:int>>, d struct<e:int>', [[{ b: { c: 1 } }, { e: 2 }]]);
    expect((await run(input, { type: 'FlattenSchema', fieldList: ['a'], depth: 1 })).schema).toBe(
      'a_b struct<c:int>, d struct<e:int>',
    );
  });

  test('types are swapped once, at any depth', async () => {
    const input = table('a int, b string, c map<int,array<int>>', [[1, '2', [[3, [4]]]]]);
    const step = {
      type: 'CastFromToDataTypes',
      dataTypeMapper: { integer: 'string', string: 'int' },
      castRecursively: true,
    };
    expect((await run(input, step)).rows).toEqual([['1', 2, [[3, ['4']]]]]);
  });

  test.each([
    [{ delimiter: '\\' }, 'b1c'],
    [{ delimiter: '\\d' }, 'c'],
    [{ delimiter: '[bc]', regex: true }, '1'],
    [{ delimiter: '\\b', regex: false }, '1c'],
  ])('SplitColumn at %j', async (options, second) => {
    const step = { type: 'SplitColumn', fromColumn: 's', toColumns: { s: 1 }, ...options };
    expect((await run(table('s string', [['a\\b1c']]), step)).rows).toEqual([[second]]);
  });

  test('defaults take the type of their column, and leave NaN', async () => {
    const input = table('s string, d double, day date', [
      [null, null, null],
      ['', NaN, '2020-01-01'],
    ]);
    const step = { type: 'ReplaceNullsWithDefaultValue', valueMap: { s: 12345678.5, d: '1e3', day: '2024-03-05' } };
    expect((await run(input, step)).rows).toEqual([
      ['12345678.5', 1000, '2024-03-05'],
      ['', NaN, '2020-01-01'],
    ]);
  });

  test.each([
    [2, [[2]]],
    ['2.0', [[2]]],
    ['2.50', []],
    [2n ** 40n + 2n, []],
  ])('DataFrameFilter for %s', async (colValue, rows) => {
    expect(
      (await run(table('i int', [[2], [null]]), { type: 'DataFrameFilter', colName: 'i', colValue })).rows,
    ).toEqual(rows);
  });

  test('an added column may come from a generator', async () => {
    const step = { type: 'AddColumn', columnName: 'n', columnValue: 'explode(array(1, 2))', valueType: 'expression' };
    expect((await run(named('a'), step)).rows).toEqual([
      [0, '1'],
      [0, '2'],
    ]);
  });

  test('SelectAndCastColumns reports what try_cast loses, in ANSI mode too', async () => {
    const result = await run(
      table('n string', [['1'], ['1.5'], [null]]),
      { type: 'SelectAndCastColumns', schema: 'n INT' },
      { ansi: true },
    );
    expect(result).toMatchObject({ rows: [[1], [null], [null]], warnings: [{ count: 1, samples: ["'1.5'"] }] });
  });
});

test('a table of 5,000 columns goes through the steps that touch them all', async () => {
  const names = Array.from({ length: 5000 }, (_, index) => `c ${index}`);
  const input = named(...names);
  const result = await run(input, [
    { type: 'FuzzySelect', columns: names, preferExact: true },
    { type: 'Union', tables: [input] },
    { type: 'CastColumnsBasedOnPrefix', prefix: 'c', dataType: 'string' },
    { type: 'MapToDestinationDataFrame', destinationDataFrame: input },
    { type: 'SelectColumns', columnNames: names.toReversed() },
    { type: 'DropColumns', columnNames: names.map((name) => `no ${name}`) },
    'StandardizeColumnNames',
    'FlattenSchema',
  ]);
  expect(result.names.at(0)).toBe('c_4999');
  expect(result.rows).toEqual(Array(2).fill([...names.keys()].reverse()));
  expect(result.warnings).toMatchObject([{ message: expect.stringContaining('and 4990 more') }]);
});
