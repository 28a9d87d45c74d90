import { requireOrderable } from '../../sql/signatures/coercion.js';
import { literal, newColumnId, reference } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { TIMESTAMP } from '../../types/data-type.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { required, text, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

/** 2262-04-11 in UTC, in microseconds: the last day that pandas can hold, and so spetlr's end of time. */
const END_OF_TIME = BigInt(Date.UTC(2262, 3, 11)) * 1000n;

export const validFromTo = defineStep({
  types: ['ValidFromTo'],
  summary:
    "One row for each key and time (the first), with ValidFrom, ValidTo and IsCurrent. ValidTo is the key's next time, or 2262-04-11 UTC for its last.",
  options: {
    timeCol: required(text, 'The time from which a row holds.'),
    wndCols: required(texts, 'The key.'),
  },
  example: {
    input: {
      schema: 'id int, seen timestamp',
      rows: [
        [1, '2024-03-01 09:00:00'],
        [1, '2024-03-02 09:00:00'],
      ],
    },
    options: { timeCol: 'seen', wndCols: ['id'] },
  },
  plan(input, { timeCol, wndCols }, context) {
    const time = columnNamed(input, timeCol);
    requireOrderable(time.type);
    const next = reference({ id: newColumnId(), type: time.type });
    const keys = wndCols.map((name) => columnNamed(input, name));
    const columns = [
      ['ValidFrom', time],
      ['ValidTo', callFunction('coalesce', [next, literal(END_OF_TIME, TIMESTAMP)], context)],
      ['IsCurrent', callFunction('isnull', [next], context)],
    ] as const;
    return withColumns(
      { operator: 'timeline', input, place: context.place, keys, time, next: next.id, schema: input.schema },
      columns,
      context,
      true,
    );
  },
});
