import { project, union } from '../../plan/logical/build.js';
import { computable } from '../../sql/binder/resolve.js';
import { mappingOptions, mapToFields } from '../columns/map-to-destination-schema.js';
import { conformed } from '../common/columns.js';
import { defaulted, flag, required, table } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const mergeDataFrames = defineStep({
  types: ['MergeDataFrames'],
  summary:
    "The destination's rows, then the input's, mapped to its schema. New columns and struct fields are null in the destination's rows.",
  options: {
    destinationDataFrame: required(table, 'The table to add to. It is not changed.'),
    ...mappingOptions,
    distinct: defaulted(flag, false, 'Keeps only the first of equal rows.'),
  },
  example: {
    input: { schema: 'id string, name string, city string', rows: [['2', 'Bo', 'Oslo']] },
    tables: { people: { schema: 'id int, name string', rows: [[1, 'Ada']] } },
    options: { destinationDataFrame: 'people' },
  },
  plan(input, options, context) {
    const { place } = context;
    const destination = options.destinationDataFrame;
    const mapped = mapToFields(input, destination.schema, options, context);
    const widened = mapped.schema.map((field, index) =>
      conformed(destination.schema.at(index), field, context, { byName: true }),
    );
    const all = union([project(destination, widened, place), mapped], place);
    return options.distinct
      ? { operator: 'one-per-key', input: all, place, keys: all.schema.map(computable), schema: all.schema }
      : all;
  },
});
