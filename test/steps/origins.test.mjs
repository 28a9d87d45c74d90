// What the manuals of metalus, restonomer and spetlr show, with their spellings of steps and options.
import { parsePipeline } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { table } from '../support/tables.mjs';
import { named, refusal, run } from './support.mjs';

describe('restonomer', () => {
  const stock = table('id bigint, units bigint, weight double', [[7, 2, 1.2361]]);
  const costs = table('cost_eu bigint, eu_cost bigint, eu_cost_net double', [[5, 6, 0.126]]);
  const parcel = table('size struct<unit:string,width:bigint>', [[{ unit: 'cm', width: 30 }]]);
  const STOCK = 'id bigint, units bigint, weight double';

  test.each([
    ['type = "select-columns", column-names= ["weight", "id"]', stock, 'weight double, id bigint', [[1.2361, 7n]]],
    [
      'type = AddLiteralColumn, column-name = shop, column-value = north, column-data-type = string',
      stock,
      `${STOCK}, shop string`,
      [[7n, 2n, 1.2361, 'north']],
    ],
    [
      'type = AddColumn, column-name = shop, column-value = id, value-type = literal',
      stock,
      `${STOCK}, shop string`,
      [[7n, 2n, 1.2361, 'id']],
    ],
    [
      'type = AddColumn, column-name = code, column-value = "((id+3)*10)", value-type = expression',
      stock,
      `${STOCK}, code string`,
      [[7n, 2n, 1.2361, '100']],
    ],
    ['type = DeleteColumns, column-names = [id, units]', stock, 'weight double', [[1.2361]]],
    [
      'type = ExplodeColumn, column-name = tags',
      table('tags array<int>, id int', [[[1, 2], 9]]),
      'tags int, id int',
      [
        [1, 9],
        [2, 9],
      ],
    ],
    [
      'type = CastColumns, column-data-type-mapper = { "id" = "string", "units" = "double", "weight" = "decimal(19,2)" }',
      stock,
      'id string, units double, weight decimal(19,2)',
      [['7', 2, '1.24']],
    ],
    [
      'type = CastNestedColumn, column-name = size, ddl = "unit STRING, width STRING"',
      parcel,
      'size struct<unit:string,width:string>',
      [[{ unit: 'cm', width: '30' }]],
    ],
    [
      'type = CastColumnsBasedOnPrefix, prefix-list = [cost, tax], data-type-to-cast = "decimal(9,2)"',
      costs,
      'cost_eu decimal(9,2), eu_cost bigint, eu_cost_net double',
      [['5.00', 6n, 0.126]],
    ],
    [
      'type = CastColumnsBasedOnSuffix, suffix-list = [cost, eu_], data-type-to-cast = "decimal(9,2)"',
      costs,
      'cost_eu bigint, eu_cost decimal(9,2), eu_cost_net double',
      [[5n, '6.00', 0.126]],
    ],
    [
      'type = CastColumnsBasedOnSubstring, substring-list = [_cost], data-type-to-cast = "decimal(9,2)"',
      costs,
      'cost_eu bigint, eu_cost decimal(9,2), eu_cost_net decimal(9,2)',
      [[5n, '6.00', '0.13']],
    ],
    ['type = FlattenSchema', parcel, 'size_unit string, size_width bigint', [['cm', 30n]]],
    [
      'type = ConvertColumnToJson, column-name = sizes',
      table('sizes array<struct<unit:string,width:int>>', [[[{ unit: 'cm', width: 30 }]]]),
      'sizes string',
      [['[{"unit":"cm","width":30}]']],
    ],
    ['type = ChangeColumnCase, case-type = lower', named('net_a', 'NET_B'), 'net_a int, net_b int', [[0, 1]]],
    [
      'type = ReplaceStringInColumnValue, column-name = id, pattern = 7, replacement = seven',
      stock,
      'id string, units bigint, weight double',
      [['seven', 2n, 1.2361]],
    ],
    [
      'type = RenameColumns, rename-column-mapper = { a = first, b = B }',
      named('a', 'b'),
      'first int, B int',
      [[0, 1]],
    ],
    ['type = AddPrefixToColumnNames, suffix = raw, column-names = [a]', named('a', 'b'), 'raw_a int, b int', [[0, 1]]],
    ['type = AddSuffixToColumnNames, suffix = raw, column-names = [b]', named('a', 'b'), 'a int, b_raw int', [[0, 1]]],
    ['type = FilterRecords, filter-condition = "age > 17"', table('age int', [[9], [36]]), 'age int', [[36]]],
    [
      'type = SplitColumn, from-column = place, delimiter = ",", to-columns = { street = 0, city = 1 }',
      table('place string', [['Elm Row,Oslo']]),
      'place string, street string, city string',
      [['Elm Row,Oslo', 'Elm Row', 'Oslo']],
    ],
  ])('%s', async (fields, input, schema, rows) => {
    const { steps } = await parsePipeline(`{\n${fields}\n}`, { format: 'hocon' });
    expect(await run(input, steps)).toMatchObject({ schema, rows, warnings: [] });
  });
});

