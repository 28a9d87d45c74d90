import type { Attribute, KeyPair } from '../../plan/logical/plan.js';
import { findNamed, requireColumn } from '../../types/names.js';
import { keyPair } from '../common/columns.js';
import { defaulted, oneOrSomeTexts, required, table, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const dataChangeCapture = defineStep({
  types: ['DataChangeCapture'],
  summary:
    "The input's rows whose key is new, or that equal no target row of that key. Values are compared, not hashes, and null equals null. A null key is new.",
  options: {
    target: required(table, 'The rows as they were.'),
    primaryKey: required(oneOrSomeTexts, 'The key.'),
    colsToExclude: defaulted(texts, [], 'Columns whose changes do not count.'),
  },
  example: {
    input: {
      schema: 'id int, price int',
      rows: [
        [1, 10],
        [2, 25],
        [3, 30],
      ],
    },
    tables: {
      before: {
        schema: 'id int, price int',
        rows: [
          [1, 10],
          [2, 20],
        ],
      },
    },
    options: { target: 'before', primaryKey: 'id' },
  },
  plan(input, { target, primaryKey, colsToExclude }, context) {
    const pair = (column: Attribute): KeyPair =>
      keyPair(column, requireColumn(target.schema, column.name, 'The target has'), context);
    const keys = primaryKey.map((name) => requireColumn(input.schema, name));
    const excluded = colsToExclude.map((name) =>
      findNamed(target.schema, name) && !findNamed(input.schema, name) ? undefined : requireColumn(input.schema, name),
    );
    const ignored = new Set([...keys, ...excluded]);
    const alsoEqual = input.schema.filter((column) => !ignored.has(column)).map(pair);
    return {
      operator: 'semi-join',
      input,
      table: target,
      place: context.place,
      anti: true,
      keys: keys.map(pair),
      alsoEqual,
      schema: input.schema,
    };
  },
});
