// `* EXCEPT (a, b.c)`.
import { FlintheadError, quoteName } from '../../types/errors.js';
import { requireColumn } from '../../types/names.js';
import type { Expression } from '../expressions/expression.js';
import { fieldAt, structFrom } from '../functions/collections/access.js';

interface Named {
  readonly name: string;
  readonly expression: Expression;
}

/** Each path is a column's name, then those of any fields on the way to the one that is left out. */
export function except(columns: readonly Named[], paths: readonly (readonly string[])[]): Named[] {
  const rests = new Map<Named, (readonly string[])[]>();
  for (const [name, ...rest] of paths) {
    const column = requireColumn(columns, name);
    rests.set(column, [...(rests.get(column) ?? []), rest]);
  }
  return columns.flatMap((column) => {
    const { name, expression } = column;
    const inner = rests.get(column);
    if (!inner) return [column];
    if (inner.some((rest) => rest.length === 0)) {
      if (inner.length === 1) return [];
      throw new FlintheadError('EXCEPT_OVERLAPPING_COLUMNS', `EXCEPT names ${quoteName(name)} twice. Name it once.`);
    }
    if (expression.type.kind !== 'struct')
      throw new FlintheadError('EXCEPT_NESTED_COLUMN_INVALID_TYPE', `${quoteName(name)} is not a struct.`);
    const fields = expression.type.fields.map((field, index) => ({ ...field, expression: fieldAt(expression, index) }));
    return [{ name, expression: structFrom(except(fields, inner)) }];
  });
}