describe('metalus', () => {
  const people = table('given string, family string, id string', [
    ['ada', 'king', '1'],
    ['bo', 'lund', null],
  ]);
  const tables = { known: table('id int, name string, age int', [[5, 'Cy', 40]]) };
  const transformsWith = (transform) => ({
    columnDetails: [
      { outputField: 'name', inputAliases: ['given', 'forename'], transform: 'initcap(name)' },
      { outputField: 'full', inputAliases: [], transform },
    ],
    filter: 'id is not NULL',
    standardizeColumnNames: false,
  });
  const transforms = transformsWith("concat(name, ' ', initcap(family))");

  test('a transforms object is a pipeline', async () => {
    const { steps } = await parsePipeline(JSON.stringify(transforms), { name: 'mapping.json' });
    expect(await run(people, steps)).toMatchObject({
      names: ['name', 'family', 'id', 'full'],
      rows: [['Ada', 'king', '1', 'ada King']],
    });
  });

  test('a missing parenthesis is pointed at', async () => {
    const error = await refusal(people, {
      type: 'applyTransforms',
      transforms: transformsWith('concat(name, upper(family)'),
    });
    expect(error.code).toBe('PARSE_SYNTAX_ERROR');
    expect(error.message).toMatch(/column `full`.*"\)".*\n.*\n {2}concat\(name, upper\(family\)\n {28}\^/);
  });

  test.each([
    { type: 'mapToDestinationSchema', destinationSchema: 'id INT, name STRING, age INT' },
    { type: 'mapToDestinationDataFrame', destinationDataFrame: 'known' },
  ])('$type', async (step) => {
    expect((await run(people, { ...step, transforms }, { tables })).rows).toEqual([
      [1, 'Ada', null, 'king', 'ada King'],
    ]);
    expect((await run(people, { ...step, transforms, addNewColumns: false }, { tables })).rows).toEqual([
      [1, 'Ada', null],
    ]);
  });

  test('mergeDataFrames', async () => {
    const { rows } = await run(
      people,
      { type: 'mergeDataFrames', destinationDataFrame: 'known', transforms },
      { tables },
    );
    expect(rows).toEqual([
      [5, 'Cy', 40, null, null],
      [1, 'Ada', null, 'king', 'ada King'],
    ]);
  });

  test('applyFilter', async () => {
    expect((await run(people, { type: 'applyFilter', expression: "family like 'l%'" })).rows).toEqual([
      ['bo', 'lund', null],
    ]);
  });

  test('standardizeColumnNames', async () => {
    expect((await run(named('net  (eu) price', 'a__b'), 'standardizeColumnNames')).names).toEqual([
      'net_eu_price',
      'a_b',
    ]);
  });
});

describe('spetlr', () => {
  const [MONDAY, TUESDAY, END] = ['2024-03-04 10:00:00', '2024-03-05 10:00:00', '2262-04-11 00:00:00'];
  const counts = table('id int, units int, seen timestamp', [
    [1, 5, MONDAY],
    [1, 5, MONDAY],
    [1, 4, TUESDAY],
    [2, 9, MONDAY],
  ]);
  const teas = table('id int, name string', [
    [1, 'green'],
    [2, 'black'],
    [3, null],
  ]);
  const tables = {
    before: table('id int, name string', [
      [2, 'white'],
      [1, 'green'],
      [8, 'red'],
    ]),
  };

  test('concat_dfs', async () => {
    const step = { type: 'concat_dfs', tables: [table('name string, grams int', [['red', 50]])] };
    expect(await run(teas.slice(0, 1), step)).toMatchObject({
      names: ['grams', 'id', 'name'],
      rows: [
        [null, 1, 'green'],
        [50, null, 'red'],
      ],
    });
  });

  test('FuzzySelectTransformer', async () => {
    const step = { type: 'FuzzySelectTransformer', columns: ['Weight', 'Units', 'Colour'], match_cutoff: 0.6 };
    expect(await run(named('colors', 'wieght', 'units'), step)).toMatchObject({
      names: step.columns,
      rows: [[1, 2, 0]],
    });
  });

  test.each([
    [
      { type: 'merge_df_into_target', target: 'before', join_cols: ['id'] },
      teas,
      [
        [8, 'red'],
        [1, 'green'],
        [2, 'black'],
        [3, null],
      ],
    ],
    [
      { type: 'DropOldestDuplicatesTransformer', cols: ['id'], orderByColumn: 'seen' },
      counts,
      [
        [1, 4, TUESDAY],
        [2, 9, MONDAY],
      ],
    ],
    [
      { type: 'TimeZoneTransformer', latitude_col: 'y', longitude_col: 'x', column_output_name: 'zone' },
      table('y double, x double', [
        [55.68, 12.57],
        [null, 12.57],
        [55.68, null],
      ]),
      [
        [55.68, 12.57, 'Europe/Copenhagen'],
        [null, 12.57, null],
        [55.68, null, null],
      ],
    ],
    [
      { type: 'SelectAndCastColumnsTransformer', schema: 'c STRING, a BOOLEAN', caseInsensitiveMatching: false },
      named('a', 'b', 'c'),
      [['2', false]],
    ],
    [{ type: 'DataFrameFilterTransformer', col_name: 'name', col_value: 'black' }, teas, [[2, 'black']]],
    [
      { type: 'CountryToAlphaCodeTransformer', col_name: 'land', output_col_name: 'code' },
      table('land string', [['Norway']]),
      [['Norway', 'NO']],
    ],
    [
      { type: 'DataChangeCaptureTransformer', target: 'before', primary_key: 'id' },
      teas,
      [
        [2, 'black'],
        [3, null],
      ],
    ],
    [
      { type: 'FilterNullValuesColumnsTransformer', columns: ['name'] },
      teas,
      [
        [1, 'green'],
        [2, 'black'],
      ],
    ],
  ])('$type', async (step, input, rows) => {
    expect(await run(input, step, { tables })).toMatchObject({ rows, warnings: [] });
  });

  test('ValidFromToTransformer, and its current rows', async () => {
    const steps = [
      { type: 'ValidFromToTransformer', time_col: 'seen', wnd_cols: ['id'] },
      { type: 'DropColumns', columnNames: ['seen'] },
    ];
    const history = [
      [1, 5, MONDAY, TUESDAY, false],
      [1, 4, TUESDAY, END, true],
      [2, 9, MONDAY, END, true],
    ];
    expect((await run(counts, steps)).rows).toEqual(history);
    expect((await run(counts, [...steps, { type: 'ApplyFilter', expression: 'iscurrent=1' }])).rows).toEqual(
      history.slice(1),
    );
  });

  test('GenerateMd5ColumnTransformer', async () => {
    const { rows } = await run(teas, {
      type: 'GenerateMd5ColumnTransformer',
      col_name: 'key',
      col_list: ['id', 'name'],
    });
    expect(rows.map((row) => row[2])).toEqual(
      // Of `1green`, `2black` and `3`.
      ['de69fef09b5f769baadd21b08ef7f732', 'f19ba5a04fefbc6fe05d3e939a86030a', 'eccbc87e4b5ce2fe28308fd9f2a7baf3'],
    );
  });

  test('CleanColumnNamesTransformer', async () => {
    expect((await run(named('net (eu) ', 'net ', 'unit price'), 'CleanColumnNamesTransformer')).names).toEqual([
      'net_eu',
      'net',
      'unit_price',
    ]);
  });
});
