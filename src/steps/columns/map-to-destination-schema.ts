import { project } from '../../plan/logical/build.js';
import type { Plan } from '../../plan/logical/plan.js';
import type { StructField } from '../../types/data-type.js';
import { conformed } from '../common/columns.js';
import { pairByName, withNewFields } from '../common/drift.js';
import { defaulted, flag, required, schema } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';
import { applyColumnDetails, applyFilter, standardized, transforms, type Transforms } from './transforms.js';

export const mappingOptions = {
  transforms: defaulted(transforms, {}, 'Aliases, expressions and a filter.'),
  addNewColumns: defaulted(
    flag,
    true,
    'Keeps the columns and struct fields that the destination lacks, after its own.',
  ),
};

export function mapToFields(
  input: Plan,
  fields: readonly StructField[],
  options: { transforms: Transforms; addNewColumns: boolean },
  context: StepContext,
): Plan {
  const destination = options.transforms.standardizeColumnNames ? standardized(fields) : fields;
  const mapped = applyColumnDetails(input, options.transforms, context);
  const sources = pairByName(destination, mapped.schema);
  const columns = destination.map(({ name, type }, index) => {
    const source = sources[index];
    const wanted = source && options.addNewColumns ? withNewFields(type, source.type) : type;
    return conformed(source, { name, type: wanted }, context, { byName: true });
  });
  const used = new Set(sources);
  const filtered = applyFilter(
    project(mapped, [...columns, ...mapped.schema.filter((column) => !used.has(column))], context.place),
    options.transforms,
    context,
  );
  return options.addNewColumns
    ? filtered
    : project(filtered, filtered.schema.slice(0, destination.length), context.place);
}

export const mapToDestinationSchema = defineStep({
  types: ['MapToDestinationSchema'],
  summary:
    "Aliases, expressions, nulls for missing columns, casts and the filter, in that order. The result has the destination's order and spelling. Struct fields map by name at any depth.",
  options: { destinationSchema: required(schema, 'The columns and types to give.'), ...mappingOptions },
  example: {
    input: {
      schema: 'fname string, id string, note string',
      rows: [
        ['ada', '1', 'new'],
        ['bo', null, 'old'],
      ],
    },
    options: {
      destinationSchema: 'id INT, first_name STRING, born DATE',
      transforms: {
        columnDetails: [{ outputField: 'first_name', inputAliases: ['fname'], expression: 'upper(first_name)' }],
        filter: 'id IS NOT NULL',
      },
    },
  },
  plan: (input, options, context) => mapToFields(input, options.destinationSchema, options, context),
});
