import { describe, expect, test } from 'vitest';
import { table } from '../support/tables.mjs';
import { named, refusal, run } from './support.mjs';

/** A value alone, in an array and in a map. */
const nestedRow = (id, value) => [id, value, [value], [['k', value]]];
const nested = (fields, ...rows) =>
  table(`id int, s struct<${fields}>, a array<struct<${fields}>>, m map<string,struct<${fields}>>`, rows);

describe('struct fields line up by name', () => {
  const old = nested('x:int,gone:string', nestedRow(1, { x: 1, gone: 'g' }), nestedRow(2, null));
  const drifted = nested('added:double,X:int', nestedRow(3, { added: 0.5, X: 3 }), nestedRow(4, null));
  const oldRows = [nestedRow(1, { x: 1, gone: 'g', added: null }), nestedRow(2, null)];
  const newRows = [nestedRow(3, { x: 3, gone: null, added: 0.5 }), nestedRow(4, null)];

  test.each([
    [{ type: 'MapToDestinationDataFrame', destinationDataFrame: old }, drifted, newRows],
    [{ type: 'MergeDataFrames', destinationDataFrame: old }, drifted, [...oldRows, ...newRows]],
    [
      { type: 'MergeIntoTarget', target: old, joinCols: ['id'], addNewColumns: true },
      drifted,
      [...oldRows, ...newRows],
    ],
    [{ type: 'Union', tables: [drifted], allowMissingColumns: true }, old, [...oldRows, ...newRows]],
  ])('in $type', async (step, input, rows) => {
    expect((await run(input, step)).rows).toEqual(rows);
  });

  test('new fields are dropped, or refused, unless they are asked for', async () => {
    const step = { type: 'MapToDestinationDataFrame', destinationDataFrame: old, addNewColumns: false };
    expect((await run(drifted, step)).rows[0]).toEqual(nestedRow(3, { x: 3, gone: null }));
    expect((await refusal(old, { type: 'Union', tables: [drifted] })).message).toMatch(/lacks struct fields in `s`/);
    expect((await refusal(drifted, { type: 'MergeIntoTarget', target: old, joinCols: ['id'] })).code).toBe(
      'SCHEMA_MISMATCH',
    );
  });

  test('reordered fields widen in a union', async () => {
    const step = { type: 'Union', tables: [nested('y:int,x:double', nestedRow(2, { y: 3, x: 0.5 }))] };
    const { rows } = await run(nested('x:int,y:string', nestedRow(1, { x: 1, y: 'a' })), step);
    expect(rows).toEqual([nestedRow(1, { x: 1, y: 'a' }), nestedRow(2, { x: 0.5, y: '3' })]);
  });
});

test('columns that differ only in case stay apart in a union', async () => {
  const step = { type: 'Union', tables: [table('A int', [[7]])], allowMissingColumns: true };
  expect((await run(named('a', 'A'), step)).rows).toEqual([
    [0, 1],
    [null, 7],
  ]);
});

test('ConcatDfs sorts by code points', async () => {
  expect((await run(named('😀', 'ｚ', 'ab', 'a', 'Z'), { type: 'ConcatDfs', tables: [] })).names).toEqual([
    'Z',
    'a',
    'ab',
    'ｚ',
    '😀',
  ]);
});

test('a union names the column whose types do not meet', async () => {
  const error = await refusal(named('a'), { type: 'ConcatDfs', tables: [table('a array<int>', [])] });
  expect(error).toMatchObject({
    code: 'INCOMPATIBLE_COLUMN_TYPE',
    message: expect.stringMatching(/`a`.*int and array<int>/),
  });
});

test("MergeDataFrames standardises the destination's names too", async () => {
  const step = {
    type: 'MergeDataFrames',
    destinationDataFrame: table('`a b` int', [[0], [5]]),
    transforms: { standardizeColumnNames: true },
    distinct: true,
  };
  expect(await run(named('a-b'), step)).toMatchObject({ names: ['a_b'], rows: [[0], [5]] });
});
