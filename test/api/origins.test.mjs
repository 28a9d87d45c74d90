import * as flinthead from 'flinthead';
import { expect, test } from 'vitest';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

const feed = table('`the id` int, n string', [
  [1, '5'],
  [1, '7'],
]);
const known = table('n int', [[3]]);
const doubled = { columnDetails: [{ outputField: 'n', expression: 'concat(n, n)' }] };

test.each([
  ['mapToDestinationSchema', [feed, 'n INT', doubled, false], 'n int', [[55], [77]]],
  [
    'mapToDestinationDataFrame',
    [feed, known],
    'n int, the id int',
    [
      [5, 1],
      [7, 1],
    ],
  ],
  ['mergeDataFrames', [feed, known, {}, false], 'n int', [[3], [5], [7]]],
  [
    'applyTransforms',
    [feed, doubled],
    'the id int, n string',
    [
      [1, '55'],
      [1, '77'],
    ],
  ],
  ['applyFilter', [feed, 'n > 5'], 'the id int, n string', [[1, '7']]],
  [
    'standardizeColumnNames',
    [feed],
    'the_id int, n string',
    [
      [1, '5'],
      [1, '7'],
    ],
  ],
  [
    'concatDfs',
    [[feed, known]],
    'n string, the id int',
    [
      ['5', 1],
      ['7', 1],
      ['3', null],
    ],
  ],
  [
    'concatDfs',
    [[feed]],
    'n string, the id int',
    [
      ['5', 1],
      ['7', 1],
    ],
  ],
  ['mergeDfIntoTarget', [table('n int', [[4], [3]]), known, ['n']], 'n int', [[4], [3]]],
  ['dropOldestDuplicates', [feed, ['the id'], 'n'], 'the id int, n string', [[1, '7']]],
])('%s', async (name, args, schema, rows) => {
  const result = await flinthead[name](...args);
  expect([schemaOf(result), rowsOf(result)]).toEqual([schema, rows]);
});
