// Values in a table's own types.
import type { Column } from '../../columns/column.js';
import { cast } from '../../sql/casts/cast.js';
import { canCast } from '../../sql/casts/rules.js';
import { BatchOf } from '../../sql/expressions/batch.js';
import { evaluate } from '../../sql/expressions/evaluate.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { type DataType, typeName } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';

/** A value that does not fit is an error. Struct fields go by name, and missing ones are null. */
export function castExactly(operand: Expression, to: DataType, timeZone = 'UTC'): Expression {
  const choices = { mode: 'ansi', byName: true, reported: false } as const;
  if (!canCast(operand.type, to, choices))
    throw new FlintheadError(
      'DATATYPE_MISMATCH',
      `${typeName(operand.type)} cannot be cast to the table's ${typeName(to)}.`,
    );
  return cast(operand, to, { ansi: true, timeZone, now: 0n }, choices);
}

export function castColumnExactly(column: Column, from: DataType, to: DataType): Column {
  return evaluate(castExactly({ kind: 'column', id: 1, type: from }, to), new BatchOf(column.length, () => column));
}
