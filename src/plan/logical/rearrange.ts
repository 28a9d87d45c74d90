// Operators that bring rows of many batches together, and so must store each column in one way.
import { type DataType as ArrowType, Dictionary, Schema, Type } from 'apache-arrow';
import type { SortKey } from '../../sql/expressions/deferred.js';
import { reference } from '../../sql/expressions/expression.js';
import { childFields, hasDictionary } from '../../types/arrow.js';
import { addColumns, arrowTypeOf } from './build.js';
import { refuseDeferred } from './deferred.js';
import type { Attribute, Join, KeyPair, Plan } from './plan.js';

const isDictionary = (type: ArrowType): type is Dictionary<ArrowType> => type.typeId === Type.Dictionary;
const hasFixedList = (type: ArrowType): boolean =>
  type.typeId === Type.FixedSizeList || childFields(type).some((field) => hasFixedList(field.type));

/** Decodes dictionaries that lie inside other types, and lists of a fixed size that would need a null. */
export function rearrangeable(input: Plan, getsNulls: boolean, place: string): Plan {
  const outputs = input.schema.map((column) => {
    const type = arrowTypeOf(column);
    const isDecoded = hasDictionary(isDictionary(type) ? type.dictionary : type) || (getsNulls && hasFixedList(type));
    return isDecoded ? { name: column.name, expression: reference(column) } : column;
  });
  return outputs.some((output) => 'expression' in output) ? addColumns(input, outputs, place, () => false) : input;
}

export function sort(input: Plan, keys: readonly SortKey[], place: string): Plan {
  for (const { expression } of keys) refuseDeferred(expression, 'an order');
  const stored = rearrangeable(input, false, place);
  return { operator: 'sort', input: stored, place, keys, schema: stored.schema };
}

const nullable = (column: Attribute): Attribute => ({ ...column, field: column.field?.clone({ nullable: true }) });

/** Arrow tells dictionaries apart by ids, and two tables may use the same ones. */
function withOwnDictionaries(columns: readonly Attribute[], others: readonly Attribute[]): Attribute[] {
  let id = Math.max(-1, ...new Schema(others.flatMap(({ field }) => field ?? [])).dictionaries.keys());
  return columns.map((column) => {
    const type = arrowTypeOf(column);
    if (!isDictionary(type)) return column;
    return {
      ...column,
      field: column.field?.clone({ type: new Dictionary(type.dictionary, type.indices, ++id, type.isOrdered) }),
    };
  });
}

/** The input's columns, then the table's. */
export function join(left: Plan, right: Plan, keys: readonly KeyPair[], how: Join['how'], place: string): Plan {
  const [inputGetsNulls, tableGetsNulls] = [how === 'right' || how === 'full', how === 'left' || how === 'full'];
  const input = inputGetsNulls ? rearrangeable(left, true, place) : left;
  const table = rearrangeable(right, tableGetsNulls, place);
  const schema = [
    ...(inputGetsNulls ? input.schema.map(nullable) : input.schema),
    ...withOwnDictionaries(tableGetsNulls ? table.schema.map(nullable) : table.schema, input.schema),
  ];
  return { operator: 'join', input, table, place, keys, how, schema };
}
