import { decode } from '../../columns/decode.js';
import { loadData } from '../../columns/from-arrow.js';
import { withScratch } from '../../memory/arena.js';
import { scan } from '../../plan/logical/build.js';
import type { ArrowBatch } from '../../plan/table-provider.js';
import { fromJson } from '../../sql/functions/json/from-json.js';
import { JsonOptions } from '../../sql/functions/json/options.js';
import { sparkType } from '../../sql/functions/json/schema-of-json.js';
import { mergeShapes, NOTHING, surveyTokens } from '../../sql/functions/json/shape.js';
import { Kinds, parseJson } from '../../sql/functions/json/tape.js';
import { mismatch } from '../../sql/signatures/coercion.js';
import { arrayOf, type DataType, structOf, typeName } from '../../types/data-type.js';
import { quoteName } from '../../types/errors.js';
import { requireColumn } from '../../types/names.js';
import { readSchemaOrType, type SchemaInput } from '../../types/schema.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { optional, optionType, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

/** Few enough for their tape to stay small. */
const SURVEYED_ROWS = 8192;

/** Objects give a struct. Arrays give an array, which also takes a lone object. */
function inferType(batches: readonly ArrowBatch[], index: number): DataType {
  const leniency = new JsonOptions(undefined, 'from_json').leniency();
  let shape = NOTHING;
  for (const { length, columns } of batches) {
    for (let start = 0; start < length; start += SURVEYED_ROWS) {
      const rows = columns[index].slice(start, Math.min(SURVEYED_ROWS, length - start));
      shape = mergeShapes(
        shape,
        withScratch(() => surveyTokens(parseJson(decode(loadData(rows)), leniency))),
      );
    }
  }
  const objects = { ...NOTHING, seen: Kinds.Object, fields: shape.values ? undefined : (shape.fields ?? new Map()) };
  const hasObjects = (shape.seen & Kinds.Object) !== 0;
  if (!shape.elements || (hasObjects && (shape.elements.seen & Kinds.Value) !== Kinds.Object))
    return sparkType(objects) ?? structOf([]);
  return arrayOf(sparkType(hasObjects ? mergeShapes(shape.elements, objects) : shape.elements) ?? structOf([]));
}

export const convertJsonStringToStruct = defineStep({
  types: ['ConvertJSONStringToStruct'],
  summary: 'A column of JSON text, parsed as `from_json` does. What does not fit becomes null, and is reported.',
  options: {
    columnName: required(text, 'The column to parse.'),
    schemaDDL: optional(
      optionType<SchemaInput, DataType>('a schema', readSchemaOrType),
      'The fields, or a whole type. Without it they are inferred from all rows, which are held in memory, and sorted by name.',
    ),
  },
  example: {
    input: { schema: 'place string', rows: [['{"zip": 704, "city": "Salinas"}'], ['{"zip": 709}']] },
    options: { columnName: 'place' },
  },
  async plan(input, { columnName, schemaDDL }, context) {
    const column = requireColumn(input.schema, columnName);
    if (column.type.kind !== 'string' && column.type.kind !== 'void')
      throw mismatch(
        `The column ${quoteName(column.name)} must hold JSON text, but its type is ${typeName(column.type)}.`,
      );
    let [plan, type] = [input, schemaDDL];
    if (!type) {
      const { provider, batches } = await context.data.materialize(input);
      plan = scan(provider);
      type = column.type.kind === 'void' ? structOf([]) : inferType(batches, input.schema.indexOf(column));
    }
    return withColumns(plan, [[columnName, fromJson(columnNamed(plan, columnName), type, context, 'report')]], context);
  },
});
